/**
 * Tells whether JSPI can suspend the caller. It cannot with JavaScript on the stack, which Emscripten puts there for
 * `setjmp` and `-fexceptions`. Only trying shows that.
 */
import { EMPTY_BLOCK, KINDS, OPCODES, text, thunkModule, vector } from './encoding.js';

const CATCH_ALL = 2;

/** An import that gives 1 or 0. It needs a browser with JSPI. */
export function createSuspensionProbe(): unknown {
  const { block, tryTable, call, end, i32Const } = OPCODES;
  const imports = vector(...[0, 1].map(() => [...text('host'), ...text('wait'), KINDS.function, 0]));
  const attempt = [tryTable, EMPTY_BLOCK, ...vector([CATCH_ALL, 0]), call, 0, OPCODES.return, end];
  const module = thunkModule(['i'], imports, [block, EMPTY_BLOCK, ...attempt, end, i32Const, 0, end]);
  const { Suspending } = WebAssembly as unknown as { Suspending: new (wait: () => Promise<number>) => never };
  return new WebAssembly.Instance(module, { host: { wait: new Suspending(async () => 1) } }).exports.thunk;
}
