import { expect } from 'chai';
import { runProgram } from '../support/c-page.js';
import { differences, readKept, readScenes } from '../support/scenes.js';
import { test } from '../support/scope.js';

const kept = await (await fetch('/test/scenes/lavapipe.json')).json();

for (const [program, lines] of Object.entries(kept)) {
  const scenes = await readKept(lines);
  describe(`As on lavapipe, in ${program}.c`, () => {
    for (const expected of scenes) {
      test(expected.title, async () => {
        const { lines } = await runProgram(`../scenes/${program}.wasm`, { args: [expected.title] });
        const [scene] = await readScenes(lines);
        expect(differences(scene, expected).join('\n')).to.equal('');
      });
    }
  });
}
