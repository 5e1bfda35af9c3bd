/**
 * The commands that come once for each draw, with C's arguments. Each reads them as the marshaller would, but makes no
 * objects on the way. What is unusual or wrong goes to the marshaller, which handles it or reports the error.
 */
import { Failure } from '../../base/failure.js';
import type { FastPath, FastPaths } from '../../wasm/commands/layer.js';
import type { HandleTable } from '../../wasm/marshal/handles.js';
import type { Raw } from '../../wasm/marshal/layout.js';
import { PUSH_CONSTANTS_SIZE } from '../../physical/limits.js';
import { WORD } from '../arithmetic.js';
import { PipelineLayout } from '../descriptors/layouts.js';
import { DescriptorSet } from '../descriptors/sets.js';
import type { DeviceObject } from '../device.js';
import { CommandBuffer } from '../recording/command-buffer.js';
import { bindPointOf, pushConstants } from './bindings.js';

const HANDLE_SIZE = 8;

/** Looks up handles of one class. Consecutive draws pass the same handle, so it remembers the latest. */
class HandleCache<T extends DeviceObject> {
  private id: Raw = 0;
  private object?: T;

  constructor(
    private readonly handles: HandleTable,
    private readonly type: abstract new (...args: never[]) => T,
  ) {}

  find(id: Raw): T | undefined {
    if (id === this.id && !this.object?.isDestroyed) return this.object;
    const object = this.handles.get(id)?.object;
    if (!(object instanceof this.type)) return undefined;
    this.id = id;
    return (this.object = object);
  }
}

type Draw = (buffer: CommandBuffer, a: number, b: number, c: number, d: number, e: number) => void;

/** A draw that is refused has recorded no draw, so the marshaller can try it again and report the error. */
const drawing: FastPath = ({ handles }, marshalled, command) => {
  const buffers = new HandleCache(handles, CommandBuffer);
  return (id: number, a: number, b: number, c: number, d: number, e = 0) => {
    const buffer = buffers.find(id);
    try {
      // A count of 2 ** 31 or more arrives as a negative number.
      if (buffer && (a | b | c | d | e) >= 0) return (command as Draw)(buffer, a, b, c, d, e);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
    marshalled(id, a, b, c, d, e);
  };
};

const pushing: FastPath = (program, marshalled) => {
  const [buffers, layouts] = [
    new HandleCache(program.handles, CommandBuffer),
    new HandleCache(program.handles, PipelineLayout),
  ];
  return (id: number, layout: bigint, stages: number, offset: number, size: number, address: number) => {
    const buffer = buffers.find(id);
    const isInRange = (offset | size) >= 0 && (offset | size) % WORD === 0 && offset + size <= PUSH_CONSTANTS_SIZE;
    if (buffer?.state === 'recording' && isInRange && layouts.find(layout) && program.memory.has(address, size))
      pushConstants(buffer, stages, offset, size, program.memory.words, address >> 2);
    else marshalled(id, layout, stages, offset, size, address);
  };
};

/** One set at a time, which is how a set for each object or material is bound. */
const binding: FastPath = (program, marshalled) => {
  const [buffers, layouts] = [
    new HandleCache(program.handles, CommandBuffer),
    new HandleCache(program.handles, PipelineLayout),
  ];
  const sets = new HandleCache(program.handles, DescriptorSet);
  return (
    id: number,
    point: number,
    layout: bigint,
    first: number,
    count: number,
    pSets: number,
    offsetCount: number,
    pOffsets: number,
  ) => {
    const buffer = buffers.find(id);
    const bindPoint = buffer?.state === 'recording' && bindPointOf(buffer, point);
    if (bindPoint && count === 1 && layouts.find(layout)?.sets[first] && program.memory.has(pSets, HANDLE_SIZE)) {
      const { words } = program.memory;
      const set = words[(pSets >> 2) + 1] ? undefined : sets.find(words[pSets >> 2]);
      const fits = set?.device === buffer.device && set.layout.dynamicCount === offsetCount;
      if (fits && (!offsetCount || program.memory.has(pOffsets, offsetCount * WORD))) {
        const offsets: number[] = [];
        while (offsets.length < offsetCount) offsets.push(words[(pOffsets >> 2) + offsets.length] >>> 0);
        return bindPoint.bindSet(first, set, offsets);
      }
    }
    marshalled(id, point, layout, first, count, pSets, offsetCount, pOffsets);
  };
};

/** The fast paths, by the names that the table of commands gives them. */
export const FAST_PATHS: FastPaths = { draw: drawing, pushConstants: pushing, bindOneSet: binding };
