import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { judge } from '../../tools/test/outcomes.ts';
import { replace, test } from '../support/scope.js';

const [pinned] = JSON.parse(readFileSync(new URL('../expected-skips.json', import.meta.url))).main;
const PASSED = { title: 'another', state: 'passed' };

describe('A run of tests', () => {
  for (const [title, code, outcomes] of [
    ['passes with a skip that is pinned', 0, [PASSED, { title: pinned, state: 'skipped' }]],
    ['fails with any other skip', 1, [PASSED, { title: 'a lost feature', state: 'skipped' }]],
    ['fails if a pinned skip passes', 1, [{ title: pinned, state: 'passed' }]],
    ['fails if a case does', 1, [PASSED, { title: pinned, state: 'failed' }]],
    ['fails if it has run nothing', 1, []],
  ]) {
    test(title, () => {
      for (const name of ['log', 'error']) replace(console, name, () => undefined);
      expect(judge('main', outcomes)).to.equal(code);
    });
  }
});
