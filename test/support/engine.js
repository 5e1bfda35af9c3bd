import * as vk from 'webgpu-wsi';
import { defer } from './scope.js';

/**
 * A small engine of the usual kind, which runs until the case ends. It recreates when told to, waits while
 * minimised, and where the surface has no size it follows `windowSize`, as it would the platform's events.
 */
export function runEngine(window, options = {}, windowSize) {
  const engine = { frames: 0, turns: 0, swapchains: 0, results: new Set() };
  let chain = undefined;
  let isRunning = true;

  async function recreate() {
    let imageExtent = window.capabilities.currentExtent;
    if (imageExtent.width === vk.UINT32_MAX) imageExtent = windowSize();
    if (!imageExtent.width) return vk.vkWaitForSurfaceChangeWEB(window.rig.instance, window.surface, 1e9);
    const old = chain;
    chain = window.createSwapchain({ ...options, imageExtent, oldSwapchain: old?.handle });
    old?.destroy();
    engine.swapchains++;
  }

  async function frame() {
    const [result, index] = await chain.acquire();
    if (result < 0) return result;
    chain.paint(index, [1, 0.5, 0, 1]);
    engine.frames++;
    return chain.present(index);
  }

  const isStale = () =>
    window.capabilities.currentExtent.width === vk.UINT32_MAX && windowSize().width !== chain.images[0].width;
  const running = (async () => {
    for (; isRunning; engine.turns++) {
      const result = chain && (await frame());
      if (chain) engine.results.add(vk.vkResultName(result));
      if (isRunning && (result !== vk.VK_SUCCESS || (windowSize && isStale()))) await recreate();
    }
  })();
  defer(() => ((isRunning = false), running));
  return engine;
}
