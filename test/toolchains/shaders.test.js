/** Shaders in the forms that programs ship, and generated ones, against lavapipe. */
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../tools/browser/server.ts';
import { runNatively, SCENE_PROGRAMS } from '../../tools/c/native.ts';
import { readShaders, shaderHeader } from '../../tools/c/shaders.ts';
import { exitCases } from '../../tools/shaders/exits.ts';
import { FORMS, shadersIn } from '../../tools/shaders/forms.ts';
import { generateExits, generateShaders } from '../../tools/shaders/generate.ts';
import { throughHlsl } from '../../tools/shaders/hlsl.ts';
import { differences, readScenes } from '../support/scenes.js';
import { useProject } from './project.js';
import { buildScenes, compareBuilds, KEPT } from './scene-builds.js';

const SCENES = join(ROOT, 'test/scenes');
/** `npm test` has the seed 1. */
const SEED = Number(process.env.SEED ?? 2);
const RUNS = Number(process.env.RUNS ?? 12);

describe('Shaders', () => {
  const project = useProject();

  // The others have hardly any shaders of their own.
  const programs = SCENE_PROGRAMS.filter((name) => !['generated', 'memory', 'transfers', 'vertices'].includes(name));
  for (const [form, { isInexact }] of Object.entries(FORMS)) {
    describe(`${form}:`, () => {
      const expected = structuredClone(KEPT);
      before(async () => {
        const header = shaderHeader(SCENES, { shaders: shadersIn(form, SCENES) });
        project.write('scenes/shaders.h', header);
        if (!isInexact) return;
        for (const program of programs)
          Object.assign(expected[program], await readScenes(runNatively(program, header)));
      });
      compareBuilds(project, { toolchain: 'wasi', programs, expected });
    });
  }

  const GENERATED = {
    [`from the seed ${SEED}`]: () => generateShaders(SEED, RUNS),
    'with each exit from each nest of constructs': () => generateExits(exitCases(3, 2)),
  };
  for (const [title, generate] of Object.entries(GENERATED)) {
    describe(title, () => {
      const onLavapipe = async (generated) =>
        (await readScenes(runNatively('generated', shaderHeader(SCENES, { generated }))))[0];
      let generated, expected;
      before(async () => (expected = await onLavapipe((generated = generate()))));

      it('give the same results in Chromium', async () => {
        project.write('scenes/shaders.h', shaderHeader(SCENES, { generated }));
        const file = await buildScenes(project, 'generated', 'wasi');
        const [{ outcome, lines }] = await project.runJobs('chromium', [{ file }]);
        expect(outcome, lines?.filter((line) => !line.startsWith('picture')).join('\n')).to.equal(0);
        expect(differences((await readScenes(lines))[0], expected)).to.deep.equal([]);
      });

      it("give the same results by way of naga's HLSL", async () => {
        const scene = await onLavapipe(generated.map(throughHlsl));
        expect(differences(scene, expected)).to.deep.equal([]);
      });
    });
  }

  for (const [title, ...names] of [
    ['optimised loops keep their values', 'loops.comp'],
    ['a case leaves its loop, is the default too, or returns in both arms', 'find.comp', 'cases.comp'],
  ]) {
    it(`by way of naga's HLSL: ${title}`, async () => {
      const convert = ([name, words]) => [name, names.includes(name) ? throughHlsl(words) : words];
      const header = shaderHeader(SCENES, { shaders: readShaders(SCENES).map(convert) });
      const [scene] = await readScenes(runNatively('translation', header, [title]));
      const expected = KEPT.translation.find((each) => each.title === title);
      expect(differences(scene, expected)).to.deep.equal([]);
    });
  }
});
