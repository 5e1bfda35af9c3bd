import { reject } from '../../base/failure.js';
import * as vk from '../../wasm/vulkan.js';
import { DeviceObject, type Device } from '../device.js';
import { Encoder } from './encoder.js';

declare module '../../registry/c/types.js' {
  interface HandleObjects {
    VkCommandBuffer: CommandBuffer;
  }
}

/** The second step of a command, which runs at each submit. */
export type Encode<Data> = (encoder: Encoder, data: Data) => void;

/** Something that recorded commands need until they are submitted. */
export interface Resource {
  readonly label: string;
  readonly isDestroyed: boolean;
}

/** A `VkCommandBuffer`: a list of commands as data. */
export class CommandBuffer extends DeviceObject {
  state: 'initial' | 'recording' | 'executable' | 'invalid' = 'initial';
  private isForOneSubmit = false;
  /** Why a command could not be recorded. Most commands return nothing, so `vkEndCommandBuffer` tells. */
  private failure: number = vk.VK_SUCCESS;
  private commands: { encode: Encode<never>; data: unknown }[] = [];
  private readonly resources = new Set<Resource>();

  constructor(
    device: Device,
    private readonly siblings: Set<CommandBuffer>,
    readonly isPrimary: boolean,
  ) {
    super(device);
    siblings.add(this);
  }

  reset(): void {
    this.state = 'initial';
    this.failure = vk.VK_SUCCESS;
    this.commands = [];
    this.resources.clear();
  }

  begin(isForOneSubmit: boolean): void {
    if (this.state === 'recording') reject('commandBuffer', 'being recorded', 'End or reset it first');
    this.reset();
    this.state = 'recording';
    this.isForOneSubmit = isForOneSubmit;
  }

  /** Refuses a command unless the buffer has been begun. */
  checkRecording(): void {
    if (this.state !== 'recording') reject('commandBuffer', 'not being recorded', 'Call vkBeginCommandBuffer first');
  }

  record<Data>(encode: Encode<Data>, data: Data): void {
    this.checkRecording();
    this.commands.push({ encode, data });
  }

  /** Notes that the commands need a resource. */
  use<T extends Resource>(resource: T): T {
    if (this.state === 'recording') this.resources.add(resource);
    return resource;
  }

  end(): number {
    this.checkRecording();
    this.state = this.failure ? 'invalid' : 'executable';
    return this.failure;
  }

  /** Refuses a buffer that cannot be submitted. */
  checkExecutable(name: string): void {
    const what = this.label ? `${JSON.stringify(this.label)}, ` : '';
    if (!this.isPrimary) reject(name, `${what}a secondary buffer`, 'Submit a primary one');
    if (this.state !== 'executable') reject(name, `${what}in the ${this.state} state`, 'Record it and end it first');
    for (const { isDestroyed, label } of this.resources)
      if (isDestroyed) reject(name, `${what}using the destroyed object ${JSON.stringify(label)}`, 'Record it again');
  }

  /** WebGPU takes a command buffer once, so each submit gets a new one. */
  encode(): GPUCommandBuffer {
    const encoder = new Encoder(this.device, this.label);
    for (const { encode, data } of this.commands) encode(encoder, data as never);
    return encoder.finish();
  }

  /** Notes that a submit has taken it. */
  onSubmitted(): void {
    if (this.isForOneSubmit) this.state = 'invalid';
  }

  override onRefusal(result: number): void {
    if (this.state === 'recording') this.failure ||= result;
  }

  override onRelease(): void {
    super.onRelease();
    this.siblings.delete(this);
  }
}
