/**
 * The commands that come once for each draw, with C's arguments. Each reads them as the marshaller would, but makes no
 * objects on the way. What is unusual or wrong is left to the marshaller, which handles it or reports the error.
 */
import { Failure } from '../base/failure.js';
import type { CommandName, Commands } from '../dispatch/commands.js';
import * as vk from '../dispatch/vulkan.js';
import type { PipelineLayout } from '../graphics/descriptors/layouts.js';
import type { DescriptorSet } from '../graphics/descriptors/sets.js';
import type { CommandBuffer } from '../graphics/recording/command-buffer.js';
import type { Buffer } from '../graphics/resources/buffer.js';
import { INDEX_FORMATS } from '../physical/format-table.js';
import { PUSH_CONSTANTS_SIZE } from '../physical/limits.js';
import type { HandleTable } from './marshal/handles.js';
import type { LinearMemory } from './marshal/memory.js';

/** Whether a fast path has carried its command out. It is a number, which WebAssembly takes faster than a boolean. */
export const enum Handled {
  No,
  Yes,
}

/** A command that takes C's arguments as signed words. One of 64 bits is two words, the low one first. */
export type WordCommand = (...words: number[]) => Handled;

type FastPath = (program: { handles: HandleTable; memory: LinearMemory }, commands: Commands) => WordCommand;

/** The words of a handle or a `VkDeviceSize`. */
const LONG = 2;
const NO_OFFSETS: readonly number[] = [];

function recordingBuffer(handles: HandleTable, id: number): CommandBuffer | undefined {
  const buffer = handles.find<CommandBuffer>('VkCommandBuffer', id, 0);
  return buffer?.state === 'recording' ? buffer : undefined;
}

/** A command that is refused has recorded no draw, so the marshaller can try it again and report the error. */
function leaveRefusal(error: unknown): Handled {
  if (error instanceof Failure) return Handled.No;
  throw error;
}

const draw: FastPath =
  ({ handles }, { vkCmdDraw }) =>
  (id, count, instances, first, firstInstance) => {
    const buffer = recordingBuffer(handles, id);
    // A count of 2 ** 31 or more arrives as a negative number.
    if (!buffer || (count | instances | first | firstInstance) < 0) return Handled.No;
    try {
      vkCmdDraw(buffer, count, instances, first, firstInstance);
      return Handled.Yes;
    } catch (error) {
      return leaveRefusal(error);
    }
  };

const drawIndexed: FastPath =
  ({ handles }, { vkCmdDrawIndexed }) =>
  (id, count, instances, first, vertexOffset, firstInstance) => {
    const buffer = recordingBuffer(handles, id);
    if (!buffer || (count | instances | first | firstInstance) < 0) return Handled.No;
    try {
      vkCmdDrawIndexed(buffer, count, instances, first, vertexOffset, firstInstance);
      return Handled.Yes;
    } catch (error) {
      return leaveRefusal(error);
    }
  };

const push: FastPath = (program) => (id, layout, layoutHigh, stages, offset, size, pValues) => {
  const { handles } = program;
  const buffer = recordingBuffer(handles, id);
  const isInRange = (offset | size) >= 0 && !((offset | size) & 3) && offset + size <= PUSH_CONSTANTS_SIZE;
  if (!buffer || !isInRange || !handles.find('VkPipelineLayout', layout, layoutHigh)) return Handled.No;
  const words = program.memory.wordsWith(pValues, size >> 2);
  if (!words) return Handled.No;
  buffer.pushConstants(stages, offset, size, words, pValues >>> 2);
  return Handled.Yes;
};

const bindSets: FastPath = (program) => (id, point, layout, layoutHigh, first, count, pSets, offsetCount, pOffsets) => {
  const { handles } = program;
  const buffer = recordingBuffer(handles, id);
  const bindPoint = buffer && buffer.bindPointOf(point);
  const room = handles.find<PipelineLayout>('VkPipelineLayout', layout, layoutHigh)?.sets.length ?? 0;
  if (!bindPoint || (first | offsetCount) < 0 || count < 1 || first + count > room) return Handled.No;
  const words = program.memory.wordsWith(pSets, count * LONG);
  if (!words || (offsetCount && !program.memory.wordsWith(pOffsets, offsetCount))) return Handled.No;
  // Whatever is wrong with a later set, the buffer becomes invalid, so the earlier ones need not be taken back.
  let taken = 0;
  for (let index = 0, at = pSets >>> 2; index < count; index++, at += 2) {
    const set = handles.find<DescriptorSet>('VkDescriptorSet', words[at], words[at + 1]);
    if (set?.device !== buffer.device) return Handled.No;
    const end = taken + set.layout.dynamicCount;
    if (end > offsetCount) return Handled.No;
    let offsets = NO_OFFSETS;
    if (end > taken) {
      const own: number[] = (offsets = []);
      while (taken < end) own.push(words[(pOffsets >>> 2) + taken++] >>> 0);
    }
    bindPoint.bindSet(first + index, set, offsets);
  }
  return taken === offsetCount ? Handled.Yes : Handled.No;
};

const bindVertices: FastPath = (program) => (id, first, count, pBuffers, pOffsets) => {
  const { handles } = program;
  const buffer = recordingBuffer(handles, id);
  if (!buffer || first < 0 || count < 1 || first + count > buffer.maxVertexBuffers) return Handled.No;
  const words = program.memory.wordsWith(pBuffers, count * LONG);
  if (!words || !program.memory.wordsWith(pOffsets, count * LONG)) return Handled.No;
  for (let index = 0, at = pBuffers >>> 2, offsetAt = pOffsets >>> 2; index < count; index++, at += 2, offsetAt += 2) {
    const source = handles.find<Buffer>('VkBuffer', words[at], words[at + 1]);
    if (words[offsetAt + 1] || !source?.canBind(vk.VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, words[offsetAt]))
      return Handled.No;
    buffer.draws.bindVertices(first + index, source, words[offsetAt]);
  }
  return Handled.Yes;
};

const bindIndices: FastPath =
  ({ handles }) =>
  (id, indices, indicesHigh, offset, offsetHigh, type) => {
    const buffer = recordingBuffer(handles, id);
    const source = handles.find<Buffer>('VkBuffer', indices, indicesHigh);
    if (!buffer || offsetHigh || !source?.canBindIndices(offset, type)) return Handled.No;
    buffer.draws.bindIndices(source, offset, INDEX_FORMATS[type]);
    return Handled.Yes;
  };

/** The commands that have a fast path. */
export const FAST_PATHS: Record<string, FastPath | undefined> = {
  vkCmdDraw: draw,
  vkCmdDrawIndexed: drawIndexed,
  vkCmdPushConstants: push,
  vkCmdBindDescriptorSets: bindSets,
  vkCmdBindVertexBuffers: bindVertices,
  vkCmdBindIndexBuffer: bindIndices,
} satisfies Partial<Record<CommandName, FastPath>>;
