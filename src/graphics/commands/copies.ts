/** The commands that copy, fill and update, in both generations. */
import { refuse, refuseValue } from '../../base/failure.js';
import type * as vk from '../../dispatch/vulkan.js';
import { roundDown, WORD } from '../common/arithmetic.js';
import { lengthWithin } from '../common/checks.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import type { Recording } from '../recording/recording.js';
import type { Buffer } from '../resources/buffer.js';
import { blocksOf } from '../resources/formats.js';
import { copyBytes, fill } from '../meta/buffer-copy.js';
import { moved } from '../meta/image-location.js';
import { copyImage, copyLayer, measure, type Direction } from '../meta/image-copy.js';
import { readBox, useImage } from './regions.js';

/** What Vulkan allows `vkCmdUpdateBuffer`. */
const MAX_UPDATE_SIZE = 65536;

/** Gives WebGPU's buffer, and where the bytes begin in that. */
export function useBytes(
  recording: Recording,
  buffer: Buffer,
  offset: bigint,
  size: bigint | number,
  isWritten: boolean,
): [GPUBuffer, offset: number] {
  const name = isWritten ? 'dstBuffer' : 'srcBuffer';
  buffer.requireUsage(isWritten ? 'TRANSFER_DST' : 'TRANSFER_SRC', name);
  const length = lengthWithin(buffer.size, offset, size, `The range of ${name}`);
  return [recording.useBuffer(buffer, Number(offset), length, isWritten), buffer.base + Number(offset)];
}

/** Copies between buffers. */
export function vkCmdCopyBuffer(
  buffer: CommandBuffer,
  source: Buffer,
  target: Buffer,
  regions: vk.VkBufferCopy[],
): void {
  const recording = buffer.requireOutsidePass();
  for (const { srcOffset, dstOffset, size } of regions) {
    const from = useBytes(recording, source, srcOffset, Number(size), false);
    const to = useBytes(recording, target, dstOffset, Number(size), true);
    copyBytes(recording, ...from, ...to, Number(size));
  }
}

/** Fills a buffer with a word. */
export function vkCmdFillBuffer(
  buffer: CommandBuffer,
  target: Buffer,
  start: bigint,
  range: bigint,
  word: number,
): void {
  const recording = buffer.requireOutsidePass();
  const size = roundDown(lengthWithin(target.size, start, range, 'The range of dstBuffer'), WORD);
  if (Number(start) % WORD) refuseValue('dstOffset', Number(start), 'Pass a multiple of 4');
  const [gpu, offset] = useBytes(recording, target, start, size, true);
  if (word) fill(recording, gpu, offset, Uint32Array.of(word), size / WORD);
  else recording.add((encoder) => encoder.gpu.clearBuffer(gpu, offset, size));
}

/** Writes the data as it is now, each time that the command runs. */
export function vkCmdUpdateBuffer(buffer: CommandBuffer, target: Buffer, offset: bigint, data: Uint8Array): void {
  const recording = buffer.requireOutsidePass();
  if (data.length > MAX_UPDATE_SIZE) refuseValue('dataSize', data.length, `Pass at most ${MAX_UPDATE_SIZE}`);
  const to = useBytes(recording, target, offset, data.length, true);
  const stored = recording.arena.store(data);
  copyBytes(recording, stored.buffer, stored.offset, ...to, data.length);
}

function copyRegions(
  buffer: CommandBuffer,
  direction: Direction,
  bytes: Buffer,
  image: vk.VkImage,
  regions: vk.VkBufferImageCopy[],
): void {
  const recording = buffer.requireOutsidePass();
  const isUpload = direction === 'toImage';
  const { format, sampleCount } = useImage(recording, image, isUpload ? 'dstImage' : 'srcImage', isUpload).gpu;
  if (sampleCount > 1) refuse('The image', 'multisampled', 'Resolve it first');
  for (const { bufferOffset, bufferRowLength, bufferImageHeight, ...region } of regions) {
    const { place, size, aspects } = readBox(image, region.imageSubresource, region.imageOffset, region.imageExtent);
    const [aspect] = aspects;
    const [rowSize, rows] = measure(format, aspect, size);
    const [pitch, rowsPerLayer] = measure(format, aspect, [bufferRowLength || size[0], bufferImageHeight || size[1]]);
    if (aspects.length > 1) refuse('pRegions.imageSubresource', 'of two aspects', 'Give each a region');
    if (pitch < rowSize || rowsPerLayer < rows)
      refuse('bufferRowLength or bufferImageHeight', 'less than imageExtent', 'Pass at least that, or 0');
    const span = ((size[2] - 1) * rowsPerLayer + rows - 1) * pitch + rowSize;
    const [gpu, start] = useBytes(recording, bytes, bufferOffset, span, !isUpload);
    for (let layer = 0; layer < size[2]; layer++) {
      const offset = start + layer * rowsPerLayer * pitch;
      copyLayer(recording, direction, { buffer: gpu, offset, pitch }, moved(place, 0, 0, layer), size, aspect);
    }
  }
}

/** Copies from a buffer to an image. */
export function vkCmdCopyBufferToImage(
  buffer: CommandBuffer,
  source: Buffer,
  target: vk.VkImage,
  _layout: number,
  regions: vk.VkBufferImageCopy[],
): void {
  copyRegions(buffer, 'toImage', source, target, regions);
}

/** Copies from an image to a buffer. */
export function vkCmdCopyImageToBuffer(
  buffer: CommandBuffer,
  source: vk.VkImage,
  _layout: number,
  target: Buffer,
  regions: vk.VkBufferImageCopy[],
): void {
  copyRegions(buffer, 'toBuffer', target, source, regions);
}

/** Copies between images. */
export function vkCmdCopyImage2(
  buffer: CommandBuffer,
  { srcImage, dstImage, pRegions }: { srcImage: vk.VkImage; dstImage: vk.VkImage; pRegions: vk.VkImageCopy[] },
): void {
  const recording = buffer.requireOutsidePass();
  const source = useImage(recording, srcImage, 'srcImage', false);
  const target = useImage(recording, dstImage, 'dstImage', true);
  const from = blocksOf(source.gpu.format);
  const to = blocksOf(target.gpu.format);
  if (from.bytes !== to.bytes || source.gpu.sampleCount !== target.gpu.sampleCount)
    refuse('dstImage', 'not like srcImage in the size of a texel, or in samples', 'Blit or resolve instead');
  for (const { srcSubresource, srcOffset, dstSubresource, dstOffset, extent } of pRegions) {
    const { place, size, aspects } = readBox(source, srcSubresource, srcOffset, extent);
    const [width, height] = [0, 1].map((axis) => Math.ceil(size[axis] / from.block[axis]) * to.block[axis]);
    const into = readBox(target, dstSubresource, dstOffset, { width, height, depth: size[2] });
    if (into.size[2] !== size[2] || into.aspects.join() !== aspects.join())
      refuse('pRegions', 'of other layers or aspects in each image', 'Pass as many layers, and the same aspects');
    copyImage(recording, place, into.place, size, aspects);
  }
}

/** The form of `vkCmdCopyImage2` in Vulkan 1.0. */
export function vkCmdCopyImage(
  buffer: CommandBuffer,
  srcImage: vk.VkImage,
  _from: number,
  dstImage: vk.VkImage,
  _to: number,
  pRegions: vk.VkImageCopy[],
): void {
  vkCmdCopyImage2(buffer, { srcImage, dstImage, pRegions });
}

/** As {@link vkCmdCopyBuffer}. */
export function vkCmdCopyBuffer2(buffer: CommandBuffer, info: vk.VkCopyBufferInfo2): void {
  vkCmdCopyBuffer(buffer, info.srcBuffer, info.dstBuffer, info.pRegions);
}

/** As {@link vkCmdCopyBufferToImage}. */
export function vkCmdCopyBufferToImage2(buffer: CommandBuffer, info: vk.VkCopyBufferToImageInfo2): void {
  copyRegions(buffer, 'toImage', info.srcBuffer, info.dstImage, info.pRegions);
}

/** As {@link vkCmdCopyImageToBuffer}. */
export function vkCmdCopyImageToBuffer2(buffer: CommandBuffer, info: vk.VkCopyImageToBufferInfo2): void {
  copyRegions(buffer, 'toBuffer', info.dstBuffer, info.srcImage, info.pRegions);
}
