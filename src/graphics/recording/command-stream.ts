/** Draws and dispatches with their bindings, as one flat list. There are thousands in a frame, so no object is made for each. */
import type { Encoder, PassShape } from './encoder.js';

/** Each is a call of WebGPU's, with its arguments in the next five elements. An indirect draw also has a count and a stride. */
export const enum StreamOp {
  SetPipeline,
  SetBindGroup,
  SetBindGroupAt,
  SetVertexBuffer,
  SetIndexBuffer,
  Draw,
  DrawIndexed,
  DrawIndirect,
  DrawIndexedIndirect,
  Dispatch,
  DispatchIndirect,
}

type Target = Omit<GPURenderBundleEncoder, '__brand'> & Omit<GPUComputePassEncoder, '__brand'>;

const STRIDE = 6;
/** A bundle of fewer calls saves less than it costs to call. */
const MIN_BUNDLE_CALLS = 32;

/** The calls of a command buffer. The lists are used again after a reset. */
export class CommandStream {
  length = 0;
  offsetCount = 0;
  private readonly list: unknown[] = [];
  /** The dynamic offsets of all bind groups. */
  private offsets = new Uint32Array(64);

  add(op: StreamOp, a: unknown, b: unknown = 0, c: unknown = 0, d: unknown = 0, e: unknown = 0): void {
    const { list, length } = this;
    list[length] = op;
    list[length + 1] = a;
    list[length + 2] = b;
    list[length + 3] = c;
    list[length + 4] = d;
    list[length + 5] = e;
    this.length = length + STRIDE;
  }

  addOffset(offset: number): void {
    if (this.offsetCount === this.offsets.length) {
      const longer = new Uint32Array(2 * this.offsetCount);
      longer.set(this.offsets);
      this.offsets = longer;
    }
    this.offsets[this.offsetCount++] = offset;
  }

  reset(): void {
    this.length = this.offsetCount = 0;
  }

  /** Drops the elements of an earlier and longer recording, so that their objects can be collected. */
  trim(): void {
    this.list.length = this.length;
  }

  play(
    encoder: GPURenderPassEncoder | GPURenderBundleEncoder | GPUComputePassEncoder,
    start: number,
    end: number,
  ): void {
    const [target, list, { offsets }] = [encoder as unknown as Target, this.list as never[], this];
    for (let at = start; at < end; at += STRIDE) {
      const a = list[at + 1];
      const b = list[at + 2];
      const c = list[at + 3];
      const d = list[at + 4];
      // prettier-ignore
      switch (list[at] as StreamOp) {
        case StreamOp.SetPipeline: target.setPipeline(a); break;
        case StreamOp.SetBindGroup: target.setBindGroup(a, b); break;
        case StreamOp.SetBindGroupAt: target.setBindGroup(a, b, offsets, c, d); break;
        case StreamOp.SetVertexBuffer: target.setVertexBuffer(a, b, c, d); break;
        case StreamOp.SetIndexBuffer: target.setIndexBuffer(a, b, c, d); break;
        case StreamOp.Draw: target.draw(a, b, c, d); break;
        case StreamOp.DrawIndexed: target.drawIndexed(a, b, c, d, list[at + 5]); break;
        case StreamOp.DrawIndirect: for (let i = 0; i < c; i++) target.drawIndirect(a, b + i * d); break;
        case StreamOp.DrawIndexedIndirect: for (let i = 0; i < c; i++) target.drawIndexedIndirect(a, b + i * d); break;
        case StreamOp.Dispatch: target.dispatchWorkgroups(a, b, c); break;
        case StreamOp.DispatchIndirect: target.dispatchWorkgroupsIndirect(a, b); break;
      }
    }
  }
}

/** Draws or dispatches with no other command between them. A batch sets all the state that it needs, as a bundle must. */
export class DrawBatch {
  readonly start: number;
  end = 0;
  private wasEncoded = false;
  private bundle?: { gpu: GPURenderBundle; key: string };

  constructor(
    private readonly stream: CommandStream,
    private readonly isCompute: boolean,
  ) {
    this.start = stream.length;
  }

  encode(encoder: Encoder): void {
    const { stream, start, end } = this;
    if (!this.isCompute) encoder.counter?.resume();
    if (this.isCompute) {
      const pass = encoder.gpu.beginComputePass();
      stream.play(pass, start, end);
      pass.end();
    } else if (this.wasEncoded && end - start >= MIN_BUNDLE_CALLS * STRIDE) {
      // A batch that is submitted twice is likely to be submitted in every frame, so it becomes a bundle.
      encoder.pass.executeBundles([this.bundleFor(encoder, encoder.shape)]);
    } else stream.play(encoder.pass, start, end);
    this.wasEncoded = true;
  }

  private bundleFor(
    { device, label }: Encoder,
    { formats, depthReadOnly, stencilReadOnly }: PassShape,
  ): GPURenderBundle {
    const { colors: colorFormats, depthStencil, samples: sampleCount } = formats;
    const layout = {
      colorFormats,
      depthStencilFormat: depthStencil ?? undefined,
      sampleCount,
      depthReadOnly,
      stencilReadOnly,
    };
    const key = JSON.stringify(layout);
    if (this.bundle?.key !== key) {
      const encoder = device.gpu.createRenderBundleEncoder({ label, ...layout });
      this.stream.play(encoder, this.start, this.end);
      this.bundle = { gpu: encoder.finish({ label }), key };
    }
    return this.bundle.gpu;
  }
}
