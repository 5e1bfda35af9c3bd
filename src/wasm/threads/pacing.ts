/**
 * Without threads, a wait that ends in a rendering update lets the program present within that same update. A thread answers
 * a task too late for that. This keeps the two loops that depend on it from running at half the rate.
 */
import type * as wsi from '../../index.js';
import { findInChain, type Layer } from '../commands/layer.js';
import * as vk from '../../dispatch/vulkan.js';

/** A frame that takes longer than this to present is left to the next update. */
const LONGEST_HOLD_MS = 4;
/** After so many such frames in a row, the page stops holding for so many. */
const [PATIENCE, PAUSE] = [3, 60];

/** Holds a rendering update open until the program has presented. */
class UpdateHold {
  private hasPresented = false;
  private misses = 0;
  private framesToSkip = 0;

  notePresent(): void {
    this.hasPresented = true;
  }

  /** `serve` says whether the program is still there. */
  async hold(serve: () => boolean): Promise<void> {
    if (this.framesToSkip-- > 0) return;
    const end = performance.now() + LONGEST_HOLD_MS;
    this.hasPresented = false;
    // The update goes on only once no microtask is left.
    while (!this.hasPresented && performance.now() < end && serve()) await undefined;
    this.misses = this.hasPresented ? 0 : this.misses + 1;
    if (this.misses >= PATIENCE) this.framesToSkip = PAUSE;
  }
}

/** It changes nothing for a program without threads. */
export const pacingLayer: Layer = (program, next) => {
  const update = new UpdateHold();
  const latestIds = new WeakMap<wsi.VkSwapchainKHR, unknown>();

  /** With two images, the next would be acquired in the very update that has to show it. */
  const withSpareImage = (device: wsi.VkDevice, info: wsi.VkSwapchainCreateInfoKHR): wsi.VkSwapchainCreateInfoKHR => {
    const { threads, handles } = program;
    if (!threads || info.minImageCount !== 2 || !info.surface) return info;
    const physicalDevice = handles.ancestor(handles.entryOf(device), 'VkPhysicalDevice')!
      .object as wsi.VkPhysicalDevice;
    const [, capabilities] = next.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, info.surface);
    return capabilities && capabilities.maxImageCount > 2 ? { ...info, minImageCount: 3 } : info;
  };

  /** A program that waits for its latest present has nothing queued for this update. */
  const holdAfter = (
    wait: Promise<wsi.VkResult>,
    swapchain: wsi.VkSwapchainKHR,
    id: unknown,
  ): Promise<wsi.VkResult> => {
    if (!program.threads || latestIds.get(swapchain) !== id) return wait;
    return wait.then((result) => {
      if (result === vk.VK_SUCCESS && latestIds.delete(swapchain))
        void update.hold(() => !!program.threads?.serveWaitingCalls());
      return result;
    });
  };

  return {
    vkCreateSwapchainKHR: (device: wsi.VkDevice, info: wsi.VkSwapchainCreateInfoKHR) =>
      next.vkCreateSwapchainKHR(device, withSpareImage(device, info)),

    vkCreateSharedSwapchainsKHR: (device: wsi.VkDevice, infos: wsi.VkSwapchainCreateInfoKHR[]) =>
      next.vkCreateSharedSwapchainsKHR(
        device,
        infos.map((info) => withSpareImage(device, info)),
      ),

    vkQueuePresentKHR(queue: wsi.VkQueue, info: wsi.VkPresentInfoKHR): unknown {
      if (program.threads) {
        const chain = info as vk.VkPresentInfoKHR;
        const link =
          findInChain(chain, vk.VK_STRUCTURE_TYPE_PRESENT_ID_KHR) ??
          findInChain(chain, vk.VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR);
        chain.pSwapchains.forEach(
          (swapchain, at) => swapchain && latestIds.set(swapchain as wsi.VkSwapchainKHR, link?.pPresentIds?.[at]),
        );
        update.notePresent();
      }
      return next.vkQueuePresentKHR(queue, info);
    },

    vkWaitForPresentKHR: (device: wsi.VkDevice, swapchain: wsi.VkSwapchainKHR, id: bigint, timeout: bigint) =>
      holdAfter(next.vkWaitForPresentKHR(device, swapchain, id, timeout), swapchain, id),

    vkWaitForPresent2KHR: (device: wsi.VkDevice, swapchain: wsi.VkSwapchainKHR, info: wsi.VkPresentWait2InfoKHR) =>
      holdAfter(next.vkWaitForPresent2KHR(device, swapchain, info), swapchain, info.presentId),
  };
};
