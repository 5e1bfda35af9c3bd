/** Blits and resolves, in both generations. */
import { refuse } from '../../base/failure.js';
import { IMAGE_FORMATS, imageFeatures } from '../../physical/format-table.js';
import * as vk from '../../dispatch/vulkan.js';
import { lookUp, unsupported } from '../common/checks.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import { aspectsOf, scalarOf } from '../resources/formats.js';
import { FILTERS } from '../resources/sampler.js';
import type { Image } from '../resources/image.js';
import type { Size } from '../resources/subresources.js';
import { blit } from '../meta/blit.js';
import { moved } from '../meta/image-location.js';
import { readBox, useImage, type Box } from './regions.js';

/** What the info of either generation has. */
interface Transfer<Region> {
  srcImage: vk.VkImage;
  dstImage: vk.VkImage;
  pRegions: Region[];
}

const AXES = ['x', 'y', 'z'] as const;

/** Refuses formats that a blit cannot convert between. */
function checkFormats({ gpu: source }: Image, { gpu: target, device }: Image): void {
  const [format] = [...IMAGE_FORMATS].find(([, { texture }]) => texture === target.format)!;
  if (!(imageFeatures(device.capabilities, format) & vk.VK_FORMAT_FEATURE_BLIT_DST_BIT))
    unsupported(`blit to ${target.format}`, 'Ask for VK_FORMAT_FEATURE_BLIT_DST_BIT first');
  const kindOf = (each: GPUTextureFormat): string => aspectsOf(each).join() + scalarOf(each);
  if (kindOf(source.format) !== kindOf(target.format))
    refuse('dstImage', `of ${target.format}, and srcImage of ${source.format}`, 'Pass formats of one kind');
}

/** The box between two corners, which may be in either order. An empty one is undefined. */
function boxBetween(image: Image, layers: vk.VkImageSubresourceLayers, [one, other]: vk.VkOffset3D[]): Box | undefined {
  const [x, y, z] = AXES.map((axis) => Math.min(one[axis], other[axis]));
  const [width, height, depth] = AXES.map((axis) => Math.abs(one[axis] - other[axis]));
  return width && height && depth ? readBox(image, layers, { x, y, z }, { width, height, depth }) : undefined;
}

/** Scales, mirrors and converts. */
export function vkCmdBlitImage2(buffer: CommandBuffer, info: Transfer<vk.VkImageBlit> & { filter: number }): void {
  const recording = buffer.requireOutsidePass();
  const source = useImage(recording, info.srcImage, 'srcImage', false);
  const target = useImage(recording, info.dstImage, 'dstImage', true);
  if (source.gpu.sampleCount + target.gpu.sampleCount > 2) refuse('An image', 'multisampled', 'Resolve it first');
  checkFormats(source, target);
  const filter = lookUp(FILTERS, info.filter, 'filter');
  const conversion = source.lacksAlpha ? 'vec4f(texel.rgb, 1)' : undefined;
  for (const { srcSubresource, srcOffsets, dstSubresource, dstOffsets } of info.pRegions) {
    const from = boxBetween(source, srcSubresource, srcOffsets);
    const to = boxBetween(target, dstSubresource, dstOffsets);
    if (!from || !to) continue;
    const scale = AXES.map(
      (axis) => (srcOffsets[1][axis] - srcOffsets[0][axis]) / (dstOffsets[1][axis] - dstOffsets[0][axis]),
    );
    const [u, v, w] = from.place.origin.map((start, axis) => (scale[axis] < 0 ? start + from.size[axis] : start));
    const sampling = from.aspects[0] === 'color' && scalarOf(source.gpu.format) === 'float' ? filter : 'nearest';
    for (let layer = 0; layer < to.size[2]; layer++) {
      const nearest = from.place.origin[2] + Math.min(layer, from.size[2] - 1);
      const origin: Size = [u, v, source.gpu.dimension === '3d' ? w + (layer + 0.5) * scale[2] : nearest];
      const places = { source: { ...from.place, origin }, target: moved(to.place, 0, 0, layer) };
      for (const aspect of from.aspects)
        blit(recording, { ...places, size: to.size, aspect, sampling, conversion, scale: [scale[0], scale[1]] });
    }
  }
}

/** The form of `vkCmdBlitImage2` in Vulkan 1.0. */
export function vkCmdBlitImage(
  buffer: CommandBuffer,
  srcImage: vk.VkImage,
  _from: number,
  dstImage: vk.VkImage,
  _to: number,
  pRegions: vk.VkImageBlit[],
  filter: number,
): void {
  vkCmdBlitImage2(buffer, { srcImage, dstImage, pRegions, filter });
}

/** Takes the mean of each texel's samples. */
export function vkCmdResolveImage2(buffer: CommandBuffer, info: Transfer<vk.VkImageResolve>): void {
  const recording = buffer.requireOutsidePass();
  const source = useImage(recording, info.srcImage, 'srcImage', false);
  const target = useImage(recording, info.dstImage, 'dstImage', true);
  if (source.gpu.sampleCount === 1 || target.gpu.sampleCount > 1 || source.gpu.format !== target.gpu.format)
    refuse('srcImage', 'not dstImage with more samples', 'Pass images of one format, with 4 samples and with 1');
  for (const { srcSubresource, srcOffset, dstSubresource, dstOffset, extent } of info.pRegions) {
    const from = readBox(source, srcSubresource, srcOffset, extent);
    const to = readBox(target, dstSubresource, dstOffset, extent);
    if (from.aspects[0] !== 'color') refuse('srcImage', 'not a colour image', 'Resolve it in a render pass');
    blit(recording, { source: from.place, target: to.place, size: to.size, aspect: 'color', sampling: 'mean' });
  }
}

/** The form of `vkCmdResolveImage2` in Vulkan 1.0. */
export function vkCmdResolveImage(
  buffer: CommandBuffer,
  srcImage: vk.VkImage,
  _from: number,
  dstImage: vk.VkImage,
  _to: number,
  pRegions: vk.VkImageResolve[],
): void {
  vkCmdResolveImage2(buffer, { srcImage, dstImage, pRegions });
}
