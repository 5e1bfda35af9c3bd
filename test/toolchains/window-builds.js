/** Builds programs of a window library, and drives them with real input. */
import { join } from 'node:path';
import { LIBRARIES, windowSuite } from '../support/window-suite.js';
import { COMPILERS, EMSCRIPTEN_MAJOR, PER_VERSION, STRICT } from './project.js';

export const fileFor = (toolchain) => (toolchain === 'wasi' ? 'app.wasm' : 'app.mjs');

export function build(project, toolchain, words, options = '') {
  const flags = `$(webgpu-wsi flags ${toolchain} ${options})`;
  return project.shell(
    `${COMPILERS[toolchain]} ${STRICT} -Wl,--fatal-warnings ${words} ${flags} -o ${fileFor(toolchain)}`,
  );
}

/** Adds the suite of every window library for each build that this Emscripten can make. `addMore` adds cases to each. */
export function testBuilds(project, library, builds, addMore) {
  for (const [toolchain, words, options = ''] of builds) {
    if (EMSCRIPTEN_MAJOR < 4 && /--jspi|--threads/.test(options)) continue;
    describe(`for ${toolchain} ${options}`.trim(), () => {
      before(() => build(project, toolchain, words, options));
      const program = () => [
        fileFor(toolchain),
        { cwd: project.folder, root: join(project.folder, 'node_modules/webgpu-wsi') },
      ];
      windowSuite(LIBRARIES[library], program, toolchain === 'emscripten' ? PER_VERSION : '');
      addMore?.();
    });
  }
}
