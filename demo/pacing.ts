import * as vk from 'webgpu-wsi';
import { drawTimeline, DROPPED, PHASES, type FrameTimes } from './pacing-timeline.js';
import { control, element, find, medianText, setOptions, setRows, setting, showError } from './shared/page.js';
import { Scene, spin } from './shared/scene.js';
import { PRESENT_MODES, startVulkan, Window, type Vulkan } from './shared/vulkan.js';

const { vkCheck } = vk;

const EXPLANATIONS: Record<number, string> = {
  [vk.VK_PRESENT_MODE_FIFO_KHR]:
    'FIFO shows every frame, one a refresh. A fast loop fills the queue, so each further image is one more refresh of latency, unless pacing starts frames late.',
  [vk.VK_PRESENT_MODE_FIFO_RELAXED_KHR]:
    'FIFO relaxed is FIFO, except that a frame which has missed its refresh goes to the canvas at once. Raise the CPU load to see it.',
  [vk.VK_PRESENT_MODE_FIFO_LATEST_READY_KHR]:
    'FIFO latest ready takes the newest queued frame at each refresh and drops the older ones. The number of images limits how far the loop runs ahead.',
  [vk.VK_PRESENT_MODE_MAILBOX_KHR]:
    'Mailbox never waits for the display. Each frame replaces the one that is waiting, so what is shown is fresh, and the rest of the work is thrown away.',
  [vk.VK_PRESENT_MODE_IMMEDIATE_KHR]:
    'Immediate writes each frame to the canvas at once. A browser never tears, so only the last one before each refresh is seen.',
};
const STAGES =
  vk.VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT |
  vk.VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT |
  vk.VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT;
/** The figures are those of this many milliseconds. */
const WINDOW = 1500;

const finished: FrameTimes[] = [];
let plainFigures = ['not measured yet'];
let isPlainDue = false;
let refreshDuration = 1000 / 60;

function work(scene: Scene, target: GPUTexture): void {
  spin(setting('cpu'));
  scene.draw(target, { time: performance.now() / 1000, load: 2 ** setting('gpu') - 1, span: 0.6 });
}

function rate(count: number, times: number[]): string {
  return ((1000 * count * (times.length - 1)) / times.length / (Math.max(...times) - Math.min(...times)) || 0).toFixed(
    0,
  );
}

function show(): void {
  for (const name of ['images', 'cpu', 'gpu']) control(`${name}Shown`).value = control(name).value;
  find('#explanation').textContent = EXPLANATIONS[setting('mode')];
  while (finished.length > 20 && finished[0].started < finished.at(-1)!.started - WINDOW) finished.shift();
  const shown = finished.filter(({ displayed }) => displayed);
  const starts = finished.map(({ started }) => started);
  const latency = (end: 'rendered' | 'displayed'): string =>
    medianText(shown.map((frame) => frame[end] - frame.started));
  setRows('#figures', [
    [
      'webgpu-wsi',
      rate(shown.length, starts),
      rate(finished.length - shown.length, starts),
      latency('rendered'),
      latency('displayed'),
    ],
    ['Hand-written', ...plainFigures],
  ]);
  drawTimeline(find('#timeline'), finished, refreshDuration);
}

/** The usual WebGPU loop: draw straight to the canvas in each frame callback. */
async function measurePlainLoop({ gpu }: Vulkan, scene: Scene): Promise<void> {
  const context = find<HTMLCanvasElement>('#plain').getContext('webgpu') as GPUCanvasContext;
  const { clientWidth, clientHeight } = context.canvas as HTMLCanvasElement;
  Object.assign(context.canvas, { width: clientWidth * devicePixelRatio, height: clientHeight * devicePixelRatio });
  context.configure({ device: gpu, format: navigator.gpu.getPreferredCanvasFormat() });
  const starts: number[] = [];
  const latencies: number[] = [];
  plainFigures = ['measuring…'];
  // The first frame compiles the shader, and is not counted.
  scene.draw(context.getCurrentTexture(), { time: 0 });
  await gpu.queue.onSubmittedWorkDone();
  for (const end = performance.now() + WINDOW; performance.now() < end;) {
    await new Promise(requestAnimationFrame);
    const started = performance.now();
    work(scene, context.getCurrentTexture());
    starts.push(started);
    void gpu.queue.onSubmittedWorkDone().then(() => latencies.push(performance.now() - started));
  }
  await gpu.queue.onSubmittedWorkDone();
  plainFigures = [rate(starts.length, starts), 'unknown', medianText(latencies), 'unknown'];
}

function collectTimings({ device }: Vulkan, swapchain: vk.VkSwapchainKHR, pending: Map<bigint, FrameTimes>): void {
  for (const { presentId, pPresentStages } of vkCheck(vk.vkGetPastPresentationTimingEXT(device, { swapchain }))
    .pPresentationTimings) {
    const [rendered, dequeued, displayed] = pPresentStages.map(({ time }) => Number(time) / 1e6);
    finished.push({ ...pending.get(presentId)!, rendered, dequeued, displayed });
    pending.delete(presentId);
  }
  refreshDuration = Number(vkCheck(vk.vkGetRefreshCycleDurationGOOGLE(device, swapchain)).refreshDuration) / 1e6;
}

async function main(): Promise<void> {
  const vulkan = await startVulkan();
  const { device, gpu } = vulkan;
  const scene = new Scene(gpu);
  const window = new Window(vulkan, { canvas: find<HTMLCanvasElement>('#library') }, () => ({
    pNext: [{ sType: vk.VK_STRUCTURE_TYPE_SWAPCHAIN_LATENCY_CREATE_INFO_NV, latencyModeEnable: true }],
    flags: vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT | vk.VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR,
    presentMode: setting('mode'),
    minImageCount: setting('images'),
  }));
  const signalSemaphore = vkCheck(
    vk.vkCreateSemaphore(device, {
      pNext: [{ sType: vk.VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, semaphoreType: vk.VK_SEMAPHORE_TYPE_TIMELINE }],
    }),
  );
  find('form').onchange = ({ target }): void => {
    window.isStale = true;
    isPlainDue ||= target === control('cpu') || target === control('gpu');
  };
  control('compare').onclick = (): boolean => (isPlainDue = true);
  isPlainDue = true;
  setInterval(show, 250);

  const pending = new Map<bigint, FrameTimes>();
  for (let id = 1n; ; id++) {
    if (isPlainDue) {
      isPlainDue = false;
      await measurePlainLoop(vulkan, scene);
      window.isStale = true;
    }
    if (await window.refresh()) {
      const pacing = control('pacing').value;
      vkCheck(vk.vkSetSwapchainPresentTimingQueueSizeEXT(device, window.swapchain!, 4096));
      vkCheck(
        vk.vkSetLatencySleepModeNV(device, window.swapchain!, {
          lowLatencyMode: pacing !== 'off',
          minimumIntervalUs: pacing === '30 a second' ? 33333 : 0,
        }),
      );
      pending.clear();
      finished.length = 0;
    }
    const waitedFrom = performance.now();
    vkCheck(vk.vkLatencySleepNV(device, window.swapchain!, { signalSemaphore, value: id }));
    vkCheck(await vk.vkWaitSemaphores(device, { pSemaphores: [signalSemaphore], pValues: [id] }, vk.UINT64_MAX));
    if (window.isStale) continue;
    await window.frame((image) => {
      const started = performance.now();
      work(scene, image);
      pending.set(id, { waitedFrom, started, presented: performance.now(), rendered: 0, dequeued: 0, displayed: 0 });
      return [
        { sType: vk.VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR, pPresentIds: [id] },
        { sType: vk.VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT, pTimingInfos: [{ presentStageQueries: STAGES }] },
      ];
    });
    collectTimings(vulkan, window.swapchain!, pending);
  }
}

setOptions('mode', PRESENT_MODES);
for (const [name, color] of [...PHASES, ['dropped', DROPPED]]) {
  const entry = find('#legend').appendChild(element('span', name));
  entry.style.setProperty('--swatch', color);
}
main().catch(showError);
