import { ShaderError } from './module.js';

/** Edits a translator's WGSL. If the pattern is not there the shader would be wrong, so it fails and says `what` is missing. */
export function editWgsl(wgsl: string, pattern: RegExp, replacement: string, what: string): string {
  if (wgsl.search(pattern) < 0) throw new ShaderError(`its WGSL does not have ${what} in a form that the driver knows`);
  return wgsl.replace(pattern, replacement);
}
