import type { Abi } from './abi.js';

/** The source of `signatures.ts`, from which the build lets every command of Khronos's header link. */
export function emitSignatures(abi: Abi): string {
  const names = abi.registry.features.flatMap(({ commands, isPublished }) => (isPublished ? commands : []));
  return [
    '/** Each command that has a prototype, with a letter for the type of its result and of each parameter. */',
    'export const SIGNATURES: Record<string, string> = {',
    ...[...new Set(names)].sort().map((name) => `  ${name}: '${abi.signatureOf(name)}',`),
    '};',
  ].join('\n');
}
