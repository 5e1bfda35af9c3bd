import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import * as platforms from 'webgpu-wsi/platforms';
import { COMMAND_ALIASES, COMMAND_SCHEMAS, HANDLE_TYPES } from '../../dist/registry/schema.js';
import { modesOf, openPlane, planeInfo, plugIn } from '../support/displays.js';
import { createRig, expectResult, openStepped } from '../support/rig.js';
import { replace, test } from '../support/scope.js';
import * as s from '../support/structs.js';

const { vkCheck } = vk;
const { link, rect, size } = s;
const API = { ...vk, ...platforms };

const BLOCKING =
  /^vk(EnumeratePhysicalDevice|CreateDevice$|AcquireNextImage|AcquireFullScreen|AntiLagUpdate|Wait)|WaitIdle$/;
/** Arguments that name a native connection, and are ignored. */
const IGNORED = /^(Display|wl_display|xcb_\w+|VisualID|IDirectFB|_screen_window|ubm_device)$/;
/** Where null is valid although the registry does not say so. */
const NULLABLE = ['pSleepModeInfo'];

/** Objects of every kind, and a valid value for each argument by its name or else its type. */
async function openWorld(layers) {
  const rig = await createRig({ layers });
  const virtual = plugIn(rig);
  const window = openPlane(rig, virtual.display);
  const chain = window.createSwapchain({ flags: vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT });
  const { surface } = window;
  const swapchain = chain.handle;
  const index = vkCheck(chain.tryAcquire());
  const fence = rig.fence();
  const semaphore = rig.semaphore();
  const timeline = rig.timeline();
  const [{ displayMode: mode }] = modesOf(rig, virtual.display);
  const canvas = new OffscreenCanvas(1, 1);
  const spare = rig.window('headless').swapchainInfo();
  const values = {
    ...rig,
    ...{ surface, swapchain, fence, semaphore, mode, swapChain: swapchain, display: virtual.display },
    'vkGetSemaphoreCounterValue.semaphore': timeline,
    ...{ pFences: [fence], pSwapchains: [swapchain], pMetadata: [{}], pSubmits: [{}], pCreateInfos: [spare] },
    ...{
      pTimestampInfos: [{ timeDomain: 1 }],
      format: 44,
      type: 1,
      usage: 16,
      counter: 1,
      messageSeverity: 1,
      messageTypes: 1,
      pLayerName: null,
    },
    VkBool32: false,
    VkSwapchainCreateInfoKHR: spare,
    VkPresentInfoKHR: { pSwapchains: [swapchain], pImageIndices: [index] },
    VkAcquireNextImageInfoKHR: { swapchain, fence, deviceMask: 1 },
    VkReleaseSwapchainImagesInfoKHR: { swapchain, pImageIndices: [index] },
    VkPastPresentationTimingInfoEXT: { swapchain },
    VkPhysicalDeviceSurfaceInfo2KHR: { surface },
    VkSemaphoreSignalInfo: { semaphore: timeline, value: 1 },
    VkSemaphoreWaitInfo: { pSemaphores: [timeline], pValues: [1] },
    VkLatencySleepInfoNV: { signalSemaphore: timeline, value: 1 },
    VkDisplayModeCreateInfoKHR: { parameters: modesOf(rig, virtual.display)[0].parameters },
    VkDisplayPlaneInfo2KHR: { mode },
    VkDisplaySurfaceCreateInfoKHR: planeInfo(rig, virtual.display),
    VkDebugUtilsObjectNameInfoEXT: { objectHandle: fence },
    VkDebugUtilsObjectTagInfoEXT: { objectHandle: fence, pTag: [1] },
    VkDebugUtilsLabelEXT: { pLabelName: 'label' },
    VkDebugUtilsMessengerCreateInfoEXT: { messageSeverity: 1, messageType: 1, pfnUserCallback: () => false },
  };
  const windows = Object.fromEntries(
    ['canvas', 'window', 'surface', 'hwnd', 'imagePipeHandle', 'streamDescriptor', 'pView', 'pLayer'].map((name) => [
      name,
      canvas,
    ]),
  );
  const fallback = (type) => (/Surface\w*CreateInfo/.test(type) ? windows : /Info|Data/.test(type) ? {} : 0);
  const validValue = (command, { name, type }) =>
    [values[`${command}.${name}`], values[name], values[type], fallback(type)].find((value) => value !== undefined);

  // An object of each kind, destroyed with its instance.
  const doomed = await createRig({ layers: [] });
  const doomedDisplay = plugIn(doomed).display;
  const doomedWindow = doomed.window('headless');
  const destroyed = {
    VkInstance: doomed.instance,
    VkPhysicalDevice: doomed.physicalDevice,
    VkDevice: doomed.device,
    VkQueue: doomed.queue,
    VkFence: doomed.fence(),
    VkSemaphore: doomed.semaphore(),
    VkSurfaceKHR: doomedWindow.surface,
    VkSwapchainKHR: doomedWindow.createSwapchain().handle,
    VkDisplayKHR: doomedDisplay,
    VkDisplayModeKHR: modesOf(doomed, doomedDisplay)[0].displayMode,
    VkDebugUtilsMessengerEXT: doomed.messenger,
  };
  vk.vkDestroyInstance(doomed.instance);
  doomed.instance = null;
  return { rig, chain, virtual, index, fence, validValue, destroyed };
}

function badValues(field, destroyed) {
  const bad = [NaN, Symbol('wrong'), () => 0, -1e300, Promise.resolve(0)];
  if (!field.optional && !NULLABLE.includes(field.name)) bad.push(null, undefined);
  if (field.type !== 'char') bad.push('wrong');
  if (field.name !== 'timeout') bad.push(2 ** 70);
  if (field.array) bad.push({ length: 2 ** 32 - 1 }, new Array(1e9), [NaN]);
  if (HANDLE_TYPES.includes(field.type)) bad.push(field.array ? [destroyed[field.type]] : destroyed[field.type], {});
  return bad;
}

describe('Misuse', () => {
  const commands = Object.entries(COMMAND_SCHEMAS).filter(
    ([name, { fields }]) => fields.length && !(name in COMMAND_ALIASES),
  );

  for (const layers of [[], ['VK_LAYER_WEB_validation']]) {
    test(`every command refuses every bad argument, and changes nothing, ${layers.length ? 'with' : 'without'} the layer`, async () => {
      const { rig, chain, virtual, index, fence, validValue, destroyed } = await openWorld(layers);
      const printed = [];
      replace(console, 'error', (text) => printed.push(text));
      const children = () => [rig.instance, rig.device].map((parent) => parent.children.size);
      const before = children();
      for (const [name, { fields }] of commands) {
        for (const [position, field] of fields.entries()) {
          for (const bad of IGNORED.test(field.type) ? [] : badValues(field, destroyed)) {
            const what = `${name}(${field.name}: ${typeof bad === 'object' ? Object.prototype.toString.call(bad) : String(bad)})`;
            const returned = API[name](...fields.map((other, i) => (i === position ? bad : validValue(name, other))));
            const outcome = await returned;
            expect(returned instanceof Promise, `${what} returns a promise`).to.equal(BLOCKING.test(name));
            expect([vk.VK_ERROR_VALIDATION_FAILED, null, false], what).to.include(
              Array.isArray(outcome) ? outcome[0] : outcome,
            );
            // A destroyed instance has no messenger, so what concerns its objects goes to the console.
            const heard = [...rig.messages.splice(0).map(({ pMessage }) => pMessage), ...printed.splice(0)];
            expect(heard.at(-1), what).to.include(`${name}: `).and.to.include(field.name);
          }
        }
      }
      expect([children(), rig.isSignaled(fence)]).to.deep.equal([before, false]);
      expectResult(chain.present(index, 1), vk.VK_SUCCESS);
      await virtual.clock.step(2);
      expect(virtual.log.map(({ presentId }) => presentId)).to.deep.equal([1n]);
    });
  }

  /** Every copy of `value` with one of its parts, at any depth, replaced by `bad`. */
  function* corruptions(value, bad, path = '') {
    if (!Array.isArray(value) && value?.constructor !== Object) return;
    for (const key of Object.keys(value)) {
      const withPart = (part) => Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: part });
      if (key !== 'sType') yield [`${path}.${key}`, withPart(bad)];
      for (const [inner, part] of corruptions(value[key], bad, `${path}.${key}`)) yield [inner, withPart(part)];
    }
  }
  const BAD_MEMBERS = [NaN, 'wrong', -1e10, Symbol('wrong'), new Array(1e9)];

  test('a present with any one member corrupted is refused, and its image stays acquired', async () => {
    const { rig, chain, virtual, index } = await openWorld([]);
    const semaphore = rig.semaphore();
    rig.submitTimeline({ signals: [[semaphore]] });
    const info = {
      pWaitSemaphores: [semaphore],
      pSwapchains: [chain.handle],
      pImageIndices: [index],
      pNext: [
        link('PRESENT_ID_KHR', { pPresentIds: [1] }),
        s.switchTo(s.FIFO),
        s.signalFence(rig.fence()),
        s.regions({ ...rect(0, 0, 1, 1), layer: 0 }),
        s.googleTime(1),
        s.timing({ flags: 0, targetTime: 0, presentStageQueries: 0 }),
        link('DEVICE_GROUP_PRESENT_INFO_KHR', { mode: 1, pDeviceMasks: [1] }),
        link('DISPLAY_PRESENT_INFO_KHR', { srcRect: rect(0, 0, 1, 1), dstRect: rect(0, 0, 1, 1) }),
        link('PRESENT_FRAME_TOKEN_GGP', { frameToken: 1 }),
      ],
    };
    for (const [path, corrupt] of BAD_MEMBERS.flatMap((bad) => [...corruptions(info, bad)]))
      expect(vk.vkQueuePresentKHR(rig.queue, corrupt), path).to.equal(vk.VK_ERROR_VALIDATION_FAILED);
    rig.expectMessage();
    expectResult(vk.vkQueuePresentKHR(rig.queue, info), vk.VK_SUCCESS);
    await virtual.clock.step(2);
    expect(virtual.log).to.have.length(1);
  });

  test('a swapchain with any one member corrupted is refused', async () => {
    const rig = await createRig({ layers: [] });
    const window = rig.window('headless');
    const pNext = [
      s.withModes(s.FIFO),
      s.withScaling(1, 1, 1),
      s.withViewFormats(window.formats[0].format),
      s.inBarrier,
      s.controlledFullScreen,
    ];
    const info = window.swapchainInfo({ flags: 0, oldSwapchain: null, pNext });
    for (const [path, corrupt] of BAD_MEMBERS.flatMap((bad) => [...corruptions(info, bad)]))
      expect(vk.vkCreateSwapchainKHR(rig.device, corrupt), path).to.deep.equal([vk.VK_ERROR_VALIDATION_FAILED]);
    rig.expectMessage();
    expectResult(vk.vkCreateSwapchainKHR(rig.device, info), vk.VK_SUCCESS);
  });

  test('input at each limit is taken, and beyond it refused', async () => {
    const { rig, device, chain } = await openStepped({}, {}, { layers: [] });
    const side = vk.vkGetPhysicalDeviceProperties(rig.physicalDevice).limits.maxImageDimension2D;
    const create = (changes) => vk.vkCreateSwapchainKHR(device, rig.window('headless').swapchainInfo(changes));
    const index = vkCheck(chain.tryAcquire());
    const LIMITS = [
      [side, (width) => create({ imageExtent: size(width, 1) })],
      [8, (minImageCount) => create({ minImageCount })],
      [4096, (length) => vk.vkSetSwapchainPresentTimingQueueSizeEXT(device, chain.handle, length)],
      [64, (length) => vk.vkCreateFence(device, { pNext: Array(length).fill({ sType: 1 }) })],
      [262144, (length) => vk.vkResetFences(device, Array(length).fill(rig.fence()))],
      [4096, (length) => chain.present(index, 0, s.regions(...Array(length).fill(rect(0, 0, 1, 1))))],
    ];
    for (const [limit, call] of LIMITS) {
      rig.expectRefusal(call(limit + 1), new RegExp(`${limit}`));
      expectResult(call(limit), vk.VK_SUCCESS);
    }
    const loop = { sType: 1 };
    loop.pNext = [loop];
    rig.expectRefusal(vk.vkCreateFence(device, loop), /too long/);
  });
});
