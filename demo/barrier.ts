import * as vk from 'webgpu-wsi';
import { control, showError } from './shared/page.js';
import { Scene } from './shared/scene.js';
import { startVulkan, Window } from './shared/vulkan.js';

/** How long the slow loop takes for each frame, in milliseconds. */
const SLOW_FRAME = 30;

async function main(): Promise<void> {
  const vulkan = await startVulkan();
  const scene = new Scene(vulkan.gpu);
  const figures = [...document.querySelectorAll('figure')];
  const describe = (): Partial<vk.VkSwapchainCreateInfoKHR> => ({
    pNext: [
      {
        sType: vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_BARRIER_CREATE_INFO_NV,
        presentBarrierEnable: control('barrier').checked,
      },
    ],
  });
  const windows = figures.map((figure) => new Window(vulkan, { canvas: figure.querySelector('canvas')! }, describe));
  let generation = 0;
  let presentId = 0;
  control('barrier').onchange = (): number => generation++;

  /** Runs one canvas until any swapchain has to be recreated. */
  async function loop(window: Window, index: number, own: number): Promise<void> {
    for (let frame = 1; own === generation; frame++) {
      if (index === windows.length - 1) await new Promise((resolve) => setTimeout(resolve, SLOW_FRAME));
      const id = ++presentId;
      const isPresented = await window.frame((image) => {
        scene.draw(image, { time: frame / 30, shift: index - 1, span: 2.6 });
        return [{ sType: vk.VK_STRUCTURE_TYPE_PRESENT_ID_KHR, pPresentIds: [id] }];
      });
      if (!isPresented || window.isStale) generation++;
      // The others may have stopped, and then the barrier would hold this frame for ever.
      const wait = (): Promise<vk.VkResult> => vk.vkWaitForPresentKHR(vulkan.device, window.swapchain!, id, 100e6);
      while (own === generation && (await wait()) === vk.VK_TIMEOUT);
      figures[index].querySelector('figcaption')!.textContent = `Frame ${frame}`;
    }
  }

  // Recreating all swapchains together starts their counts together.
  for (;;) {
    for (const window of windows) {
      window.isStale = true;
      await window.refresh();
    }
    await Promise.all(windows.map((window, index) => loop(window, index, generation)));
  }
}

main().catch(showError);
