/**
 * Without threads, a wait that ends in a rendering update lets the program present within that same update. A thread answers
 * a task too late for that. This keeps the two loops that depend on it from running at half the rate.
 */
import { vkGetPhysicalDeviceSurfaceCapabilitiesKHR } from '../../api/surface/surface.js';
import { findInChain } from '../../dispatch/chain.js';
import type { Commands } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import type { HostedProgram } from '../program.js';

type Wait = number | Promise<number>;

/** A frame that takes longer than this to present is left to the next update. */
const LONGEST_HOLD_MS = 4;
/** After so many such frames in a row, the page stops holding for so many. */
const PATIENCE = 3;
const PAUSE = 60;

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

/** Wraps some of the commands in `next`. That changes nothing for a program without threads. */
export function pacedCommands(program: HostedProgram, next: Commands): Partial<Commands> {
  const update = new UpdateHold();
  const latestIds = new WeakMap<vk.VkSwapchainKHR, unknown>();

  /** With two images, the next would be acquired in the very update that has to show it. */
  const withSpareImage = (
    { physicalDevice }: vk.VkDevice,
    info: vk.VkSwapchainCreateInfoKHR,
  ): vk.VkSwapchainCreateInfoKHR => {
    if (!program.threads || info.minImageCount !== 2 || !info.surface) return info;
    const [, capabilities] = vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice.handle, info.surface.handle);
    return capabilities && capabilities.maxImageCount > 2 ? { ...info, minImageCount: 3 } : info;
  };

  /** A program that waits for its latest present has nothing queued for this update. */
  const holdAfter = (wait: Wait, swapchain: vk.VkSwapchainKHR, id: unknown): Wait => {
    if (!program.threads || latestIds.get(swapchain) !== id) return wait;
    return Promise.resolve(wait).then((result) => {
      if (result === vk.VK_SUCCESS && latestIds.delete(swapchain))
        void update.hold(() => !!program.threads?.serveWaitingCalls());
      return result;
    });
  };

  return {
    vkCreateSwapchainKHR: (device, info) => next.vkCreateSwapchainKHR(device, withSpareImage(device, info)),

    vkCreateSharedSwapchainsKHR: (device, infos) =>
      next.vkCreateSharedSwapchainsKHR(
        device,
        infos.map((info) => withSpareImage(device, info)),
      ),

    vkQueuePresentKHR(queue, info): Wait {
      if (program.threads) {
        const link =
          findInChain(info, vk.VK_STRUCTURE_TYPE_PRESENT_ID_KHR) ??
          findInChain(info, vk.VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR);
        info.pSwapchains.forEach((swapchain, at) => swapchain && latestIds.set(swapchain, link?.pPresentIds?.[at]));
        update.notePresent();
      }
      return next.vkQueuePresentKHR(queue, info);
    },

    vkWaitForPresentKHR: (device, swapchain, id, timeout) =>
      holdAfter(next.vkWaitForPresentKHR(device, swapchain, id, timeout), swapchain, id),

    vkWaitForPresent2KHR: (device, swapchain, info) =>
      holdAfter(next.vkWaitForPresent2KHR(device, swapchain, info), swapchain, info.presentId),
  };
}
