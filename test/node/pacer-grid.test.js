/** The pacer against models of the plain and the careful loop. Costs and times are in refreshes. */
import { expect } from 'chai';
import { runModel } from '../support/loop-models.js';

const CPU_COSTS = [0.05, 0.3, 0.6, 0.9, 1.2, 2.4];
const GPU_COSTS = [0.1, 0.35, 0.6, 0.9, 1.3, 2.4];
const LIGHT = { cpu: 0.05, gpu: 0.1 };
const LOADS = [LIGHT, { cpu: 0.05, gpu: 1.3 }, { cpu: 0.05, gpu: 2.4 }, { cpu: 0.6, gpu: 0.6 }, { cpu: 1.2, gpu: 1.3 }];

/** Costs that each frame misses by up to the share `jitter`, in the same way for every loop. */
function jittered({ cpu, gpu }, jitter) {
  let seed = 7;
  const factor = () => 1 + jitter * (2 * ((seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff) - 1);
  return () => ({ cpu: cpu * factor(), gpu: gpu * factor() });
}

/** A light scene, in which the first frame after each of the `times` has the `extra` cost. */
function withHitches(extra, times) {
  const pending = [...times];
  return (now) => (now >= pending[0] && pending.shift() ? { ...LIGHT, ...extra } : LIGHT);
}

/** One run's latency as a multiple of another's, less what a higher rate makes up for. */
const unpaidLatency = (ours, theirs) => ours.latency / theirs.latency / Math.max(1, ours.rate / theirs.rate);

for (const refreshRate of [60, 120, 144]) {
  for (const [loop, title] of Object.entries({ free: 'at any time', ticks: 'only at ticks' })) {
    describe(`The pacer at ${refreshRate} Hz, starting frames ${title}`, () => {
      for (const jitter of [0, 0.2]) {
        describe(`with ${100 * jitter} % of jitter`, () => {
          const grid = CPU_COSTS.flatMap((cpu) => GPU_COSTS.map((gpu) => ({ cpu, gpu })));
          before(async () => {
            for (const cell of grid) {
              for (const [name, model] of Object.entries({ ours: loop, plain: 'plain', careful: 'careful' }))
                cell[name] = await runModel(model, refreshRate, jittered(cell, jitter), 50, 450);
            }
          });

          /** Asserts that a figure of each chosen cell, as a multiple of a baseline's, lies within bounds. */
          function expectRatios(isChosen, figure, baseline, [least, most]) {
            const cells = grid.filter(isChosen);
            expect(cells).to.not.be.empty;
            for (const { cpu, gpu, ours, [baseline]: theirs } of cells)
              expect(figure(ours) / figure(theirs), `CPU ${cpu}, GPU ${gpu}`).to.be.within(least, most);
          }
          const all = () => true;
          const rate = (run) => run.rate;
          const latency = (run) => run.latency;

          it('is never slower than the careful loop', () => expectRatios(all, rate, 'careful', [0.99, Infinity]));

          it('has no more latency than the plain loop, except in return for rate', () => {
            for (const { cpu, gpu, ours, plain } of grid)
              expect(unpaidLatency(ours, plain), `CPU ${cpu}, GPU ${gpu}`).to.be.below(1.06);
          });

          it('has the latency of the careful loop and the rate of the plain one, while CPU and GPU each keep up', () => {
            const keepsUp = ({ cpu, gpu }) => cpu < 1 && gpu < 1;
            expectRatios(keepsUp, latency, 'careful', [0, 1.03]);
            expectRatios(keepsUp, rate, 'plain', [0.95, Infinity]);
          });

          it('lets no frame wait for the GPU when that alone is the bottleneck', () => {
            const isGpuBound = ({ cpu, gpu }) => cpu < 0.1 && gpu > 1;
            expectRatios(isGpuBound, latency, 'careful', [0, 1.02]);
            expectRatios(isGpuBound, latency, 'plain', [0, 0.7]);
            if (loop === 'free') expectRatios(isGpuBound, rate, 'plain', [0.95, Infinity]);
          });

          it('overlaps a busy CPU with the GPU, as the plain loop does', () =>
            expectRatios(({ cpu }) => cpu >= 0.6, rate, 'plain', [0.95, Infinity]));
        });
      }

      it('does as well as under a steady load, 40 refreshes after a step in load', async () => {
        for (const before of LOADS) {
          for (const after of LOADS.filter((load) => load !== before)) {
            const stepped = await runModel(loop, refreshRate, (now) => (now < 60 ? before : after), 100, 220);
            const steady = await runModel(loop, refreshRate, () => after, 100, 220);
            const label = JSON.stringify([before, after]);
            expect(stepped.rate / steady.rate, label).to.be.above(0.97);
            expect(unpaidLatency(stepped, steady), label).to.be.below(1.05);
          }
        }
      });

      for (const extra of [{ cpu: 0.85 }, { cpu: 1.3 }, { cpu: 1.8 }, { cpu: 2.85 }, { gpu: 1.5 }, { gpu: 4 }]) {
        it(`is back at the least latency and the full rate after a hitch of ${JSON.stringify(extra)}`, async () => {
          const run = (model) => runModel(model, refreshRate, withHitches(extra, [30]), 37, 60);
          expect(await run(loop)).to.satisfy(({ latency, rate }) => latency < 0.16 && rate > 0.999);
          if (extra.cpu) expect((await run('plain')).latency, 'the plain loop').to.be.closeTo(1, 0.01);
        });
      }

      it('skips one refresh for a late frame', async () => {
        const { starts } = await runModel(loop, refreshRate, withHitches({ cpu: 0.85 }, [29.5]), 27.5, 34);
        expect(starts.map(Math.round)).to.deep.equal([28, 29, 30, 32, 33, 34]);
      });

      it('keeps the rate when late frames are too many for a skip to pay', async () => {
        const times = Array.from({ length: 50 }, (_, index) => 20 + 4 * index);
        const { rate } = await runModel(loop, refreshRate, withHitches({ cpu: 0.85 }, times), 30, 200);
        expect(rate).to.be.closeTo(1, 0.001);
      });
    });
  }
}
