import { refuse } from '../../base/failure.js';
import type { BufferUse } from '../descriptors/group.js';
import type { GraphicsPipeline, PassState, Variant } from '../pipelines/graphics.js';
import { DEFAULT_STATE, PASS_STATE, type State } from '../pipelines/state.js';
import type { Buffer } from '../resources/buffer.js';
import type { Assembly } from '../spirv/link-key.js';
import { BindPoint } from './bind-point.js';
import { StreamOp } from './command-stream.js';
import { setDrawWords } from './draw-words.js';
import type { Encoder } from './encoder.js';
import { bindFetched } from './fetched-buffers.js';
import type { Recording } from './recording.js';
import type { UsageScope } from './usage-scope.js';
import { VertexState } from './vertex-state.js';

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
 * note it here, and a draw flushes what is dirty.
 */
export class DrawState {
  readonly bindPoint: BindPoint;
  readonly vertices: VertexState;
  readonly commanded: State = { ...DEFAULT_STATE };
  /** Each draw must call {@link describe} before it is prepared. */
  needsWords = false;
  /** How the vertex shader assembles the primitives of the next draw, if it does. */
  assembly?: Assembly;
  /** Whether the buffers that it fetches from were bound for an indexed draw. */
  private fetchesIndices = false;
  private pipeline?: GraphicsPipeline;
  private variant?: Variant;
  /** What the open pass has. */
  private passState: PassState = {};
  private scope?: UsageScope;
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
    this.chooseAssembly();
  }

  bindVertices(binding: number, buffer: Buffer | undefined, offset: number): void {
    this.dirty |= Dirty.Vertices | (this.vertices.bind(binding, buffer, offset) ? Dirty.Variant : 0);
  }

  bindIndices(buffer: Buffer, offset: number, format: GPUIndexFormat): void {
    this.dirty |= Dirty.Indices | (format === this.vertices.indexFormat ? 0 : Dirty.Variant);
    this.vertices.bindIndices(buffer, offset, format);
  }

  set<Name extends keyof State>(name: Name, value: State[Name]): void {
    this.commanded[name] = value;
    this.unset.delete(name);
    if (name === 'topology' || name === 'primitiveRestartEnable') this.chooseAssembly();
    this.dirty |= Dirty.Pass | Dirty.Variant;
  }

  /** Notes that something else has set the state of the pass. */
  forgetPass(): void {
    this.passState = {};
    this.dirty |= Dirty.Pass;
  }

  /** Tells the vertex shader about the next draw. `firstIndex` is there for an indexed one. */
  describe(baseVertex: number, baseInstance: number, firstIndex?: number, drawIndex = 0): void {
    setDrawWords(this.bindPoint, baseVertex, baseInstance, firstIndex ?? 0, drawIndex);
    const isIndexed = firstIndex !== undefined;
    const isDirty = this.dirty & (isIndexed ? ~0 : ~Dirty.Indices) || isIndexed !== this.fetchesIndices;
    if (!this.assembly || !isDirty) return;
    bindFetched(this, this.pipeline!, isIndexed);
    this.fetchesIndices = isIndexed;
  }

  /**
   * Records all that a draw needs before it, and says whether the draw would have any effect. `vertexOffset` is there
   * for an indexed draw, and `commands` for an indirect one.
   */
  prepare(vertexOffset?: number, commands?: BufferUse): boolean {
    return this.continueBatch(vertexOffset !== undefined) || this.prepareAll(vertexOffset, commands);
  }

  private chooseAssembly(): void {
    this.assembly = this.pipeline?.assemblyFor(this.commanded);
    this.needsWords = !!this.assembly || !!this.pipeline?.hasDrawWords;
  }

  /** Prepares a draw if nothing but sets, buffers and push constants have changed since the latest, as is usual. */
  private continueBatch(isIndexed: boolean): boolean {
    const { recording, dirty } = this;
    if (dirty & (Dirty.Pass | Dirty.Variant) || recording.batchOwner !== this || recording.segments!.isWatching)
      return false;
    // The index format of a strip depends on each draw's vertex offset.
    if ((isIndexed && this.variant!.restarts !== undefined) || !this.bindPoint.flushKnown()) return false;
    if (dirty & Dirty.Vertices) this.vertices.setVertexBuffers(this.variant!.slots);
    if (isIndexed && dirty & Dirty.Indices) {
      this.vertices.chooseIndexFormat(undefined, 0);
      this.vertices.setIndexBuffer();
    }
    this.dirty = isIndexed ? 0 : dirty & Dirty.Indices;
    return true;
  }

  private prepareAll(vertexOffset?: number, commands?: BufferUse): boolean {
    const { recording, bindPoint, vertices } = this;
    const pipeline = this.pipeline ?? refuse('The graphics pipeline', 'not bound', 'Call vkCmdBindPipeline first');
    const segments = recording.segments!;
    const position = recording.stream.length;
    try {
      if (!this.flush(pipeline, vertexOffset)) return false;
      if (bindPoint.map.hasStores || segments.isWatching) {
        const { buffers, images } = bindPoint.uses();
        buffers.push(
          ...vertices.uses(this.variant!.slots, vertexOffset !== undefined),
          ...(commands ? [commands] : []),
        );
        const uses = { buffers, images, targets: this.variant!.targets };
        if (!segments.add(uses, bindPoint.map.hasStores, position)) this.flush(pipeline, vertexOffset);
      }
      recording.batchOwner = this;
      return true;
    } finally {
      // WebGPU counts what a pass binds as used, even if nothing is drawn with it.
      if (recording.batchOwner !== this) recording.stream.length = position;
    }
  }

  private flush(pipeline: GraphicsPipeline, vertexOffset?: number): boolean {
    const { recording, bindPoint, vertices } = this;
    const { scope } = recording.segments!;
    if (scope !== this.scope) {
      this.scope = scope;
      this.forgetPass();
      vertices.forgetCopies();
    }
    const isOpen = recording.batchOwner === this;
    recording.batchOwner = undefined;
    if ((this.dirty & Dirty.Pass && this.setPassState(pipeline)) || !isOpen) {
      recording.openBatch(false);
      bindPoint.forget();
      this.variant = undefined;
      this.dirty |= Dirty.Batch;
    }
    if (bindPoint.flush(pipeline.mapsFor(this.assembly)) || this.dirty & Dirty.Variant) this.setVariant(pipeline);
    if (!this.variant!.gpu) return false;
    if (this.dirty & Dirty.Vertices) vertices.setVertexBuffers(this.variant!.slots);
    if (vertexOffset !== undefined && vertices.chooseIndexFormat(this.variant!.restarts, vertexOffset)) {
      this.dirty |= Dirty.Indices;
      this.setVariant(pipeline);
    }
    if (vertexOffset !== undefined && this.dirty & Dirty.Indices) vertices.setIndexBuffer();
    this.dirty &= vertexOffset === undefined ? Dirty.Indices : 0;
    return true;
  }

  /** Records the state that has changed, which closes the batch, and says whether any has. */
  private setPassState(pipeline: GraphicsPipeline): boolean {
    let hasChanged = false;
    const wanted = pipeline.passState(this.commanded);
    for (const name of PASS_STATE) {
      if (this.unset.has(name) && pipeline.dynamic.includes(name))
        refuse(`The ${name}`, 'dynamic, and has not been set', 'Set it before the first draw');
      const values = wanted[name];
      const current = this.passState[name];
      if (!values || current?.every((value, index) => value === values[index])) continue;
      this.passState[name] = values;
      hasChanged = true;
      this.recording.add((encoder) => PASS_SETTERS[name](encoder, values));
    }
    this.dirty &= ~Dirty.Pass;
    return hasChanged;
  }

  private setVariant(pipeline: GraphicsPipeline): void {
    const variant = pipeline.variant(this.commanded, this.bindPoint, this.vertices);
    if (variant === this.variant) return;
    // Lists and strips read the same indices differently.
    if (variant.restarts !== this.variant?.restarts) this.dirty |= Dirty.Indices;
    this.variant = variant;
    this.dirty |= Dirty.Vertices;
    for (const target of variant.targets) this.recording.segments!.targets.add(target);
    if (variant.gpu) this.recording.stream.add(StreamOp.SetPipeline, variant.gpu);
  }
}
