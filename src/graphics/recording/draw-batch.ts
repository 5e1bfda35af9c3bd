import type { CommandStream } from './command-stream.js';
import type { Encoder, PassShape } from './encoder.js';

/** A bundle of fewer calls saves less than it costs to call. */
const MIN_BUNDLE_CALLS = 32;

/** Draws or dispatches with no other command between them. A batch sets all the state that it needs, as a bundle must. */
export class DrawBatch {
  readonly start: number;
  private end = 0;
  private wasEncoded = false;
  private bundle?: { gpu: GPURenderBundle; key: string };

  constructor(
    private readonly stream: CommandStream,
    private readonly isCompute: boolean,
  ) {
    this.start = stream.length;
  }

  get canBeBundled(): boolean {
    return !this.isCompute && this.end - this.start >= MIN_BUNDLE_CALLS;
  }

  /**
   * Ends it. `earlier` is the batch that began at the same call in the previous recording. Many frames differ from the
   * last only in their push constants and buffers' contents, which are no part of a bundle, so they keep its bundle.
   */
  close(earlier?: DrawBatch): void {
    this.end = this.stream.length;
    if (earlier?.end !== this.end || this.stream.changedUpTo > this.start) return;
    this.wasEncoded = earlier.wasEncoded;
    this.bundle = earlier.bundle;
  }

  encode(encoder: Encoder): void {
    const { stream, start, end } = this;
    if (!this.isCompute) encoder.counter?.resume();
    if (this.isCompute) {
      const pass = encoder.gpu.beginComputePass();
      stream.play(pass, start, end);
      pass.end();
    } else if (this.wasEncoded && this.canBeBundled) {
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
