import { GpuWaits, reportsWorkLate } from '../device/gpu-waits.js';

/** A busy GPU or thread looks like a browser that reports work late, so such a finding is tried again for a while. */
const TRIES = 10;
const PAUSE_MS = 300;

/** What is known of a `GPUDevice` that draws straight to a canvas. */
export interface WatchedDevice {
  readonly waits: GpuWaits;
  isLost: boolean;
}

const watched = new WeakMap<GPUDevice, WatchedDevice>();
let isBrowserLate = false;
let probing: Promise<void> | undefined;

/** It takes a device of its own, since an engine's submits would prompt the answers. */
async function probe(): Promise<void> {
  const device = await (await navigator.gpu.requestAdapter())!.requestDevice();
  for (let tries = 0; (isBrowserLate = await reportsWorkLate(device.queue)) && ++tries < TRIES;)
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  device.destroy();
}

/** Finds out, once, whether the browser has to be prompted for news of finished work. */
export function probeBrowser(): void {
  // Without WebGPU there is no work to hear of.
  probing ??= probe().catch(() => undefined);
}

/** The record of a device, which starts with the first call. */
export function watchDevice(device: GPUDevice): WatchedDevice {
  if (!watched.has(device)) {
    const record: WatchedDevice = {
      waits: new GpuWaits(device.queue, () => isBrowserLate && !record.isLost),
      isLost: false,
    };
    void device.lost.then(() => (record.isLost = true));
    watched.set(device, record);
  }
  return watched.get(device)!;
}
