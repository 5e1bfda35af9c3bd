/** The C of `native/` is compiled file by file, and `tsort` finds any circle among what the objects use of each other. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../tools/browser/server.ts';
import { useProject } from './project.js';

/** Prints a pair for each object that uses a symbol of another, as `lorder` does, and sorts them. */
const order = (folder) => `
  cd ${folder}
  clang --target=wasm32-wasi -std=gnu23 -matomics -mbulk-memory -I.. -c *.c
  symbols() { llvm-nm --print-file-name --portability "$@" *.o | sort -k2,2; }
  join -j 2 -o 1.1,2.1 <(symbols --undefined-only) <(symbols --defined-only --extern-only) | tsort`;

describe('The C of the package', () => {
  const project = useProject('webgpu-wsi-');
  before(() => cpSync(join(ROOT, 'native'), join(project.folder, 'native'), { recursive: true }));

  for (const folder of ['threads', 'windows/glfw', 'windows/sdl', 'windows/xcb']) {
    it(`has files that use each other one way in ${folder}/`, async () => {
      const { stdout } = await project.shell(order(`native/${folder}`));
      expect(stdout.trim().split('\n')).to.have.length.above(2);
    });
  }

  it('would fail with a circle', async () => {
    project.write('native/wasi/xcb/one.c', 'void two(void); void one(void) { two(); }');
    project.write('native/wasi/xcb/two.c', 'void one(void); void two(void) { one(); }');
    expect(await project.shell(order('native/wasi/xcb')).catch(String)).to.include('input contains a loop');
  });
});
