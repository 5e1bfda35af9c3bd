/** From a program's memory to values. Each reader is made once, from a row of the tables. */
import { hex, refuse } from '../../base/failure.js';
import { perType, type Members } from '../../dispatch/arguments.js';
import { READ_ON_DEMAND, READ_ONLY_IF } from '../../dispatch/ignored.js';
import { checkDevice } from '../../dispatch/ownership.js';
import { HANDLES, SCALARS, STRUCTS } from '../../registry/c/layouts.js';
import type { FieldRow } from '../../registry/c/rows.js';
import type { TemplateData } from '../../registry/c/types.js';
import type { Call } from './call.js';
import { accessOf, checkArray, counterOf, sizeOf, walkChain, WORD_ACCESS, type Raw } from './layout.js';
import { elementWriter } from './write.js';

/** Turns a number, a handle or a pointer into what it stands for. `count` is the length of an array. */
export type Decoder = (call: Call, raw: Raw, count: number) => unknown;
/** Reads what lies at an address that has been checked. */
type Reader<T = unknown> = (call: Call, address: number) => T;

/** So many bytes of a string cost as much as an element of an array. */
const BYTES_PER_ELEMENT = 16;

function handleDecoder({ type, optional }: FieldRow, name: string): Decoder {
  return (call, id) => {
    if (!id && (optional || (call.isForCore && call.subject))) return null;
    const entry = call.handles.get(id);
    if (entry?.type !== type) {
      const problem = entry ? `a ${entry.type}` : id ? `${hex(id)}, which is no live handle of this program` : 'null';
      refuse(name, problem, `Pass a ${type}`);
    }
    if (!call.subject) call.subject = entry.object;
    else if (!call.isForCore) checkDevice(call.subject, entry.object, name);
    return entry.object;
  };
}

function stringDecoder({ optional, pointer }: FieldRow, name: string): Decoder {
  return (call, address) => {
    if (!address && optional && !pointer) return null;
    const length = call.memory.lengthOf(address as number, name);
    call.spend(length / BYTES_PER_ELEMENT, name);
    return call.memory.text(address as number, length);
  };
}

function templateDecoder(name: string): Decoder {
  return (call, raw): TemplateData => {
    const addressOf = (offset: number): number => (raw as number) && (raw as number) + offset;
    const bytes = pointerDecoder({ name, type: 'void', pointer: 'in', count: 'descriptorCount' }, name);
    return {
      read: (type, offset) => pointerDecoder({ name, type, pointer: 'in' }, name)(call, addressOf(offset), 1),
      readBytes: (offset, size) => bytes(call, addressOf(offset), size) as Uint8Array,
    };
  };
}

/** The decoder of one element that is no struct. */
function valueDecoder(row: FieldRow, name: string): Decoder {
  if (row.as === 'templateData') return templateDecoder(name);
  if (row.as === 'object') return ({ handles }, id) => handles.require(id as bigint, name).object;
  if (row.type in HANDLES) return handleDecoder(row, name);
  if (row.type === 'string') return stringDecoder(row, name);
  return SCALARS[row.type] === 'bool' ? (_, raw): boolean => !!raw : (_, raw): Raw => raw;
}

function elementReader(row: FieldRow, name: string): Reader {
  if (row.type in STRUCTS) return structReader(row.type);
  const { load } = accessOf(row.type);
  const decode = valueDecoder(row, name);
  return (call, address) => decode(call, load(call.memory.view, address), 1);
}

function arrayReader(row: FieldRow, name: string): (call: Call, address: number, count: number) => unknown {
  const { type, per } = row;
  // Bytes are a view that is valid only during the call. Words are copied.
  if (type === 'void') return ({ memory }, address, count) => memory.bytes.subarray(address, address + count);
  if (type === 'char') return ({ memory }, address, count) => memory.text(address, count);
  const size = sizeOf(type);
  if (per) return ({ memory }, at, count) => new Uint32Array(memory.bytes.slice(at, at + size * count).buffer);
  const read = elementReader(row, name);
  return (call, address, count) => {
    call.spend(count, name);
    const elements: unknown[] = [];
    while (elements.length < count) elements.push(read(call, address + elements.length * size));
    return elements;
  };
}

/** An output within an input is given to the command empty, and written once the command has filled it. */
function writeBackReader(row: FieldRow): (call: Call, address: number, count: number) => unknown {
  const write = elementWriter(row.type);
  const size = sizeOf(row.type);
  return (call, address, count) => {
    const elements: unknown[] = row.count ? [] : [{}];
    const writeAll = (): void => elements.slice(0, count).forEach((value, i) => write(call, address + i * size, value));
    (call.writeBacks ??= []).push(writeAll);
    return row.count ? elements : elements[0];
  };
}

function pointerDecoder(row: FieldRow, name: string): Decoder {
  const { pointer, length, per = 1, optional } = row;
  const size = sizeOf(row.type);
  const isArray = !!(row.count || length);
  const read = pointer === 'out' ? writeBackReader(row) : isArray ? arrayReader(row, name) : elementReader(row, name);
  return (call, raw, counted) => {
    const address = raw as number;
    if (!address && optional && counted) return null;
    const count = length ?? Math.ceil(counted / per);
    if (count) checkArray(call, address, size, count, name);
    return read(call, address, count);
  };
}

/** The decoder of a parameter, or of a member that is no struct or fixed array. */
export function decoderOf(row: FieldRow, name: string): Decoder {
  return row.pointer ? pointerDecoder(row, name) : valueDecoder(row, name);
}

/** Reads a member, given the address of its struct. */
function memberReader(struct: string, row: FieldRow): Reader {
  const { offset = 0, length, pointer } = row;
  const name = `${struct}.${row.name}`;
  const counter = counterOf(struct, row)?.offset;
  const countAt = ({ memory }: Call, base: number): number =>
    counter === undefined ? (length ?? 1) : (WORD_ACCESS.load(memory.view, base + counter) as number);
  if (pointer) {
    const decode = pointerDecoder(row, name);
    return (call, base) => decode(call, WORD_ACCESS.load(call.memory.view, base + offset), countAt(call, base));
  }
  if (length) {
    const read = arrayReader(row, name);
    return (call, base) => read(call, base + offset, Math.min(countAt(call, base), length));
  }
  const read = elementReader(row, name);
  return (call, base) => read(call, base + offset);
}

/** Reads all of a struct but its chain. */
const membersReader: (type: string) => Reader<Members> = perType((type) => {
  const { members } = STRUCTS[type];
  const steps = members
    .filter(({ name }) => name !== 'pNext')
    .map((row) => ({
      name: row.name,
      read: memberReader(type, row),
      isCounter: members.some(({ count }) => count === row.name),
      condition: READ_ONLY_IF[`${type}.${row.name}`],
      isOnDemand: READ_ON_DEMAND[type]?.test(row.name),
    }))
    // A condition looks at the other members, so those come first.
    .sort((a, b) => Number(!!a.condition) - Number(!!b.condition));
  return (call, address) => {
    const struct: Members = {};
    for (const { name, read, isCounter, condition, isOnDemand } of steps) {
      if (isCounter && call.isForCore) continue;
      // The getter reads memory again, and is valid only during the call.
      if (isOnDemand) Object.defineProperty(struct, name, { enumerable: true, get: () => read(call, address) });
      else struct[name] = !condition || condition(struct) ? read(call, address) : null;
    }
    return struct;
  };
});

/** Reads a struct, with its chain as an array. Each member of a union is read from the same bytes. */
export const structReader: (type: string) => Reader<Members> = perType((type) => {
  const read = membersReader(type);
  if (STRUCTS[type].sType === undefined) return read;
  const name = `${type}.pNext`;
  return (call, address) => {
    const struct = read(call, address);
    const chain: Members[] = (struct.pNext = []);
    walkChain(call, address, name, (link, sType, linkType) => {
      chain.push(linkType ? membersReader(linkType)(call, link) : { sType });
    });
    return struct;
  };
});
