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
export function sizeOf({ width, height, depthOrArrayLayers: depth, dimension }: GPUTexture, level: number): Size {
  const halve = (side: number): number => Math.max(side >> level, 1);
  return [halve(width), halve(height), dimension === '3d' ? halve(depth) : depth];
}
