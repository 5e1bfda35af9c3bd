import { Failure } from '../base/failure.js';
import { describeAdapter, type Capabilities } from '../physical/capabilities.js';
import * as vk from '../vulkan.js';
import { reportsWorkLate } from './gpu-waits.js';

/** What canvases can do in this browser. */
export interface CanvasSupport {
  /** The only 8-bit format ever given to a canvas: Firefox accepts the other one, and then crashes. */
  preferredFormat: GPUTextureFormat;
  float: boolean;
  displayP3: boolean;
  extendedRange: boolean;
}

/** How much a device can do. One in WebGPU's compatibility mode is not core, and has smaller textures. */
export interface DeviceLevel {
  isCore: boolean;
  maxSide: number;
}

/** What a throw-away device and a scratch canvas have shown. */
export interface Probe {
  canvas: CanvasSupport;
  /** What a device can do with no driver. */
  capabilities: Capabilities;
  /** The limits that a device can ask for. */
  bestLimits: GPUSupportedLimits;
  level: DeviceLevel;
  /** Whether this WebGPU marks core devices as such. One that does not has no others. */
  marksCore: boolean;
  /** `onSubmittedWorkDone()` resolves only at the next submit or on a slow poll. */
  reportsWorkLate: boolean;
}

const CORE = 'core-features-and-limits';
/** The least texture limit of a core device. */
const CORE_SIDE = 8192;

/** Without `OffscreenCanvas`, as in Node, there are only headless surfaces. */
const NO_CANVAS = { float: false, displayP3: false, extendedRange: false };

/** The level of a device, with no credit for limits above `maxSide`. */
export function deviceLevelOf({ features, limits }: GPUDevice, marksCore: boolean, maxSide = Infinity): DeviceLevel {
  const side = limits.maxTextureDimension2D;
  return { isCore: features.has(CORE) || (!marksCore && side >= CORE_SIDE), maxSide: Math.min(side, maxSide) };
}

/** Says why there is no `navigator.gpu`, and what to do. */
export function missingWebGpu(): Failure {
  const causes: Record<string, string> = {
    true: 'This browser has no WebGPU. Use a current browser, or turn WebGPU on in its settings.',
    false: 'This page is insecure, so it has no WebGPU. Serve it over HTTPS or from localhost.',
    undefined: 'This runtime has no WebGPU. In Node, set navigator.gpu to create([]) of the package webgpu.',
  };
  return new Failure(vk.VK_ERROR_INITIALIZATION_FAILED, causes[String(globalThis.isSecureContext)]);
}

/** A fresh adapter, since each yields one device only. Older hardware has one only for compatibility mode. */
export async function requestAdapter(): Promise<GPUAdapter> {
  if (!globalThis.navigator?.gpu) throw missingWebGpu();
  for (const options of [undefined, { featureLevel: 'compatibility' }]) {
    const adapter = await navigator.gpu.requestAdapter(options).catch(() => null);
    if (adapter) return adapter;
  }
  throw new Failure(
    vk.VK_ERROR_INITIALIZATION_FAILED,
    'WebGPU offers no adapter. Turn on hardware acceleration, or update the graphics driver.',
  );
}

/** Requests a device, and turns a rejection into a result. */
export function requestDevice(adapter: GPUAdapter, descriptor?: GPUDeviceDescriptor): Promise<GPUDevice> {
  return adapter.requestDevice(descriptor).catch((error: Error): never => {
    throw new Failure(vk.VK_ERROR_INITIALIZATION_FAILED, `WebGPU refused the device: ${error.message}`);
  });
}

function probeCanvas(device: GPUDevice): CanvasSupport {
  const preferredFormat = navigator.gpu.getPreferredCanvasFormat();
  if (!globalThis.OffscreenCanvas) return { preferredFormat, ...NO_CANVAS };
  const context = new OffscreenCanvas(1, 1).getContext('webgpu');
  const accepted = (options: Omit<GPUCanvasConfiguration, 'device'>): Partial<GPUCanvasConfiguration> | undefined => {
    try {
      context!.configure({ device, ...options });
      // A browser ignores the options it does not know, so only reading them back shows support.
      return context!.getConfiguration?.() ?? {};
    } catch {
      return undefined;
    }
  };
  const float = accepted({ format: 'rgba16float', toneMapping: { mode: 'extended' } });
  return {
    preferredFormat,
    float: !!float,
    extendedRange: float?.toneMapping?.mode === 'extended',
    displayP3: accepted({ format: preferredFormat, colorSpace: 'display-p3' })?.colorSpace === 'display-p3',
  };
}

/** Finds out what works in this browser, without touching anything of the application's. */
export async function probe(): Promise<Probe> {
  const adapter = await requestAdapter();
  const device = await requestDevice(adapter);
  const isLate = await reportsWorkLate(device.queue);
  const canvas = probeCanvas(device);
  device.destroy();
  const { features } = adapter;
  const level = deviceLevelOf(device, features.has(CORE));
  const marksCore = features.has(CORE) || !level.isCore;
  const capabilities = describeAdapter(adapter, device.limits, level.isCore);
  return { canvas, capabilities, bestLimits: adapter.limits, level, marksCore, reportsWorkLate: isLate };
}
