/** An inline uniform block is a small uniform buffer that belongs to its set. Its elements and counts are bytes. */
import { refuse } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import { WORD } from '../common/arithmetic.js';
import { Buffer } from '../resources/buffer.js';
import type { DescriptorSet } from './sets.js';

/** Some bytes of one block. */
interface Piece {
  index: number;
  start: number;
  size: number;
}

/** The bytes of each block's buffer, for copies between sets. */
const contents = new WeakMap<Buffer, Uint8Array<ArrayBuffer>>();

/** The blocks that a range of bytes lies in. It may go on into the next binding. */
function piecesOf({ layout }: DescriptorSet, binding: number, offset: number, count: number): Piece[] {
  const what = `${count} bytes from ${offset} of binding ${binding}`;
  if ((offset | count) % WORD) refuse('The inline data', what, 'Pass multiples of 4');
  const pieces: Piece[] = [];
  for (let index = layout.find(binding, 0), start = offset, left = count; left > 0; index++) {
    const total =
      layout.slots[index]?.inlineSize ??
      refuse('The inline data', what, "Stay within the layout's inline uniform blocks");
    const size = Math.max(Math.min(left, total - start), 0);
    if (size) pieces.push({ index, start, size });
    start = Math.max(start - total, 0);
    left -= size;
  }
  return pieces;
}

function bufferOf(set: DescriptorSet, index: number): Buffer {
  if (!set.descriptors[index].buffer) {
    const size = set.layout.slots[index].inlineSize!;
    const buffer = Buffer.ofDriver(set.device, 'inline uniform block', size, vk.VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    contents.set(buffer, new Uint8Array(size));
    set.owned.push(buffer);
    set.write(index, { buffer, offset: 0, size });
  }
  return set.descriptors[index].buffer!;
}

/** Checks a write of `count` bytes. The result makes it. */
export function planInlineWrite(
  set: DescriptorSet,
  binding: number,
  offset: number,
  count: number,
): (bytes: Uint8Array) => void {
  const pieces = piecesOf(set, binding, offset, count);
  return (bytes) => {
    let at = 0;
    for (const { index, start, size } of pieces) {
      const buffer = bufferOf(set, index);
      contents.get(buffer)!.set(bytes.subarray(at, (at += size)), start);
      set.device.gpu.queue.writeBuffer(buffer.gpu, start, contents.get(buffer)!, start, size);
    }
  };
}

/** Checks a read of `count` bytes. The result makes it. */
export function planInlineRead(set: DescriptorSet, binding: number, offset: number, count: number): () => Uint8Array {
  const pieces = piecesOf(set, binding, offset, count);
  const bytesOf = ({ index, start, size }: Piece): number[] => [
    ...contents.get(bufferOf(set, index))!.subarray(start, start + size),
  ];
  return () => Uint8Array.from(pieces.flatMap(bytesOf));
}
