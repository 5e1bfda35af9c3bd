/** Programs that each run in a Node process of their own. One is named by the first argument, and prints its result. */
import * as vk from 'webgpu-wsi';
import { colorOf } from '../support/chain.js';
import '../support/dawn.js';
import { openPlane, plugIn } from '../support/displays.js';
import { createRig, openStepped } from '../support/rig.js';
import { range } from '../support/scope.js';

const { vkCheck } = vk;
const READABLE = {
  imageFormat: vk.VK_FORMAT_R8G8B8A8_UNORM,
  imageUsage: vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
};

async function firstPixel(gpu, texture) {
  const buffer = gpu.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  const encoder = gpu.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture }, { buffer }, [1, 1]);
  gpu.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  return [...new Uint8Array(buffer.getMappedRange())];
}

const PROGRAMS = {
  async stepped() {
    const { rig, chain, clock, control, timeline } = await openStepped(READABLE, {}, { ownGpu: true });
    const loop = (async () => {
      for (const id of range(5, 1)) await chain.frame(id);
    })();
    await Promise.all([loop, clock.step(8)]);
    const pixel = await firstPixel(rig.gpu, chain.images[control.log.at(-1).imageIndex]);
    return { timeline: timeline(), pixel, messages: rig.messages };
  },

  async timed() {
    const rig = await createRig({ ownGpu: true });
    const surface = vkCheck(vk.vkCreateHeadlessSurfaceEXT(rig.instance, {}));
    const chain = rig.adopt(surface).createSwapchain(READABLE);
    for (const id of range(20, 1)) await chain.frame(id);
    const waited = vk.vkResultName(await chain.wait(20));
    const index = vkCheck(await chain.acquire());
    chain.paint(index, colorOf(99));
    const pixel = await firstPixel(rig.gpu, chain.images[index]);
    chain.destroy();
    vk.vkDestroySurfaceKHR(rig.instance, surface);
    vk.vkDestroyDevice(rig.device);
    vk.vkDestroyDebugUtilsMessengerEXT(rig.instance, rig.messenger);
    vk.vkDestroyInstance(rig.instance);
    return { waited, pixel, messages: rig.messages };
  },

  async display() {
    const rig = await createRig();
    const { display, clock, log } = plugIn(rig);
    const chain = openPlane(rig, display).createSwapchain();
    for (const id of [1, 2]) await chain.frame(id);
    await clock.step(4);
    return { shown: log.map(({ presentId }) => Number(presentId)), messages: rig.messages };
  },

  async canvas() {
    const rig = await createRig();
    const [result] = vk.vkCreateCanvasSurfaceWEB(rig.instance, { canvas: {} });
    const displays = vkCheck(vk.vkGetPhysicalDeviceDisplayPropertiesKHR(rig.physicalDevice));
    return { result: vk.vkResultName(result), displays, message: rig.messages.at(-1).pMessage };
  },
};

console.log(JSON.stringify(await PROGRAMS[process.argv[2]]()));
