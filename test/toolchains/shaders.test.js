/** Shaders in the forms that programs ship, and generated ones, against lavapipe. The titles say "for wasi", so CI runs them once. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { collectReport } from '../../tools/browser/report.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { runNatively, SCENE_PROGRAMS } from '../../tools/c/native.ts';
import { shaderHeader } from '../../tools/c/shaders.ts';
import { FORMS, shadersIn } from '../../tools/shaders/forms.ts';
import { generateShaders } from '../../tools/shaders/generate.ts';
import { titlesIn } from '../support/c-cases.js';
import { differences, readScenes, skipReason } from '../support/scenes.js';
import { createProject } from './project.js';

const SCENES = join(ROOT, 'test/scenes');
/** `npm test` has the seed 1. */
const [SEED, RUNS] = [Number(process.env.SEED ?? 2), Number(process.env.RUNS ?? 12)];

describe('Built for wasi,', () => {
  let project;
  before(async () => (project = await createProject()));
  after(() => rmSync(project.folder, { recursive: true, force: true }));

  /** Compares the scenes of some programs, with the shaders of a header, between lavapipe and Chromium. */
  function compare(programs, makeHeader) {
    const jobs = programs.flatMap((program) =>
      titlesIn(readFileSync(join(SCENES, `${program}.c`), 'utf8')).map((title, index) => ({
        ...{ program, index },
        file: `${program}.wasm`,
        args: [title],
      })),
    );
    const native = {};
    const results = {};
    before(async () => {
      const header = makeHeader();
      project.write('scenes/shaders.h', header);
      const flags = '-I "$VULKAN_SDK/include" $(npx webgpu-wsi flags wasi)';
      for (const program of programs) {
        native[program] = await readScenes(runNatively(program, header));
        await project.shell(`clang --target=wasm32-wasi scenes/${program}.c ${flags} -o ${program}.wasm`);
        // That page destroys no host, and Chromium has room for only some 125 memories. So each program has a page of its own.
        project.write('jobs.json', JSON.stringify(jobs.filter((job) => job.program === program)));
        results[program] = await collectReport('chromium', '/jobs.html', 5, [], project.folder);
      }
    });
    jobs.forEach(({ program, index, args: [title] }) =>
      it(title, async function () {
        const { outcome, lines = [] } = results[program][index];
        if (skipReason(lines)) return this.skip();
        expect(outcome, lines.filter((line) => !line.startsWith('picture')).join('\n')).to.equal(0);
        expect(differences((await readScenes(lines))[0], native[program][index])).to.deep.equal([]);
      }),
    );
  }

  // The others have hardly any shaders of their own.
  const withShaders = SCENE_PROGRAMS.filter(
    (program) => !['generated', 'memory', 'transfers', 'vertices'].includes(program),
  );
  for (const form of Object.keys(FORMS))
    describe(`with shaders ${form},`, () =>
      compare(withShaders, () => shaderHeader(SCENES, { shaders: shadersIn(form, SCENES) })));

  describe(`with the seed ${SEED},`, () =>
    compare(['generated'], () => shaderHeader(SCENES, { generated: generateShaders(SEED, RUNS) })));
});
