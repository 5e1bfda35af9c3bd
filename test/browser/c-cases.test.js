import { expect } from 'chai';
import { CASE_PROGRAMS, titlesIn } from '../support/c-cases.js';
import { runProgram, SUSPENSIONS } from '../support/c-page.js';
import { test } from '../support/scope.js';

const sources = await Promise.all(CASE_PROGRAMS.map(async (name) => (await fetch(`/test/c/${name}.c`)).text()));

for (const [suspension, ending] of Object.entries(SUSPENSIONS)) {
  describe(`A C program under ${suspension}`, () => {
    CASE_PROGRAMS.forEach((name, index) => {
      for (const title of titlesIn(sources[index])) {
        test(title, async () => {
          const { lines } = await runProgram(name + ending, { args: [title] });
          expect(lines).to.deep.equal([`ok ${title}`]);
        });
      }
    });
  });
}
