import { expect } from 'chai';
import fc from 'fast-check';
import * as vk from 'webgpu-wsi';
import { createSteppedClock } from 'webgpu-wsi/testing';
import { PresentQueue } from '../../dist/swapchain/present-queue.js';
import { Swapchain } from '../../dist/swapchain/swapchain.js';
import { createRig } from '../support/rig.js';
import { delay, replace, test, track } from '../support/scope.js';
import { EXCLUSIVE_MODES, FIFO, RELAXED, signalFence, switchTo } from '../support/structs.js';

const MODES = Object.values(EXCLUSIVE_MODES);
const IMAGE_COUNT = 3;
const SEED = 20261221;

/** What the specification lets an application know of a swapchain, kept without a look inside the library. */
class Model {
  held = new Set();
  /** Presents whose image has not been acquired again, by image. */
  lastPresentOf = new Map();
  presents = [];
  completedId = 0;

  constructor(chain, mode) {
    Object.assign(this, { chain, mode });
  }
}

/** One run: a window, the swapchains that it has had, and every promise that was made. */
class Session {
  models = [];
  promises = [];
  nextId = 1;
  /** Something has happened that allows a FIFO present not to be displayed. */
  isDisturbed = false;

  constructor(rig, gpuTime) {
    this.rig = rig;
    this.window = rig.window('headless', { clock: createSteppedClock({ gpuTime }) });
    this.recreate(FIFO);
  }

  get log() {
    return this.window.control.log;
  }

  recreate(presentMode) {
    if (this.isLost || this.isMinimised) return;
    const chain = this.window.createSwapchain({
      presentMode,
      minImageCount: IMAGE_COUNT,
      oldSwapchain: this.current?.chain.handle,
    });
    // Only the swapchain that was retired last is sure to have its frames shown.
    for (const model of this.models.slice(0, -1)) for (const present of model.presents) present.mustShow = false;
    this.models.push((this.current = new Model(chain, presentMode)));
  }

  took(model, index) {
    if (index === undefined) return;
    expect(model.held.has(index), 'an image has one owner').to.equal(false);
    const present = model.lastPresentOf.get(index);
    if (present?.mustShow && !this.isDisturbed) {
      expect(
        this.log.findIndex(({ presentId }) => presentId == present.id),
        'a FIFO image is free only once its successor is displayed',
      ).to.be.within(0, this.log.length - 2);
    }
    model.held.add(index);
  }

  acquire(isBlocking) {
    const model = this.current;
    if (!model) return;
    if (!isBlocking) return this.took(model, model.chain.tryAcquire()[1]);
    const outcome = vk.vkAcquireNextImageKHR(model.chain.device, model.chain.handle, vk.UINT64_MAX);
    this.promises.push(
      track(outcome.then(([, index]) => this.took(model, index)).catch((error) => (this.failure = error))),
    );
  }

  /** Takes one of the images that the application holds. */
  pick(choice) {
    const held = [...(this.current?.held ?? [])];
    const index = held[choice % held.length];
    this.current?.held.delete(index);
    return index;
  }

  present(choice, mode, isGated) {
    const model = this.current;
    const index = this.pick(choice);
    if (index === undefined) return;
    if (isGated) this.rig.submitTimeline({ waits: [[(this.gate ??= this.rig.timeline()), this.nextId]] });
    model.mode = mode ?? model.mode;
    const present = { id: this.nextId++, fence: this.rig.fence() };
    const result = model.chain.present(index, present.id, signalFence(present.fence), switchTo(model.mode));
    expect(result).to.not.equal(vk.VK_ERROR_VALIDATION_FAILED);
    present.mustShow = result >= 0 && [FIFO, RELAXED].includes(model.mode);
    model.presents.push(present);
    model.lastPresentOf.set(index, present);
  }

  signal() {
    if (this.gate) vk.vkSignalSemaphore(this.rig.device, { semaphore: this.gate, value: this.nextId });
  }

  release(choice) {
    const index = this.pick(choice);
    if (index === undefined) return;
    this.current.lastPresentOf.delete(index);
    expect(this.current.chain.release(index)).to.equal(vk.VK_SUCCESS);
  }

  wait(offset) {
    if (this.current) this.promises.push(track(this.current.chain.wait(Math.max(1, this.nextId + offset))));
  }

  resize(width) {
    this.isMinimised = !width;
    this.window.control.resize(width, width);
  }

  destroy() {
    if (!this.current) return;
    this.current.chain.destroy();
    this.current.isDestroyed = true;
    this.current = undefined;
  }

  lose() {
    this.isLost = this.isDisturbed = true;
    this.window.control.lose();
  }

  /** All that waits must end by itself, with no refresh, and every later call must say why. */
  async loseDevice() {
    if (this.isDeviceLost) return;
    this.isLost = this.isDisturbed = this.isDeviceLost = true;
    const { gpu } = this.rig;
    gpu.destroy();
    await gpu.lost;
    this.shownAtLoss = this.log.length;
    await delay(20);
    expect(this.promises.filter(({ done }) => !done).length, 'a lost device ends every wait').to.equal(0);
  }

  async checkLostDevice() {
    expect(this.log.length, 'a lost device shows nothing').to.equal(this.shownAtLoss);
    const { device } = this.rig;
    const results = this.models.flatMap(({ chain, isDestroyed, presents }) => [
      ...(isDestroyed ? [] : [chain.status, chain.tryAcquire()[0]]),
      ...presents.map(({ fence }) => vk.vkGetFenceStatus(device, fence)),
    ]);
    for (const result of results) expect(result, 'a lost device says so').to.equal(vk.VK_ERROR_DEVICE_LOST);
  }

  step(refreshes) {
    return this.window.clock.step(refreshes);
  }

  stall(refreshes) {
    this.isDisturbed = true;
    return this.window.clock.stall(refreshes);
  }

  async check() {
    await this.step(0);
    if (this.failure) throw this.failure;
    if (this.isDeviceLost) return this.checkLostDevice();
    const shown = this.log.map(({ presentId }) => Number(presentId));
    expect(shown, 'nothing is reordered or repeated').to.deep.equal([...new Set(shown)].sort((a, b) => a - b));
    for (const model of this.models) {
      const signaled = model.presents.map(({ fence }) => this.rig.isSignaled(fence));
      expect(signaled, 'fences signal in order').to.deep.equal([...signaled].sort((a, b) => b - a));
      if (model.isDestroyed || this.isLost) continue;
      const completed = model.presents.findLast(({ id }) => shown.includes(id))?.id ?? 0;
      model.completedId = Math.max(model.completedId, completed);
      expect(await model.chain.wait(model.completedId, 0), 'completed ids never fall').to.equal(vk.VK_SUCCESS);
    }
  }

  async finish() {
    this.signal();
    await this.step(40);
    await this.check();
    const presents = this.models.flatMap((model) => model.presents);
    const lost = presents.filter(
      ({ id, mustShow }) => mustShow && !this.isDisturbed && !this.log.some(({ presentId }) => presentId == id),
    );
    expect(
      lost.map(({ id }) => id),
      'FIFO loses nothing',
    ).to.deep.equal([]);
    if (!this.isDeviceLost)
      expect(presents.filter(({ fence }) => !this.rig.isSignaled(fence)).length, 'every fence signals').to.equal(0);
    for (const { chain, isDestroyed } of this.models) if (!isDestroyed) chain.destroy();
    await this.step(12);
    // Calls that fail many times in one task are made to rest on a real timer, and this one is set after theirs.
    if (this.promises.some(({ done }) => !done)) await delay(20);
    expect(this.promises.filter(({ done }) => !done).length, 'every promise settles').to.equal(0);
    expect(this.window.clock.isIdle, 'the clock stops').to.equal(true);
  }
}

const mode = fc.constantFrom(...MODES);
const action = (weight, name, ...args) => ({ weight, arbitrary: fc.tuple(fc.constant(name), ...args) });
const ACTIONS = fc.oneof(
  action(30, 'acquire', fc.constantFrom(false, false, true)),
  action(
    30,
    'present',
    fc.nat(2),
    fc.option(mode, { nil: undefined, freq: 2 }),
    fc.constantFrom(...Array(15).fill(false), true),
  ),
  action(12, 'step', fc.integer({ min: 1, max: 3 })),
  action(4, 'signal'),
  action(3, 'release', fc.nat(2)),
  action(4, 'wait', fc.integer({ min: -3, max: 1 })),
  action(2, 'resize', fc.constantFrom(32, 20, 20, 0)),
  action(3, 'recreate', mode),
  action(1, 'destroy'),
  action(1, 'stall', fc.integer({ min: 1, max: 10 })),
  action(1, 'lose'),
);

/** With `losesDevice`, each run has a device of its own, and loses it somewhere on the way. */
async function explore(numRuns, losesDevice = false) {
  const rig = await createRig({ layers: [] });
  const loss = losesDevice ? [fc.nat(50)] : [];
  const property = fc.asyncProperty(
    fc.constantFrom(0, 5e6, 30e6),
    fc.array(ACTIONS, { maxLength: 50, size: 'max' }),
    ...loss,
    async (gpuTime, actions, lossAt) => {
      if (losesDevice) await rig.createDevice({ ownGpu: true });
      const session = new Session(rig, gpuTime);
      for (const [name, ...args] of losesDevice ? actions.toSpliced(lossAt, 0, ['loseDevice']) : actions) {
        await session[name](...args);
        await session.check();
      }
      await session.finish();
    },
  );
  return fc.check(property, { seed: SEED, numRuns, endOnFailure: true });
}

/** Wraps a method of the scheduler until the case ends. */
function plant(type, name, bug) {
  const original = type.prototype[name];
  replace(type.prototype, name, function (...args) {
    return bug.call(this, () => original.apply(this, args), ...args);
  });
}

describe('Random sequences against a model', () => {
  test('the scheduler keeps every invariant', async () => {
    const details = await explore(300);
    expect(details.failed, `${details.errorInstance} after ${JSON.stringify(details.counterexample)}`).to.equal(false);
  });

  test('a device may be lost at any point', async () => {
    const details = await explore(80, true);
    expect(details.failed, `${details.errorInstance} after ${JSON.stringify(details.counterexample)}`).to.equal(false);
  });

  test('a planted bug is caught: a lost device ends every wait', async () => {
    plant(Swapchain, 'revalidate', () => {});
    expect((await explore(80, true)).errorInstance?.message).to.match(/a lost device/);
  });

  const BUGS = {
    'an image has one owner': () =>
      plant(Swapchain, 'releaseImage', function (original, index) {
        original();
        this.releaseImageOf({ holdsImage: true, options: { imageIndex: index } });
      }),
    'a FIFO image is free only once': () =>
      plant(PresentQueue, 'latch', function (original) {
        const [request] = this.waiting;
        original();
        if (request && !this.waiting.includes(request)) request.swapchain.releaseImageOf(request);
      }),
    'nothing is reordered': () =>
      plant(PresentQueue, 'latch', function (original) {
        this.waiting.reverse();
        original();
      }),
    'FIFO loses nothing|a FIFO image': () =>
      plant(PresentQueue, 'push', function (original) {
        for (const lost of this.waiting.splice(1)) lost.swapchain.finish(lost);
        original();
      }),
    'completed ids never fall': () =>
      plant(Swapchain, 'finish', function (original, request) {
        original();
        this.completedId = request.completesId;
      }),
    'fences signal in order': () =>
      plant(Swapchain, 'finish', (original, request) => {
        original();
        request.options.signalFence();
      }),
    'every promise settles': () =>
      plant(Swapchain, 'presentStatus', (original) =>
        original() === vk.VK_ERROR_OUT_OF_DATE_KHR ? undefined : original(),
      ),
  };
  for (const [invariant, plantBug] of Object.entries(BUGS)) {
    test(`a planted bug is caught: ${invariant}`, async () => {
      plantBug();
      expect((await explore(300)).errorInstance?.message).to.match(new RegExp(invariant));
    });
  }
});
