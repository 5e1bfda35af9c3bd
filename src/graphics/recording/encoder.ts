import type { Device } from '../../device/device.js';
import { clamp } from '../common/arithmetic.js';
import type { PassFormats, Target } from '../resources/pass-formats.js';

/** Some pixels. */
export type Rectangle = [x: number, y: number, width: number, height: number];

/** What commands within a pass need to know of it. One in a secondary buffer learns it only when it is encoded. */
export interface PassShape {
  formats: PassFormats;
  area: Rectangle;
  depthReadOnly?: boolean;
  stencilReadOnly?: boolean;
}

/** The second step of a command, which runs at each submit. */
export type Encode = (encoder: Encoder) => void;

/** The most queries that a set of WebGPU's has. A pass has one set. */
export const MAX_QUERIES = 4096;

/** Counts the samples that pass, for occlusion queries. */
export interface SampleCounter {
  readonly querySet: GPUQuerySet;
  /** Comes before the program's draws. */
  resume(): void;
  /** Comes before the driver's own draws, and before a pass ends. */
  pause(): void;
  /** Comes after a pass. */
  collect(): void;
}

/** The same pass for one of several segments: each stores everything, and all but the first load it. */
function segmentOf(descriptor: GPURenderPassDescriptor, isFirst: boolean, readOnly: Target[]): GPURenderPassDescriptor {
  const colorAttachments = Array.from(descriptor.colorAttachments, (color) => {
    return color && { ...color, loadOp: isFirst ? color.loadOp : 'load', storeOp: 'store' as const };
  });
  const depthStencil = descriptor.depthStencilAttachment && { ...descriptor.depthStencilAttachment };
  for (const aspect of ['depth', 'stencil'] as const) {
    const loadOp = depthStencil?.[`${aspect}LoadOp`];
    if (!loadOp) continue;
    const isReadOnly = (depthStencil[`${aspect}ReadOnly`] = readOnly.includes(aspect));
    depthStencil[`${aspect}LoadOp`] = isReadOnly ? undefined : isFirst ? loadOp : 'load';
    depthStencil[`${aspect}StoreOp`] = isReadOnly ? undefined : 'store';
  }
  return { colorAttachments, depthStencilAttachment: depthStencil };
}

/** The state of one command buffer while it is turned into WebGPU's. */
export class Encoder {
  readonly gpu: GPUCommandEncoder;
  /** The render pass that is open. Recording has made sure that there is one wherever it is needed. */
  pass!: GPURenderPassEncoder;
  shape!: PassShape;
  /** It has one if the commands have occlusion queries. */
  counter?: SampleCounter;
  private readonly deferred: Encode[] = [];
  private isInPass = false;
  private descriptor!: GPURenderPassDescriptor;
  private readOnly: Target[] = [];

  constructor(
    readonly device: Device,
    readonly label: string,
  ) {
    this.gpu = device.gpu.createCommandEncoder({ label });
  }

  /** Begins a pass. `isSplit` says that {@link splitPass} will be called in it. */
  beginPass(descriptor: GPURenderPassDescriptor, shape: PassShape, isSplit = false): void {
    this.descriptor = descriptor;
    this.shape = shape;
    this.readOnly = [];
    this.open(isSplit ? segmentOf(descriptor, true, []) : descriptor);
  }

  /** Ends WebGPU's pass, runs some commands, and goes on in a new pass that does not write the aspects of `readOnly`. */
  splitPass(between: Encode[], readOnly = this.readOnly): void {
    this.endPass();
    for (const encode of between) encode(this);
    this.open(segmentOf(this.descriptor, false, (this.readOnly = readOnly)));
  }

  endPass(): void {
    this.counter?.pause();
    this.pass.end();
    this.isInPass = false;
    this.counter?.collect();
    for (const encode of this.deferred.splice(0)) encode(this);
  }

  /** Runs a command that no pass can have: now, or else once WebGPU's open pass has ended. */
  outsidePass(encode: Encode): void {
    if (this.isInPass) this.deferred.push(encode);
    else encode(this);
  }

  /** Vulkan's scissor may reach beyond the framebuffer, and WebGPU's may not. */
  setScissor([x, y, width, height]: number[]): void {
    const [left, top, areaWidth, areaHeight] = this.shape.area;
    const x0 = clamp(x, left, left + areaWidth);
    const x1 = clamp(x + width, left, left + areaWidth);
    const y0 = clamp(y, top, top + areaHeight);
    const y1 = clamp(y + height, top, top + areaHeight);
    this.pass.setScissorRect(x0, y0, x1 - x0, y1 - y0);
  }

  mark(label: string): void {
    (this.isInPass ? this.pass : this.gpu).insertDebugMarker(label);
  }

  finish(): GPUCommandBuffer {
    return this.gpu.finish({ label: this.label });
  }

  private open(descriptor: GPURenderPassDescriptor): void {
    const { depthReadOnly, stencilReadOnly } = descriptor.depthStencilAttachment ?? {};
    this.pass = this.gpu.beginRenderPass(
      this.counter ? { ...descriptor, occlusionQuerySet: this.counter.querySet } : descriptor,
    );
    this.shape = { ...this.shape, depthReadOnly, stencilReadOnly };
    this.isInPass = true;
  }
}
