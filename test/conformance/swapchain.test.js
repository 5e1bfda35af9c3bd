import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { Chain, clear, colorOf } from '../support/chain.js';
import { createRig, expectResult, openWindow, SURFACE_KINDS } from '../support/rig.js';
import { delay, range, test, track } from '../support/scope.js';
import { EXCLUSIVE_MODES, link, signalFence, size, withViewFormats } from '../support/structs.js';

const { vkCheck } = vk;

describe('swapchain', () => {
  for (const kind of SURFACE_KINDS) {
    describe(kind, () => {
      test('has the images that were asked for, and the same ones each time', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ minImageCount: 4, imageExtent: size(9, 5) });
        const { images } = chain;
        expect(images.map(({ width, height }) => size(width, height))).to.deep.equal(Array(4).fill(size(9, 5)));
        expect(new Set([...images, ...chain.images]).size).to.equal(4);
      });

      test('acquires at once at first, then is not ready, then times out', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ minImageCount: 2 });
        expect([await chain.acquire(0), await chain.acquire(0)]).to.deep.equal([
          [vk.VK_SUCCESS, 0],
          [vk.VK_SUCCESS, 1],
        ]);
        expect(await chain.acquire(0)).to.deep.equal([vk.VK_NOT_READY]);
        expect(await chain.acquire(2e6)).to.deep.equal([vk.VK_TIMEOUT]);
      });

      test('FIFO shows 120 of 120 frames in order, with semaphores and frames in flight', async () => {
        const { rig, device, window } = await openWindow(kind);
        const chain = window.createSwapchain();
        const rendered = chain.images.map(() => rig.semaphore());
        const slots = range(2).map(() => ({
          acquired: rig.semaphore(),
          fence: rig.fence(vk.VK_FENCE_CREATE_SIGNALED_BIT),
        }));
        for (const id of range(120, 1)) {
          const { acquired, fence } = slots[id % 2];
          vkCheck(await vk.vkWaitForFences(device, [fence], true, vk.UINT64_MAX));
          vkCheck(vk.vkResetFences(device, [fence]));
          const index = vkCheck(await vk.vkAcquireNextImageKHR(device, chain.handle, vk.UINT64_MAX, acquired, null));
          const pCommandBuffers = [clear(rig.gpu, chain.images[index], colorOf(id))];
          vkCheck(
            vk.vkQueueSubmit(
              rig.queue,
              [{ pWaitSemaphores: [acquired], pCommandBuffers, pSignalSemaphores: [rendered[index]] }],
              fence,
            ),
          );
          vkCheck(
            vk.vkQueuePresentKHR(rig.queue, {
              pNext: [link('PRESENT_ID_KHR', { pPresentIds: [id] })],
              pWaitSemaphores: [rendered[index]],
              pSwapchains: [chain.handle],
              pImageIndices: Uint32Array.of(index),
            }),
          );
        }
        await chain.wait(120);
        expect(window.shown).to.deep.equal(range(120, 1));
      });

      for (const [name, presentMode] of Object.entries(EXCLUSIVE_MODES)) {
        test(`${name} never shows an older frame after a newer, and ends on the last`, async () => {
          const { window } = await openWindow(kind);
          const chain = window.createSwapchain({ presentMode });
          for (const id of range(20, 1)) expectResult(await chain.frame(id), vk.VK_SUCCESS);
          expectResult(await chain.wait(20), vk.VK_SUCCESS);
          expect(window.shown).to.deep.equal([...new Set(window.shown)].sort((a, b) => a - b));
          expect(window.shown.at(-1)).to.equal(20);
        });
      }

      test('a frame that awaits a timer between acquire and present still shows', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain();
        const index = vkCheck(await chain.acquire());
        chain.paint(index, colorOf(7));
        await delay(40);
        chain.present(index, 7);
        await chain.wait(7);
        expect(window.shown).to.deep.equal([7]);
      });

      test('a present waits behind a submit that waits for a timeline value', async () => {
        const { rig, device, window } = await openWindow(kind);
        const chain = window.createSwapchain();
        const gate = rig.timeline();
        const index = vkCheck(await chain.acquire());
        rig.submitTimeline({ waits: [[gate, 1]], pCommandBuffers: [clear(rig.gpu, chain.images[index], colorOf(5))] });
        chain.present(index, 5);
        await window.refreshes(4);
        expect(window.shown).to.deep.equal([]);
        vk.vkSignalSemaphore(device, { semaphore: gate, value: 1 });
        await chain.wait(5);
        expect(window.shown).to.deep.equal([5]);
      });

      test('is suboptimal after a resize, goes on working, and is right again when recreated', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain();
        await window.resize(48, 20);
        expectResult(await chain.frame(1), vk.VK_SUBOPTIMAL_KHR);
        expectResult(await chain.acquire(), vk.VK_SUBOPTIMAL_KHR);
        const next = window.createSwapchain({ oldSwapchain: chain.handle });
        expectResult(await next.frame(2), vk.VK_SUCCESS);
        await next.wait(2);
        expect(window.shown).to.deep.equal([1, 2]);
        expect(next.images[0]).to.include(size(48, 20));
      });

      test('is out of date while minimised', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain();
        const index = vkCheck(await chain.acquire());
        await window.resize(0, 0);
        expectResult(await chain.acquire(), vk.VK_ERROR_OUT_OF_DATE_KHR);
        expectResult(chain.present(index), vk.VK_ERROR_OUT_OF_DATE_KHR);
        await window.resize(32, 16);
        await window.createSwapchain({ oldSwapchain: chain.handle }).show(3);
        expect(window.shown).to.deep.equal([3]);
      });

      const REPORTS = {
        'an acquire': (chain) => chain.acquire(),
        'a present': (chain, spare) => chain.present(spare),
        'a wait': (chain) => chain.wait(9),
        'the status query': (chain) => chain.status,
      };
      for (const [title, report] of Object.entries(REPORTS)) {
        test(`stays out of date once ${title} has said so, and shows the frames that were in flight`, async () => {
          const { rig, window } = await openWindow(kind);
          const chain = window.createSwapchain({ minImageCount: 5 });
          const [held, spare, ...flying] = range(4).map(() => vkCheck(chain.tryAcquire()));
          const fence = rig.fence();
          flying.forEach((index, at) => chain.paint(index, colorOf(at + 1)));
          const gate = rig.timeline();
          rig.submitTimeline({ waits: [[gate, 1]] });
          chain.present(flying[0], 1);
          chain.present(flying[1], 2, signalFence(fence));
          await window.resize(0, 0);
          expectResult(await report(chain, spare), vk.VK_ERROR_OUT_OF_DATE_KHR);
          await window.resize(32, 16);
          vk.vkSignalSemaphore(rig.device, { semaphore: gate, value: 1 });
          expectResult(chain.present(held, 3), vk.VK_ERROR_OUT_OF_DATE_KHR);
          expectResult(await chain.acquire(), vk.VK_ERROR_OUT_OF_DATE_KHR);
          expectResult(await chain.wait(2), vk.VK_SUCCESS);
          expectResult(await vk.vkWaitForFences(rig.device, [fence], true, Infinity), vk.VK_SUCCESS);
          expect(window.shown).to.deep.equal([1, 2]);
        });
      }

      test('ends the waits and fences of frames in flight while it is still minimised', async () => {
        const { rig, window } = await openWindow(kind);
        const chain = window.createSwapchain();
        const fences = range(3).map(() => rig.fence());
        fences.forEach((fence, at) => chain.push(at + 1, signalFence(fence)));
        await window.resize(0, 0);
        expectResult(await chain.wait(3), vk.VK_SUCCESS);
        expectResult(await vk.vkWaitForFences(rig.device, fences, true, Infinity), vk.VK_SUCCESS);
      });

      test('goes on after a minimised spell that no call has seen', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain();
        await window.resize(0, 0);
        await window.resize(32, 16);
        await chain.show(1);
        expect(window.shown).to.deep.equal([1]);
      });

      test('a retired swapchain still presents what it had acquired', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain();
        const index = vkCheck(await chain.acquire());
        const next = window.createSwapchain({ oldSwapchain: chain.handle });
        chain.paint(index, colorOf(1));
        expectResult(chain.present(index, 1), vk.VK_SUCCESS);
        chain.destroy();
        await next.show(2);
        expect(window.shown).to.deep.equal([1, 2]);
      });

      test('oldSwapchain is retired even when creation fails', async () => {
        const { rig, device, window } = await openWindow(kind);
        const chain = window.createSwapchain();
        rig.expectRefusal(
          vk.vkCreateSwapchainKHR(device, window.swapchainInfo({ oldSwapchain: chain.handle, minImageCount: 9 })),
          /minImageCount is 9/,
        );
        expectResult(chain.status, vk.VK_ERROR_OUT_OF_DATE_KHR);
        await window.createSwapchain().show(1);
      });

      test('a window takes one live swapchain', async () => {
        const { rig, device, window } = await openWindow(kind);
        const chain = window.createSwapchain();
        expectResult(vk.vkCreateSwapchainKHR(device, window.swapchainInfo()), vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
        rig.expectMessage(/oldSwapchain/);
        await chain.show(1);
      });

      test('one present takes several swapchains, and the worst result wins', async () => {
        const rig = await createRig();
        const windows = range(3).map(() => rig.window(kind).watch().run());
        const chains = windows.map((window) => window.createSwapchain());
        const present = (count, pImageIndices) => {
          const pResults = new Int32Array(count);
          const result = vk.vkQueuePresentKHR(rig.queue, {
            pSwapchains: chains.slice(0, count).map(({ handle }) => handle),
            pImageIndices,
            pResults,
          });
          return [result, ...pResults];
        };
        for (const chain of chains) range(2).forEach(() => vkCheck(chain.tryAcquire()));
        await windows[1].resize(8, 8);
        await windows[2].resize(0, 0);
        const OK = vk.VK_SUCCESS;
        const SUBOPTIMAL = vk.VK_SUBOPTIMAL_KHR;
        const OUT_OF_DATE = vk.VK_ERROR_OUT_OF_DATE_KHR;
        expect(present(2, [0, 0])).to.deep.equal([SUBOPTIMAL, OK, SUBOPTIMAL]);
        expect(present(3, [1, 1, 1])).to.deep.equal([OUT_OF_DATE, OK, SUBOPTIMAL, OUT_OF_DATE]);
      });

      test('the second form of acquire signals its fence', async () => {
        const { rig, device, window } = await openWindow(kind);
        const chain = window.createSwapchain({ pNext: [link('DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR', { modes: 1 })] });
        const fence = rig.fence();
        const index = vkCheck(
          await vk.vkAcquireNextImage2KHR(device, { swapchain: chain.handle, fence, deviceMask: 1 }),
        );
        expectResult(await vk.vkWaitForFences(device, [fence], true, Infinity), vk.VK_SUCCESS);
        expectResult(
          chain.present(index, 0, link('DEVICE_GROUP_PRESENT_INFO_KHR', { pDeviceMasks: [1], mode: 1 })),
          vk.VK_SUCCESS,
        );
      });

      test('a lost device ends an endless wait, and a new device presents to the same surface', async () => {
        const { rig, window } = await openWindow(kind, {}, { ownGpu: true });
        const chain = window.createSwapchain();
        await chain.show(1);
        const waits = [chain.wait(2), vk.vkWaitForFences(rig.device, [rig.fence()], true, vk.UINT64_MAX)];
        const state = track(waits[0]);
        await window.refreshes(2);
        expect(state.done).to.equal(false);
        // Firefox stops the page's frames for good if a device goes while its canvas is being read back.
        await rig.gpu.queue.onSubmittedWorkDone();
        rig.gpu.destroy();
        expect(await Promise.all(waits)).to.deep.equal([vk.VK_ERROR_DEVICE_LOST, vk.VK_ERROR_DEVICE_LOST]);
        expectResult(await chain.acquire(), vk.VK_ERROR_DEVICE_LOST);
        await rig.createDevice({ ownGpu: true });
        await window.createSwapchain().show(2);
        expect(window.shown).to.deep.equal([1, 2]);
      });
    });
  }

  test('an image keeps its contents from one present to the next', async () => {
    const { window } = await openWindow('canvas');
    const chain = window.createSwapchain({ minImageCount: 2 });
    await chain.show(1);
    await chain.show(2);
    chain.present(vkCheck(await chain.acquire()), 3);
    await chain.wait(3);
    expect(window.shown).to.deep.equal([1, 2, 1]);
  });

  test('two surfaces of one canvas take one swapchain between them', async () => {
    const { rig, device, window } = await openWindow('canvas');
    const second = rig.window('canvas', { canvas: window.canvas });
    const chain = window.createSwapchain();
    expectResult(vk.vkCreateSwapchainKHR(device, second.swapchainInfo()), vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
    rig.expectMessage(/has a swapchain already/);
    await second.createSwapchain({ oldSwapchain: chain.handle }).show(4);
    expect(window.shown).to.deep.equal([4]);
  });

  test('shared swapchains show the same images in two windows, and outlive each other', async () => {
    const rig = await createRig();
    const windows = range(2).map(() => rig.window('canvas').watch());
    const infos = windows.map((window) => window.swapchainInfo());
    expectResult(
      vk.vkCreateSharedSwapchainsKHR(rig.device, [infos[0], { ...infos[1], minImageCount: 2 }]),
      vk.VK_ERROR_INCOMPATIBLE_DISPLAY_KHR,
    );
    rig.expectMessage(/cannot share/);
    const [first, second] = vkCheck(vk.vkCreateSharedSwapchainsKHR(rig.device, infos)).map(
      (handle) => new Chain(rig, handle),
    );
    const index = vkCheck(await second.acquire());
    await first.show(9);
    first.destroy();
    await vk.vkDeviceWaitIdle(rig.device);
    second.present(index, 1);
    await second.wait(1);
    expect(windows.map(({ shown }) => shown)).to.deep.equal([[9], [9]]);
  });

  test('a mutable swapchain is drawn through its SRGB view, and can be a storage image', async () => {
    const { rig, window } = await openWindow('canvas');
    const chain = window.createSwapchain({
      flags: vk.VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR,
      pNext: [withViewFormats(vk.VK_FORMAT_R8G8B8A8_UNORM, vk.VK_FORMAT_R8G8B8A8_SRGB)],
      imageFormat: vk.VK_FORMAT_R8G8B8A8_UNORM,
      imageUsage: vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | vk.VK_IMAGE_USAGE_STORAGE_BIT,
    });
    const index = vkCheck(await chain.acquire());
    const code = `@group(0) @binding(0) var image: texture_storage_2d<rgba8unorm, write>;
      @compute @workgroup_size(1) fn main() { textureStore(image, vec2(1, 0), vec4(0, 0, 1, 1)); }`;
    const pipeline = rig.gpu.createComputePipeline({
      layout: 'auto',
      compute: { module: rig.gpu.createShaderModule({ code }) },
    });
    const encoder = rig.gpu.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(
      0,
      rig.gpu.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: [{ binding: 0, resource: chain.images[index].createView() }],
      }),
    );
    pass.dispatchWorkgroups(1);
    pass.end();
    const drawing = rig.gpu.createCommandEncoder();
    const view = chain.images[index].createView({
      format: 'rgba8unorm-srgb',
      usage: GPUTextureUsage.RENDER_ATTACHMENT,
    });
    drawing
      .beginRenderPass({
        colorAttachments: [{ view, clearValue: [0.2159, 0, 0, 1], loadOp: 'clear', storeOp: 'store' }],
      })
      .end();
    rig.gpu.queue.submit([drawing.finish(), encoder.finish()]);
    chain.present(index, 1);
    await chain.wait(1);
    expect([window.pictures[0].at(0, 0), window.pictures[0].at(1, 0)]).to.deep.equal([
      [128, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
  });

  test('every usage that a format reports can be created, and storage on SRGB is refused with the remedy', async () => {
    const { rig, device, window } = await openWindow('canvas', {}, { ownGpu: true });
    const query = (format, usage) =>
      vk.vkGetPhysicalDeviceImageFormatProperties(
        rig.physicalDevice,
        format,
        vk.VK_IMAGE_TYPE_2D,
        vk.VK_IMAGE_TILING_OPTIMAL,
        usage,
        0,
      )[0];
    let id = 0;
    for (const { format } of window.formats.slice(0, 6)) {
      const imageUsage = [1, 2, 4, 8, 16]
        .filter((usage) => query(format, usage) === vk.VK_SUCCESS)
        .reduce((a, b) => a | b);
      const chain = window.createSwapchain({ imageFormat: format, imageUsage });
      expect(chain.images[0].usage | GPUTextureUsage.STORAGE_BINDING).to.equal(31);
      await chain.show(++id);
      chain.destroy();
    }
    const storage = { imageFormat: vk.VK_FORMAT_R8G8B8A8_SRGB, imageUsage: vk.VK_IMAGE_USAGE_STORAGE_BIT };
    expectResult(query(storage.imageFormat, storage.imageUsage), vk.VK_ERROR_FORMAT_NOT_SUPPORTED);
    rig.expectRefusal(
      vk.vkCreateSwapchainKHR(device, window.swapchainInfo(storage)),
      /UNORM and mutable, and list the SRGB view/,
    );
  });
});
