/** Moves packed blocks of words to offsets that can be bound. */
import type { Device } from '../../device/device.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { WORD } from '../common/arithmetic.js';
import { kernel, WORKGROUP_SIZE, type EncodeOnGpu } from './kernel.js';

const unpack = kernel(
  `
const SLOT = ${ALIGNMENT / WORD}u;
@group(0) @binding(0) var<storage> blocks: array<u32>;
@group(0) @binding(1) var<storage, read_write> slots: array<u32>;

@compute @workgroup_size(${WORKGROUP_SIZE}) fn unpack(@builtin(global_invocation_id) id: vec3u) {
  let pitch = arrayLength(&blocks) / (arrayLength(&slots) / SLOT);
  if (id.x < arrayLength(&blocks)) { slots[id.x / pitch * SLOT + id.x % pitch] = blocks[id.x]; }
}`,
  'unpack',
);

/** The command that copies `count` blocks of `pitch` bytes from the start of `source`, each to a slot of 256 bytes. */
export function unpackBlocks(
  device: Device,
  source: GPUBuffer,
  target: GPUBuffer,
  count: number,
  pitch: number,
): EncodeOnGpu {
  const blocks = { buffer: source, size: count * pitch };
  return unpack(device, [blocks, { buffer: target, size: count * ALIGNMENT }], blocks.size);
}
