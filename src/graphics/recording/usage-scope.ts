/**
 * Within one usage scope, which is a render pass or a dispatch, WebGPU lets a buffer or an image's subresource be either
 * written or read. Vulkan only asks that the bytes differ. So what is both is read from a snapshot: a copy, made just before.
 */
import { refuse } from '../../base/failure.js';
import { named, unsupported } from '../common/checks.js';
import type { BufferUse, ImageUse } from '../descriptors/group.js';
import { Ranges } from '../memory/ranges.js';
import type { Target } from '../resources/pass-formats.js';
import type { Buffer } from '../resources/buffer.js';
import type { ImageView } from '../resources/image-view.js';
import type { Resource } from '../resources/resource.js';
import { overlap, levelSizeOf } from '../resources/subresources.js';
import type { Encode, Encoder } from './encoder.js';

/** All that one draw or dispatch uses. */
export interface Uses {
  buffers: BufferUse[];
  images: ImageUse[];
  /** The attachments that it writes. */
  targets: Target[];
}

/** An attachment of a pass. One with no `target` is only resolved into. */
export interface Attached {
  view: ImageView;
  target?: Target;
}

/** What a scope must provide, so that WebGPU accepts some uses. */
export interface ScopePlan {
  snapshots: Set<Resource>;
  /** The aspects of the depth and stencil attachment that shaders read, and that the pass must therefore not write. */
  readOnly: Target[];
}

function sharesTexels({ image, subresources }: ImageView, other: ImageView, otherRange = other.subresources): boolean {
  return image.gpu === other.image.gpu && overlap(image.gpu, subresources, otherRange);
}

function planBuffers(buffers: BufferUse[], { snapshots }: ScopePlan): void {
  for (const written of buffers) {
    for (const other of written.isWritten ? buffers : []) {
      if (other === written || other.buffer.gpu !== written.buffer.gpu) continue;
      const [start, otherStart] = [written, other].map(({ buffer, offset }) => buffer.base + offset);
      if (!other.isWritten) snapshots.add(other.buffer);
      else if (otherStart < start + written.size && start < otherStart + other.size)
        unsupported(
          `way to write one range of ${other.buffer.description} through two bindings`,
          'Bind ranges that are apart',
        );
    }
  }
}

function planImages({ images, targets }: Uses, attachments: Attached[], { snapshots, readOnly }: ScopePlan): void {
  for (const use of images) {
    const { view, isWritten } = use;
    const { description } = view.image;
    if (images.some((other) => other !== use && other.isWritten && sharesTexels(view, other.view))) {
      if (isWritten) unsupported(`way to write ${description} through two bindings`, 'Write it through one');
      snapshots.add(view.image);
    }
    for (const { view: attached, target } of attachments) {
      const isDepthOrStencil = typeof target === 'string';
      if (isDepthOrStencil && target !== view.aspect) continue;
      if (!sharesTexels(view, attached, { ...attached.subresources, mipLevelCount: 1, arrayLayerCount: 1 })) continue;
      const isDrawnTo = targets.includes(target!);
      const hasNoOtherTexels = view.subresources.mipLevelCount * view.subresources.arrayLayerCount === 1;
      if (isWritten || (isDrawnTo && hasNoOtherTexels)) {
        const problem = `of ${description}, which the draw also has as an attachment`;
        refuse(`${named('An image view', view)} that a shader uses`, problem, 'Draw to another image');
      }
      if (isDepthOrStencil && !isDrawnTo) readOnly.push(target);
      else snapshots.add(view.image);
    }
  }
}

/** Works out what some uses need of their scope. It refuses those that no scope allows. */
export function planScope(uses: Uses, attachments: Attached[] = []): ScopePlan {
  const plan: ScopePlan = { snapshots: new Set(), readOnly: [] };
  planBuffers(uses.buffers, plan);
  planImages(uses, attachments, plan);
  return plan;
}

/** One of WebGPU's usage scopes, as far as its uses have been added. */
export class UsageScope {
  /** Commands that run just before it, outside any pass. */
  readonly prologue: Encode[] = [(encoder: Encoder): void => this.takeSnapshots(encoder.gpu)];
  /** The resources that shaders have written. */
  readonly written = new Set<object>();
  private readonly read = new Set<object>();
  private readonly copiedRanges = new Map<Buffer, Ranges>();
  private readonly copiedViews = new Set<ImageView>();

  constructor(readonly plan: ScopePlan = { snapshots: new Set(), readOnly: [] }) {}

  /** Whether some more uses, which need `plan`, can join those that it has. */
  admits({ buffers, images, targets }: Uses, plan: ScopePlan): boolean {
    const { snapshots, readOnly } = this.plan;
    const fits = (resource: Resource, { isWritten }: { isWritten: boolean }): boolean =>
      isWritten ? !this.read.has(resource.gpuObject) : snapshots.has(resource) || !this.written.has(resource.gpuObject);
    return (
      [...plan.snapshots].every((resource) => snapshots.has(resource)) &&
      plan.readOnly.every((aspect) => readOnly.includes(aspect)) &&
      !targets.some((target) => readOnly.includes(target)) &&
      buffers.every((use) => fits(use.buffer, use)) &&
      images.every((use) => fits(use.view.image, use))
    );
  }

  add({ buffers, images }: Uses): void {
    const { copiedRanges } = this;
    for (const { buffer, offset, size, isWritten } of buffers) {
      if (!this.note(buffer, isWritten)) continue;
      if (!copiedRanges.has(buffer)) copiedRanges.set(buffer, new Ranges());
      copiedRanges.get(buffer)!.add(offset, Math.min(offset + size, buffer.footprint));
    }
    for (const { view, isWritten } of images) if (this.note(view.image, isWritten)) this.copiedViews.add(view);
  }

  /** Notes a use, and says whether it reads a snapshot. */
  private note(resource: Resource, isWritten: boolean): boolean {
    if (!isWritten && this.plan.snapshots.has(resource)) return true;
    (isWritten ? this.written : this.read).add(resource.gpuObject);
    return false;
  }

  private takeSnapshots(encoder: GPUCommandEncoder): void {
    for (const [{ gpu, snapshot, base, usedSize }, { merged }] of this.copiedRanges) {
      for (const [start, end] of merged) {
        const size = Math.min(end, usedSize) - start;
        if (size > 0) encoder.copyBufferToBuffer(gpu, base + start, snapshot, base + start, size);
      }
    }
    for (const { image, subresources } of this.copiedViews) {
      const { baseMipLevel, mipLevelCount, baseArrayLayer, arrayLayerCount } = subresources;
      for (let mipLevel = baseMipLevel; mipLevel < baseMipLevel + mipLevelCount; mipLevel++) {
        const [width, height, depth] = levelSizeOf(image.gpu, mipLevel);
        const where = { mipLevel, origin: [0, 0, baseArrayLayer] };
        const size = [width, height, image.gpu.dimension === '3d' ? depth : arrayLayerCount];
        encoder.copyTextureToTexture({ ...where, texture: image.gpu }, { ...where, texture: image.snapshot }, size);
      }
    }
  }
}
