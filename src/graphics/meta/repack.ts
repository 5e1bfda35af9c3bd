/**
 * Changes the pitch of rows with copies alone. WebGPU wants a multiple of 256 bytes from one row to the next. Whatever the
 * pitch, every so many rows lie that far apart, so each such series is copied into a texture and out again.
 */
import { ALIGNMENT } from '../../physical/limits.js';
import { scratchTexture } from '../kernels/scratch.js';
import type { Recording } from '../recording/recording.js';
import type { Rows } from './buffer-copy.js';

/** By the bytes of a texel. */
const FORMATS: Record<number, GPUTextureFormat> = {
  1: 'r8uint',
  2: 'r16uint',
  4: 'r32uint',
  8: 'rg32uint',
  16: 'rgba32uint',
};

/** How many rows make a multiple of 256 bytes. */
function periodOf(pitch: number): number {
  return ALIGNMENT / Math.min(pitch & -pitch, ALIGNMENT);
}

/** How many copies it takes to repack rows of this pitch. */
export function copiesToRepack(pitch: number): number {
  return 2 * periodOf(pitch);
}

/** Copies rows between two buffers. Offsets, pitches and `rowSize` are multiples of `texelSize`. */
export function repackRows(
  recording: Recording,
  source: Rows,
  target: Rows,
  rowSize: number,
  rows: number,
  texelSize: number,
): void {
  const period = Math.max(periodOf(source.pitch), periodOf(target.pitch));
  const width = rowSize / texelSize;
  const texture = scratchTexture(recording.device, 'rows', FORMATS[texelSize], [width, Math.ceil(rows / period)]);
  recording.add(({ gpu }) => {
    for (let first = 0; first < Math.min(period, rows); first++) {
      const [from, to] = [source, target].map(({ buffer, offset, pitch }) => ({
        buffer,
        offset: offset + first * pitch,
        bytesPerRow: period * pitch,
      }));
      const size = [width, Math.ceil((rows - first) / period)];
      gpu.copyBufferToTexture(from, { texture }, size);
      gpu.copyTextureToBuffer({ texture }, to, size);
    }
  });
}
