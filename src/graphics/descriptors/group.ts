/** From descriptor sets to a bind group. */
import { refuse } from '../../base/failure.js';
import { roundUp, WORD } from '../common/arithmetic.js';
import { WeakTree } from '../common/cache.js';
import { named, unsupported } from '../common/checks.js';
import { reportMisuse, reportOnce } from '../common/messages.js';
import { DeviceObject } from '../common/object.js';
import type { Buffer } from '../resources/buffer.js';
import { scalarOf } from '../resources/formats.js';
import type { ImageView } from '../resources/image-view.js';
import type { Resource } from '../resources/resource.js';
import type { DescriptorKey, DescriptorKeys } from '../spirv/descriptor-keys.js';
import { spirvFormatOf } from '../spirv/passes/images.js';
import { FETCHED_SET, nameOf, PUSH_CONSTANTS } from '../spirv/reflection.js';
import type { GroupEntry, GroupLayout, GroupShape } from './group-shape.js';
import { placeholderFor } from './placeholders.js';
import type { Descriptor, DescriptorSet } from './sets.js';

/** A range of a buffer that a draw or a dispatch uses. */
export interface BufferUse {
  buffer: Buffer;
  offset: number;
  size: number;
  isWritten: boolean;
}

/** A buffer of a group. Its dynamic offset, if it has one, is yet to be added. */
export interface BoundBuffer extends BufferUse {
  /** How many bytes WebGPU binds, which may be more than `size`. */
  boundSize: number;
  set: number;
  dynamicIndex: number;
}

/** An image that a shader uses. */
export interface ImageUse {
  view: ImageView;
  isWritten: boolean;
}

/** Gives what is bound for an entry. A resource that is only read is taken from its snapshot, if it is among those. */
type Source = (snapshots: ReadonlySet<Resource>) => GPUBindingResource;

/** No resource is read from a snapshot. */
export const NO_SNAPSHOTS: ReadonlySet<Resource> = new Set();

/** The groups of each shape, by the version of each of its sets, and then by the buffer of the push constants. */
const groups = new WeakTree<Group>();

/** The descriptors that one shape has, as WebGPU binds them. */
export class Group {
  readonly layout: GroupLayout;
  readonly buffers: BoundBuffer[] = [];
  readonly images: ImageUse[] = [];
  /** The keys of the descriptors that need another variant of the shader, if any do. */
  keys?: DescriptorKeys;
  /** The keys of its linear samplers, which count only beside an image that cannot be filtered. */
  readonly samplerKeys: DescriptorKeys = {};
  /** The keys of its images, which count only beside a sampler that has a border. */
  readonly imageKeys: DescriptorKeys = {};
  /** A descriptor does not fit its entry, so the group cannot be made. The shader's variant has a shape that can. */
  needsOtherShape = false;
  private readonly unfiltered: number[] = [];
  /** What its optional entries bind. A program may destroy any of it, and leave the descriptor as it is. */
  private readonly optionals: DeviceObject[] = [];
  private readonly sources: Source[];
  private plain?: GPUBindGroup;

  private constructor(
    private readonly shape: GroupShape,
    private readonly sets: DescriptorSet[],
    push: GPUBuffer | undefined,
  ) {
    this.sources = shape.entries.map((entry, index): Source => {
      if (entry.set === PUSH_CONSTANTS) return () => ({ buffer: push!, size: entry.size });
      const [descriptor, dynamicIndex] = this.find(entry);
      if (!descriptor) return () => placeholderFor(shape.device, entry);
      if (entry.kind === 'sampler') return this.addSampler(entry, descriptor, index);
      if (entry.kind === 'image') return this.addImage(entry, descriptor, index);
      return this.addBuffer(entry, descriptor as Required<Descriptor>, dynamicIndex);
    });
    this.layout = shape.layout(this.unfiltered);
  }

  /** The group of the shape's sets as they are now, and of the buffer that holds the push constants. */
  static of(shape: GroupShape, sets: DescriptorSet[], push: GPUBuffer | undefined): Group {
    let node = groups.at(shape);
    for (let at = 0; at < sets.length; at++) node = node.at(sets[at].version);
    if (push) node = node.at(push);
    if (node.value?.optionals.some(({ isReleased }) => isReleased)) node.value = undefined;
    return (node.value ??= new Group(shape, sets, push));
  }

  /** WebGPU's group, in which the resources of `snapshots` are read from their snapshots. */
  gpu(snapshots: ReadonlySet<Resource>): GPUBindGroup {
    return snapshots.size ? this.create(snapshots) : (this.plain ??= this.create(snapshots));
  }

  private create(snapshots: ReadonlySet<Resource>): GPUBindGroup {
    const entries = this.sources.map((source, binding) => ({ binding, resource: source(snapshots) }));
    const label = this.sets[0]?.label ?? 'push constants';
    return this.shape.device.gpu.createBindGroup({ label, layout: this.layout.gpu, entries });
  }

  private setOf({ set }: GroupEntry): DescriptorSet {
    return this.sets[this.shape.sets.indexOf(set)];
  }

  private nameOf(entry: GroupEntry): string {
    return `Element ${entry.element} of binding ${entry.binding} of ${named(`set ${entry.set}`, this.setOf(entry))}`;
  }

  private find(entry: GroupEntry): [descriptor: Descriptor | undefined, dynamicIndex: number] {
    const { binding, element, kind, layout } = entry;
    const { layout: setLayout, descriptors } = this.setOf(entry);
    const index = setLayout.find(binding, element);
    const slot = setLayout.slots[index];
    if (!slot?.kinds.includes(kind) || slot.dynamicIndex >= 0 !== !!layout.buffer?.hasDynamicOffset)
      refuse(this.nameOf(entry), "not as in the pipeline's layout", 'Bind a set that is compatible');
    const descriptor = descriptors[index];
    const object = kind === 'image' ? descriptor.view : kind === 'sampler' ? descriptor.sampler : descriptor.buffer;
    if (entry.isOptional && slot.dynamicIndex < 0) {
      const objects = kind === 'image' ? [object, descriptor.view?.image] : [object];
      if (objects.some((each) => !each || each.isReleased)) return [undefined, -1];
      this.optionals.push(...(objects as DeviceObject[]));
    }
    if (!object)
      refuse(this.nameOf(entry), 'used by a shader, and has not been written', 'Update it before it is bound');
    return [descriptor, slot.dynamicIndex];
  }

  private addKey(entry: GroupEntry, key: DescriptorKey): void {
    this.keys = { ...this.keys, [nameOf(entry)]: { ...this.keys?.[nameOf(entry)], ...key } };
  }

  private addBuffer(entry: GroupEntry, descriptor: Required<Descriptor>, dynamicIndex: number): Source {
    const { buffer, offset, size, texelFormat } = descriptor;
    const { isWritten, kind, set } = entry;
    const { limits } = this.shape.device.capabilities;
    if (texelFormat) this.addKey(entry, { texelFormat });
    else if (set >= 0)
      buffer.requireUsage(kind === 'uniform' ? 'UNIFORM_BUFFER' : 'STORAGE_BUFFER', this.nameOf(entry));
    if (entry.isBesideAddresses && buffer.base) this.addKey(entry, { isAddressed: true });
    const most = kind === 'uniform' ? limits.maxUniformBufferBindingSize : limits.maxStorageBufferBindingSize;
    // WebGPU wants all of a block bound. With a dynamic offset, the range may lie at the very end of the buffer.
    const room = Math.min(dynamicIndex < 0 ? buffer.gpuSize - offset : buffer.roomAtEnd(size), most);
    if (entry.size > room) {
      this.addKey(entry, { range: Math.min(size, most) });
      this.needsOtherShape = true;
    }
    const boundSize = kind === 'uniform' ? entry.size : Math.max(entry.size, Math.min(roundUp(size, WORD), most));
    // Each draw notes by itself which of its vertices it uses.
    const used = set === FETCHED_SET ? 0 : Math.min(size, boundSize);
    this.buffers.push({ buffer, offset, size: used, boundSize, isWritten, set, dynamicIndex });
    return (snapshots) => ({
      buffer: !isWritten && snapshots.has(buffer) ? buffer.snapshot : buffer.gpu,
      offset: buffer.base + offset,
      size: boundSize,
    });
  }

  private addImage(entry: GroupEntry, descriptor: Descriptor, index: number): Source {
    const { isWritten, layout } = entry;
    const view = descriptor.view!;
    const declared = layout.storageTexture?.format;
    const canBeDeclared = declared && spirvFormatOf(view.format);
    const hasOtherFormat =
      canBeDeclared && !entry.isAliased && declared !== view.format && scalarOf(declared) === scalarOf(view.format);
    if (hasOtherFormat) {
      this.addKey(entry, { storageFormat: view.format });
      this.needsOtherShape = true;
    }
    const mismatch = !hasOtherFormat && view.findMismatch(layout);
    // Of several declarations, a shader uses only the one that fits the view.
    if (mismatch && entry.isAliased) return () => placeholderFor(this.shape.device, entry);
    if (mismatch) refuse(this.nameOf(entry), `${named('an image view', view)} ${mismatch}`, 'Bind a view that fits');
    if (entry.needsOneLevel && view.subresources.mipLevelCount > 1)
      unsupported(
        'comparison with a bias, gradients, a border or a level other than 0',
        `${this.nameOf(entry)} needs a view of one level`,
      );
    const isRead = layout.texture && layout.texture.sampleType !== 'depth';
    if (isRead && view.shaderSwizzle) this.addKey(entry, { swizzle: view.shaderSwizzle });
    if (isRead && !view.isFilterable && (entry.hasSeparateSampler || descriptor.sampler?.filter))
      this.addKey(entry, { unfilterable: { format: view.format, levels: view.subresources.mipLevelCount } });
    if (layout.texture && (entry.hasSeparateSampler || descriptor.sampler?.shaderState?.border))
      this.imageKeys[nameOf(entry)] = { bordered: view.bordered };
    // WebGPU must be told of an image that cannot be filtered, and that its sampler does not try.
    if (layout.texture?.sampleType === 'float' && !view.isFilterable) this.unfiltered.push(index);
    this.images.push({ view, isWritten });
    const { viewDimension } = (layout.texture ?? layout.storageTexture)!;
    return (snapshots) => view.forShader(viewDimension!, !layout.texture, !isWritten && snapshots.has(view.image));
  }

  private addSampler(entry: GroupEntry, descriptor: Descriptor, index: number): Source {
    const { layout, nearestFor } = entry;
    const { view } = descriptor;
    const sampler = descriptor.sampler!;
    let type = layout.sampler!.type!;
    if (sampler.filter && type === 'filtering') this.samplerKeys[nameOf(entry)] = { filter: sampler.filter };
    if (sampler.shaderState) this.addKey(entry, { sampler: sampler.shaderState });
    if (type === 'filtering' && view && !view.isFilterable && !sampler.filter) {
      type = 'non-filtering';
      this.unfiltered.push(index);
    }
    if (nearestFor) {
      const { device } = this.shape;
      const problem = `The format ${nearestFor.format} cannot be filtered`;
      if (nearestFor.isFilteredByShader)
        reportMisuse(device, `${problem}, so the shader filters for ${named('a sampler', sampler)}.`);
      else
        reportOnce(
          device,
          'WSI-unfilterable',
          `${problem} in a cube, so ${named('a sampler', sampler)} takes the nearest texel.`,
        );
    }
    return () => sampler.as(type, entry.hasWholeLevels);
  }
}
