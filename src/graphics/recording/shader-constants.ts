import { WORD } from '../common/arithmetic.js';
import type { GroupShape } from '../descriptors/group-shape.js';
import type { DescriptorSet } from '../descriptors/sets.js';
import { sizeOfFormat } from '../spirv/packing.js';
import { MAX_CONSTANTS_SIZE, type DrawWord, type DriverValue } from '../spirv/reflection.js';
import type { Arena } from './arena.js';

/** The sets of a bind point, from which some of the driver's data comes. */
export interface BoundSets {
  readonly offsets: Record<number, readonly number[]>;
  requireSet(index: number): DescriptorSet;
}

/** The push constants of one bind point, and behind them the driver's data. Each draw that changes them gets a copy. */
export class ShaderConstants {
  /** The next draw needs a copy of its own. */
  isDirty = false;
  /** Where the latest copy lies. */
  buffer?: GPUBuffer;
  offset = 0;
  private readonly words = new Int32Array(MAX_CONSTANTS_SIZE / WORD);
  private readonly drawWords: number[] = [];

  constructor(
    private readonly arena: Arena,
    private readonly sets: BoundSets,
  ) {}

  /** Sets `count` words from the word `first` on, to those of `source` from `start` on. */
  push(first: number, count: number, source: Int32Array, start: number): void {
    const { words } = this;
    for (let at = 0; at < count; at++) words[first + at] = source[start + at];
    this.isDirty = true;
  }

  setDrawWord(word: DrawWord, value: number): void {
    if (this.drawWords[word] !== value) this.isDirty = true;
    this.drawWords[word] = value;
  }

  /** Copies what a group needs of them to the arena, and gives the offset of the copy. */
  store({ pushSize, driverValues }: GroupShape): number {
    const { arena, words } = this;
    for (let at = 0; at < driverValues.length; at++)
      words[driverValues[at].offset >> 2] = this.driverValueOf(driverValues[at]);
    const offset = arena.take(pushSize);
    const { chunk } = arena;
    this.buffer = chunk.gpu;
    this.offset = offset;
    const target = chunk.words;
    for (let at = 0, first = chunk.indexOf(offset), count = pushSize >> 2; at < count; at++)
      target[first + at] = words[at];
    return offset;
  }

  private driverValueOf({ kind, set, binding, element }: DriverValue): number {
    if (kind === 'draw') return this.drawWords[binding] ?? 0;
    const { layout, descriptors } = this.sets.requireSet(set);
    const index = layout.find(binding, element);
    const { buffer, offset, size, view, texelFormat } = descriptors[index] ?? {};
    if (kind === 'texels') return texelFormat ? Math.floor(size! / sizeOfFormat(texelFormat)) : 0;
    if (kind === 'address')
      return buffer!.base + offset! + (this.sets.offsets[set][layout.slots[index].dynamicIndex] ?? 0);
    return (kind === 'range' ? size : view?.subresources.arrayLayerCount) ?? 0;
  }
}
