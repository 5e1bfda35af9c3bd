/** Presents green to the canvas that it is sent, and reports what it sees at each frame. */
import * as vk from 'webgpu-wsi';
import { acceptCanvas } from 'webgpu-wsi/platforms';
import { createRig } from './rig.js';

onmessage = async ({ data }) => {
  const accepted = data.offer ? acceptCanvas(data.offer) : data;
  const rig = await createRig();
  const window = rig.window('offscreen', { canvas: accepted.canvas });
  try {
    for (;;) {
      const { currentExtent } = window.capabilities;
      postMessage({ ...currentExtent, displayed: 0 });
      if (!currentExtent.width) {
        await vk.vkWaitForSurfaceChangeWEB(rig.instance, window.surface, Infinity);
        continue;
      }
      const chain = window.createSwapchain();
      for (let id = 1, index; ([, index] = await chain.acquire()), chain.status === vk.VK_SUCCESS; id++) {
        chain.paint(index, [0, 1, 0, 1]);
        chain.present(index, id);
        await chain.wait(id);
        const hasHdr = window.formats.some(({ colorSpace }) => colorSpace === vk.VK_COLOR_SPACE_HDR10_ST2084_EXT);
        postMessage({ displayed: id, hasHdr, devicePixelRatio: accepted.devicePixelRatio, hidden: accepted.hidden });
      }
      chain.destroy();
    }
  } catch (error) {
    postMessage({ error: error.result ?? error.message });
  }
};
