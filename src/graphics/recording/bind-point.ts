import { reject } from '../../base/failure.js';
import { PUSH_CONSTANTS_SIZE } from '../../physical/limits.js';
import { WORD } from '../arithmetic.js';
import { named } from '../checks.js';
import type { Group, GroupLayout, GroupShape } from '../descriptors/groups.js';
import type { DescriptorSet } from '../descriptors/sets.js';
import { PUSH_CONSTANTS } from '../spirv/passes/resources.js';
import type { Recording } from './recording.js';
import { StreamOp } from './command-stream.js';

/** A group as the open run has it. */
interface Bound {
  shape: GroupShape;
  group: Group;
  /** The buffer of its push constants. */
  push?: GPUBuffer;
}

/** The descriptor sets and push constants of one bind point. They reach WebGPU when a draw or dispatch needs them. */
export class BindPoint {
  /** The layout of each group, as of the latest {@link flush}. */
  readonly layouts: GroupLayout[] = [];
  private readonly constants = new Int32Array(PUSH_CONSTANTS_SIZE / WORD);
  private readonly sets: DescriptorSet[] = [];
  private readonly offsets: number[][] = [];
  private readonly bound: Bound[] = [];
  /** A bit for each set that has been bound since the latest flush. */
  private dirtySets = 0;
  private areConstantsDirty = false;

  constructor(private readonly recording: Recording) {}

  bindSet(index: number, set: DescriptorSet, offsets: number[]): void {
    this.sets[index] = this.recording.use(set, 'pDescriptorSets');
    this.offsets[index] = offsets;
    this.dirtySets |= 1 << index;
  }

  /** Sets `count` words from the word `first` on, to those of `source` from `start` on. */
  push(first: number, count: number, source: Int32Array, start: number): void {
    const { constants } = this;
    for (let at = 0; at < count; at++) constants[first + at] = source[start + at];
    this.areConstantsDirty = true;
  }

  /** Notes that a new run has no groups. */
  forget(): void {
    this.bound.length = 0;
  }

  /** Sets each group that has changed. It returns whether any has another layout than before. */
  flush(shapes: GroupShape[]): boolean {
    let hasNewLayout = false;
    for (let index = 0; index < shapes.length; index++) {
      const shape = shapes[index];
      const isDirty = this.bound[index]?.shape !== shape || (shape.set >= 0 && !!((this.dirtySets >> shape.set) & 1));
      if (!isDirty && !(shape.pushSize && this.areConstantsDirty)) continue;
      const { layout } = this.setGroup(index, shape, isDirty);
      hasNewLayout ||= layout !== this.layouts[index];
      this.layouts[index] = layout;
    }
    if (this.bound.length > shapes.length) this.bound.length = shapes.length;
    if (this.layouts.length > shapes.length) this.layouts.length = shapes.length;
    this.dirtySets = 0;
    this.areConstantsDirty = false;
    return hasNewLayout;
  }

  private setGroup(index: number, shape: GroupShape, isDirty: boolean): Group {
    const { stream, arena } = this.recording;
    const pushOffset = shape.pushSize && this.storeConstants(shape.pushSize);
    const push = shape.pushSize ? arena.chunk.gpu : undefined;
    if (isDirty || this.bound[index].push !== push)
      this.bound[index] = { shape, push, group: this.resolve(shape, push) };
    const { group } = this.bound[index];

    const start = stream.offsetCount;
    for (let at = 0; at < group.buffers.length; at++) {
      const { buffer, offset, size, boundSize, isWritten, dynamicIndex } = group.buffers[at];
      const shift = dynamicIndex < 0 ? 0 : this.offsets[shape.set][dynamicIndex];
      if (offset + shift + boundSize > this.recording.useBuffer(buffer, offset + shift, size, isWritten).size) {
        const problem = `too small for the ${boundSize} bytes that a shader has from ${offset + shift}`;
        reject(named('A buffer', buffer), problem, 'Make it as large as the block that the shader declares');
      }
      if (dynamicIndex >= 0) stream.addOffset(shift);
    }
    if (push) stream.addOffset(pushOffset);
    const count = stream.offsetCount - start;
    stream.add(count ? StreamOp.SetBindGroupAt : StreamOp.SetBindGroup, index, group.gpu, start, count);
    return group;
  }

  private storeConstants(size: number): number {
    const { arena } = this.recording;
    const offset = arena.take(size);
    const { words } = arena.chunk;
    const { constants } = this;
    for (let at = 0, first = offset >> 2, count = size >> 2; at < count; at++) words[first + at] = constants[at];
    return offset;
  }

  private resolve(shape: GroupShape, push?: GPUBuffer): Group {
    const set = this.sets[shape.set];
    if (!set && shape.set !== PUSH_CONSTANTS)
      reject(`Set ${shape.set}`, 'used by the pipeline, and not bound', 'Call vkCmdBindDescriptorSets first');
    const group = shape.group(set, push);
    for (const image of group.images) this.recording.use(image);
    return group;
  }
}
