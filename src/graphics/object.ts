import { refuse } from '../base/failure.js';
import * as wsi from '../index.js';
import { HostObject } from '../wasm/marshal/handles.js';
import type { Program } from '../wasm/program.js';
import type { Capabilities } from '../physical/capabilities.js';
import { capabilitiesOf } from '../wasm/commands/adapter.js';
import { hasValidation } from '../wasm/commands/instance.js';
import type { Translator } from './spirv/translator.js';

const ERROR_FILTERS: GPUErrorFilter[] = ['validation', 'internal', 'out-of-memory'];

const devices = new WeakMap<object, Device>();

/** The cause in an error of WebGPU's. What follows that is a list of the calls that it happened in. */
export function causeOf(error?: { message: string } | null): string | undefined {
  return error?.message.split('\n - While')[0].trim();
}

/** What graphics keeps beside a `VkDevice`. */
export class Device {
  readonly gpu: GPUDevice;
  readonly capabilities: Capabilities;
  /** The one limit that a fast path checks. */
  readonly maxVertexBuffers: number;
  /** The bytes that are allocated from each heap. */
  readonly heapUsage: number[] = [0, 0];
  /** Why the device is lost, once it is. */
  loss?: string;
  /** The GPU has run out of memory, and no command has returned that yet. */
  isOutOfMemory = false;
  private readonly told = new Set<string>();

  private constructor(
    readonly program: Program,
    readonly physicalDevice: wsi.VkPhysicalDevice,
    readonly handle: wsi.VkDevice,
    /** The features that the program has enabled. */
    readonly enabledFeatures: ReadonlySet<string>,
    readonly translator: Translator,
  ) {
    this.capabilities = capabilitiesOf(physicalDevice);
    this.maxVertexBuffers = this.capabilities.limits.maxVertexBuffers;
    this.gpu = wsi.vkGetGPUDeviceWEB(handle);
    void this.gpu.lost.then(({ reason, message }) => (this.loss = `WebGPU lost the device (${reason}). ${message}`));
    this.gpu.addEventListener?.('uncapturederror', (event) => {
      event.preventDefault();
      this.isOutOfMemory ||= event.error instanceof GPUOutOfMemoryError;
      // Its text has the labels, which are the debug names.
      this.report('WSI-webgpu-error', `WebGPU: ${event.error.message}`);
    });
  }

  /** Registers a device that has just been created. */
  static start(
    program: Program,
    physicalDevice: wsi.VkPhysicalDevice,
    handle: wsi.VkDevice,
    enabledFeatures: string[],
    translator: Translator,
  ): Device {
    devices.set(handle, new Device(program, physicalDevice, handle, new Set(enabledFeatures), translator));
    return Device.of(handle);
  }

  static of(handle: object): Device {
    return devices.get(handle)!;
  }

  /** The device that a handle of the program's comes from. */
  static owning({ handles }: Program, object: object): Device {
    return Device.of(handles.ancestor(handles.entryOf(object), 'VkDevice')!.object);
  }

  /** Refuses an object of another device. */
  own<T extends { device: Device }>(object: T, name: string): T {
    return object.device === this
      ? object
      : refuse(name, 'of another VkDevice', 'Pass it with the one that created it');
  }

  /** Runs `create`. Beside its result comes the browser's verdict: the first error that WebGPU finds in it, if any. */
  tryOut<T>(create: () => T): [result: T, verdict: Promise<string | undefined>] {
    for (const filter of ERROR_FILTERS) this.gpu.pushErrorScope(filter);
    const pop = (): Promise<GPUError | null>[] => ERROR_FILTERS.map(() => this.gpu.popErrorScope().catch(() => null));
    let result: T;
    try {
      result = create();
    } catch (error) {
      pop();
      throw error;
    }
    return [result, Promise.all(pop()).then((errors) => causeOf(errors.find(Boolean)))];
  }

  /** A feature may be used without being enabled, as on desktop drivers. */
  expectFeature(feature: string, use: string): void {
    if (!this.enabledFeatures.has(feature)) this.reportMisuse(`${use}, but the feature ${feature} is not enabled.`);
  }

  /** Reports misuse that is carried out all the same, if the validation layer is enabled. */
  reportMisuse(text: string): void {
    const { handles } = this.program;
    if (hasValidation(handles, handles.entryOf(this.handle))) this.tellOnce('WSI-misuse', text);
  }

  /** Sends an error that belongs to no call, once for each text. */
  tellOnce(id: string, text: string): void {
    if (!this.told.has(text)) this.report(id, text);
    this.told.add(text);
  }

  private report(id: string, text: string): void {
    const { handles, reporter, hasEnded } = this.program;
    if (!hasEnded) reporter.send({ id, text }, handles.entryOf(this.handle));
  }
}

/** Returns a function that creates one value for each device, when it is first needed. */
export function perDevice<T>(create: (device: Device) => T): (device: Device) => T {
  const things = new WeakMap<Device, T>();
  return (device) => things.get(device) ?? things.set(device, create(device)).get(device)!;
}

/** An object that is created from a device. */
export abstract class DeviceObject extends HostObject {
  /** The debug name. */
  label = '';
  isDestroyed = false;
  /** The id of the latest recording that has noted it. */
  usedIn = 0;

  constructor(readonly device: Device) {
    super();
  }

  override onName(name: string): void {
    this.label = name;
  }

  override onRelease(): void {
    this.isDestroyed = true;
  }
}

/** The command that destroys objects of some type. It only checks: the marshaller then releases the handle, which frees the object. */
export function destructor(name: string): (device: object, object: DeviceObject | null) => void {
  return (device, object) => void (object && Device.of(device).own(object, name));
}
