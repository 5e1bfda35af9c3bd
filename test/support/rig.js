/** An instance, a device and a surface for one case, under the validation layer. */
import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { controlHeadlessSurface } from 'webgpu-wsi/testing';
import 'webgpu-wsi/validation';
import { Chain } from './chain.js';
import { addCanvas, sizeCanvas, watchCanvas } from './page.js';
import { defer, refreshes, verify } from './scope.js';

const { vkCheck } = vk;

export const SURFACE_KINDS = ['canvas', 'offscreen', 'headless'];

let sharedGpu;

/** One `GPUDevice` for the cases that do not lose it, since creating one is slow. */
export function getSharedGpu() {
  return (sharedGpu ??= navigator.gpu.requestAdapter().then((adapter) => adapter.requestDevice()));
}

/** Asserts a result, and names both if it is another. */
export function expectResult(outcome, expected) {
  expect(vk.vkResultName(Array.isArray(outcome) ? outcome[0] : outcome)).to.equal(vk.vkResultName(expected));
}

/** A window of one kind. The same code resizes it, minimises it and sees what it has shown. */
class Window {
  constructor(rig, kind, { size: [width, height] = [32, 16], canvas, createSurface, ...options } = {}) {
    Object.assign(this, { rig, kind });
    if (kind === 'headless') {
      this.surface = vkCheck(vk.vkCreateHeadlessSurfaceEXT(rig.instance, {}));
      this.control = controlHeadlessSurface(this.surface, { currentExtent: { width, height }, ...options });
      this.clock = this.control.clock;
    } else {
      this.canvas = canvas ?? (kind === 'canvas' ? addCanvas(width, height) : new OffscreenCanvas(width, height));
      this.surface = vkCheck(
        createSurface?.(rig.instance, this.canvas) ??
          vk.vkCreateCanvasSurfaceWEB(rig.instance, { canvas: this.canvas, ...options }),
      );
    }
  }

  /** Starts reading back what a canvas is given. */
  watch(describe) {
    if (this.canvas) this.pictures = watchCanvas(this.canvas, describe);
    return this;
  }

  /** The ids of the frames shown so far: from the pixels of a watched canvas, or from the log. */
  get shown() {
    return (
      this.control?.log.map(({ presentId }) => Number(presentId)) ?? this.pictures.map((picture) => picture.at(0, 0)[1])
    );
  }

  get capabilities() {
    return vkCheck(vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(this.rig.physicalDevice, this.surface));
  }

  get formats() {
    return vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(this.rig.physicalDevice, this.surface));
  }

  /** An extension's struct from the second form of the capabilities query. */
  capability(sType, presentMode) {
    const pNext =
      presentMode === undefined ? [] : [{ sType: vk.VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_KHR, presentMode }];
    const all = vkCheck(
      vk.vkGetPhysicalDeviceSurfaceCapabilities2KHR(this.rig.physicalDevice, { surface: this.surface, pNext }),
    );
    return sType ? vk.vkFindStruct(all, sType) : all.surfaceCapabilities;
  }

  async resize(width, height) {
    if (this.control) return this.control.resize(width, height);
    if (this.kind === 'offscreen') return void Object.assign(this.canvas, { width, height });
    sizeCanvas(this.canvas, width, height);
    this.canvas.style.display = width ? 'block' : 'none';
    await refreshes(2);
  }

  /** Waits for some of this window's refreshes. */
  refreshes(count) {
    return this.clock?.step(count) ?? refreshes(count);
  }

  /** Keeps the stepped clock running until the case ends, as a display would. */
  run() {
    if (!this.clock) return this;
    let isRunning = true;
    const pump = (async () => {
      while (isRunning) await this.clock.step();
    })();
    defer(() => ((isRunning = false), pump));
    return this;
  }

  /** A valid create info, with `changes`. */
  swapchainInfo(changes = {}) {
    const { currentExtent, currentTransform } = this.capabilities;
    const [{ format, colorSpace }] = this.formats;
    const isShared = [
      vk.VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR,
      vk.VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR,
    ].includes(changes.presentMode);
    return {
      surface: this.surface,
      minImageCount: isShared ? 1 : 3,
      imageFormat: format,
      imageColorSpace: colorSpace,
      imageExtent: currentExtent.width === vk.UINT32_MAX ? { width: 32, height: 16 } : currentExtent,
      imageArrayLayers: 1,
      imageUsage: vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT,
      preTransform: currentTransform,
      compositeAlpha: vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
      presentMode: vk.VK_PRESENT_MODE_FIFO_KHR,
      ...changes,
    };
  }

  createSwapchain(changes) {
    return new Chain(this.rig, vkCheck(vk.vkCreateSwapchainKHR(this.rig.device, this.swapchainInfo(changes))));
  }
}

class Rig {
  /** What the messenger has heard. A case that leaves any unclaimed fails. */
  messages = [];

  async open({ instanceExtensions, layers = ['VK_LAYER_WEB_validation'], ...deviceOptions }) {
    const all = vkCheck(vk.vkEnumerateInstanceExtensionProperties(null)).map(({ extensionName }) => extensionName);
    this.instance = vkCheck(
      vk.vkCreateInstance({ ppEnabledLayerNames: layers, ppEnabledExtensionNames: instanceExtensions ?? all }),
    );
    defer(() => vk.vkDestroyInstance(this.instance));
    this.messenger = this.listen((data) => void this.messages.push(data));
    verify(() =>
      expect(
        this.messages.map(({ pMessage }) => pMessage),
        'unexpected messages',
      ).to.deep.equal([]),
    );
    [this.physicalDevice] = vkCheck(await vk.vkEnumeratePhysicalDevices(this.instance));
    await this.createDevice(deviceOptions);
    return this;
  }

  listen(callback) {
    const pfnUserCallback = (severity, types, data) => callback(data);
    return vkCheck(
      vk.vkCreateDebugUtilsMessengerEXT(this.instance, { messageSeverity: 0x1111, messageType: 0x7, pfnUserCallback }),
    );
  }

  /** Creates the device, by default with every extension and feature. Any WebGPU error fails the case. */
  async createDevice({ ownGpu = false, gpu: adopted, features = true, deviceExtensions } = {}) {
    const { physicalDevice } = this;
    const all = vkCheck(vk.vkEnumerateDeviceExtensionProperties(physicalDevice, null)).map(
      ({ extensionName }) => extensionName,
    );
    const pNext = features ? [...vk.vkGetPhysicalDeviceFeatures2(physicalDevice).pNext] : [];
    if (!ownGpu)
      pNext.push({ sType: vk.VK_STRUCTURE_TYPE_GPU_DEVICE_CREATE_INFO_WEB, device: adopted ?? (await getSharedGpu()) });
    this.device = vkCheck(
      await vk.vkCreateDevice(physicalDevice, { pNext, ppEnabledExtensionNames: deviceExtensions ?? all }),
    );
    this.queue = vk.vkGetDeviceQueue(this.device, 0, 0);
    const gpu = (this.gpu = vk.vkGetGPUDeviceWEB(this.device));
    gpu.pushErrorScope('validation');
    let popped;
    const pop = () => (popped ??= gpu.popErrorScope().catch(() => null));
    defer(pop);
    verify(async () => expect((await pop())?.message, 'WebGPU error').to.equal(undefined));
  }

  window(kind, options) {
    return new Window(this, kind, options);
  }

  /** A window for a surface that a case has made itself. */
  adopt(surface) {
    return Object.assign(Object.create(Window.prototype), { rig: this, surface });
  }

  fence(flags = 0) {
    return vkCheck(vk.vkCreateFence(this.device, { flags }));
  }

  isSignaled(fence) {
    return vk.vkGetFenceStatus(this.device, fence) === vk.VK_SUCCESS;
  }

  semaphore() {
    return vkCheck(vk.vkCreateSemaphore(this.device, {}));
  }

  timeline(initialValue = 0) {
    const type = {
      sType: vk.VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
      semaphoreType: vk.VK_SEMAPHORE_TYPE_TIMELINE,
      initialValue,
    };
    return vkCheck(vk.vkCreateSemaphore(this.device, { pNext: [type] }));
  }

  /** Submits a batch that waits for timeline values and signals others, each given as `[semaphore, value]`. */
  submitTimeline({ waits = [], signals = [], pCommandBuffers }, fence = null) {
    const values = {
      sType: vk.VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
      pWaitSemaphoreValues: waits.map(([, value = 0]) => value),
      pSignalSemaphoreValues: signals.map(([, value = 0]) => value),
    };
    const [pWaitSemaphores, pSignalSemaphores] = [waits, signals].map((uses) => uses.map(([semaphore]) => semaphore));
    return vk.vkQueueSubmit(
      this.queue,
      [{ pNext: [values], pWaitSemaphores, pSignalSemaphores, pCommandBuffers }],
      fence,
    );
  }

  /** Claims the messages so far, of which one must match each pattern. */
  expectMessage(...patterns) {
    const text = this.messages
      .splice(0)
      .map(({ pMessage }) => pMessage)
      .join('\n');
    for (const pattern of patterns) expect(text).to.match(pattern);
  }

  /** Asserts that a call was refused, with a message that matches. */
  expectRefusal(outcome, ...patterns) {
    expectResult(outcome, vk.VK_ERROR_VALIDATION_FAILED);
    this.expectMessage(/./, ...patterns);
  }
}

export function createRig(options = {}) {
  return new Rig().open(options);
}

/** A rig with one window, whose display runs by itself and whose pictures are watched. */
export async function openWindow(kind, windowOptions, rigOptions) {
  const rig = await createRig(rigOptions);
  return { rig, window: rig.window(kind, windowOptions).watch().run(), device: rig.device };
}

/** A rig with a swapchain on a headless surface, whose clock the case steps by hand. */
export async function openStepped(swapchainOptions, windowOptions, rigOptions) {
  const rig = await createRig(rigOptions);
  const window = rig.window('headless', windowOptions);
  const { control, clock } = window;
  /** What has been displayed, as `[id, refresh]`. */
  const timeline = () => control.log.map(({ presentId, refresh }) => [Number(presentId), refresh]);
  return { rig, device: rig.device, window, control, clock, timeline, chain: window.createSwapchain(swapchainOptions) };
}
