import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { clear, colorOf } from '../support/chain.js';
import { addHtml } from '../support/page.js';
import { createRig, expectResult, openWindow } from '../support/rig.js';
import { delay, range, refreshes, test } from '../support/scope.js';
import { link } from '../support/structs.js';

const { vkCheck } = vk;
const RAY_QUERY_FEATURES = 1000348013;
const OVERALLOCATION_INFO = 1000189000;

describe('device', () => {
  test('the page goes on refreshing after a device is destroyed straight after a frame', async () => {
    // It takes a page that changes, and a canvas that no test reads back.
    for (const turn of range(6)) {
      const rig = await createRig({ ownGpu: true });
      const text = addHtml('');
      const chain = rig.window('canvas').createSwapchain();
      for (const id of [1, 2, 3]) await chain.frame(id);
      await refreshes(1 + (turn % 3));
      await delay(0);
      chain.destroy();
      vk.vkDestroyDevice(rig.device);
      const repaint = async () => {
        for (const count of range(6)) await refreshes().then(() => (text.textContent = count));
        return 'refreshing';
      };
      expect(await Promise.race([repaint(), delay(10_000)])).to.equal('refreshing');
      expect((await rig.gpu.lost).reason).to.equal('destroyed');
    }
  });

  const ABSENT = {
    'its own struct': { pNext: [link('PHYSICAL_DEVICE_PROTECTED_MEMORY_FEATURES', { protectedMemory: true })] },
    'C’s 1': { pNext: [link('PHYSICAL_DEVICE_PROTECTED_MEMORY_FEATURES', { protectedMemory: 1 })] },
    'the struct of Vulkan 1.1': { pNext: [link('PHYSICAL_DEVICE_VULKAN_1_1_FEATURES', { protectedMemory: true })] },
    'a flag of the queue': { pQueueCreateInfos: [{ flags: vk.VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT }] },
    'the struct of an extension that is not there': { pNext: [{ sType: RAY_QUERY_FEATURES, rayQuery: true }] },
  };
  for (const [title, info] of Object.entries(ABSENT)) {
    test(`a feature that is not there is refused when asked for through ${title}`, async () => {
      const rig = await createRig();
      expectResult(await vk.vkCreateDevice(rig.physicalDevice, info), vk.VK_ERROR_FEATURE_NOT_PRESENT);
      rig.expectMessage(/lacks the feature (protectedMemory|rayQuery)/);
    });
  }

  test('each feature that is reported false is refused', async () => {
    const rig = await createRig();
    const absent = vk
      .vkGetPhysicalDeviceFeatures2(rig.physicalDevice)
      .pNext.flatMap(({ sType, ...members }) =>
        Object.keys(members).flatMap((name) => (members[name] ? [] : { sType, [name]: true })),
      );
    expect(absent.length).to.be.above(100);
    for (const struct of absent)
      expectResult(await vk.vkCreateDevice(rig.physicalDevice, { pNext: [struct] }), vk.VK_ERROR_FEATURE_NOT_PRESENT);
    rig.expectMessage(/dynamicRendering/);
  });

  test('a feature left false, a count and an enumerant ask for nothing', async () => {
    const rig = await createRig();
    const pNext = [
      link('PHYSICAL_DEVICE_PROTECTED_MEMORY_FEATURES', { protectedMemory: false }),
      link('DEVICE_PRIVATE_DATA_CREATE_INFO', { privateDataSlotRequestCount: 1 }),
    ];
    vkCheck(await vk.vkCreateDevice(rig.physicalDevice, { pNext }));
    expect(rig.messages).to.deep.equal([]);
    vkCheck(await vk.vkCreateDevice(rig.physicalDevice, { pNext: [{ sType: OVERALLOCATION_INFO, behavior: 1 }] }));
    rig.expectMessage(/does not extend/);
  });

  test('a submit runs the command buffers whose mask names the one device', async () => {
    const { rig, window } = await openWindow('canvas');
    const chain = window.createSwapchain();
    const index = vkCheck(await chain.acquire());
    const submit = (pCommandBufferDeviceMasks, ...ids) =>
      vk.vkQueueSubmit(rig.queue, [
        {
          pNext: [link('DEVICE_GROUP_SUBMIT_INFO', { pCommandBufferDeviceMasks }), link('PROTECTED_SUBMIT_INFO')],
          pCommandBuffers: ids.map((id) => clear(rig.gpu, chain.images[index], colorOf(id))),
        },
      ]);
    expectResult(submit([1, 0], 1, 2), vk.VK_SUCCESS);
    expect(rig.messages).to.deep.equal([]);
    rig.expectRefusal(submit([2], 3), /pCommandBufferDeviceMasks\[0\] is 2/);
    chain.present(index, 1);
    await chain.wait(1);
    expect(window.shown).to.deep.equal([1]);
  });
});
