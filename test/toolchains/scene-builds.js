/** Builds programs of scenes, and compares what they show in a browser with lavapipe's pictures. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../tools/browser/server.ts';
import { SCENE_PROGRAMS } from '../../tools/c/native.ts';
import { compareScenes, readKept } from '../support/scenes.js';
import { COMPILERS, STRICT } from './project.js';

/** The scenes of each program, as they are kept from lavapipe. */
export const KEPT = JSON.parse(readFileSync(join(ROOT, 'test/scenes/lavapipe.json'), 'utf8'));
for (const program of Object.keys(KEPT)) KEPT[program] = await readKept(KEPT[program]);

/** Builds a program with the project's `shaders.h`, and gives the name of its file. `toolchain` may have options. */
export async function buildScenes(project, program, toolchain) {
  const compiler = COMPILERS[toolchain.split(' ')[0]];
  const file = `${program}.${toolchain === 'wasi' ? 'wasm' : 'mjs'}`;
  await project.shell(
    `${compiler} -std=gnu11 ${STRICT} scenes/${program}.c $(webgpu-wsi flags ${toolchain}) -o ${file}`,
  );
  return file;
}

/** Adds a case for each scene of some programs, which all run in one page. A hook may still change the `expected` scenes. */
export function compareBuilds(
  project,
  { toolchain, browser = 'chromium', programs = SCENE_PROGRAMS, expected = KEPT },
) {
  let results;
  before(async () => {
    const jobs = [];
    for (const program of programs) jobs.push({ file: await buildScenes(project, program, toolchain) });
    results = await project.runJobs(browser, jobs);
  });
  programs.forEach((program, index) => compareScenes(expected[program], () => results[index]));
}
