import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { VK_LAYER_WEB_VALIDATION_NAME } from 'webgpu-wsi/validation';
import { RULE_GROUPS } from '../../dist/validation/layer.js';
import { createRig, expectResult, openStepped } from '../support/rig.js';
import { test } from '../support/scope.js';
import { DEMAND, id2, link } from '../support/structs.js';
import { TRIGGERS } from '../support/triggers.js';

const { vkCheck } = vk;
const claimIds = (rig) => rig.messages.splice(0).map(({ pMessageIdName }) => pMessageIdName);

describe('The validation layer', () => {
  describe('explicit rules', () => {
    const checked = [...new Set(RULE_GROUPS.flatMap(({ vuids }) => vuids))];
    const instanceExtensions = vkCheck(vk.vkEnumerateInstanceExtensionProperties(null))
      .map(({ extensionName }) => extensionName)
      .filter((name) => !name.includes('surfaceless'));

    it('each has a trigger', () => {
      expect(TRIGGERS.flatMap(([numbers]) => numbers.split(' '))).to.have.members(
        checked.map((vuid) => vuid.slice(-5)),
      );
    });

    for (const [numbers, trigger] of TRIGGERS) {
      const vuids = checked.filter((vuid) => numbers.includes(vuid.slice(-5)));
      test(vuids.join(', '), async () => {
        const rig = await createRig({ features: false, instanceExtensions });
        await trigger(rig);
        if (numbers === '00629') rig.instance = null;
        expect(claimIds(rig)).to.include.members(vuids);
      });
    }
  });

  describe('implicit rules and JavaScript’s own mistakes', () => {
    const present = (rig, chain, changes) =>
      vk.vkQueuePresentKHR(rig.queue, {
        pSwapchains: [chain.handle],
        pImageIndices: [vkCheck(chain.tryAcquire())],
        ...changes,
      });
    const create = (rig, changes) => vk.vkCreateSwapchainKHR(rig.device, rig.window('headless').swapchainInfo(changes));
    const MISTAKES = [
      [
        'VUID-VkSwapchainCreateInfoKHR-presentMode-parameter',
        /presentMode is 77/,
        (rig) => create(rig, { presentMode: 77 }),
      ],
      [
        'VUID-VkSwapchainCreateInfoKHR-imageUsage-requiredbitmask',
        /at least one bit/,
        (rig) => create(rig, { imageUsage: 0 }),
      ],
      ['VUID-VkSwapchainCreateInfoKHR-flags-parameter', /0x10000 are no/, (rig) => create(rig, { flags: 0x10000 })],
      ['VUID-VkSwapchainCreateInfoKHR-clipped-parameter', /true or false/, (rig) => create(rig, { clipped: 'yes' })],
      [
        'VUID-VkSemaphoreCreateInfo-flags-zerobitmask',
        /reserved/,
        (rig) => vk.vkCreateSemaphore(rig.device, { flags: 1 }),
      ],
      ['VUID-VkFenceCreateInfo-sType-sType', /sType is 9. Pass 8/, (rig) => vk.vkCreateFence(rig.device, { sType: 9 })],
      [
        'VUID-VkFenceCreateInfo-pNext-pNext',
        /VkPresentId2KHR, which does not extend/,
        (rig) => vk.vkCreateFence(rig.device, { pNext: [id2(1)] }),
      ],
      [
        'VUID-VkPresentInfoKHR-pNext-pNext',
        /the sType 1000375001/,
        (rig, chain) => present(rig, chain, { pNext: [{ sType: 1000375001 }] }),
      ],
      ['VUID-VkPresentInfoKHR-sType-unique', /twice/, (rig, chain) => present(rig, chain, { pNext: [id2(0), id2(0)] })],
      ['VUID-vkResetFences-fenceCount-arraylength', /pFences is empty/, (rig) => vk.vkResetFences(rig.device, [])],
      [
        'VUID-vkGetSwapchainStatusKHR-swapchain-parameter',
        /destroyed/,
        (rig, chain) => chain.destroy() ?? chain.status,
      ],
      [
        'VUID-vkGetSwapchainStatusKHR-swapchain-parent',
        /another device/,
        async (rig, chain) => (await rig.createDevice()) ?? vk.vkGetSwapchainStatusKHR(rig.device, chain.handle),
      ],
      [
        'WSI-unknown-member',
        /"oldSwapChain".*Did you mean oldSwapchain\?/,
        (rig) => create(rig, { oldSwapChain: null }),
      ],
      [
        'WSI-unknown-member',
        /length of pSwapchains is the count/,
        (rig, chain) => present(rig, chain, { swapchainCount: 1 }),
      ],
      [
        'WSI-missing-await',
        /pImageIndices\[0\] is a promise/,
        (rig, chain) => present(rig, chain, { pImageIndices: [chain.acquire()] }),
      ],
      ['WSI-unsafe-integer', /beyond 2\^53/, (rig, chain) => chain.push(2 ** 53 + 2)],
    ];
    for (const [id, text, mistake] of MISTAKES) {
      test(`${id}: ${text.source}`, async () => {
        const { rig, chain } = await openStepped();
        await mistake(rig, chain);
        expect(rig.messages.splice(0).find(({ pMessageIdName }) => pMessageIdName === id)?.pMessage).to.match(text);
      });
    }

    test('a command, a struct and an enumerant of an extension that is not enabled', async () => {
      const { rig, chain } = await openStepped({ presentMode: DEMAND }, {}, { deviceExtensions: ['VK_KHR_swapchain'] });
      chain.push(0, link('PRESENT_REGIONS_KHR'));
      expectResult(chain.status, vk.VK_SUCCESS);
      expect(claimIds(rig)).to.deep.equal([
        'VUID-VkSwapchainCreateInfoKHR-presentMode-parameter',
        'VUID-VkPresentInfoKHR-pNext-pNext',
        'WSI-extension-not-enabled',
      ]);
    });
  });

  test('takes core Vulkan for an extension that another depends on', async () => {
    const instanceExtensions = ['VK_EXT_debug_utils'];
    const rig = await createRig({ features: false, instanceExtensions, deviceExtensions: ['VK_KHR_device_group'] });
    expect(claimIds(rig)).to.deep.equal([]);
  });

  test('names the objects that are still alive', async () => {
    const rig = await createRig();
    vk.vkSetDebugUtilsObjectNameEXT(rig.device, { objectHandle: rig.fence(), pObjectName: 'in flight' });
    vk.vkDestroyDevice(rig.device);
    expect(rig.messages[0].pObjects.map(({ pObjectName }) => pObjectName)).to.deep.equal([null, 'in flight']);
    rig.expectMessage(/Still alive: VkFence "in flight"/);
  });

  test('lets a call go on, unless a callback returns true', async () => {
    const { rig, chain, clock, timeline } = await openStepped();
    chain.push(2);
    expectResult(chain.push(2), vk.VK_SUCCESS);
    const index = vkCheck(chain.tryAcquire());
    const strict = rig.listen(() => true);
    expectResult(chain.present(index, 1), vk.VK_ERROR_VALIDATION_FAILED);
    vk.vkDestroyDebugUtilsMessengerEXT(rig.instance, strict);
    chain.present(index, 3);
    await clock.step(4);
    expect(timeline().map(([id]) => id)).to.deep.equal([2, 2, 3]);
    expect(claimIds(rig)).to.deep.equal(Array(2).fill('VUID-VkPresentIdKHR-presentIds-04999'));
  });

  it('is listed under both names, and tells the callbacks of the create info of the instance’s own life', () => {
    expect(vkCheck(vk.vkEnumerateInstanceLayerProperties()).map(({ layerName }) => layerName)).to.deep.equal([
      VK_LAYER_WEB_VALIDATION_NAME,
      'VK_LAYER_KHRONOS_validation',
    ]);
    const heard = [];
    const pfnUserCallback = (severity, types, data) => void heard.push(data.pMessageIdName);
    const instance = vkCheck(
      vk.vkCreateInstance({
        pNext: [
          link('DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT', { messageSeverity: 0x1000, messageType: 2, pfnUserCallback }),
        ],
        ppEnabledLayerNames: ['VK_LAYER_KHRONOS_validation'],
        ppEnabledExtensionNames: ['VK_EXT_debug_utils', 'VK_KHR_surface', 'VK_EXT_headless_surface'],
        pAplicationInfo: {},
      }),
    );
    vk.vkCreateHeadlessSurfaceEXT(instance, {});
    vk.vkDestroyInstance(instance);
    expect(heard).to.deep.equal(['WSI-unknown-member', 'VUID-vkDestroyInstance-instance-00629']);
  });
});
