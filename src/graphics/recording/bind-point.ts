import { refuse } from '../../base/failure.js';
import { named } from '../common/checks.js';
import { Group } from '../descriptors/group.js';
import type { GroupEntry, GroupLayout, GroupShape } from '../descriptors/group-shape.js';
import { keysOf } from '../descriptors/keys.js';
import type { DescriptorSet } from '../descriptors/sets.js';
import type { BindingMap, BindingMaps } from '../pipelines/binding-map.js';
import type { Bindings } from '../pipelines/pipeline.js';
import { ADDRESSES_SET } from '../spirv/reflection.js';
import { useAddresses } from './addresses.js';
import { StreamOp } from './command-stream.js';
import type { Recording } from './recording.js';
import { ShaderConstants, type BoundSets } from './shader-constants.js';
import type { Uses } from './usage-scope.js';

/** A group as the open batch has it. */
interface Bound {
  /** The id of the batch, which has noted all that the group uses. */
  batch: number;
  shape: GroupShape;
  group: Group;
  /** The buffer of its push constants. */
  push?: GPUBuffer;
  gpu?: GPUBindGroup;
  /** It has no dynamic offsets, and needs no variant of the shaders. */
  isStatic: boolean;
}

let latestBatch = 0;

/** The descriptor sets and push constants of one bind point. They reach WebGPU when a draw or dispatch needs them. */
export class BindPoint implements Bindings, BoundSets {
  /** These three are as of the latest {@link flush}. */
  map!: BindingMap;
  mapKey = '';
  readonly layouts: GroupLayout[] = [];
  readonly constants: ShaderConstants;
  private maps?: BindingMaps;
  private readonly sets: Record<number, DescriptorSet | undefined> = {};
  /** The dynamic offsets of each set. */
  readonly offsets: Record<number, readonly number[]> = {};
  private batch = 0;
  private readonly bound: Bound[] = [];
  /** A bit for each set that has been bound since the latest flush. */
  private dirtySets = 0;
  /** A bound group has descriptors that need another variant of the shaders. */
  private hasKeys = false;

  constructor(private readonly recording: Recording) {
    this.constants = new ShaderConstants(recording.arena, this);
  }

  bindSet(index: number, set: DescriptorSet, offsets: readonly number[]): void {
    this.sets[index] = this.recording.use(set, 'pDescriptorSets');
    this.offsets[index] = offsets;
    this.dirtySets |= 1 << index;
  }

  setAt(index: number): DescriptorSet | undefined {
    return this.sets[index];
  }

  requireSet(index: number): DescriptorSet {
    return (
      this.sets[index] ??
      refuse(`Set ${index}`, 'used by the pipeline, and not bound', 'Call vkCmdBindDescriptorSets first')
    );
  }

  /** Notes that a new batch has no groups. */
  forget(): void {
    this.batch = ++latestBatch;
    this.bound.length = 0;
    this.maps = undefined;
  }

  /** Sets each group that has changed. It returns whether the pipeline may need another variant than before. */
  flush(maps: BindingMaps): boolean {
    const startsOver = maps !== this.maps || (this.mapKey !== '' && this.dirtySets !== 0);
    if (startsOver) {
      this.maps = maps;
      this.map = maps.plain;
      this.mapKey = '';
    }
    const hasNewLayout = this.setGroups(this.map.shapes);
    if (!this.hasKeys || this.mapKey) return hasNewLayout || startsOver;
    const keys = keysOf(this.bound.map(({ group }) => group));
    this.mapKey = keys.text;
    this.map = maps.with(keys);
    this.setGroups(this.map.shapes);
    return true;
  }

  /**
   * Does the work of {@link flush} where the pipeline is that of the latest one, and any new set has been drawn with in this
   * batch. It says whether that is so.
   */
  flushKnown(): boolean {
    if (this.dirtySets !== 0 && !this.setKnownGroups()) return false;
    if (!this.constants.isDirty) return true;
    const { pushGroup } = this.map;
    if (pushGroup >= 0) this.setConstants(pushGroup);
    this.constants.isDirty = false;
    return true;
  }

  /** What the groups of the latest flush use. */
  uses(): Uses {
    const uses: Uses = { buffers: [], images: [], targets: [] };
    for (const { group } of this.bound) {
      for (const { buffer, offset, size, boundSize, isWritten, set, dynamicIndex } of group.buffers) {
        const shift = dynamicIndex < 0 ? 0 : this.offsets[set][dynamicIndex];
        uses.buffers.push({ buffer, offset: offset + shift, size: isWritten ? boundSize : size, isWritten });
      }
      uses.images.push(...group.images);
    }
    return uses;
  }

  private setKnownGroups(): boolean {
    const { shapes, hasDriverValues } = this.map;
    if (hasDriverValues || this.mapKey !== '') return false;
    for (let index = 0; index < shapes.length; index++) {
      const shape = shapes[index];
      if (!(this.dirtySets & shape.setMask)) continue;
      const known = this.knownGroup(shape);
      if (known === undefined || !known.isStatic || known.group.layout !== this.layouts[index]) return false;
      if (known === this.bound[index]) continue;
      this.bound[index] = known;
      this.recording.stream.add(StreamOp.SetBindGroup, known.gpu!, index, 0, 0);
    }
    this.dirtySets = 0;
    return true;
  }

  /** The objects of a frame share a few sets, so a set that has a group to itself remembers it while the batch lasts. */
  private knownGroup(shape: GroupShape): Bound | undefined {
    const known = this.soleSetOf(shape)?.latestGroup as Bound | undefined;
    return known !== undefined && known.batch === this.batch && known.shape === shape ? known : undefined;
  }

  private soleSetOf({ soleSet }: GroupShape): DescriptorSet | undefined {
    return soleSet >= 0 ? this.sets[soleSet] : undefined;
  }

  private setConstants(index: number): void {
    const bound = this.bound[index];
    const { shape } = bound;
    const { arena, stream } = this.recording;
    if (shape.sets.length || bound.push !== arena.chunk.gpu || !arena.chunk.hasRoom(shape.pushSize))
      this.setGroup(index, shape, false);
    else stream.add(StreamOp.SetBindGroupAt, bound.gpu!, index, this.constants.store(shape), 0);
  }

  private setGroups(shapes: GroupShape[]): boolean {
    let hasNewLayout = false;
    this.hasKeys = false;
    for (let index = 0; index < shapes.length; index++) {
      const shape = shapes[index];
      const isDirty = this.bound[index]?.shape !== shape || !!(this.dirtySets & shape.setMask);
      const areConstantsDirty = this.constants.isDirty || (this.dirtySets && shape.driverValues.length);
      if (isDirty || (shape.pushSize && areConstantsDirty)) {
        const { layout } = this.setGroup(index, shape, isDirty);
        hasNewLayout ||= layout !== this.layouts[index];
        this.layouts[index] = layout;
      }
      if (this.bound[index].group.keys) this.hasKeys = true;
    }
    if (this.bound.length > shapes.length) this.bound.length = shapes.length;
    if (this.layouts.length > shapes.length) this.layouts.length = shapes.length;
    this.dirtySets = 0;
    this.constants.isDirty = false;
    return hasNewLayout;
  }

  private setGroup(index: number, shape: GroupShape, isDirty: boolean): Group {
    const { stream, arena } = this.recording;
    const pushOffset = shape.pushSize && this.constants.store(shape);
    const push = shape.pushSize ? arena.chunk.gpu : undefined;
    if (isDirty || this.bound[index].push !== push)
      this.bound[index] = this.knownGroup(shape) ?? this.resolve(shape, push);
    const { group, gpu } = this.bound[index];
    if (!gpu) return group;

    const start = stream.offsetCount;
    for (let at = 0; at < group.buffers.length; at++) {
      const { buffer, offset, size, boundSize, isWritten, set, dynamicIndex } = group.buffers[at];
      const shift = dynamicIndex < 0 ? 0 : this.offsets[set][dynamicIndex];
      this.recording.useBuffer(buffer, offset + shift, size, isWritten);
      if (offset + shift + boundSize > buffer.gpuSize) {
        const problem = `too small for the ${boundSize} bytes that a shader has from ${offset + shift}`;
        refuse(named('A buffer', buffer), problem, 'Keep the dynamic offset and the range within it');
      }
      if (dynamicIndex >= 0) stream.addOffset(shift);
    }
    if (push) stream.addOffset(pushOffset);
    const count = stream.offsetCount - start;
    stream.add(count ? StreamOp.SetBindGroupAtEach : StreamOp.SetBindGroup, gpu, index, count && start, count);
    return group;
  }

  private resolve(shape: GroupShape, push?: GPUBuffer): Bound {
    const { recording } = this;
    const isWritten = ({ set, isWritten }: GroupEntry): boolean => set === ADDRESSES_SET && isWritten;
    const setOf = (set: number): DescriptorSet =>
      set === ADDRESSES_SET ? useAddresses(recording, shape.entries.some(isWritten)) : this.requireSet(set);
    const group = Group.of(shape, shape.sets.map(setOf), push);
    for (const { view } of group.images) {
      recording.useImage(view.image);
      recording.segments?.noteView(view);
    }
    const gpu = group.needsOtherShape ? undefined : group.gpu(recording.snapshots);
    const isStatic = !group.keys && group.buffers.every(({ dynamicIndex }) => dynamicIndex < 0);
    const bound = { batch: this.batch, shape, push, group, gpu, isStatic };
    const set = this.soleSetOf(shape);
    if (set) set.latestGroup = bound;
    return bound;
  }
}
