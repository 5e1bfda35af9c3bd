/** The scenes: natively, and as each toolchain builds them. */
import { expect } from 'chai';
import { runNatively, SCENE_PROGRAMS } from '../../tools/c/native.ts';
import { differences, readScenes } from '../support/scenes.js';
import { compareBuilds, KEPT } from './scene-builds.js';
import { EMSCRIPTEN_MAJOR, PER_VERSION, useProject } from './project.js';

describe('The scenes', () => {
  const project = useProject();

  for (const program of SCENE_PROGRAMS) {
    it(`of ${program}.c are valid Vulkan, and show on lavapipe what is kept`, async () => {
      const scenes = await readScenes(runNatively(program));
      expect(scenes).to.have.length(KEPT[program].length);
      expect(KEPT[program].flatMap((scene, index) => differences(scenes[index], scene))).to.deep.equal([]);
    });
  }

  describe('built for wasi, in firefox:', () => compareBuilds(project, { toolchain: 'wasi', browser: 'firefox' }));

  // The arguments of a draw's commands take their own way through the glue.
  describe(`built for emscripten, in chromium ${PER_VERSION}:`, () =>
    compareBuilds(project, {
      toolchain: 'emscripten',
      ...(EMSCRIPTEN_MAJOR < 4 && { programs: ['draws', 'queries'] }),
    }));

  // This tests how each vkCmd is copied.
  if (EMSCRIPTEN_MAJOR >= 4)
    describe('built with --threads, in chromium:', () => compareBuilds(project, { toolchain: 'emscripten --threads' }));
});
