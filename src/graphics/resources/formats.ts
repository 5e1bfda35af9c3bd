/** What graphics needs to know of WebGPU's texture formats. */
import { IMAGE_FORMATS, withoutSrgb, type ImageFormat } from '../../physical/format-table.js';
import * as vk from '../../dispatch/vulkan.js';

/** One aspect of an image. */
export type Aspect = 'color' | 'depth' | 'stencil';

const ASPECT_BITS: Record<Aspect, number> = {
  color: vk.VK_IMAGE_ASPECT_COLOR_BIT,
  depth: vk.VK_IMAGE_ASPECT_DEPTH_BIT,
  stencil: vk.VK_IMAGE_ASPECT_STENCIL_BIT,
};

const BY_TEXTURE = new Map([...IMAGE_FORMATS.values()].map((format) => [format.texture, format]));

/** WebGPU's name for each aspect. */
export const GPU_ASPECTS: Record<Aspect, GPUTextureAspect> = {
  color: 'all',
  depth: 'depth-only',
  stencil: 'stencil-only',
};

/** The size of a format's texels or blocks. */
export function blocksOf(format: GPUTextureFormat): Pick<ImageFormat, 'bytes' | 'block'> {
  return BY_TEXTURE.get(format)!;
}

/** The aspects of a format, or those of them that are in a mask. */
export function aspectsOf(format: GPUTextureFormat, mask = ~0): Aspect[] {
  const planes = (['depth', 'stencil'] as const).filter((aspect) => format.includes(aspect));
  return (planes.length ? planes : (['color'] as const)).filter((aspect) => mask & ASPECT_BITS[aspect]);
}

/** What a shader reads from a colour format, and writes to it. */
export function scalarOf(format: GPUTextureFormat): 'float' | 'sint' | 'uint' {
  return (format.match(/[su]int$/)?.[0] as 'sint' | 'uint' | undefined) ?? 'float';
}

/** Whether two formats differ in sRGB encoding at most, as WebGPU asks of views and copies. */
export function areCompatible(one: GPUTextureFormat, other: GPUTextureFormat): boolean {
  return withoutSrgb(one) === withoutSrgb(other);
}

/** The formats that differ from this one in sRGB encoding at most. */
export function compatibleFormats(format: GPUTextureFormat): GPUTextureFormat[] {
  return [...BY_TEXTURE.keys()].filter((other) => areCompatible(format, other));
}

/** Whether a format has the channel `g`, `b` or `a`. Depth and stencil are read as red. */
export function hasChannel(format: GPUTextureFormat, letter: string): boolean {
  if (format.startsWith('astc')) return true;
  const channels = format.replace(/^(bc\w+|etc2|eac)-/, '').match(/^[rgba\d]*/)![0];
  return channels.includes(letter);
}
