/** Draws and dispatches. */
import { refuse, reject } from '../../base/failure.js';
import { MAX_INDIRECT_DRAWS } from '../../physical/limits.js';
import { WORD } from '../arithmetic.js';
import { lengthWithin, unsupported } from '../checks.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import type { Recording } from '../recording/recording.js';
import { StreamOp } from '../recording/command-stream.js';
import type { Buffer } from '../resources/buffer.js';

/** The bytes of each indirect command, which both APIs lay out alike. */
const [DRAW_SIZE, INDEXED_DRAW_SIZE, DISPATCH_SIZE] = [16, 20, 12];

/** Draws. */
export function vkCmdDraw(
  buffer: CommandBuffer,
  count: number,
  instances: number,
  first: number,
  firstInstance: number,
): void {
  const { stream } = buffer.inPass();
  if (!count || !instances || !buffer.draws.prepare(false)) return;
  buffer.draws.vertices.useElements('vertex', first, count);
  buffer.draws.vertices.useElements('instance', firstInstance, instances);
  stream.add(StreamOp.Draw, count, instances, first, firstInstance);
}

/** Draws by indices. */
export function vkCmdDrawIndexed(
  buffer: CommandBuffer,
  count: number,
  instances: number,
  first: number,
  vertexOffset: number,
  firstInstance: number,
): void {
  const { stream } = buffer.inPass();
  if (!count || !instances || !buffer.draws.prepare(true)) return;
  buffer.draws.vertices.useIndices(first, count, vertexOffset);
  buffer.draws.vertices.useElements('instance', firstInstance, instances);
  stream.add(StreamOp.DrawIndexed, count, instances, first, vertexOffset, firstInstance);
}

function useCommands(recording: Recording, source: Buffer, offset: bigint, size: number): GPUBuffer {
  lengthWithin(source.requireUsage('INDIRECT_BUFFER', 'buffer').size, offset, size, 'The indirect commands');
  if (Number(offset) % WORD) refuse('offset', offset, 'Pass a multiple of 4');
  return recording.useBuffer(source, Number(offset), size);
}

function indirect(
  isIndexed: boolean,
): (buffer: CommandBuffer, source: Buffer, offset: bigint, count: number, stride: number) => void {
  const [op, size] = isIndexed ? [StreamOp.DrawIndexedIndirect, INDEXED_DRAW_SIZE] : [StreamOp.DrawIndirect, DRAW_SIZE];
  return (buffer, source, offset, count, stride) => {
    const recording = buffer.inPass();
    if (count > MAX_INDIRECT_DRAWS) refuse('drawCount', count, `Pass at most ${MAX_INDIRECT_DRAWS}`);
    if (count > 1 && stride % WORD) refuse('stride', stride, 'Pass a multiple of 4');
    if (!count || !buffer.draws.prepare(isIndexed)) return;
    const commands = useCommands(recording, source, offset, (count - 1) * stride + size);
    buffer.draws.vertices.useAll(isIndexed);
    for (let index = 0; index < count; index++) recording.stream.add(op, commands, Number(offset) + index * stride);
  };
}

/** Draws as a buffer says. */
export const vkCmdDrawIndirect = indirect(false);

/** Draws by indices as a buffer says. */
export const vkCmdDrawIndexedIndirect = indirect(true);

/** Dispatches. */
export function vkCmdDispatch(buffer: CommandBuffer, x: number, y: number, z: number): void {
  const { stream, device } = buffer.outsidePass();
  const most = device.capabilities.limits.maxComputeWorkgroupsPerDimension;
  if (Math.max(x, y, z) > most) reject('The group count', `${x} × ${y} × ${z}`, `Pass at most ${most} each way`);
  if (!x || !y || !z) return;
  buffer.dispatches.prepare();
  stream.add(StreamOp.Dispatch, x, y, z);
}

/** Dispatches from a base of zero. No pipeline can be created for another. */
export function vkCmdDispatchBase(buffer: CommandBuffer, ...[baseX, baseY, baseZ, x, y, z]: number[]): void {
  if (baseX || baseY || baseZ) unsupported('base for a dispatch', 'Pass the base as a push constant');
  vkCmdDispatch(buffer, x, y, z);
}

/** Dispatches as a buffer says. */
export function vkCmdDispatchIndirect(buffer: CommandBuffer, source: Buffer, offset: bigint): void {
  const recording = buffer.outsidePass();
  const commands = useCommands(recording, source, offset, DISPATCH_SIZE);
  buffer.dispatches.prepare();
  recording.stream.add(StreamOp.DispatchIndirect, commands, Number(offset));
}
