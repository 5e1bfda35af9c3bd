/** From descriptor sets to bind groups. A group has just what a pipeline's shaders use, so a set may have several. */
import { reject } from '../../base/failure.js';
import { roundUp, WORD } from '../arithmetic.js';
import { named } from '../checks.js';
import { perDevice, type Device } from '../device.js';
import type { Buffer } from '../resources/buffer.js';
import type { Image } from '../resources/image.js';
import { PUSH_CONSTANTS, type Resource } from '../spirv/passes/resources.js';
import type { Descriptor, DescriptorSet } from './sets.js';

/** One binding of a group: a resource of a shader, and WebGPU's description of it. */
export interface GroupEntry extends Omit<Resource, 'variable'> {
  layout: GPUBindGroupLayoutEntry;
}

/** A range of a buffer that a group gives a shader. */
export interface BufferUse {
  buffer: Buffer;
  offset: number;
  size: number;
  /** How many bytes WebGPU binds, which may be more. */
  boundSize: number;
  isWritten: boolean;
  dynamicIndex: number;
}

/** A layout of a group. Those of one shape differ only in which bindings can be filtered, which `key` says. */
export interface GroupLayout {
  key: string;
  gpu: GPUBindGroupLayout;
}

/** A bind group, and what is in it. */
export interface Group {
  gpu: GPUBindGroup;
  layout: GroupLayout;
  buffers: BufferUse[];
  images: Image[];
}

/** WebGPU must be told of an image that cannot be filtered, and that its sampler does not try. */
function isUnfiltered({ layout }: GroupEntry, { view, sampler }: Descriptor): boolean {
  if (layout.texture?.sampleType !== 'float' && layout.sampler?.type !== 'filtering') return false;
  return view ? !view.isFilterable : !sampler!.isFiltering;
}

/** What some shaders use of one set, with or without the push constants. Pipelines that use the same share it. */
export class GroupShape {
  /** The set's number, which is {@link PUSH_CONSTANTS} if there are only those. */
  readonly set: number;
  /** The bytes of push constants. They come last. */
  readonly pushSize: number;
  private readonly layouts = new Map<string, GroupLayout>();
  /** By the version of a set, and then by the buffer of the push constants. */
  private readonly groups = new WeakMap<object, WeakMap<object, Group>>();

  private constructor(
    private readonly device: Device,
    private readonly entries: GroupEntry[],
  ) {
    this.set = entries[0]?.set ?? PUSH_CONSTANTS;
    this.pushSize = entries.find(({ set }) => set === PUSH_CONSTANTS)?.size ?? 0;
  }

  static of(device: Device, entries: GroupEntry[]): GroupShape {
    const [known, key] = [shapes(device), JSON.stringify(entries)];
    return known.get(key) ?? known.set(key, new GroupShape(device, entries)).get(key)!;
  }

  /** The layout in which these entries are unfiltered. By default none is. */
  layout(unfiltered: number[] = []): GroupLayout {
    const key = unfiltered.join();
    if (!this.layouts.has(key)) {
      const entries = this.entries.map(({ layout }, index): GPUBindGroupLayoutEntry => {
        if (!unfiltered.includes(index)) return layout;
        if (layout.sampler) return { ...layout, sampler: { type: 'non-filtering' } };
        return { ...layout, texture: { ...layout.texture, sampleType: 'unfilterable-float' } };
      });
      this.layouts.set(key, { key, gpu: this.device.gpu.createBindGroupLayout({ entries }) });
    }
    return this.layouts.get(key)!;
  }

  /** The group of a set as it is now, and of the buffer that holds the push constants. */
  group(set: DescriptorSet | undefined, push: GPUBuffer | undefined): Group {
    const version = set?.version ?? this;
    let groups = this.groups.get(version);
    if (!groups) this.groups.set(version, (groups = new WeakMap()));
    let group = groups.get(push ?? this);
    if (!group) groups.set(push ?? this, (group = this.create(set!, push!)));
    return group;
  }

  private create(set: DescriptorSet, push: GPUBuffer): Group {
    const unfiltered: number[] = [];
    const buffers: BufferUse[] = [];
    const images: Image[] = [];
    const resourceOf = (entry: GroupEntry, index: number): GPUBindingResource => {
      if (entry.set === PUSH_CONSTANTS) return { buffer: push, size: entry.size };
      const { descriptor, dynamicIndex } = this.find(set, entry);
      const { texture, storageTexture, sampler } = entry.layout;
      if (descriptor.buffer) {
        const use = this.useBuffer(entry, descriptor as Required<Descriptor>, dynamicIndex);
        buffers.push(use);
        return { buffer: use.buffer.gpu, offset: use.offset, size: use.boundSize };
      }
      if (isUnfiltered(entry, descriptor)) unfiltered.push(index);
      if (sampler) return this.samplerOf(descriptor, unfiltered.includes(index) ? 'non-filtering' : sampler.type!);
      images.push(descriptor.view!.image);
      return descriptor.view!.forShader((texture ?? storageTexture)!.viewDimension!, !texture);
    };
    const entries = this.entries.map((entry, at) => ({
      binding: entry.layout.binding,
      resource: resourceOf(entry, at),
    }));
    const layout = this.layout(unfiltered);
    const gpu = this.device.gpu.createBindGroup({ label: set?.label ?? 'push constants', layout: layout.gpu, entries });
    return { gpu, layout, buffers, images };
  }

  private find(set: DescriptorSet, entry: GroupEntry): { descriptor: Descriptor; dynamicIndex: number } {
    const { binding, element, kind, layout } = entry;
    const name = `Element ${element} of binding ${binding} of ${named(`set ${this.set}`, set)}`;
    const index = set.layout.find(binding, element);
    const slot = set.layout.slots[index];
    if (!slot?.kinds.includes(kind) || slot.dynamicIndex >= 0 !== !!layout.buffer?.hasDynamicOffset)
      reject(name, "not as in the pipeline's layout", 'Bind a set that is compatible');
    const descriptor = set.descriptors[index];
    const object = { image: descriptor.view, sampler: descriptor.sampler }[kind as string] ?? descriptor.buffer;
    if (!object) reject(name, 'used by a shader, and has not been written', 'Update it before it is bound');
    return { descriptor, dynamicIndex: slot.dynamicIndex };
  }

  private useBuffer(
    entry: GroupEntry,
    { buffer, offset, size }: Required<Descriptor>,
    dynamicIndex: number,
  ): BufferUse {
    const { isWritten, kind } = entry;
    // A uniform block has a fixed size. Only the array at the end of a storage block takes its length from the range.
    const boundSize = kind === 'uniform' ? entry.size : Math.max(entry.size, roundUp(size, WORD));
    return { buffer, offset, size: Math.min(size, boundSize), boundSize, isWritten, dynamicIndex };
  }

  private samplerOf({ sampler, view }: Descriptor, type: GPUSamplerBindingType): GPUSampler {
    if (type === 'non-filtering' && sampler!.isFiltering) {
      const text = `The format ${view!.format} cannot be filtered, so ${named('a sampler', sampler!)} takes the nearest texel.`;
      this.device.tellOnce('WSI-unfilterable', text);
    }
    return sampler!.as(type);
  }
}

const shapes = perDevice(() => new Map<string, GroupShape>());
