import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createGraphics } from 'webgpu-wsi/graphics';
import { controlHeadlessSurface, createSteppedClock } from 'webgpu-wsi/testing';
import { createHost } from 'webgpu-wsi/wasm';
import { ENDINGS, expectEnding, LIVES, runToEnding } from '../support/c-cases.js';
import { fetchProgram, runProgram, startProgram, SUSPENSIONS } from '../support/c-page.js';
import { startWasi } from '../support/c-program.js';
import { screenshot } from '../support/page.js';
import { range, rejection, replace, test, until } from '../support/scope.js';

const MAGENTA = [255, 0, 255, 255];

for (const [suspension, ending] of Object.entries(SUSPENSIONS)) {
  describe(`A host under ${suspension}`, () => {
    test('runs 60 frames, gives the result of main, and keeps the picture', async () => {
      const { exited, lines } = await startProgram(`frames${ending}`, { args: ['tidy'] });
      expect([await exited, ...lines]).to.deep.equal([42, 'presented 60']);
      expect((await screenshot()).at(4, 4)).to.deep.equal(MAGENTA);
    });

    for (const row of ENDINGS) {
      test(`ends a program, says why and frees it: ${row[0]}`, async () => {
        const start = (options) => startProgram(`endings${ending}`, options);
        expectEnding(expect, await runToEnding(start, vk, row[0]), row);
      });
    }

    for (const [how, stages] of Object.entries(LIVES)) {
      test(`lets constructors, main and exit handlers wait: ${how}`, async () => {
        const { exited, lines } = await startProgram(`life${ending}`, { args: [how] });
        expect([await exited, ...lines]).to.deep.equal([7, ...stages]);
      });
    }

    test('traces every call in order, with its result, also one that waits', async () => {
      const calls = [];
      await startProgram(`frames${ending}`, { trace: (line) => calls.push(line) }).then(({ exited }) => exited);
      expect(calls[0]).to.match(
        /^vkCreateInstance\(pCreateInfo: 0x\w+, pAllocator: NULL, pInstance: 0x\w+\) = VK_SUCCESS$/,
      );
      const waits = calls.filter((line) => /^vkWaitForPresentKHR.* = VK_SUCCESS$/.test(line));
      expect(
        waits.map((line) => Number(line.match(/presentId: (\d+), timeout: 18446744073709551615/)[1])),
      ).to.deep.equal(range(60, 1));
    });

    test('lets a program that is running go on to its next wait', async () => {
      const onLine = ([word], host) => word === 'device' && host.destroy();
      const { exited, lines } = await startProgram(`endings${ending}`, { onLine });
      expect((await rejection(exited)).name).to.equal('AbortError');
      expect(lines.at(-1)).to.equal('waiting');
    });

    test('runs on the stepped clock', async () => {
      const clock = createSteppedClock();
      let control;
      const onLine = ([, handle], host) => (control = controlHeadlessSurface(host.object(BigInt(handle)), { clock }));
      const { exited } = await startProgram(`observed${ending}`, { args: ['stepped'], onLine, graphics: undefined });
      await until(() => control);
      await clock.step(6);
      expect(control.log.map(({ refresh, presentId }) => [refresh, presentId])).to.deep.equal(
        range(5, 1).map((id) => [id + 1, BigInt(id)]),
      );
      control.lose();
      expect(await exited).to.equal(0);
    });

    test('spends no task on answers that are ready, so a frame stays in the update that began it', async () => {
      const frames = [];
      let frame;
      const onLine = ([word]) => {
        if (word === 'end') return void frames.push({ ...frame, took: performance.now() - frame.began });
        const begun = (frame = { hasTurned: false, began: performance.now() });
        scheduler.postTask(() => (begun.hasTurned = true), { priority: 'user-blocking' });
      };
      await runProgram(`observed${ending}`, { args: ['ready'], onLine });
      // A frame that the system has held up for longer than a refresh is let go on purpose.
      const prompt = frames.filter(({ took }) => took < 16);
      expect(prompt.length).to.be.above(frames.length / 2);
      expect(prompt.filter(({ hasTurned }) => hasTurned)).to.deep.equal([]);
    });
  });
}

describe('A host', () => {
  test('shares no handle with another on the page, and outlives it', async () => {
    const first = await startProgram('endings.wasm');
    await until(() => first.lines.includes('waiting'));
    const handle = first.lines[0].split(' ')[1];
    const second = await startProgram('endings.asyncify.wasm', { args: ['foreign', handle] });
    expect(await second.exited, second.lines.join()).to.equal(5);
    expect(second.host.object(Number(handle))).to.equal(undefined);
    second.host.destroy();
    expect(await vk.vkDeviceWaitIdle(first.host.object(Number(handle)))).to.equal(vk.VK_SUCCESS);
  });

  test('keeps what a program leaves behind when main returns, until it is destroyed', async () => {
    const { host, lines } = await runProgram('observed.wasm', { args: ['formats'] });
    const handle = Number(lines[0].split(' ')[1]);
    const gpu = vk.vkGetGPUDeviceWEB(host.object(handle));
    host.destroy();
    expect(host.object(handle)).to.equal(undefined);
    expect((await gpu.lost).reason).to.equal('destroyed');
  });

  test('takes from the queue of VK_EXT_present_timing only what the caller has room for', () =>
    runProgram('observed.wasm', { args: ['timings'] }));

  test('sends to the console what concerns no instance, or any of several', async () => {
    const { complaints } = await runProgram('observed.wasm', { args: ['unaddressed'], mayComplain: true });
    expect(complaints.join()).to.match(/vkEnumerateInstanceLayerProperties: .*vkCreateInstance: .*vkDeviceWaitIdle: /);
  });

  test('gives onMessage all that would go to the console', async () => {
    const heard = [];
    const onMessage = (text) => heard.push(text);
    await runProgram('observed.wasm', { args: ['unaddressed'], onMessage });
    await runProgram('process.wasm', { args: ['mistake'], layers: ['VK_LAYER_KHRONOS_validation'], onMessage });
    expect(heard.join()).to.match(
      /^vkEnumerateInstanceLayerProperties: .*vkCreateInstance: .*vkDeviceWaitIdle: .*VUID-vkDestroyInstance-instance-00629/s,
    );
  });

  test('links a program that has variables named after some commands, and calls others', async () =>
    expect((await runProgram('variables.wasm')).lines).to.deep.equal(['1 device in 1 group']));

  test('enables the layers that the page names, although the program does not', async () => {
    const options = { args: ['mistake'], mayComplain: true };
    expect((await runProgram('process.wasm', options)).complaints).to.deep.equal([]);
    const { complaints } = await runProgram('process.wasm', { ...options, layers: ['VK_LAYER_KHRONOS_validation'] });
    expect(complaints.join()).to.include('VUID-vkDestroyInstance-instance-00629');
  });

  test('refuses a layer that is not there, and hooks that are no functions', async () => {
    expect((await rejection(createHost({ layers: ['VK_LAYER_none'] }))).message).to.match(/^layers is/);
    expect((await rejection(createHost({ trace: true }))).message).to.match(/^trace is true/);
    expect((await rejection(createHost({ onMessage: 1 }))).message).to.match(/^onMessage is 1/);
    expect((await rejection(createHost({ guest: 'yes' }))).message).to.match(/^guest is "yes"/);
    expect((await rejection(createGraphics({ onShader: 1 }))).message).to.match(/^onShader is 1/);
  });

  test('without graphics, names the command and what it needs', async () => {
    const { exited } = await startProgram('frames.wasm', { graphics: undefined });
    expect((await rejection(exited)).message).to.match(/vkCreateCommandPool.*webgpu-wsi\/graphics/);
  });

  test('without graphics, advises that for a device which needs it', async () => {
    const heard = [];
    const { exited } = await startProgram('process.wasm', {
      args: ['demand'],
      graphics: undefined,
      onMessage: (text) => heard.push(text),
    });
    expect(await exited).to.equal(1);
    expect(heard.join()).to.match(/lacks VK_KHR_push_descriptor, as its host has no graphics.*webgpu-wsi\/graphics/);
  });

  test('without graphics, advises that for a feature too', async () => {
    const heard = [];
    const options = { args: ['demand-feature'], graphics: undefined, onMessage: (text) => heard.push(text) };
    expect(await (await startProgram('process.wasm', options)).exited).to.equal(1);
    expect(heard.join()).to.match(/lacks fillModeNonSolid, as its host has no graphics.*webgpu-wsi\/graphics/);
  });

  test('without a canvas, says so on the console of a program that has no callback', async () => {
    const { exited, complaints } = await startProgram('frames.wasm', { canvas: undefined, mayComplain: true });
    expect(await exited).to.equal(1);
    expect(complaints.join()).to.match(/vkCreateCanvasSurfaceWEB: The host has no canvas/);
  });

  test('without JSPI, runs a module that has been through Asyncify and tells any other to be', async () => {
    replace(WebAssembly, 'Suspending', undefined);
    replace(WebAssembly, 'promising', undefined);
    expect((await rejection((await startProgram('loader.wasm')).exited)).message).to.match(/wasm-opt --asyncify/);
    await runProgram('loader.asyncify.wasm');
  });

  test('tells a module of another ABI to be linked again, although that imports what the host lacks', async () => {
    const bytes = new Uint8Array(await fetchProgram('process.wasm'));
    const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
    const other = text.replace(/(?<=webgpu-wsi\.abi\()\d/, '0').replace('\x06vulkan\x05sleep', '\x06vulkan\x05snore');
    expect(other).to.include('snore');
    const wasm = Uint8Array.from(other, (letter) => letter.charCodeAt(0));
    const { exited, lines } = await startWasi(wasm, { args: ['say', 'running'] });
    expect((await rejection(exited)).message).to.match(/linked for another version of webgpu-wsi\. Link it again/);
    expect(lines).to.deep.equal([]);
  });

  test('refuses bad options, a module without the glue, and a second program', async () => {
    expect((await rejection(createHost({ canvas: 'canvas' }))).message).to.match(/canvas is "canvas"/);
    expect((await rejection(createHost({ graphics: createGraphics() }))).message).to.match(/needs an await/);
    const { host, instance } = await runProgram('observed.wasm');
    expect(Object.keys(host.imports)).to.deep.equal(['vulkan']);
    expect((await rejection(host.run({ exports: {} }))).message).to.match(/does not export main.*flags wasi/);
    expect((await rejection(host.run(instance))).message).to.match(/has a program already/);
    host.destroy();
    expect((await rejection(host.run(instance))).message).to.match(/has a program already/);
  });
});
