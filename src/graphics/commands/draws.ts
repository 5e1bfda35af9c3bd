/** Draws and dispatches. */
import { refuse, refuseValue } from '../../base/failure.js';
import { MAX_INDIRECT_DRAWS } from '../../physical/limits.js';
import { WORD } from '../common/arithmetic.js';
import { assembledCount } from '../spirv/vertex-counts.js';
import { assembleCommands, ASSEMBLED_COMMAND_SIZE } from '../meta/indirect.js';
import { lengthWithin, unsupported } from '../common/checks.js';
import type { BufferUse } from '../descriptors/group.js';
import { expectFeature } from '../common/messages.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import { StreamOp } from '../recording/command-stream.js';
import { copyDrawWords } from '../recording/draw-words.js';
import type { Buffer } from '../resources/buffer.js';

/** The bytes of each indirect command, which both APIs lay out alike. */
const DRAW_SIZE = 16;
const INDEXED_DRAW_SIZE = 20;
const DISPATCH_SIZE = 12;

/** Draws. */
export function vkCmdDraw(
  buffer: CommandBuffer,
  count: number,
  instances: number,
  first: number,
  firstInstance: number,
): void {
  const { stream } = buffer.requireInPass();
  const { draws } = buffer;
  if (!count || !instances) return;
  if (draws.needsWords) draws.describe(first, firstInstance);
  if (!draws.prepare()) return;
  const { vertices, assembly } = draws;
  vertices.reach(first + count, firstInstance + instances);
  if (vertices.hasLarge) {
    vertices.useElements('vertex', first, count);
    vertices.useElements('instance', firstInstance, instances);
  }
  if (assembly) stream.addWork(StreamOp.Draw, assembledCount(assembly, count), instances, 0, firstInstance, 0);
  else stream.addWork(StreamOp.Draw, count, instances, first, firstInstance, 0);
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
  const { stream } = buffer.requireInPass();
  const { draws } = buffer;
  if (!count || !instances) return;
  if (draws.needsWords) draws.describe(vertexOffset, firstInstance, first);
  if (!draws.prepare(vertexOffset)) return;
  const { vertices, assembly } = draws;
  // WebGPU itself keeps the vertices that indices name within their buffers.
  vertices.reach(1, firstInstance + instances);
  vertices.useIndices(first, count, vertexOffset);
  if (vertices.hasLarge) vertices.useElements('instance', firstInstance, instances);
  if (assembly) stream.addWork(StreamOp.Draw, assembledCount(assembly, count), instances, 0, firstInstance, 0);
  else stream.addWork(StreamOp.DrawIndexed, count, instances, first, vertexOffset >>> 0, firstInstance);
}

function readCommands(source: Buffer, offset: bigint, size: number): BufferUse {
  lengthWithin(source.requireUsage('INDIRECT_BUFFER', 'buffer').size, offset, size, 'The indirect commands');
  if (Number(offset) % WORD) refuseValue('offset', offset, 'Pass a multiple of 4');
  return { buffer: source, offset: Number(offset), size, isWritten: false };
}

function indirect(
  isIndexed: boolean,
): (buffer: CommandBuffer, source: Buffer, offset: bigint, count: number, stride: number) => void {
  const [op, size] = isIndexed ? [StreamOp.DrawIndexedIndirect, INDEXED_DRAW_SIZE] : [StreamOp.DrawIndirect, DRAW_SIZE];
  return (buffer, source, offset, count, stride) => {
    const recording = buffer.requireInPass();
    if (count > MAX_INDIRECT_DRAWS) refuseValue('drawCount', count, `Pass at most ${MAX_INDIRECT_DRAWS}`);
    if (count > 1 && stride % WORD) refuseValue('stride', stride, 'Pass a multiple of 4');
    if (count > 1) expectFeature(recording.device, 'multiDrawIndirect', 'An indirect draw has a count above 1');
    if (!count) return;
    const commands = readCommands(source, offset, (count - 1) * stride + size);
    const { draws } = buffer;
    const { needsWords, bindPoint, vertices, assembly } = draws;
    let assembled: GPUBuffer | undefined;
    // A shader that is told about its draw needs push constants for each.
    for (let index = 0; index < (needsWords ? count : 1); index++) {
      if (needsWords) {
        draws.describe(0, 0, isIndexed ? 0 : undefined, index);
        bindPoint.constants.isDirty = true;
      }
      if (!draws.prepare(isIndexed ? 0 : undefined, commands)) return;
      vertices.reach(1, 1);
      vertices.useAll(isIndexed);
      const gpu = recording.useBuffer(source, commands.offset, commands.size);
      const start = source.base + commands.offset + index * stride;
      if (needsWords) copyDrawWords(recording, bindPoint, isIndexed, source.gpu, start);
      if (assembly) {
        assembled ??= assembleCommands(recording, assembly, {
          size: commands.size,
          buffer: source.gpu,
          offset: start,
          count,
          stride,
          isIndexed,
        });
        recording.stream.add(StreamOp.DrawIndirect, assembled, index * ASSEMBLED_COMMAND_SIZE, 1);
      } else recording.stream.add(op, gpu, start, needsWords ? 1 : count, stride);
    }
  };
}

/** Draws as a buffer says. */
export const vkCmdDrawIndirect = indirect(false);

/** Draws by indices as a buffer says. */
export const vkCmdDrawIndexedIndirect = indirect(true);

/** Dispatches. */
export function vkCmdDispatch(buffer: CommandBuffer, x: number, y: number, z: number): void {
  const { stream, device } = buffer.requireOutsidePass();
  const most = device.capabilities.limits.maxComputeWorkgroupsPerDimension;
  if (Math.max(x, y, z) > most) refuse('The group count', `${x} × ${y} × ${z}`, `Pass at most ${most} each way`);
  if (x && y && z) buffer.dispatches.dispatch(() => stream.addWork(StreamOp.Dispatch, x, y, z, 0, 0));
}

/** Dispatches from a base of zero. No pipeline can be created for another. */
export function vkCmdDispatchBase(buffer: CommandBuffer, ...[baseX, baseY, baseZ, x, y, z]: number[]): void {
  if (baseX || baseY || baseZ) unsupported('base for a dispatch', 'Pass the base as a push constant');
  vkCmdDispatch(buffer, x, y, z);
}

/** Dispatches as a buffer says. */
export function vkCmdDispatchIndirect(buffer: CommandBuffer, source: Buffer, start: bigint): void {
  const recording = buffer.requireOutsidePass();
  const commands = readCommands(source, start, DISPATCH_SIZE);
  const { offset, size } = commands;
  const add = (): void =>
    recording.stream.add(StreamOp.DispatchIndirect, recording.useBuffer(source, offset, size), source.base + offset);
  buffer.dispatches.dispatch(add, commands);
}
