/** The lists in `native/` that let every command of Khronos's header link. */
import type { Abi } from './abi.js';

const C_TYPES: Record<string, string> = { v: 'void', i: 'int', j: 'long long', f: 'float' };

/** Each command that has a prototype in Khronos's header, with its signature. */
function publishedCommands(abi: Abi): [name: string, signature: string][] {
  const names = abi.registry.features.flatMap(({ commands, isPublished }) => (isPublished ? commands : []));
  return [...new Set(names)].sort().map((name) => [name, abi.signatureOf(name)]);
}

function signatureMacro(signature: string): string {
  const [result, ...params] = [...signature].map((letter) => C_TYPES[letter]);
  const declared = params.map((type, index) => `${type} a${index}`).join(', ');
  const passed = params.map((_, index) => `a${index}`).join(', ');
  const keyword = result === 'void' ? '' : 'return';
  return `#define ${signature}(name) FORWARD(${result}, name, (${declared}), ${keyword}, (${passed}))`;
}

/** The source of `commands.inc`. `vulkan_web.h` imports this project's own commands by itself. */
export function emitWasiCommands(abi: Abi): string {
  const commands = publishedCommands(abi).filter(([name]) => !name.endsWith('WEB'));
  return [
    ...[...new Set(commands.map(([, signature]) => signature))].sort().map(signatureMacro),
    ...commands.map(([name, signature]) => `${signature}(${name})`),
  ].join('\n');
}

/** The source of the Emscripten library's `commands.js`. */
export function emitEmscriptenCommands(abi: Abi): string {
  const rows = publishedCommands(abi).map(([name, signature]) => `  ${name}: '${signature}',`);
  return ['addVulkanImports({', ...rows, '});'].join('\n');
}
