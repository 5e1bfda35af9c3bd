/** Where each subtle rule of the layer ends: on one side a use draws exactly that rule, on the other it draws nothing. */
import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { clear } from '../support/chain.js';
import { createRig, expectResult, openStepped } from '../support/rig.js';
import { defer, range, test } from '../support/scope.js';
import * as s from '../support/structs.js';

const { vkCheck } = vk;
const ID2 = vk.VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR | vk.VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR;
const SWAPCHAIN = { flags: ID2, minImageCount: 4, imageFormat: vk.VK_FORMAT_R8G8B8A8_UNORM, imageUsage: 0x1f };

/** The numbers of the explicit rules that have been drawn. What the core says of its own refusals is not counted. */
function drawn(rig) {
  return rig.messages.splice(0).flatMap(({ pMessageIdName }) => pMessageIdName.match(/^VUID-.*-(\w+)$/)?.[1] ?? []);
}

/** Submits a batch that waits for a timeline value which never comes. */
const hold = (rig, batch) => rig.submitTimeline({ waits: [[rig.timeline(), 1]], ...batch });

function record(gpu, commands) {
  const encoder = gpu.createCommandEncoder();
  commands(encoder);
  return encoder.finish();
}

function scratch(gpu) {
  return gpu.createTexture({ size: [32, 16], format: 'rgba8unorm', usage: 0x1f });
}

function bindGroup(gpu, resource) {
  const entries = [{ binding: 0, visibility: GPUShaderStage.FRAGMENT | GPUShaderStage.COMPUTE, texture: {} }];
  return gpu.createBindGroup({ layout: gpu.createBindGroupLayout({ entries }), entries: [{ binding: 0, resource }] });
}

function inPass(gpu, commands, attachment) {
  return record(gpu, (encoder) => {
    const view = scratch(gpu).createView();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store', ...attachment }],
    });
    commands(pass);
    pass.end();
  });
}

const texels = (gpu) => ({
  buffer: gpu.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST }),
});

/** Each way in which a command buffer can use a texture. */
const USES = {
  'as an attachment': (gpu, texture) => clear(gpu, texture, [0, 0, 0, 1]),
  'as a resolve target': (gpu, texture) => {
    const multisampled = gpu.createTexture({ size: [32, 16], format: 'rgba8unorm', sampleCount: 4, usage: 0x10 });
    return inPass(gpu, () => {}, { view: multisampled.createView(), resolveTarget: texture.createView() });
  },
  'in a render pass’s bind group': (gpu, texture) =>
    inPass(gpu, (pass) => pass.setBindGroup(0, bindGroup(gpu, texture.createView()))),
  'in a compute pass’s bind group': (gpu, texture) =>
    record(gpu, (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setBindGroup(0, bindGroup(gpu, texture.createView()));
      pass.end();
    }),
  'in a bundle': (gpu, texture) => {
    const bundle = gpu.createRenderBundleEncoder({ colorFormats: ['rgba8unorm'] });
    bundle.setBindGroup(0, bindGroup(gpu, texture.createView()));
    return inPass(gpu, (pass) => pass.executeBundles([bundle.finish()]));
  },
  'as the source of a copy': (gpu, texture) =>
    record(gpu, (encoder) => encoder.copyTextureToBuffer({ texture }, texels(gpu), [1, 1])),
  'as the target of a copy': (gpu, texture) =>
    record(gpu, (encoder) => encoder.copyBufferToTexture(texels(gpu), { texture }, [1, 1])),
  'in a copy between textures': (gpu, texture) =>
    record(gpu, (encoder) => encoder.copyTextureToTexture({ texture: scratch(gpu) }, { texture }, [1, 1])),
};

const wait2 = ({ rig, chain }, presentId) =>
  vk.vkWaitForPresent2KHR(rig.device, chain.handle, { presentId, timeout: 0 });
const recreate = ({ rig, chain }, info) => vk.vkCreateSwapchainKHR(rig.device, { ...info, oldSwapchain: chain.handle });
const presentWaiting = ({ rig, chain }, ...pWaitSemaphores) =>
  vk.vkQueuePresentKHR(rig.queue, {
    pWaitSemaphores,
    pSwapchains: [chain.handle],
    pImageIndices: [vkCheck(chain.tryAcquire())],
  });

/** A title, the rules that the use draws, and the use. */
const CASES = [
  [
    'destroying a swapchain beside unrelated held work',
    '',
    ({ rig, chain }) => {
      chain.tryAcquire();
      hold(rig, { pCommandBuffers: [clear(rig.gpu, scratch(rig.gpu), [0, 0, 0, 1])] });
      chain.destroy();
    },
  ],
  [
    'destroying a swapchain whose present is held',
    '01282',
    ({ rig, chain }) => {
      hold(rig);
      chain.push(1);
      chain.destroy();
    },
  ],
  [
    'destroying a swapchain beside another’s held present',
    '',
    ({ rig, chain }) => {
      chain.push(1);
      hold(rig);
      rig.window('headless').createSwapchain().push(1);
      chain.destroy();
    },
  ],
  [
    'waiting for an id that was skipped',
    '10817',
    (stage) => {
      for (const id of [1, 5]) stage.chain.push(0, s.id2(id));
      return wait2(stage, 3);
    },
  ],
  [
    'waiting for each id that was presented',
    '',
    async (stage) => {
      for (const id of [1, 2, 5n, 2n ** 60n]) stage.chain.push(0, s.id2(id));
      for (const id of [1n, 2, 5, 2n ** 60n]) await wait2(stage, id);
    },
  ],
  [
    'waiting for the id of a present that failed',
    '10817',
    async (stage) => {
      const index = vkCheck(stage.chain.tryAcquire());
      await stage.window.resize(0, 0);
      expectResult(stage.chain.present(index, 0, s.id2(1)), vk.VK_ERROR_OUT_OF_DATE_KHR);
      await wait2(stage, 1);
    },
  ],
  [
    'an id below that of a present that failed',
    '04999',
    async ({ chain, window }) => {
      const indices = range(2).map(() => vkCheck(chain.tryAcquire()));
      await window.resize(0, 0);
      chain.present(indices[0], 5);
      chain.present(indices[1], 4);
    },
  ],
  [
    'an empty VkPresentId2KHR on a swapchain without its flag',
    '10820',
    ({ rig }) => rig.window('headless').createSwapchain().push(0, s.link('PRESENT_ID_2_KHR')),
  ],
  [
    'a present mode that was not listed, though it is the swapchain’s own',
    '07761',
    ({ chain }) => chain.push(0, s.switchTo(s.FIFO)),
  ],
  [
    'a present that waits on one semaphore twice',
    '03268',
    (stage, semaphore = stage.rig.semaphore()) => {
      stage.rig.submitTimeline({ signals: [[semaphore]] });
      presentWaiting(stage, semaphore, semaphore);
    },
  ],
  [
    'a present whose semaphore was signalled before the queue was held',
    '',
    (stage, semaphore = stage.rig.semaphore()) => {
      stage.rig.submitTimeline({ signals: [[semaphore]] });
      hold(stage.rig);
      presentWaiting(stage, semaphore);
    },
  ],
  [
    'a wait for a binary signal that is held',
    '03238',
    ({ rig }, semaphore = rig.semaphore()) => {
      hold(rig, { signals: [[semaphore]] });
      rig.submitTimeline({ waits: [[semaphore]] });
    },
  ],
  ...[
    [1, ''],
    [2, '03873'],
  ].map(([value, rule]) => [
    `a chain of batches that waits for ${value} where 1 is signalled`,
    rule,
    ({ rig }) => {
      const timeline = rig.timeline();
      const binary = { semaphore: rig.semaphore() };
      vk.vkQueueSubmit2(rig.queue, [
        { pSignalSemaphoreInfos: [{ semaphore: timeline, value: 1 }] },
        { pWaitSemaphoreInfos: [{ semaphore: timeline, value }], pSignalSemaphoreInfos: [binary] },
        { pWaitSemaphoreInfos: [binary] },
      ]);
    },
  ]),
  [
    'a timeline signal below one that is held',
    '03242',
    ({ rig }, timeline = rig.timeline()) => {
      hold(rig, { signals: [[timeline, 5]] });
      rig.submitTimeline({ signals: [[timeline, 4]] });
    },
  ],
  ...[
    [1, ''],
    [3, '03259'],
  ].map(([value, rule]) => [
    `a host signal of ${value} while 2 and 5 are pending`,
    rule,
    ({ rig }, semaphore = rig.timeline()) => {
      for (const pending of [2, 5]) rig.submitTimeline({ signals: [[semaphore, pending]] });
      vk.vkSignalSemaphore(rig.device, { semaphore, value });
    },
  ]),
  [
    'one present fence for two swapchains',
    '07759',
    ({ rig, chain }, fence = rig.fence()) => {
      const chains = [chain, rig.window('headless').createSwapchain()];
      vk.vkQueuePresentKHR(rig.queue, {
        pNext: [s.signalFence(fence, fence)],
        pSwapchains: chains.map(({ handle }) => handle),
        pImageIndices: chains.map((each) => vkCheck(each.tryAcquire())),
      });
    },
  ],
  ...[
    [true, ''],
    [false, '01120'],
  ].map(([idles, rule]) => [
    `destroying a present fence ${idles ? 'after' : 'without'} an idle wait`,
    rule,
    async ({ rig, chain }, fence = rig.fence()) => {
      chain.push(1, s.signalFence(fence));
      if (idles) await vk.vkDeviceWaitIdle(rig.device);
      expect(rig.isSignaled(fence)).to.equal(false);
      vk.vkDestroyFence(rig.device, fence);
    },
  ]),
  [
    'a damage rectangle that starts outside the image',
    '',
    ({ chain }) => chain.push(1, s.regions(s.rect(-4, -4, 8, 8))),
  ],
  ...[[], [s.withScaling(1)]].flatMap((pNext, scales) => [
    [
      `${scales ? 'a scaled' : 'an'} extent from a query just before the window was minimised`,
      '',
      async (stage) => {
        const info = stage.window.swapchainInfo({ pNext });
        await stage.window.resize(0, 0);
        recreate(stage, info);
      },
    ],
    [
      `${scales ? 'a scaled' : 'an'} extent for a window that is known to be minimised`,
      scales ? '07782' : '07781',
      async (stage) => {
        await stage.window.resize(0, 0);
        recreate(stage, stage.window.swapchainInfo({ pNext, imageExtent: s.size(32, 16) }));
      },
    ],
  ]),
  [
    'a view format of the same class, which only WebGPU refuses',
    '',
    (stage) => {
      const pNext = [s.withViewFormats(vk.VK_FORMAT_R8G8B8A8_UNORM, vk.VK_FORMAT_B8G8R8A8_UNORM)];
      const flags = vk.VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
      const outcome = recreate(stage, stage.window.swapchainInfo({ ...SWAPCHAIN, flags, pNext }));
      expectResult(outcome, vk.VK_ERROR_VALIDATION_FAILED);
    },
  ],
  ['two layers', '01275 01778', (stage) => recreate(stage, stage.window.swapchainInfo({ imageArrayLayers: 2 }))],
  [
    'a format that no image can have',
    '01273 01778',
    (stage) => recreate(stage, stage.window.swapchainInfo({ imageFormat: 9 })),
  ],
];

describe('The bounds of the layer’s rules', () => {
  for (const [title, rules, use] of CASES) {
    test(`${title} draws ${rules || 'nothing'}`, async () => {
      const stage = await openStepped(SWAPCHAIN);
      await use(stage);
      expect(drawn(stage.rig).join(' ')).to.equal(rules);
    });
  }

  test('an empty VkSwapchainPresentFenceInfoKHR needs its feature', async () => {
    const { rig, chain } = await openStepped({}, {}, { features: false });
    chain.push(0, s.signalFence());
    expect(drawn(rig)).to.include('10158');
  });

  for (const [how, use] of Object.entries(USES)) {
    test(`held work that uses an image ${how} blames the release of that image alone`, async () => {
      const { rig, chain } = await openStepped(SWAPCHAIN);
      const [used, unused] = range(2).map(() => vkCheck(chain.tryAcquire()));
      const gate = rig.timeline();
      rig.submitTimeline({ waits: [[gate, 1]], pCommandBuffers: [use(rig.gpu, chain.images[used])] });
      chain.release(unused);
      expect(drawn(rig)).to.deep.equal([]);
      chain.release(used);
      expect(drawn(rig)).to.deep.equal(['07786']);
      vk.vkSignalSemaphore(rig.device, { semaphore: gate, value: 1 });
      await vk.vkQueueWaitIdle(rig.queue);
      chain.destroy();
    });
  }

  test('leaves an adopted GPUDevice as it was, once the last device on it has gone', async () => {
    const gpu = await (await navigator.gpu.requestAdapter()).requestDevice();
    defer(() => gpu.destroy());
    const names = Object.getOwnPropertyNames(gpu);
    const rigs = [await createRig({ gpu }), await createRig({ gpu })];
    vk.vkDestroyDevice(rigs[0].device);
    expect(Object.getOwnPropertyNames(gpu)).to.include('createCommandEncoder');
    vk.vkDestroyDevice(rigs[1].device);
    expect(Object.getOwnPropertyNames(gpu)).to.deep.equal(names);
  });
});
