/** Copies that have an image at one end or both. Each is one of WebGPU's where that allows it. */
import { ALIGNMENT } from '../../physical/limits.js';
import { roundUp } from '../common/arithmetic.js';
import { scratchBuffer, scratchTexture } from '../kernels/scratch.js';
import type { Recording } from '../recording/recording.js';
import { areCompatible, aspectsOf, blocksOf, type Aspect } from '../resources/formats.js';
import type { Size } from '../resources/subresources.js';
import { blit } from './blit.js';
import { copyRows, inPieces, skipRows, type Rows } from './buffer-copy.js';
import { cornerOf, isWhole, moved, shareSubresource, type ImageLocation } from './image-location.js';
import { reinterpretation } from './reinterpret.js';
import { copiesToRepack, repackRows } from './repack.js';

/** The way that a copy goes. */
export type Direction = 'toImage' | 'toBuffer';

/** Depth and stencil are copied through a colour format with the bits that a buffer has, by these conversions. */
type Staging = { format: GPUTextureFormat } & Partial<Record<Direction, string>>;

const STENCIL: Staging = { format: 'r8uint' };
const DEPTHS: Record<string, Staging> = {
  16: { format: 'r16uint', toBuffer: 'round(texel * 0xffff)', toImage: 'vec4f(texel) / 0xffff' },
  24: { format: 'r32uint', toBuffer: 'round(texel * 0xffffff)', toImage: 'vec4f(texel & vec4u(0xffffff)) / 0xffffff' },
  32: { format: 'r32float' },
};

function stagingOf(format: GPUTextureFormat, aspect: Aspect): Staging | undefined {
  return aspect === 'color' ? undefined : aspect === 'stencil' ? STENCIL : DEPTHS[format.match(/\d+/)![0]];
}

/** The bytes of each row and the number of rows that a rectangle of one aspect takes in a buffer. */
export function measure(
  format: GPUTextureFormat,
  aspect: Aspect,
  [width, height]: number[],
): [rowSize: number, rows: number] {
  const { bytes, block } = blocksOf(stagingOf(format, aspect)?.format ?? format);
  return [Math.ceil(width / block[0]) * bytes, Math.ceil(height / block[1])];
}

function copyColors(
  recording: Recording,
  direction: Direction,
  rows: Rows,
  place: ImageLocation,
  size: number[],
): void {
  const { format } = place.texture;
  const { block, bytes } = blocksOf(format);
  const [rowSize, count] = measure(format, 'color', size);
  const copy = ({ buffer, offset, pitch }: Rows, first: number, height: number): void => {
    const layout = { buffer, offset, bytesPerRow: height > 1 ? pitch : undefined };
    const image = moved(place, 0, first * block[1], 0);
    const extent = [roundUp(size[0], block[0]), height * block[1]];
    recording.add(({ gpu }) =>
      direction === 'toImage'
        ? gpu.copyBufferToTexture(layout, image, extent)
        : gpu.copyTextureToBuffer(image, layout, extent),
    );
  };
  const isAligned = count === 1 || (rows.pitch > 0 && rows.pitch % ALIGNMENT === 0);
  if (isAligned && rows.offset % bytes === 0) return copy(rows, 0, count);

  const isInTexels = rows.pitch > 0 && rows.offset % bytes === 0 && rows.pitch % bytes === 0;
  if (isInTexels && count <= copiesToRepack(rows.pitch)) {
    for (let row = 0; row < count; row++) copy(skipRows(rows, row), row, 1);
    return;
  }
  const pitch = roundUp(rowSize, ALIGNMENT);
  const repack = (from: Rows, to: Rows, height: number): void =>
    isInTexels
      ? repackRows(recording, from, to, rowSize, height, bytes)
      : copyRows(recording, from, to, rowSize, height);
  inPieces(count, pitch, (first, height) => {
    const scratch = { buffer: scratchBuffer(recording.device, 'rows', pitch * height), offset: 0, pitch };
    if (direction === 'toImage') repack(skipRows(rows, first), scratch, height);
    copy(scratch, first, height);
    if (direction === 'toBuffer') repack(scratch, skipRows(rows, first), height);
  });
}

/** Copies a rectangle of one layer or slice from a buffer, or to it. */
export function copyLayer(
  recording: Recording,
  direction: Direction,
  rows: Rows,
  place: ImageLocation,
  size: number[],
  aspect: Aspect,
): void {
  const staging = stagingOf(place.texture.format, aspect);
  if (!staging) return copyColors(recording, direction, rows, place, size);
  const scratch = cornerOf(scratchTexture(recording.device, 'staging', staging.format, size));
  const operation = { size, aspect, sampling: 'nearest', conversion: staging[direction] } as const;
  if (direction === 'toBuffer') blit(recording, { ...operation, source: place, target: scratch });
  copyColors(recording, direction, rows, scratch, size);
  if (direction === 'toImage') blit(recording, { ...operation, source: scratch, target: place });
}

/** Copies a box between two images whose texels or blocks are of one size. `size` is in the source's texels. */
export function copyImage(
  recording: Recording,
  source: ImageLocation,
  target: ImageLocation,
  size: Size,
  aspects: Aspect[],
): void {
  const from = source.texture;
  const to = target.texture;
  const { block } = blocksOf(from.format);
  const { block: targetBlock } = blocksOf(to.format);
  const blocks = [0, 1].map((axis) => Math.ceil(size[axis] / block[axis]));
  const isOnlyWhole = aspects[0] !== 'color' || from.sampleCount > 1;
  const isAll = isWhole(source, size) && isWhole(target, size) && aspects.length === aspectsOf(from.format).length;
  // A swapchain's image may be only for rendering.
  const isDrawn = !(to.usage & GPUTextureUsage.COPY_DST);
  // Firefox copies wrongly from several layers to slices.
  const isAlike = areCompatible(from.format, to.format) && from.dimension === to.dimension;
  const isDirect = isAlike && !shareSubresource(source, target, size[2]) && !isDrawn;
  if (isDirect && (isAll || !isOnlyWhole)) {
    const extent = [blocks[0] * block[0], blocks[1] * block[1], size[2]];
    return recording.add(({ gpu }) => gpu.copyTextureToTexture(source, target, extent));
  }

  for (let layer = 0; layer < size[2]; layer++) {
    const one = moved(source, 0, 0, layer);
    const other = moved(target, 0, 0, layer);
    const [sourceFormat, targetFormat] = [one, other].map(({ format, texture }) => format ?? texture.format);
    if (isDrawn && sourceFormat !== targetFormat) {
      const extent = [blocks[0], blocks[1], 1] as Size;
      const scratch = cornerOf(scratchTexture(recording.device, 'copy', targetFormat, extent));
      copyImage(recording, one, scratch, [size[0], size[1], 1], aspects);
      copyImage(recording, scratch, other, extent, aspects);
      continue;
    }
    if (isOnlyWhole || isDrawn) {
      const sampling = from.sampleCount > 1 ? 'each' : 'nearest';
      const conversion = aspects[0] === 'color' ? reinterpretation(sourceFormat, targetFormat) : undefined;
      for (const aspect of aspects) blit(recording, { source: one, target: other, size, aspect, sampling, conversion });
      continue;
    }
    const pitch = roundUp(measure(from.format, 'color', size)[0], ALIGNMENT);
    inPieces(blocks[1], pitch, (first, count) => {
      const rows = { buffer: scratchBuffer(recording.device, 'image', pitch * count), offset: 0, pitch };
      const copy = (direction: Direction, place: ImageLocation, [width, height]: number[]): void =>
        copyColors(recording, direction, rows, moved(place, 0, first * height, 0), [blocks[0] * width, count * height]);
      copy('toBuffer', one, block);
      copy('toImage', other, targetBlock);
    });
  }
}
