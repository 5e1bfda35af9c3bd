import { ENTRY_POINTS } from '../registry/c/commands.js';
import { DYNAMIC_GLUE, DynamicLinker, LIBRARY_GLUE } from './dynamic-linker.js';
import { FILE_GLUE, type ReadFile } from './file-reads.js';
import { PROCESS_GLUE } from './glue.js';
import type { Loader } from './loader.js';
import type { Marshalled } from './marshal/command.js';
import type { Raw } from './marshal/layout.js';
import type { HostedProgram } from './program.js';
import { createThunk, type SuspensionGate, type Import } from './suspension/thunk.js';
import { WINDOW_GLUE } from './windows/glue.js';
import type { Windows } from './windows/windows.js';

const GLUE = { ...PROCESS_GLUE, ...FILE_GLUE, ...DYNAMIC_GLUE, ...LIBRARY_GLUE, ...WINDOW_GLUE };

/** What the host does for each function of the glue. */
export type GlueBodies = Record<string, Marshalled | undefined>;

/** The glue of one program. */
export function createGlue(program: HostedProgram, loader: Loader, windows: Windows, readFile?: ReadFile): GlueBodies {
  const context = { program, loader, windows, readFile, linker: new DynamicLinker(program, loader) };
  const bodies = Object.entries(GLUE).map(([name, { signature, run }]): [string, Marshalled] => [
    name,
    (args): Raw | Promise<Raw> => {
      const answer = run(
        context,
        ...args.map((raw, at) => (signature[1 + at] === 'i' ? Number(raw) >>> 0 : Number(raw))),
      );
      return answer instanceof Promise ? answer : Number(answer ?? 0);
    },
  ]);
  return Object.fromEntries(bodies);
}

/**
 * The module `vulkan`, which a program imports. Every name is in it, so that a program starts although it names a command
 * that the tables lack, and one with other glue gets as far as the check of its ABI.
 */
export function createImports(
  program: HostedProgram,
  loader: Loader,
  glue: GlueBodies,
  gate: SuspensionGate,
): Record<string, Import> {
  const imports: Record<string, Import> = {};
  for (const name of Object.keys(ENTRY_POINTS)) imports[name] = loader.importOf(name);
  for (const [name, { signature, waits }] of Object.entries(GLUE)) {
    const body = glue[name]!;
    const call = (...args: Raw[]): Raw => program.enter(name, body, args);
    imports[name] = waits ? createThunk(signature, call, gate) : call;
  }
  return new Proxy(imports, {
    get: (known, name): unknown => Reflect.get(known, name) ?? loader.importOf(String(name)),
  });
}
