/** SPIR-V has no name for BGRA, which a swapchain's storage image often is. It is translated as RGBA, and renamed in the WGSL. */
import type { LinkKey } from './link-key.js';
import type { ShaderResource } from './reflection.js';
import { editWgsl } from './wgsl-edit.js';

/** Gives the format `bgra8unorm` to each resource that has it. `bindings` says where they are bound. */
export function restoreBgra(wgsl: string, resources: ShaderResource[], bindings: LinkKey['bindings']): string {
  return resources.reduce((text, { declared }, at) => {
    if (declared?.storageTexture?.format !== 'bgra8unorm') return text;
    const [group, binding] = bindings[at];
    const declaration = new RegExp(`(@group\\(${group}u?\\)\\s*@binding\\(${binding}u?\\)[^;]*<\\s*)rgba8unorm`);
    return editWgsl(text, declaration, '$1bgra8unorm', `the storage texture at group ${group}, binding ${binding}`);
  }, wgsl);
}
