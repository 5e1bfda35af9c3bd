import { clamp } from '../arithmetic.js';
import type { Device } from '../device.js';
import type { PassFormats } from '../passes/formats.js';

/** Some pixels. */
export type Rectangle = [x: number, y: number, width: number, height: number];

/** What commands within a pass need to know of it. One in a secondary buffer learns it only when it is encoded. */
export interface PassShape {
  formats: PassFormats;
  area: Rectangle;
  depthReadOnly: boolean;
  stencilReadOnly: boolean;
}

/** The state of one command buffer while it is turned into WebGPU's. */
export class Encoder {
  readonly gpu: GPUCommandEncoder;
  /** The render pass that is open. Recording has made sure that there is one wherever it is needed. */
  pass!: GPURenderPassEncoder;
  shape!: PassShape;
  private isInPass = false;

  constructor(
    readonly device: Device,
    readonly label: string,
  ) {
    this.gpu = device.gpu.createCommandEncoder({ label });
  }

  beginPass(descriptor: GPURenderPassDescriptor, shape: PassShape): void {
    this.pass = this.gpu.beginRenderPass(descriptor);
    this.shape = shape;
    this.isInPass = true;
  }

  endPass(): void {
    this.pass.end();
    this.isInPass = false;
  }

  /** Vulkan's scissor may reach beyond the framebuffer, and WebGPU's may not. */
  setScissor([x, y, width, height]: number[]): void {
    const [left, top, areaWidth, areaHeight] = this.shape.area;
    const [x0, x1] = [clamp(x, left, left + areaWidth), clamp(x + width, left, left + areaWidth)];
    const [y0, y1] = [clamp(y, top, top + areaHeight), clamp(y + height, top, top + areaHeight)];
    this.pass.setScissorRect(x0, y0, x1 - x0, y1 - y0);
  }

  mark(label: string): void {
    (this.isInPass ? this.pass : this.gpu).insertDebugMarker(label);
  }

  finish(): GPUCommandBuffer {
    return this.gpu.finish({ label: this.label });
  }
}
