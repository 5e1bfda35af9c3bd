import { expect } from 'chai';
import { createHost } from 'webgpu-wsi/wasm';
import { runProgram } from '../support/c-page.js';
import { addCanvas, screenshot, watchCanvas } from '../support/page.js';
import { rejection, test } from '../support/scope.js';

const RED = [255, 0, 0, 255];
const GREEN = [0, 255, 0, 255];
const BLUE = [0, 0, 255, 255];

describe('The native windows of a C program', () => {
  const STAY = { args: ['stay'] };

  test("are the host's canvas and then a new one after it, which goes with the program", async () => {
    const { canvas, host } = await runProgram('windows.wasm', STAY);
    const { left, top, width, height } = canvas.nextSibling.getBoundingClientRect();
    expect([width, height]).to.deep.equal([32, 16]);
    const picture = await screenshot();
    expect([picture.at(4, 4), picture.at(left + 4, Math.ceil(top) + 4)]).to.deep.equal([RED, GREEN]);
    host.destroy();
    expect([...canvas.parentNode.children]).to.deep.equal([canvas]);
  });

  test("last as long as their surfaces, and the next gets the host's canvas once that is free", async () => {
    const canvas = addCanvas();
    const counts = {};
    const onLine = ([step]) => (counts[step] = canvas.parentNode.children.length);
    const { complaints } = await runProgram('windows.wasm', { canvas, onLine, mayComplain: true });
    expect(counts).to.deep.equal({ two: 2, twin: 2, one: 1, successor: 1 });
    expect(complaints.join()).to.match(/has a swapchain already/);
    expect((await screenshot()).at(4, 4)).to.deep.equal(BLUE);
  });

  test('come from createCanvas, whose canvases stay the page’s', async () => {
    const made = [];
    const createCanvas = () => made[made.push(addCanvas(32, 16, `left: ${40 * (made.length + 1)}px`)) - 1];
    const { host } = await runProgram('windows.wasm', { ...STAY, canvas: undefined, createCanvas });
    const picture = await screenshot();
    expect([picture.at(44, 4), picture.at(84, 4)]).to.deep.equal([RED, GREEN]);
    host.destroy();
    expect(made.map(({ isConnected }) => isConnected)).to.deep.equal([true, true]);
  });

  test('are offscreen if the host’s canvas is', async () => {
    const canvas = new OffscreenCanvas(8, 8);
    const pictures = watchCanvas(canvas);
    await runProgram('windows.wasm', { ...STAY, canvas });
    expect(pictures.map((picture) => picture.at(0, 0))).to.deep.equal([RED]);
  });

  const FAULTS = {
    'gives no canvas': [() => 'canvas', /createCanvas gave "canvas"/],
    throws: [() => JSON.parse('{'), /createCanvas has thrown SyntaxError/],
  };
  for (const [title, [createCanvas, message]] of Object.entries(FAULTS)) {
    test(`fail to open, with a message, if createCanvas ${title}`, async () => {
      const { complaints } = await runProgram('windows.wasm', { args: ['refused'], createCanvas, mayComplain: true });
      expect(complaints.join()).to.match(message);
    });
  }

  test('need a function for createCanvas', async () =>
    expect((await rejection(createHost({ createCanvas: 1 }))).message).to.match(/^createCanvas is 1/));
});
