import { ENTRY_POINTS } from '../registry/c/commands.js';
import { dynamicGlue, processGlue, windowGlue } from './glue.js';
import type { Loader } from './loader.js';
import type { Raw } from './marshal/layout.js';
import type { Program } from './program.js';
import { createThunk, type Gate, type Import } from './suspension/thunk.js';

/**
 * The module `vulkan`, which a program imports. Any name that begins with `vk` is in it, so that a program starts
 * although it names a command that the tables lack.
 */
export function createImports(program: Program, loader: Loader, gate: Gate): Record<string, Import> {
  const imports: Record<string, Import> = {};
  for (const name of Object.keys(ENTRY_POINTS)) imports[name] = loader.importOf(name);
  const glue = { ...processGlue(program), ...dynamicGlue(program, loader), ...windowGlue(program, loader) };
  for (const [name, [body, signature]] of Object.entries(glue)) {
    const call = (...args: Raw[]): Raw => program.enter(name, body, args);
    imports[name] = signature ? createThunk(signature, call, gate) : call;
  }
  const find = (name: string): Import | undefined => (name.startsWith('vk') ? loader.importOf(name) : undefined);
  return new Proxy(imports, { get: (known, name): unknown => Reflect.get(known, name) ?? find(String(name)) });
}
