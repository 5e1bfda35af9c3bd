import { reject } from '../../base/failure.js';
import type { GraphicsPipeline, PassState, Variant } from '../pipelines/graphics.js';
import { DEFAULT_STATE, PASS_STATE, type State } from '../pipelines/state.js';
import { BindPoint } from './bind-point.js';
import type { Encoder } from './encoder.js';
import type { Recording } from './recording.js';
import { StreamOp } from './command-stream.js';
import { VertexState, type BufferBinding } from './vertex-state.js';

/** What may have changed since the latest draw. */
const enum Dirty {
  Pass = 1,
  Variant = 2,
  Vertices = 4,
  Indices = 8,
  Batch = Variant | Vertices | Indices,
}

const PASS_SETTERS: Record<keyof PassState, (encoder: Encoder, values: number[]) => void> = {
  viewport: ({ pass }, values) => pass.setViewport(...(values as State['viewport'])),
  scissor: (encoder, values) => encoder.setScissor(values),
  blendConstants: ({ pass }, values) => pass.setBlendConstant(values),
  stencilReference: ({ pass }, [reference]) => pass.setStencilReference(reference),
};

/**
 * All that is bound or set for draws. In Vulkan that may be done anywhere and lasts from pass to pass, so commands only
 * note it here, and a draw passes on what WebGPU has yet to hear.
 */
export class DrawState {
  readonly bindPoint: BindPoint;
  readonly vertices: VertexState;
  readonly commanded: State = { ...DEFAULT_STATE };
  private pipeline?: GraphicsPipeline;
  private variant?: Variant;
  /** What the open pass has. */
  private passState: PassState = {};
  private dirty: number = Dirty.Pass;
  /** Draws with no viewport or scissor would silently draw nothing. */
  private readonly unset = new Set<keyof State>(['viewport', 'scissor']);

  constructor(private readonly recording: Recording) {
    this.bindPoint = new BindPoint(recording);
    this.vertices = new VertexState(recording);
  }

  bindPipeline(pipeline: GraphicsPipeline): void {
    if (pipeline !== this.pipeline) this.dirty |= Dirty.Pass | Dirty.Variant;
    this.pipeline = pipeline;
  }

  bindVertices(binding: number, bound: BufferBinding | undefined): void {
    this.vertices.bindings[binding] = bound;
    this.dirty |= Dirty.Vertices;
  }

  bindIndices(bound: BufferBinding, format: GPUIndexFormat): void {
    this.dirty |= Dirty.Indices | (format === this.vertices.indexFormat ? 0 : Dirty.Variant);
    this.vertices.indices = bound;
    this.vertices.indexFormat = format;
  }

  set<Name extends keyof State>(name: Name, value: State[Name]): void {
    this.commanded[name] = value;
    this.unset.delete(name);
    this.dirty |= Dirty.Pass | Dirty.Variant;
  }

  /** Notes that the pass is new, or that something else has set its state. */
  forgetPass(): void {
    this.passState = {};
    this.dirty |= Dirty.Pass;
  }

  /** Adds the steps that a draw needs before it, and says whether the draw would have any effect. */
  prepare(isIndexed: boolean): boolean {
    const { recording, bindPoint, vertices } = this;
    const pipeline = this.pipeline ?? reject('The graphics pipeline', 'not bound', 'Call vkCmdBindPipeline first');
    if (this.dirty & Dirty.Pass) this.setPassState(pipeline);
    if (recording.enterBatch(this, false)) {
      bindPoint.forget();
      this.variant = undefined;
      this.dirty |= Dirty.Batch;
    }
    if (bindPoint.flush(pipeline.shapes) || this.dirty & Dirty.Variant) this.setVariant(pipeline);
    const { gpu, slots } = this.variant!;
    if (!gpu) return false;
    if (this.dirty & Dirty.Vertices) vertices.setVertexBuffers(slots);
    if (isIndexed && this.dirty & Dirty.Indices) vertices.setIndexBuffer();
    this.dirty &= isIndexed ? 0 : Dirty.Indices;
    recording.batchOwner = this;
    return true;
  }

  private setPassState(pipeline: GraphicsPipeline): void {
    const wanted = pipeline.passState(this.commanded);
    for (const name of PASS_STATE) {
      if (this.unset.has(name) && pipeline.dynamic.includes(name))
        reject(`The ${name}`, 'dynamic, and has not been set', 'Set it before the first draw');
      const [values, current] = [wanted[name], this.passState[name]];
      if (!values || current?.every((value, index) => value === values[index])) continue;
      this.passState[name] = values;
      this.recording.add((encoder) => PASS_SETTERS[name](encoder, values));
    }
    this.dirty &= ~Dirty.Pass;
  }

  private setVariant(pipeline: GraphicsPipeline): void {
    const variant = pipeline.variant(this.commanded, this.bindPoint.layouts, this.vertices.indexFormat);
    if (variant === this.variant) return;
    this.variant = variant;
    this.dirty |= Dirty.Vertices;
    if (variant.gpu) this.recording.stream.add(StreamOp.SetPipeline, variant.gpu);
  }
}
