import { reject } from '../base/failure.js';
import * as wsi from '../index.js';
import { HostObject } from '../wasm/marshal/handles.js';
import type { Program } from '../wasm/program.js';
import type { Capabilities } from '../physical/capabilities.js';
import { capabilitiesOf } from '../wasm/commands/adapter.js';
import type { Translator } from './spirv/translator.js';

const devices = new WeakMap<object, Device>();

/** What graphics keeps beside a `VkDevice`. */
export class Device {
  readonly gpu: GPUDevice;
  readonly capabilities: Capabilities;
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
    this.gpu = wsi.vkGetGPUDeviceWEB(handle);
    this.gpu.addEventListener?.('uncapturederror', (event) => {
      event.preventDefault();
      // Its text has the labels, which are the debug names.
      this.report('WSI-webgpu-error', `WebGPU: ${event.error.message}`);
    });
  }

  /** Takes on a device that has just been created. */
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
      : reject(name, 'of another VkDevice', 'Pass it with the one that created it');
  }

  /** Says, once for each text, that something is not drawn as asked. */
  tellOnce(id: string, text: string): void {
    if (!this.told.has(text)) this.report(id, text);
    this.told.add(text);
  }

  private report(id: string, text: string): void {
    const { handles, reporter, hasEnded } = this.program;
    if (!hasEnded) reporter.send({ id, text }, handles.entryOf(this.handle));
  }
}

/** Makes a thing for each device, when it is first needed. */
export function perDevice<T>(create: (device: Device) => T): (device: Device) => T {
  const things = new WeakMap<Device, T>();
  return (device) => things.get(device) ?? things.set(device, create(device)).get(device)!;
}

/** An object that is created from a device. */
export abstract class DeviceObject extends HostObject {
  /** The debug name. */
  label = '';
  isDestroyed = false;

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

/** The command that destroys objects of some type. Each frees what it holds when its handle goes, which comes next. */
export function destructor(name: string): (device: object, object: DeviceObject | null) => void {
  return (device, object) => void (object && Device.of(device).own(object, name));
}
