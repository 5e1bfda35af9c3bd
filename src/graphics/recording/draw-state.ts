import { reject } from '../../base/failure.js';
import type { GraphicsPipeline, PassState, Variant } from '../pipelines/graphics.js';
import { DEFAULT_STATE, PASS_STATE, type State } from '../pipelines/state.js';
import { BindPoint } from './bind-point.js';
import type { Encoder } from './encoder.js';
import type { Recording } from './recording.js';
import { Step } from './steps.js';
import { VertexState, type Tail } from './vertex-state.js';

/** What may have changed since the latest draw. */
const enum Stale {
  Pass = 1,
  Variant = 2,
  Vertices = 4,
  Indices = 8,
  Run = Variant | Vertices | Indices,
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
  private stale: number = Stale.Pass;
  /** Draws with no viewport or scissor would silently draw nothing. */
  private readonly unset = new Set<keyof State>(['viewport', 'scissor']);

  constructor(private readonly recording: Recording) {
    this.bindPoint = new BindPoint(recording);
    this.vertices = new VertexState(recording);
  }

  bindPipeline(pipeline: GraphicsPipeline): void {
    if (pipeline !== this.pipeline) this.stale |= Stale.Pass | Stale.Variant;
    this.pipeline = pipeline;
  }

  bindVertices(binding: number, tail: Tail | undefined): void {
    this.vertices.bindings[binding] = tail;
    this.stale |= Stale.Vertices;
  }

  bindIndices(tail: Tail, format: GPUIndexFormat): void {
    this.stale |= Stale.Indices | (format === this.vertices.indexFormat ? 0 : Stale.Variant);
    this.vertices.indices = tail;
    this.vertices.indexFormat = format;
  }

  set<Name extends keyof State>(name: Name, value: State[Name]): void {
    this.commanded[name] = value;
    this.unset.delete(name);
    this.stale |= Stale.Pass | Stale.Variant;
  }

  /** Notes that the pass is new, or that something else has set its state. */
  forgetPass(): void {
    this.passState = {};
    this.stale |= Stale.Pass;
  }

  /** Adds the steps that a draw needs before it, and says whether the draw would have any effect. */
  prepare(isIndexed: boolean): boolean {
    const { recording, bindPoint, vertices } = this;
    const pipeline = this.pipeline ?? reject('The graphics pipeline', 'not bound', 'Call vkCmdBindPipeline first');
    if (this.stale & Stale.Pass) this.setPassState(pipeline);
    if (recording.enterRun(this, false)) {
      bindPoint.forget();
      this.variant = undefined;
      this.stale |= Stale.Run;
    }
    if (bindPoint.flush(pipeline.shapes) || this.stale & Stale.Variant) this.setVariant(pipeline);
    const { gpu, slots } = this.variant!;
    if (!gpu) return false;
    if (this.stale & Stale.Vertices) vertices.setVertexBuffers(slots);
    if (isIndexed && this.stale & Stale.Indices) vertices.setIndexBuffer();
    this.stale &= isIndexed ? 0 : Stale.Indices;
    recording.runOwner = this;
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
    this.stale &= ~Stale.Pass;
  }

  private setVariant(pipeline: GraphicsPipeline): void {
    const variant = pipeline.variant(this.commanded, this.bindPoint.layouts, this.vertices.indexFormat);
    if (variant === this.variant) return;
    this.variant = variant;
    this.stale |= Stale.Vertices;
    if (variant.gpu) this.recording.steps.add(Step.SetPipeline, variant.gpu);
  }
}
