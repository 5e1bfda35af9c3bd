/** Some mip levels and layers of an image. */
export interface Subresources {
  baseMipLevel: number;
  mipLevelCount: number;
  baseArrayLayer: number;
  arrayLayerCount: number;
}

/** A width, a height, and a depth or a number of layers. */
export type Size = [number, number, number];

/** The size of a mip level. */
export function levelSizeOf({ width, height, depthOrArrayLayers: depth, dimension }: GPUTexture, level: number): Size {
  const halve = (side: number): number => Math.max(side >> level, 1);
  return [halve(width), halve(height), dimension === '3d' ? halve(depth) : depth];
}

/** Whether two ranges of a texture have a subresource in common. All slices of a 3D level are one subresource. */
export function overlap({ dimension }: GPUTexture, one: Subresources, other: Subresources): boolean {
  const meet = (base: 'baseMipLevel' | 'baseArrayLayer', count: 'mipLevelCount' | 'arrayLayerCount'): boolean =>
    one[base] < other[base] + other[count] && other[base] < one[base] + one[count];
  return meet('baseMipLevel', 'mipLevelCount') && (dimension === '3d' || meet('baseArrayLayer', 'arrayLayerCount'));
}
