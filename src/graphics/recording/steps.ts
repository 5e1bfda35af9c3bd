/** Draws and dispatches with their bindings, as one flat list. They come by the thousand, so none is an object. */
import type { Encoder, PassShape } from './encoder.js';

/** Each is a call of WebGPU's, and the five places after it are its arguments. */
export const enum Step {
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
/** A bundle of fewer steps saves less than it costs to call. */
const MIN_BUNDLE_STEPS = 32;

/** The steps of a command buffer. The lists are used again after a reset. */
export class Steps {
  length = 0;
  offsetCount = 0;
  private readonly list: unknown[] = [];
  /** The dynamic offsets of all bind groups. */
  private offsets = new Uint32Array(64);

  add(step: Step, a: unknown, b: unknown = 0, c: unknown = 0, d: unknown = 0, e: unknown = 0): void {
    const { list, length } = this;
    list[length] = step;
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

  /** Lets go of what an earlier and longer recording has left. */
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
      switch (list[at] as Step) {
        case Step.SetPipeline: target.setPipeline(a); break;
        case Step.SetBindGroup: target.setBindGroup(a, b); break;
        case Step.SetBindGroupAt: target.setBindGroup(a, b, offsets, c, d); break;
        case Step.SetVertexBuffer: target.setVertexBuffer(a, b, c); break;
        case Step.SetIndexBuffer: target.setIndexBuffer(a, b, c); break;
        case Step.Draw: target.draw(a, b, c, d); break;
        case Step.DrawIndexed: target.drawIndexed(a, b, c, d, list[at + 5]); break;
        case Step.DrawIndirect: target.drawIndirect(a, b); break;
        case Step.DrawIndexedIndirect: target.drawIndexedIndirect(a, b); break;
        case Step.Dispatch: target.dispatchWorkgroups(a, b, c); break;
        case Step.DispatchIndirect: target.dispatchWorkgroupsIndirect(a, b); break;
      }
    }
  }
}

/** Steps with no other command between them. A run sets all the state that it needs, as a bundle must. */
export class Run {
  readonly start: number;
  end = 0;
  private wasEncoded = false;
  private bundle?: { gpu: GPURenderBundle; key: string };

  constructor(
    private readonly steps: Steps,
    private readonly isCompute: boolean,
  ) {
    this.start = steps.length;
  }

  encode(encoder: Encoder): void {
    const { steps, start, end } = this;
    if (this.isCompute) {
      const pass = encoder.gpu.beginComputePass();
      steps.play(pass, start, end);
      pass.end();
    } else if (this.wasEncoded && end - start >= MIN_BUNDLE_STEPS * STRIDE) {
      // What is submitted twice is likely to be submitted in every frame.
      encoder.pass.executeBundles([this.bundleFor(encoder, encoder.shape)]);
    } else steps.play(encoder.pass, start, end);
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
      this.steps.play(encoder, this.start, this.end);
      this.bundle = { gpu: encoder.finish({ label }), key };
    }
    return this.bundle.gpu;
  }
}
