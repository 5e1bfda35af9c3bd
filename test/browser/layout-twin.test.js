import { expect } from 'chai';
import fc from 'fast-check';
import { createPresenter } from 'webgpu-wsi/presenter';
import { addHtml } from '../support/page.js';
import { keepDrawing } from '../support/presenter.js';
import { getSharedGpu } from '../support/rig.js';
import { defer, refreshes, test } from '../support/scope.js';

const SEED = 20261221;

/** Some of the declarations in `choices`, at most one for each property. */
function declarations(choices, rarity) {
  const one = ([name, values]) =>
    fc.oneof(
      { weight: rarity, arbitrary: fc.constant('') },
      { weight: 1, arbitrary: fc.constantFrom(...values).map((value) => `${name}: ${value};`) },
    );
  return fc.tuple(...Object.entries(choices).map(one)).map((parts) => parts.join(''));
}

const WRITING_MODES = ['vertical-rl', 'vertical-lr', 'horizontal-tb'];
const CANVAS = {
  width: ['100px', '33.4px', '250px', '50%', '100%', 'auto', 'fit-content', 'calc(50% + 10px)'],
  height: ['30px', '101px', '50%', '100%', 'auto', 'max-content'],
  'max-width': ['80px', '100%'],
  'max-height': ['60px'],
  'min-width': ['0', '120px'],
  'min-height': ['0', '70px'],
  'aspect-ratio': ['1', '1 / 2', 'auto', 'auto 3 / 1'],
  'box-sizing': ['border-box'],
  padding: ['6px', '2px 9px'],
  border: ['3px solid'],
  flex: ['1', 'none', '0 1 40px'],
  'align-self': ['start', 'stretch'],
  display: ['block'],
  'writing-mode': WRITING_MODES,
  contain: ['paint', 'content', 'strict', 'inline-size'],
  'contain-intrinsic-size': ['70px 20px'],
  overflow: ['hidden', 'visible'],
  margin: ['auto', '5px'],
  float: ['left'],
  'justify-self': ['stretch', 'center'],
  position: ['absolute; inset: 0'],
};
const CONTAINER = {
  width: ['120px', '380px'],
  height: ['40px', '90px', '260px'],
  'flex-direction': ['column'],
  'flex-wrap': ['wrap'],
  direction: ['rtl'],
  'align-items': ['start', 'center'],
  'grid-template-columns': ['1fr 1fr', 'auto 60px'],
  'writing-mode': WRITING_MODES,
};
const container = fc
  .tuple(fc.constantFrom('block', 'flex', 'flex', 'inline-flex', 'grid', 'table'), declarations(CONTAINER, 2))
  .map(([display, rest]) => `display: ${display}; ${rest}`);

/** The ways in which a page restyles. Each gets an element, its place among the others, and declarations. */
const WAYS = {
  inline: ({ element }, css) => (element.style.cssText += css),
  'overwritten style': ({ element }, css) => (element.style.cssText = css),
  class: ({ element, addRule, name }, css) => (addRule(`.${name} { ${css} }`), element.classList.add(name)),
  'class in a layer': ({ element, addRule, name }, css) => (
    addRule(`@layer page { .${name} { ${css} } }`),
    element.classList.add(name)
  ),
  'class of an ancestor': ({ element, addRule, name, role }, css) => (
    addRule(`.${name} .${role} { ${css} }`),
    element.closest('.scene').classList.add(name)
  ),
  'rule alone': ({ addRule, role }, css) => addRule(`.scene .${role} { ${css} }`),
};
const change = fc.tuple(
  fc.constantFrom(...Object.keys(WAYS)),
  fc.oneof(
    { weight: 3, arbitrary: fc.tuple(fc.constant('subject'), declarations(CANVAS, 8)) },
    { weight: 1, arbitrary: fc.tuple(fc.constant('container'), container) },
  ),
);
const anyScene = fc.record({
  attributes: fc.constantFrom('', 'width="80" height="20"', 'width="40" height="90"'),
  outer: container,
  inner: declarations(CANVAS, 4),
  changes: fc.array(change, { maxLength: 3 }),
});

/** The documented limits: a percentage beside a flex basis, and a size containment that comes with no event. */
function isWithinLimits(value) {
  const text = JSON.stringify(value);
  const changesContainment = value.changes.some(([way, [, css]]) => way === 'rule alone' && /contain/.test(css));
  return !(/%/.test(text) && /0 1 40px/.test(text)) && !(changesContainment && /strict|inline-size/.test(text));
}
const scene = anyScene.filter(isWithinLimits);

/** The same markup twice, one above the other, with a presenter on the first canvas. */
async function openTwins({ attributes, outer, inner }) {
  const html = `<div class="container" style="${outer}"><canvas class="subject" ${attributes} style="${inner}"></canvas><div style="flex: 0 0 60px"></div></div>`;
  const scenes = [0, 1].map(() => Object.assign(addHtml(html, 'width: 200px; line-height: 0'), { className: 'scene' }));
  const sheet = document.head.appendChild(document.createElement('style'));
  sheet.sheet.insertRule('.container { position: relative }');
  const [canvas, twin] = scenes.map((element) => element.querySelector('canvas'));
  const presenter = await createPresenter({ canvas, device: await getSharedGpu() });
  const loop = keepDrawing(presenter);
  let names = 0;
  const close = () => [presenter.destroy(), ...[sheet, ...scenes].map((element) => element.remove())];
  defer(close);

  return {
    close,
    restyle(way, role, css) {
      const name = `class${++names}`;
      const addRule = (rule) => sheet.sheet.insertRule(rule, sheet.sheet.cssRules.length);
      for (const each of scenes) WAYS[way]({ element: each.querySelector(`.${role}`), addRule, name, role }, css);
    },
    async check() {
      const [entry] = await new Promise((resolve) => {
        const observer = new ResizeObserver((entries) => (observer.disconnect(), setTimeout(resolve, 0, entries)));
        observer.observe(twin);
      });
      await refreshes();
      const box = (element) => ['x', 'y', 'width', 'height'].map((side) => element.getBoundingClientRect()[side]);
      box(canvas).forEach((value, index) =>
        expect(value, `${box(canvas)} against ${box(twin)}`).to.be.closeTo(box(twin)[index], 0.05),
      );
      const [{ inlineSize, blockSize }] = entry.devicePixelContentBoxSize;
      if (!inlineSize || !blockSize) return;
      const isUpright = getComputedStyle(twin).writingMode === 'horizontal-tb';
      const expected = String(isUpright ? [inlineSize, blockSize] : [blockSize, inlineSize]);
      const actual = () => String([loop.latest?.texture.width, loop.latest?.texture.height]);
      for (let i = 0; i < 30 && actual() !== expected; i++) await refreshes();
      expect(actual(), 'the size of the frames').to.equal(expected);
    },
  };
}

async function expectTwins({ changes, ...markup }) {
  const twins = await openTwins(markup);
  try {
    await twins.check();
    for (const [way, [role, css]] of changes) {
      twins.restyle(way, role, css);
      await twins.check();
    }
  } finally {
    twins.close();
  }
}

describe(`A canvas with a surface and its plain twin, at pixel ratio ${devicePixelRatio}`, () => {
  for (const way of Object.keys(WAYS)) {
    test(`take an aspect ratio that comes later as ${way}`, () =>
      expectTwins({
        attributes: '',
        outer: '',
        inner: 'width: 100px;',
        changes: [[way, ['subject', 'width: 100px; aspect-ratio: 1']]],
      }));
  }

  test('keep the same box, which the frames fill, through random layouts and changes', async () => {
    const details = await fc.check(fc.asyncProperty(scene, expectTwins), {
      seed: SEED,
      numRuns: 60,
      endOnFailure: true,
    });
    expect(details.failed, `${details.errorInstance} in ${JSON.stringify(details.counterexample)}`).to.equal(false);
  });
});
