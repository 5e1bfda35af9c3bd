import { aspectsOf, type Aspect } from '../resources/formats.js';
import { levelSizeOf, type Size } from '../resources/subresources.js';

/** A texel of a mip level, in the form that WebGPU's copies take. Its third coordinate is a layer or a slice. */
export interface ImageLocation {
  texture: GPUTexture;
  mipLevel: number;
  origin: Size;
  /** The format to view it in, if that differs from the texture's in sRGB encoding. */
  format?: GPUTextureFormat;
}

/** The first texel of a texture. */
export function cornerOf(texture: GPUTexture): ImageLocation {
  return { texture, mipLevel: 0, origin: [0, 0, 0] };
}

/** The same subresource, at an offset. */
export function moved(place: ImageLocation, x: number, y: number, z: number): ImageLocation {
  const [left, top, front] = place.origin;
  return { ...place, origin: [left + x, top + y, front + z] };
}

/** Whether a rectangle from a location covers its whole layer. */
export function isWhole({ texture, mipLevel }: ImageLocation, [width, height]: number[]): boolean {
  const size = levelSizeOf(texture, mipLevel);
  return width >= size[0] && height >= size[1];
}

/** Whether two boxes of some depth have a subresource in common, which WebGPU does not let one command read and write. */
export function shareSubresource(one: ImageLocation, other: ImageLocation, depth: number): boolean {
  if (one.texture !== other.texture || one.mipLevel !== other.mipLevel) return false;
  return one.texture.dimension === '3d' || Math.abs(one.origin[2] - other.origin[2]) < depth;
}

/** A view of the layer of a location, or all the slices of a 3D level. */
export function viewOf(
  { texture, mipLevel, origin, format }: ImageLocation,
  usage: number,
  aspect?: GPUTextureAspect,
): GPUTextureView {
  const { dimension } = texture;
  const baseArrayLayer = dimension === '2d' ? origin[2] : 0;
  return texture.createView({
    dimension,
    format,
    aspect,
    usage,
    baseMipLevel: mipLevel,
    mipLevelCount: 1,
    baseArrayLayer,
  });
}

/** What a pass does with one aspect of an attachment. With no `clear`, it is loaded. */
export interface Operations {
  clear?: number[];
  isDiscarded?: boolean;
  isReadOnly?: boolean;
}

/** A location as a colour attachment. */
export function colorAttachment(
  place: ImageLocation,
  view: GPUTextureView,
  { clear, isDiscarded }: Operations = {},
): GPURenderPassColorAttachment {
  const depthSlice = place.texture.dimension === '3d' ? place.origin[2] : undefined;
  return {
    view,
    depthSlice,
    clearValue: clear,
    loadOp: clear ? 'clear' : 'load',
    storeOp: isDiscarded ? 'discard' : 'store',
  };
}

/** A view as the depth and stencil attachment. WebGPU takes operations only for the aspects that its format has. */
export function depthStencilAttachment(
  format: GPUTextureFormat,
  view: GPUTextureView,
  operations: Partial<Record<Aspect, Operations>> = {},
): GPURenderPassDepthStencilAttachment {
  const members = aspectsOf(format).flatMap((aspect): [string, unknown][] => {
    const { clear, isDiscarded, isReadOnly } = operations[aspect] ?? {};
    if (isReadOnly) return [[`${aspect}ReadOnly`, true]];
    return [
      [`${aspect}ClearValue`, clear?.[0]],
      [`${aspect}LoadOp`, clear ? 'clear' : 'load'],
      [`${aspect}StoreOp`, isDiscarded ? 'discard' : 'store'],
    ];
  });
  return { view, ...Object.fromEntries(members) };
}
