/** For the cases that use a presenter. */
import { expect } from 'chai';
import { createPresenter } from 'webgpu-wsi/presenter';
import { clear, colorOf } from './chain.js';
import { addCanvas } from './page.js';
import { defer, replace, verify } from './scope.js';

/** Fails the case if the console is left with an error, which is where a presenter's messages go. */
export function expectQuietConsole() {
  const errors = [];
  replace(console, 'error', (text) => errors.push(text));
  verify(() => expect(errors).to.deep.equal([]));
  return errors;
}

/** A presenter that lasts until the case ends, and must leave the console quiet. */
export async function openQuietly(options, canvas = addCanvas()) {
  expectQuietConsole();
  const presenter = await createPresenter({ canvas, ...options });
  defer(() => presenter.destroy());
  return { canvas, presenter };
}

/** Presents one frame, in the colour of `id` or else of its own id. */
export async function drawFrame(presenter, id) {
  const frame = await presenter.nextFrame();
  presenter.device.queue.submit([clear(presenter.device, frame.texture, colorOf(id ?? frame.presentId))]);
  frame.present();
  return frame;
}

/** Presents frames until the presenter ends. The result has the `latest` frame, and at last the `error`. */
export function keepDrawing(presenter, id) {
  const state = {};
  (async () => {
    for (;;) state.latest = await drawFrame(presenter, id);
  })().catch((error) => (state.error = error));
  return state;
}
