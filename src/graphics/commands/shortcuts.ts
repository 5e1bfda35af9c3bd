/**
 * The commands that come once for each draw, with C's arguments. Each reads them as the marshaller would, but makes no
 * objects on the way. What is unusual or wrong goes to the marshaller, which then does the same and has the words for it.
 */
import { Failure } from '../../base/failure.js';
import type { Shortcut } from '../../wasm/commands/layer.js';
import type { Command } from '../../wasm/marshal/command.js';
import type { HandleTable } from '../../wasm/marshal/handles.js';
import { PUSH_CONSTANTS_SIZE } from '../../wasm/queries/limits.js';
import { WORD } from '../arithmetic.js';
import { PipelineLayout } from '../descriptors/layouts.js';
import { DescriptorSet } from '../descriptors/sets.js';
import { CommandBuffer } from '../recording/command-buffer.js';
import { bindPointOf, pushConstants, vkCmdBindDescriptorSets, vkCmdPushConstants } from './bindings.js';
import { vkCmdDraw, vkCmdDrawIndexed } from './draws.js';

const HANDLE_SIZE = 8;

function recordingBuffer(handles: HandleTable, id: number): CommandBuffer | undefined {
  const buffer = handles.get(id)?.object;
  return buffer instanceof CommandBuffer && buffer.state === 'recording' ? buffer : undefined;
}

/** A draw that is refused has added no draw, so it can be tried again. */
function drawing(
  draw: (buffer: CommandBuffer, a: number, b: number, c: number, d: number, e: number) => void,
): Shortcut {
  return ({ handles }, marshalled) =>
    (id: number, a: number, b: number, c: number, d: number, e = 0) => {
      const buffer = recordingBuffer(handles, id);
      try {
        // A count of 2 ** 31 or more arrives as a negative number.
        if (buffer && (a | b | c | d | e) >= 0) return draw(buffer, a, b, c, d, e);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
      }
      marshalled(id, a, b, c, d, e);
    };
}

const pushing: Shortcut =
  (program, marshalled) =>
  (id: number, layout: bigint, stages: number, offset: number, size: number, address: number) => {
    const buffer = recordingBuffer(program.handles, id);
    const isUsual =
      buffer &&
      program.handles.get(layout)?.object instanceof PipelineLayout &&
      (offset | size) >= 0 &&
      (offset | size) % WORD === 0 &&
      offset + size <= PUSH_CONSTANTS_SIZE &&
      program.memory.has(address, size);
    if (isUsual) pushConstants(buffer, stages, offset, size, program.memory.view, address);
    else marshalled(id, layout, stages, offset, size, address);
  };

/** One set at a time, which is how a set for each object or material is bound. */
const binding: Shortcut =
  (program, marshalled) =>
  (
    id: number,
    point: number,
    layoutId: bigint,
    first: number,
    count: number,
    sets: number,
    offsetCount: number,
    offsets: number,
  ) => {
    const { handles } = program;
    const buffer = recordingBuffer(handles, id);
    const bindPoint = buffer && bindPointOf(buffer, point);
    const layout = handles.get(layoutId)?.object;
    if (
      bindPoint &&
      layout instanceof PipelineLayout &&
      layout.sets[first] &&
      count === 1 &&
      program.memory.has(sets, HANDLE_SIZE)
    ) {
      const { memory } = program;
      const set = !memory.view.getUint32(sets + WORD, true) && handles.get(memory.view.getUint32(sets, true))?.object;
      const fits =
        set instanceof DescriptorSet && set.device === buffer.device && set.layout.dynamicCount === offsetCount;
      if (fits && (!offsetCount || memory.has(offsets, offsetCount * WORD))) {
        const values: number[] = [];
        while (values.length < offsetCount) values.push(memory.view.getUint32(offsets + values.length * WORD, true));
        return bindPoint.bindSet(first, set, values);
      }
    }
    marshalled(id, point, layoutId, first, count, sets, offsetCount, offsets);
  };

/** Each command that has a shortcut. */
export const SHORTCUTS: [Command, Shortcut][] = [
  [vkCmdDraw, drawing(vkCmdDraw)],
  [vkCmdDrawIndexed, drawing(vkCmdDrawIndexed)],
  [vkCmdPushConstants, pushing],
  [vkCmdBindDescriptorSets, binding],
];
