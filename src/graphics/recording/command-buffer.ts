import { refuse } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import { described } from '../common/checks.js';
import { syncRangesOf } from '../memory/host-sync.js';
import { DeviceObject } from '../common/object.js';
import { Arena } from './arena.js';
import type { BindPoint } from './bind-point.js';
import { CommandStream } from './command-stream.js';
import { DispatchState } from './dispatch-state.js';
import { DrawState } from './draw-state.js';
import { Encoder } from './encoder.js';
import { PassSegments } from './pass-segments.js';
import { Recording } from './recording.js';

/** A pass that is being recorded. One that a secondary buffer continues has neither function. */
export interface OpenPass {
  next?(): void;
  end?(): void;
}

/** A `VkCommandBuffer`: commands as data, and the state that the next one is recorded in. */
export class CommandBuffer extends DeviceObject {
  static readonly typeName = 'VkCommandBuffer';
  state: 'initial' | 'recording' | 'executable' | 'invalid' = 'initial';
  recording!: Recording;
  draws!: DrawState;
  dispatches!: DispatchState;
  pass?: OpenPass;
  /** The occlusion query that has been begun and not ended. */
  query?: { pool: object; index: number };
  /** The one limit that a fast path checks. */
  readonly maxVertexBuffers: number;
  private isForOneSubmit = false;
  /** Why a command could not be recorded. Most commands return nothing, so `vkEndCommandBuffer` returns this. */
  private failure: number = vk.VK_SUCCESS;
  private readonly arena: Arena;
  private readonly stream = new CommandStream();

  constructor(
    pool: DeviceObject,
    readonly isPrimary: boolean,
  ) {
    super(pool.device, pool);
    this.maxVertexBuffers = this.device.capabilities.limits.maxVertexBuffers;
    this.arena = new Arena(this.device);
    this.reset();
  }

  get description(): string {
    return described('VkCommandBuffer', this);
  }

  /** A new object after each reset, which makes any primary buffer that executes this one invalid. */
  get version(): object {
    return this.recording;
  }

  reset(): void {
    this.state = 'initial';
    this.failure = vk.VK_SUCCESS;
    this.pass = this.query = undefined;
    this.arena.reset();
    // A reset is often followed by another, in `begin`, with nothing written in between.
    const earlier =
      this.stream.length || this.stream.changedUpTo ? this.recording.batches : this.recording?.earlierBatches;
    this.stream.reset();
    this.recording = new Recording(this.device, this.arena, this.stream, earlier);
    this.draws = new DrawState(this.recording);
    this.dispatches = new DispatchState(this.recording);
  }

  begin(flags: number): void {
    if (this.state === 'recording') refuse('commandBuffer', 'being recorded', 'End or reset it first');
    this.reset();
    this.state = 'recording';
    this.isForOneSubmit = !!(flags & vk.VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    if (this.isPrimary || !(flags & vk.VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT)) return;
    this.pass = {};
    this.recording.segments = new PassSegments(this.recording);
  }

  /** The recording that a command is added to. It is refused unless the buffer has been begun. */
  requireRecording(): Recording {
    if (this.state !== 'recording') refuse('commandBuffer', 'not being recorded', 'Call vkBeginCommandBuffer first');
    return this.recording;
  }

  /** The recording, for a command that belongs in a render pass. */
  requireInPass(): Recording {
    const recording = this.requireRecording();
    return this.pass ? recording : refuse('commandBuffer', 'outside a render pass', 'Begin one first');
  }

  /** The recording, for a command that belongs outside a render pass. */
  requireOutsidePass(): Recording {
    const recording = this.requireRecording();
    return this.pass ? refuse('commandBuffer', 'within a render pass', 'End that first') : recording;
  }

  /** The bind point of a `VkPipelineBindPoint`. */
  bindPointOf(point: number): BindPoint | undefined {
    if (point === vk.VK_PIPELINE_BIND_POINT_GRAPHICS) return this.draws.bindPoint;
    return point === vk.VK_PIPELINE_BIND_POINT_COMPUTE ? this.dispatches.bindPoint : undefined;
  }

  /** Sets push constants from the word `start` of `source` on, for each bind point that has one of the stages. */
  pushConstants(stages: number, offset: number, size: number, source: Int32Array, start: number): void {
    if (stages & vk.VK_SHADER_STAGE_ALL_GRAPHICS)
      this.draws.bindPoint.constants.push(offset >> 2, size >> 2, source, start);
    if (stages & vk.VK_SHADER_STAGE_COMPUTE_BIT)
      this.dispatches.bindPoint.constants.push(offset >> 2, size >> 2, source, start);
  }

  end(): number {
    const recording = this.requireRecording();
    if (this.pass?.end && !this.failure) this.requireOutsidePass();
    if (this.query && !this.failure) refuse('commandBuffer', 'within a query', 'End that first');
    if (!this.pass) recording.updateAliases();
    recording.end();
    this.state = this.failure ? 'invalid' : 'executable';
    return this.failure;
  }

  /** Refuses a buffer that cannot be submitted, or executed by a primary one. */
  checkExecutable(name: string, asPrimary: boolean): void {
    const because = (problem: string, remedy: string): never =>
      refuse(name, `${this.label ? `${JSON.stringify(this.label)}, ` : ''}${problem}`, remedy);
    if (asPrimary && !this.isPrimary) because('a secondary buffer', 'Submit a primary one');
    if (!asPrimary && this.isPrimary) because('a primary buffer', 'Execute a secondary one');
    if (this.state !== 'executable') because(`in the ${this.state} state`, 'Record it and end it first');
    const fault = this.recording.findFault();
    if (fault) because(...fault);
  }

  /** WebGPU takes a command buffer once, so each submit gets a new one. */
  encode(): GPUCommandBuffer {
    const encoder = new Encoder(this.device, this.label);
    for (const encode of this.recording.setUp) encode(encoder);
    this.recording.encode(encoder);
    for (const encode of this.recording.tearDown) encode(encoder);
    const encoded = encoder.finish();
    syncRangesOf.set(encoded, this.recording.syncRanges);
    return encoded;
  }

  /** Notes that a submit has taken it. */
  onSubmitted(): void {
    for (const call of this.recording.onSubmit) call();
    if (this.isForOneSubmit) this.state = 'invalid';
  }

  /** Notes that a command could not be recorded. */
  fail(result: number): void {
    if (this.state === 'recording') this.failure ||= result;
  }

  override release(): void {
    super.release();
    this.arena.destroy();
  }
}
