/**
 * The commands that come once for each draw. Each checks its arguments as the general form would, but makes no objects on
 * the way. What is unusual or wrong is left to the general form, which handles it or reports the error.
 */
import { Failure } from '../../base/failure.js';
import type { AnyCommand, CommandName } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import { INDEX_FORMATS } from '../../physical/format-table.js';
import { PUSH_CONSTANTS_SIZE } from '../../physical/limits.js';
import { vkCmdDraw, vkCmdDrawIndexed } from '../commands/draws.js';
import type { DeviceObject } from '../common/object.js';
import { PipelineLayout } from '../descriptors/layouts.js';
import { DescriptorSet } from '../descriptors/sets.js';
import { CommandBuffer } from '../recording/command-buffer.js';
import { Buffer } from '../resources/buffer.js';

type FastPath = (general: AnyCommand) => AnyCommand;

const NO_OFFSETS: readonly number[] = [];
/** Push constants pass through here. A copy between arrays of one type keeps the bits. */
const WORDS = new Int32Array(PUSH_CONSTANTS_SIZE >> 2);
const FLOATS = new Float32Array(WORDS.buffer);
const BYTES = new Uint8Array(WORDS.buffer);

function isWord(value: unknown): value is number {
  return typeof value === 'number' && value >>> 0 === value;
}

/** A `VkDeviceSize` as a number, or -1 if it is no word. */
function offsetOf(value: unknown): number {
  const offset = typeof value === 'bigint' ? Number(value) : value;
  return isWord(offset) ? offset : -1;
}

function isRecording(buffer: unknown): buffer is CommandBuffer {
  return buffer instanceof CommandBuffer && buffer.state === 'recording' && !buffer.destroyed;
}

function isUsable(object: DeviceObject, { device }: CommandBuffer): boolean {
  return object.device === device && !object.destroyed;
}

/** A command that is refused has recorded no draw, so the general form can try it again and report the error. */
function leaveRefusal(error: unknown): void {
  if (!(error instanceof Failure)) throw error;
}

const draw: FastPath = (general) => (buffer, count, instances, first, firstInstance) => {
  if (isRecording(buffer) && isWord(count) && isWord(instances) && isWord(first) && isWord(firstInstance)) {
    try {
      return vkCmdDraw(buffer, count, instances, first, firstInstance);
    } catch (error) {
      leaveRefusal(error);
    }
  }
  return general(buffer, count, instances, first, firstInstance);
};

const drawIndexed: FastPath = (general) => (buffer, count, instances, first, vertexOffset, firstInstance) => {
  const hasOffset = typeof vertexOffset === 'number' && (vertexOffset | 0) === vertexOffset;
  if (
    isRecording(buffer) &&
    isWord(count) &&
    isWord(instances) &&
    isWord(first) &&
    hasOffset &&
    isWord(firstInstance)
  ) {
    try {
      return vkCmdDrawIndexed(buffer, count, instances, first, vertexOffset, firstInstance);
    } catch (error) {
      leaveRefusal(error);
    }
  }
  return general(buffer, count, instances, first, vertexOffset, firstInstance);
};

/** Copies an array to {@link WORDS}, and gives its bytes. It gives 0 for a value that it has not copied. */
function stage(values: unknown): number {
  let target;
  if (values instanceof Float32Array) target = FLOATS;
  else if (values instanceof Uint32Array || values instanceof Int32Array) target = WORDS;
  else if (values instanceof Uint8Array) target = BYTES;
  else return 0;
  const { byteLength } = values;
  if (!byteLength || byteLength > PUSH_CONSTANTS_SIZE) return 0;
  target.set(values);
  return byteLength;
}

const push: FastPath = (general) => (buffer, layout, stages, offset, values) => {
  const size = stage(values);
  const isInRange = size && isWord(offset) && !((offset | size) & 3) && offset + size <= PUSH_CONSTANTS_SIZE;
  if (
    isInRange &&
    isRecording(buffer) &&
    layout instanceof PipelineLayout &&
    isUsable(layout, buffer) &&
    isWord(stages)
  )
    return buffer.pushConstants(stages, offset, size, WORDS, 0);
  return general(buffer, layout, stages, offset, values);
};

/** Whether some sets can be bound with just these dynamic offsets. */
function takeOffsets(buffer: CommandBuffer, sets: unknown[], offsets: unknown): offsets is ArrayLike<number> {
  let count = 0;
  for (const set of sets) {
    if (!(set instanceof DescriptorSet && isUsable(set, buffer))) return false;
    count += set.layout.dynamicCount;
  }
  if (!(Array.isArray(offsets) || offsets instanceof Uint32Array) || offsets.length !== count) return false;
  for (let index = 0; index < count; index++) if (!isWord(offsets[index])) return false;
  return true;
}

const bindSets: FastPath = (general) => (buffer, point, layout, first, sets, pDynamicOffsets) => {
  const offsets = pDynamicOffsets ?? NO_OFFSETS;
  const bindPoint = isRecording(buffer) && buffer.bindPointOf(point as number);
  const room = bindPoint && layout instanceof PipelineLayout && isUsable(layout, buffer) ? layout.sets.length : 0;
  const fits = isWord(first) && Array.isArray(sets) && sets.length && first + sets.length <= room;
  if (!bindPoint || !fits || !takeOffsets(buffer, sets, offsets))
    return general(buffer, point, layout, first, sets, pDynamicOffsets);
  for (let index = 0, taken = 0; index < sets.length; index++) {
    const set = sets[index] as DescriptorSet;
    const own = set.layout.dynamicCount ? ([] as number[]) : undefined;
    while (own && own.length < set.layout.dynamicCount) own.push(offsets[taken++]);
    bindPoint.bindSet(first + index, set, own ?? NO_OFFSETS);
  }
};

function areVertexBuffers(buffer: CommandBuffer, sources: unknown[], offsets: unknown[]): sources is Buffer[] {
  for (let index = 0; index < sources.length; index++) {
    const source = sources[index];
    if (!(source instanceof Buffer && isUsable(source, buffer))) return false;
    if (!source.canBind(vk.VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, offsetOf(offsets[index]))) return false;
  }
  return sources.length === offsets.length;
}

const bindVertices: FastPath = (general) => (buffer, first, sources, offsets) => {
  const isPlain = isRecording(buffer) && isWord(first) && Array.isArray(sources) && Array.isArray(offsets);
  if (!isPlain || first + sources.length > buffer.maxVertexBuffers || !areVertexBuffers(buffer, sources, offsets))
    return general(buffer, first, sources, offsets);
  for (let index = 0; index < sources.length; index++)
    buffer.draws.bindVertices(first + index, sources[index], offsetOf(offsets[index]));
};

const bindIndices: FastPath = (general) => (buffer, source, offset, type) => {
  const start = offsetOf(offset);
  if (isRecording(buffer) && source instanceof Buffer && isUsable(source, buffer) && source.canBindIndices(start, type))
    return buffer.draws.bindIndices(source, start, INDEX_FORMATS[type]);
  return general(buffer, source, offset, type);
};

/** The commands that have a fast path. */
export const SCRIPT_FAST_PATHS: Partial<Record<CommandName, FastPath>> = {
  vkCmdDraw: draw,
  vkCmdDrawIndexed: drawIndexed,
  vkCmdPushConstants: push,
  vkCmdBindDescriptorSets: bindSets,
  vkCmdBindVertexBuffers: bindVertices,
  vkCmdBindIndexBuffer: bindIndices,
};
