/**
 * From a script's arguments to those of the driver: copies that have been checked, with every member and count present.
 * Each reader is made once, from a row of the tables. It refuses a value without a name, and its callers add the path.
 */
import * as read from '../../api/call/read.js';
import { Failure, refuse, refuseValue } from '../../base/failure.js';
import { VulkanObject } from '../../base/object.js';
import { CHAINED_STRUCTS, perType, type CallArguments, type Members } from '../../dispatch/arguments.js';
import { READ_ON_DEMAND, READ_ONLY_IF } from '../../dispatch/ignored.js';
import { checkDevice } from '../../dispatch/ownership.js';
import type * as vk from '../../dispatch/vulkan.js';
import { HANDLES, SCALARS, STRUCTS } from '../../registry/c/layouts.js';
import type { FieldRow, ScalarKind } from '../../registry/c/rows.js';
import { WORD } from '../common/arithmetic.js';
import { byteLengthOf, readBytes, readWords, UNIONS } from './bytes.js';

/** `count` is the length that an array must have. */
type Reader<T = unknown> = (value: unknown, call: CallArguments, count: number) => T;

const SCALAR_READERS: Record<ScalarKind, Reader> = {
  u8: (value) => read.integer(value, '', 0, 0xff),
  i32: (value) => read.integer(value, '', -0x80000000, 0x7fffffff),
  u32: (value) => read.uint32(value, ''),
  u64: (value) => read.uint64(value, ''),
  f32: (value) => Math.fround(read.float(value, '')),
  bool: (value) => read.bool(value, ''),
};

const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;

/** Puts a step of the path before a refusal. Indices stay out of its kind, so that the console hears of it once. */
function within(step: string, error: unknown): unknown {
  if (!(error instanceof Failure)) throw error;
  return new Failure(error.result, step + error.message, step.replace(/\[\d+]/, '') + error.kind);
}

/** With no `type`, it takes a handle of any. */
function handleReader(type: string | undefined, optional?: boolean): Reader {
  return (value, call) => {
    if (optional && isAbsent(value)) return null;
    if (!(value instanceof VulkanObject) || (type && value[Symbol.toStringTag] !== type))
      refuseValue('', value, `Pass a ${type ?? 'handle'}`);
    if (value.destroyed) refuse('', `a destroyed ${value[Symbol.toStringTag]}`, 'Pass a live one');
    if (call.subject) checkDevice(call.subject, value, '');
    call.subject ??= value;
    return value;
  };
}

const readTemplateData: Reader<vk.TemplateData> = (value, call) => {
  const elements = read.array(value as ArrayLike<unknown>, '', (element) => element);
  const readAt = <T>(index: number, readOne: Reader<T>): T => {
    try {
      return readOne(elements[index], call, 1);
    } catch (error) {
      throw within(`pData[${index}]`, error);
    }
  };
  return {
    read: (type, index) => readAt(index, elementReader({ name: '', type })),
    readBytes: (index, size) => readAt(index, readBytes).subarray(0, size),
  };
};

function elementReader({ type, optional, as }: FieldRow): Reader {
  if (as) return as === 'object' ? handleReader(undefined) : readTemplateData;
  if (type in HANDLES) return handleReader(type, optional);
  if (type in STRUCTS) return UNIONS[type] ?? structReader(type);
  return type === 'string' ? (value): string => read.string(value, '') : SCALAR_READERS[SCALARS[type]];
}

/** The length of an array, of which null is an empty one. Any other value has none. */
function lengthOf(value: unknown): number | undefined {
  if (isAbsent(value)) return 0;
  const length = typeof value === 'object' ? (value as ArrayLike<unknown>).length : undefined;
  return typeof length === 'number' && length >>> 0 === length ? length : undefined;
}

function arrayReader(row: FieldRow, readElement: Reader): Reader {
  return (value, call, count) => {
    const length = lengthOf(value) ?? refuseValue('', value, 'Pass an array');
    if (!length && count && row.optional) return null;
    if (length < count || (row.length && length > count)) refuseValue('', value, `Pass an array of length ${count}`);
    call.spend(count, '');
    const elements: unknown[] = [];
    try {
      while (elements.length < count) elements.push(readElement((value as unknown[])[elements.length], call, 1));
    } catch (error) {
      throw within(`[${elements.length}]`, error);
    }
    return elements;
  };
}

const readWritable: Reader<object> = (value) =>
  Object.isExtensible(read.struct(value, '')) ? (value as object) : refuse('', 'frozen', 'Pass a struct to be filled');

/** An output within an input is given to the command empty, and copied to the caller's once the command has filled it. */
function writeBackReader(row: FieldRow): Reader {
  const readTargets = row.count ? arrayReader(row, readWritable) : readWritable;
  return (value, call, count) => {
    const targets = [readTargets(value, call, count)].flat() as object[];
    const filled: object[] = row.count ? [] : [{}];
    (call.writeBacks ??= []).push(() => targets.forEach((target, index) => Object.assign(target, filled[index])));
    return row.count ? filled : filled[0];
  };
}

/** What a member that is left out is read as. */
function zeroOf({ type, pointer, length }: FieldRow): unknown {
  if (pointer || type in HANDLES || type === 'string') return undefined;
  const zero = type in STRUCTS ? {} : 0;
  return length ? new Array(length).fill(zero) : zero;
}

function fieldReader(row: FieldRow): Reader {
  const { pointer, optional, count, length, per } = row;
  if (pointer === 'out') return writeBackReader(row);
  if (row.type === 'void') return readBytes;
  if (per === WORD) return readWords;
  const readElement = elementReader(row);
  if (count || length) return arrayReader(row, readElement);
  return pointer && optional
    ? (value, call): unknown => (isAbsent(value) ? null : readElement(value, call, 1))
    : readElement;
}

/** Reads the members of a struct, or the parameters of a command. A parameter can be left out only if it is optional. */
export function fieldsReader(owner: string, rows: FieldRow[]): (source: Members, call: CallArguments) => Members {
  const isStruct = owner in STRUCTS;
  const isBytes = ({ type, per }: FieldRow): boolean => type === 'void' || per === WORD;
  const steps = rows
    .map((row) => ({
      ...row,
      step: isStruct ? `.${row.name}` : row.name,
      read: fieldReader(row),
      zero: isStruct || row.optional ? zeroOf(row) : undefined,
      isBytes: isBytes(row),
      /** The arrays whose length it is. */
      arrays: rows.filter((other) => other.count === row.name && !other.per && !isBytes(other)).map(({ name }) => name),
      condition: READ_ONLY_IF[`${owner}.${row.name}`],
      isOnDemand: READ_ON_DEMAND[owner]?.test(row.name) && !isBytes(row),
    }))
    .filter(({ name }) => !rows.some((other) => other.count === name && isBytes(other)))
    // Counts come before their arrays, and a condition looks at the other members.
    .sort((a, b) => b.arrays.length - a.arrays.length || Number(!!a.condition) - Number(!!b.condition));

  return (source, call) => {
    const fields: Members = {};
    for (const { name, step, read, zero, isBytes, arrays, condition, isOnDemand, count, length, per = 1 } of steps) {
      let value = source[name];
      if (arrays.length) value ??= longestOf(source, arrays);
      const elements = length ?? (count && !isBytes ? Math.ceil((fields[count] as number) / per) : 1);
      try {
        fields[name] = !condition || condition(fields) ? read(value ?? zero ?? value, call, elements) : null;
        if (isBytes) fields[count!] = byteLengthOf(value);
      } catch (error) {
        if (!isOnDemand) throw within(step, error);
        refuseOnDemand(fields, name, within(owner + step, error));
      }
    }
    return fields;
  };
}

function longestOf(source: Members, arrays: string[]): number {
  return arrays.reduce((longest, name) => Math.max(longest, lengthOf(source[name]) ?? 0), 0);
}

function refuseOnDemand(fields: Members, name: string, failure: unknown): void {
  Object.defineProperty(fields, name, {
    enumerable: true,
    get(): never {
      throw failure;
    },
  });
}

/** Reads all of a struct but its `sType` and its chain. */
const membersReader = perType((type) =>
  fieldsReader(
    type,
    STRUCTS[type].members.filter(({ name }) => name !== 'sType' && name !== 'pNext'),
  ),
);

function readChain(outer: Members, call: CallArguments): Members[] {
  const links = read.chainedStructs(outer, '');
  call.spend(links.length, '.pNext');
  return links.map((link, index) => {
    const type = CHAINED_STRUCTS.get(link.sType);
    try {
      return Object.assign(type ? membersReader(type)(link as never, call) : {}, { sType: link.sType });
    } catch (error) {
      throw within(`.pNext[${index}]`, error);
    }
  });
}

const structReader: (type: string) => Reader<Members> = perType((type) => {
  const { sType } = STRUCTS[type];
  const readMembers = membersReader(type);
  return (value, call) => {
    const source = read.struct(value, '') as Members;
    const struct = readMembers(source, call);
    if (sType === undefined) return struct;
    struct.sType = sType;
    struct.pNext = isAbsent(source.pNext) ? [] : readChain(source, call);
    return struct;
  };
});
