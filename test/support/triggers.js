/** For each explicit rule that the layer checks, a call that breaks it. Those that one call breaks together share a key. */
import * as vk from 'webgpu-wsi';
import * as platforms from 'webgpu-wsi/platforms';
import { clear } from './chain.js';
import { modesOf, openPlane, planeInfo, plugIn } from './displays.js';
import { addCanvas, afterClick } from './page.js';
import { defer, until } from './scope.js';
import * as s from './structs.js';

const { vkCheck } = vk;
const { link, rect, size } = s;
const SIGNALED = vk.VK_FENCE_CREATE_SIGNALED_BIT;
const TIMED = vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT;
const FULL_SCREEN_WIN32 = { pNext: [s.controlledFullScreen] };

const swapchainOf = (rig, options, windowOptions) => rig.window('headless', windowOptions).createSwapchain(options);
const create = (changes, windowOptions) => (rig) =>
  vk.vkCreateSwapchainKHR(rig.device, rig.window('headless', windowOptions).swapchainInfo(changes));
const present =
  (...pNext) =>
  (rig) =>
    swapchainOf(rig).push(0, ...pNext);
const win32 = (rig) =>
  rig.window('canvas', { createSurface: (instance, hwnd) => platforms.vkCreateWin32SurfaceKHR(instance, { hwnd }) });
const plane = (changes) => (rig) =>
  vk.vkCreateDisplayPlaneSurfaceKHR(rig.instance, planeInfo(rig, plugIn(rig).display, changes));

function retired(rig) {
  const window = rig.window('headless');
  const chain = window.createSwapchain();
  window.createSwapchain({ oldSwapchain: chain.handle });
  return chain.handle;
}

function signaledSemaphore(rig) {
  const semaphore = rig.semaphore();
  rig.submitTimeline({ signals: [[semaphore]] });
  return semaphore;
}

/** A binary semaphore and a fence of a batch that waits for ever. */
function held(rig) {
  const semaphore = rig.semaphore();
  const fence = rig.fence();
  rig.submitTimeline({ waits: [[rig.timeline(), 1]], signals: [[semaphore]] }, fence);
  return { semaphore, fence };
}

/** A swapchain whose first image is acquired, and is cleared by a batch that waits for ever. */
function drawnToLater(rig) {
  const chain = swapchainOf(rig);
  const pCommandBuffers = [clear(rig.gpu, chain.images[vkCheck(chain.tryAcquire())], [0, 0, 0, 1])];
  rig.submitTimeline({ waits: [[rig.timeline(), 1]], pCommandBuffers });
  return chain;
}

const ACQUIRES = [
  ['01285', '01675', (rig) => ({ swapchain: retired(rig) })],
  ['01286', '01288', (rig) => ({ semaphore: signaledSemaphore(rig) })],
  ['01779 10066', '01781 10067', held],
  ['01287', '01289', (rig) => ({ fence: rig.fence(SIGNALED) })],
  ['01780', '01782', () => ({ fence: null })],
  ['03265', '03266', (rig) => ({ semaphore: rig.timeline() })],
  [
    '07783',
    '07784',
    (rig) => {
      const chain = swapchainOf(rig, { minImageCount: 2 });
      chain.tryAcquire();
      return { swapchain: chain.handle, timeout: vk.UINT64_MAX };
    },
  ],
].flatMap(([first, second, changes]) => {
  const info = (rig) => ({
    swapchain: swapchainOf(rig).handle,
    timeout: 0,
    fence: rig.fence(),
    deviceMask: 1,
    ...changes(rig),
  });
  const firstForm = (rig, { swapchain, timeout, semaphore, fence } = info(rig)) =>
    vk.vkAcquireNextImageKHR(rig.device, swapchain, timeout, semaphore, fence);
  return [
    [first, firstForm],
    [second, (rig) => vk.vkAcquireNextImage2KHR(rig.device, info(rig))],
  ];
});

function presentToTwoPlanes(rig, differences) {
  const { display } = plugIn(rig, { stereo: true });
  const chains = [{}, { planeIndex: 1, ...differences(display) }].map((changes) =>
    openPlane(rig, display, changes).createSwapchain(),
  );
  presentAll(rig, chains);
}

function presentAll(rig, chains) {
  vk.vkQueuePresentKHR(rig.queue, {
    pSwapchains: chains.map(({ handle }) => handle),
    pImageIndices: chains.map((chain) => vkCheck(chain.tryAcquire())),
  });
}

const submit2 = (rig, side, info, fence) =>
  vk.vkQueueSubmit2(rig.queue, [{ [`p${side}SemaphoreInfos`]: info && [info] }], fence);
const groupPresent = (mode, ...pDeviceMasks) => present(link('DEVICE_GROUP_PRESENT_INFO_KHR', { mode, pDeviceMasks }));

/** By the numbers that end the VUIDs. They run on a device with no feature enabled. */
export const TRIGGERS = [
  [
    '01388',
    (rig) => {
      const pfnUserCallback = (severity, types, data) => void rig.messages.push(data);
      const [, instance] = vk.vkCreateInstance({
        pNext: [
          link('DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT', { messageSeverity: 0x1000, messageType: 2, pfnUserCallback }),
        ],
        ppEnabledLayerNames: ['VK_LAYER_KHRONOS_validation'],
        ppEnabledExtensionNames: ['VK_WEB_canvas_surface', 'VK_EXT_debug_utils'],
      });
      vk.vkDestroyInstance(instance);
    },
  ],
  ['01387', (rig) => vk.vkCreateDevice(rig.physicalDevice, { ppEnabledExtensionNames: ['VK_KHR_present_wait'] })],
  ['00384 00385', (rig) => vk.vkGetDeviceQueue(rig.device, 1, 1)],
  ['00629', (rig) => vk.vkDestroyInstance(rig.instance)],
  ['05137', (rig) => rig.fence() && vk.vkDestroyDevice(rig.device)],
  [
    '01266',
    (rig, window = rig.window('headless')) =>
      window.createSwapchain() && vk.vkDestroySurfaceKHR(rig.instance, window.surface),
  ],
  ['01282', (rig) => drawnToLater(rig).destroy()],

  ['00063', (rig) => vk.vkQueueSubmit(rig.queue, [], rig.fence(SIGNALED))],
  ['00064', (rig) => vk.vkQueueSubmit(rig.queue, [], held(rig).fence)],
  ['00067', (rig) => rig.submitTimeline({ signals: [[signaledSemaphore(rig)]] })],
  ['03238', (rig) => rig.submitTimeline({ waits: [[rig.semaphore()]] })],
  ['03242', (rig) => rig.submitTimeline({ signals: [[rig.timeline(3), 3]] })],
  ['03239', (rig) => vk.vkQueueSubmit(rig.queue, [{ pWaitSemaphores: [rig.timeline()] }])],
  [
    '03240 03241',
    (rig) =>
      vk.vkQueueSubmit(rig.queue, [
        {
          pNext: [link('TIMELINE_SEMAPHORE_SUBMIT_INFO')],
          pWaitSemaphores: [rig.timeline()],
          pSignalSemaphores: [rig.timeline()],
        },
      ]),
  ],
  ['03866 04894', (rig) => submit2(rig, 'Wait', null, rig.fence(SIGNALED))],
  ['04895', (rig) => submit2(rig, 'Wait', null, held(rig).fence)],
  ['03868', (rig) => submit2(rig, 'Signal', { semaphore: signaledSemaphore(rig) })],
  ['03873', (rig) => submit2(rig, 'Wait', { semaphore: rig.semaphore() })],
  ['03882', (rig) => submit2(rig, 'Signal', { semaphore: rig.timeline(3), value: 2 })],
  ['01120', (rig) => vk.vkDestroyFence(rig.device, held(rig).fence)],
  ['01123', (rig) => vk.vkResetFences(rig.device, [held(rig).fence])],
  ['05149', (rig) => vk.vkDestroySemaphore(rig.device, held(rig).semaphore)],
  ['03252', (rig) => rig.timeline()],
  [
    '03279',
    (rig) => vk.vkCreateSemaphore(rig.device, { pNext: [link('SEMAPHORE_TYPE_CREATE_INFO', { initialValue: 1 })] }),
  ],
  ['03255', (rig) => vk.vkGetSemaphoreCounterValue(rig.device, rig.semaphore())],
  ['03256', (rig) => vk.vkWaitSemaphores(rig.device, { pSemaphores: [rig.semaphore()], pValues: [1] }, 0)],
  ['03257', (rig) => vk.vkSignalSemaphore(rig.device, { semaphore: rig.semaphore(), value: 1 })],
  ['03258', (rig) => vk.vkSignalSemaphore(rig.device, { semaphore: rig.timeline(2), value: 2 })],
  [
    '03259',
    (rig, semaphore = rig.timeline()) =>
      rig.submitTimeline({ signals: [[semaphore, 2]] }) + vk.vkSignalSemaphore(rig.device, { semaphore, value: 3 }),
  ],
  ['09361', (rig) => vk.vkLatencySleepNV(rig.device, swapchainOf(rig).handle, { signalSemaphore: rig.semaphore() })],
  ['10061', (rig) => vk.vkAntiLagUpdateAMD(rig.device, {})],

  [
    '01248 01305 01308 01311 01314 04118 04863 02681 04143 04144 01318 04742 12367',
    (rig) =>
      Object.entries(platforms).forEach(([name, command]) => name.startsWith('vkCreate') && command(rig.instance, {})),
  ],
  [
    '01306 01309 01312 01315 04119 04743 12369',
    (rig) =>
      Object.entries(platforms).forEach(([name, query]) => name.includes('Support') && query(rig.physicalDevice, 1)),
  ],
  ['01269', (rig) => vk.vkGetPhysicalDeviceSurfaceSupportKHR(rig.physicalDevice, 1, rig.window('headless').surface)],
  [
    '02672',
    (rig) =>
      vk.vkGetPhysicalDeviceSurfaceFormats2KHR(rig.physicalDevice, {
        surface: win32(rig).surface,
        ...FULL_SCREEN_WIN32,
      }),
  ],
  ['07919', (rig) => vk.vkGetPhysicalDeviceSurfaceFormats2KHR(rig.physicalDevice, {})],
  [
    '07780',
    (rig) => {
      const { surface } = rig.window('headless', { presentModes: [s.FIFO] });
      vk.vkGetPhysicalDeviceSurfaceCapabilities2KHR(rig.physicalDevice, {
        surface,
        pNext: [link('SURFACE_PRESENT_MODE_KHR', { presentMode: s.MAILBOX })],
      });
    },
  ],

  ['01249', (rig) => vk.vkGetDisplayPlaneSupportedDisplaysKHR(rig.physicalDevice, 4)],
  [
    '01990 01991 01992',
    (rig) =>
      vk.vkCreateDisplayModeKHR(rig.physicalDevice, plugIn(rig).display, {
        parameters: { visibleRegion: size(0, 0), refreshRate: 0 },
      }),
  ],
  [
    '01252 01253 01254 06740 01256',
    plane({
      planeIndex: 4,
      planeStackIndex: 4,
      alphaMode: 2,
      globalAlpha: 1.5,
      transform: 2,
      imageExtent: size(1e6, 1),
    }),
  ],
  [
    '01255 10284',
    plane({
      alphaMode: 3,
      pNext: [
        link('DISPLAY_SURFACE_STEREO_CREATE_INFO_NV', { stereoType: vk.VK_DISPLAY_SURFACE_STEREO_TYPE_HDMI_3D_NV }),
      ],
    }),
  ],
  [
    '01245',
    (rig) => vk.vkGetSwapchainCounterEXT(rig.device, openPlane(rig, plugIn(rig).display).createSwapchain().handle, 1),
  ],
  ['02674 02675', (rig) => vk.vkAcquireFullScreenExclusiveModeEXT(rig.device, retired(rig))],
  ['02677 02678', (rig) => vk.vkReleaseFullScreenExclusiveModeEXT(rig.device, retired(rig))],
  [
    '02676',
    async (rig) => {
      const chain = rig.window('canvas', { canvas: addCanvas() }).createSwapchain(FULL_SCREEN_WIN32);
      const enter = () => vk.vkAcquireFullScreenExclusiveModeEXT(rig.device, chain.handle);
      await afterClick(enter);
      await enter();
      chain.destroy();
      defer(() => until(() => !document.fullscreenElement));
    },
  ],

  [
    '01272 01273 07781 01689 01275',
    create({
      minImageCount: 9,
      imageColorSpace: vk.VK_COLOR_SPACE_DOLBYVISION_EXT,
      imageExtent: size(0, 1),
      imageArrayLayers: 2,
    }),
  ],
  [
    '02839 01427 01279 01280',
    create({
      minImageCount: 1,
      imageUsage: vk.VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
      preTransform: 0x100,
      compositeAlpha: 3,
    }),
  ],
  [
    '01383 01384',
    create({ presentMode: s.DEMAND, minImageCount: 2, imageUsage: vk.VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT }),
  ],
  ['01778', create({ imageFormat: vk.VK_FORMAT_B8G8R8A8_SRGB, imageUsage: vk.VK_IMAGE_USAGE_STORAGE_BIT })],
  ['01277 01278', create({ imageSharingMode: vk.VK_SHARING_MODE_CONCURRENT })],
  ['01428', create({ imageSharingMode: vk.VK_SHARING_MODE_CONCURRENT, pQueueFamilyIndices: [0, 0] })],
  ['03168 10157 01429 03187 12447 12232', create({ flags: 0x30f })],
  [
    '04099 04100',
    create({ pNext: [s.withViewFormats(vk.VK_FORMAT_R16G16B16A16_SFLOAT, vk.VK_FORMAT_B8G8R8A8_UNORM)] }),
  ],
  [
    '01281 10161 10155 07762 10160',
    create({ presentMode: s.LATEST_READY, pNext: [s.withModes(s.LATEST_READY)] }, { presentModes: [s.FIFO] }),
  ],
  ['07763 07764', create({ pNext: [s.withModes(s.DEMAND)] })],
  ['07782 07765 10154', create({ imageExtent: size(1e6, 1), pNext: [s.withScaling(1, 0, 1)] })],
  ['07766', create({ pNext: [s.withScaling(1, 1, 0)] })],
  [
    '07767 07768 07769 07770 07771 07772 07773 07774 07775',
    create({ pNext: [s.withScaling(9, 9, 9), s.withModes(s.FIFO)] }),
  ],
  ['01933', (rig) => create({ oldSwapchain: retired(rig) })(rig)],
  ['02679', (rig) => win32(rig).createSwapchain(FULL_SCREEN_WIN32)],
  [
    '04449 01244',
    create({
      pNext: [
        link('SWAPCHAIN_DISPLAY_NATIVE_HDR_CREATE_INFO_AMD', { localDimmingEnable: true }),
        link('SWAPCHAIN_COUNTER_CREATE_INFO_EXT', { surfaceCounters: 1 }),
      ],
    }),
  ],
  ['04618', (rig) => vk.vkSetLocalDimmingAMD(rig.device, swapchainOf(rig).handle, false)],

  ...ACQUIRES,
  ['01290', (rig) => vk.vkAcquireNextImage2KHR(rig.device, { swapchain: swapchainOf(rig).handle, deviceMask: 2 })],
  ['01291', (rig) => vk.vkAcquireNextImage2KHR(rig.device, { swapchain: swapchainOf(rig).handle, deviceMask: 0 })],
  ['10159 07785 07786', (rig) => drawnToLater(rig).release(0, 1)],
  ['04997 06234', (rig) => vk.vkWaitForPresentKHR(rig.device, retired(rig), 1, 0)],
  ['10814 10816 10817', (rig) => vk.vkWaitForPresent2KHR(rig.device, swapchainOf(rig).handle, { presentId: 1 })],
  ['12229', (rig) => vk.vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, swapchainOf(rig).handle, 1)],

  [
    '03267 03268 01430',
    (rig) =>
      vk.vkQueuePresentKHR(rig.queue, {
        pWaitSemaphores: [rig.timeline(), rig.semaphore()],
        pSwapchains: [swapchainOf(rig).handle],
        pImageIndices: [0],
      }),
  ],
  ['09231', (rig, chain = swapchainOf(rig)) => presentAll(rig, [chain, chain])],
  ['09199', (rig) => presentAll(rig, [swapchainOf(rig), swapchainOf(rig, { pNext: [s.withModes(s.FIFO)] })])],
  ['04864 01262', present(s.regions({ ...rect(30, 0, 4, 4), layer: 1 }))],
  ['06235 10821 04999 10819 10820', (rig, chain = swapchainOf(rig)) => chain.push(5) + chain.push(5, s.id2(4))],
  [
    '01260 04998 10818 07760 07757 01247 12233 01297',
    present(
      link('PRESENT_REGIONS_KHR', { pRegions: [{}, {}] }),
      link('PRESENT_ID_KHR', { pPresentIds: [0, 0] }),
      s.id2(0, 0),
      s.switchTo(s.FIFO, s.FIFO),
      s.signalFence(null, null),
      link('PRESENT_TIMES_INFO_GOOGLE', { pTimes: [{}, {}] }),
      link('PRESENT_TIMINGS_INFO_EXT', { pTimingInfos: [{}, {}] }),
      link('DEVICE_GROUP_PRESENT_INFO_KHR', { mode: 1, pDeviceMasks: [1, 1] }),
    ),
  ],
  ['07761 12234 12235 12236 12238', present(s.switchTo(s.MAILBOX), s.timing({ targetTime: 1, timeDomainId: 0 }))],
  [
    '12237 12400',
    (rig) => swapchainOf(rig, { flags: TIMED }).push(0, s.timing({ targetTime: 1, flags: 1, timeDomainId: 9 })),
  ],
  ['10158 07758', (rig) => present(s.signalFence(rig.fence(SIGNALED)))(rig)],
  ['07759', (rig) => present(s.signalFence(held(rig).fence))(rig)],
  ['01293', (rig) => presentToTwoPlanes(rig, (display) => ({ displayMode: modesOf(rig, display)[1].displayMode }))],
  [
    '10285',
    (rig) =>
      presentToTwoPlanes(rig, () => ({ pNext: [link('DISPLAY_SURFACE_STEREO_CREATE_INFO_NV', { stereoType: 1 })] })),
  ],
  [
    '01257 01258 01259',
    (rig) =>
      openPlane(rig, plugIn(rig).display)
        .createSwapchain()
        .push(
          0,
          link('DISPLAY_PRESENT_INFO_KHR', {
            srcRect: rect(0, 0, 33, 1),
            dstRect: rect(64, 0, 1, 1),
            persistent: true,
          }),
        ),
  ],
  ['01298 01302', groupPresent(1, 2)],
  ['01299 01303', groupPresent(2, 2)],
  ['01300', groupPresent(4, 2)],
  ['01301', groupPresent(8, 2)],
];
