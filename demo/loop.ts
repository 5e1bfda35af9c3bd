/** The frame loop of any Vulkan tutorial, with its waits awaited. */
import * as vk from 'webgpu-wsi';
import { control, find, setOptions, setting, showError } from './shared/page.js';
import { Scene } from './shared/scene.js';
import { PRESENT_MODES, startVulkan, Window } from './shared/vulkan.js';

const { vkCheck } = vk;
const FRAMES_IN_FLIGHT = 2;

async function main(): Promise<void> {
  setOptions('mode', PRESENT_MODES);
  const vulkan = await startVulkan();
  const { device, queue, gpu } = vulkan;
  const window = new Window(vulkan, { canvas: find<HTMLCanvasElement>('canvas') }, () => ({
    presentMode: setting('mode'),
  }));
  control('mode').onchange = (): boolean => (window.isStale = true);

  const scene = new Scene(gpu);
  const createSemaphore = (): vk.VkSemaphore => vkCheck(vk.vkCreateSemaphore(device, {}));
  const slots = Array.from({ length: FRAMES_IN_FLIGHT }, () => ({
    acquired: createSemaphore(),
    inFlight: vkCheck(vk.vkCreateFence(device, { flags: vk.VK_FENCE_CREATE_SIGNALED_BIT })),
  }));
  const rendered: vk.VkSemaphore[] = [];
  let frame = 0;
  let counted = 0;
  let swapchains = 0;
  setInterval(() => {
    const { width, height } = window.images[0] ?? {};
    find('#status').textContent =
      `${frame - counted} presents a second · ${width} × ${height} · swapchain ${swapchains}`;
    counted = frame;
  }, 1000);

  for (;;) {
    const { acquired, inFlight } = slots[frame % FRAMES_IN_FLIGHT];
    vkCheck(await vk.vkWaitForFences(device, [inFlight], true, vk.UINT64_MAX));
    if (await window.refresh()) swapchains++;
    const swapchain = window.swapchain!;

    const acquisition = await vk.vkAcquireNextImageKHR(device, swapchain, vk.UINT64_MAX, acquired, null);
    if (acquisition[0] === vk.VK_ERROR_OUT_OF_DATE_KHR) {
      window.isStale = true;
      continue;
    }
    const index = vkCheck(acquisition);
    rendered[index] ??= createSemaphore();

    vkCheck(vk.vkResetFences(device, [inFlight]));
    const commands = scene.record(window.images[index], { time: performance.now() / 1000 });
    vkCheck(
      vk.vkQueueSubmit(
        queue,
        [{ pWaitSemaphores: [acquired], pCommandBuffers: [commands], pSignalSemaphores: [rendered[index]] }],
        inFlight,
      ),
    );

    const result = vk.vkQueuePresentKHR(queue, {
      pWaitSemaphores: [rendered[index]],
      pSwapchains: [swapchain],
      pImageIndices: [index],
    });
    if (result === vk.VK_SUBOPTIMAL_KHR || result === vk.VK_ERROR_OUT_OF_DATE_KHR) window.isStale = true;
    else vkCheck(result);
    frame++;
  }
}

main().catch(showError);
