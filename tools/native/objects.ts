/** Compiles the C of `native/`. A program's own compiler cannot: it would be given the program's flags for C++. */
import { runLlvm, type Tree } from '../c/llvm.js';

/** With no feature beyond the first WebAssembly, the oldest linker takes the objects. */
const FLAGS = [
  '-std=gnu23',
  '-I.',
  '-mcpu=mvp',
  '-Os',
  '-Wall',
  '-Wextra',
  '-Werror',
  '-Wno-missing-field-initializers',
];

/** Makes one object or archive of some sources in a tree. Of an archive, the linker takes only what a program uses. */
export function buildObjects(tree: Tree, sources: string[], output: string, flags: string[] = []): Promise<Uint8Array> {
  const objects = sources.map((source) => source.replace(/(?:.*\/)?(.*)c$/, '$1o'));
  const compile = sources.map((source, at) => ['clang', ...FLAGS, ...flags, '-c', source, '-o', objects[at]]);
  const combine = output.endsWith('.a') ? ['ar', 'rcsD', output] : ['wasm-ld', '--relocatable', '-o', output];
  return runLlvm([...compile, [...combine, ...objects]], tree, output);
}
