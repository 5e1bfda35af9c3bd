/** The arguments that C has as bare memory: data, SPIR-V and unions. As in `read.ts`, the caller names a value. */
import * as read from '../../api/call/read.js';
import { refuse, refuseValue } from '../../base/failure.js';
import type * as vk from '../../dispatch/vulkan.js';
import { WORD } from '../common/arithmetic.js';
import { MAX_MODULE_SIZE } from '../spirv/binary.js';

/** The caller's own bytes, if it has passed some. Null has none. */
export function viewOfBytes(value: unknown, name = ''): Uint8Array {
  const isView = ArrayBuffer.isView(value);
  const isBuffer = /ArrayBuffer]$/.test(Object.prototype.toString.call(value));
  if (!isView && !isBuffer && value !== null && value !== undefined)
    refuseValue(name, value, 'Pass a typed array, a DataView or an ArrayBuffer');
  const buffer = (isView ? value.buffer : value) as ArrayBuffer | undefined;
  // A buffer that has been transferred is empty, and no view of it can be made.
  if (!buffer?.byteLength) return new Uint8Array();
  return isView ? new Uint8Array(buffer, value.byteOffset, value.byteLength) : new Uint8Array(buffer);
}

/** How many bytes a value has, which {@link readBytes} or {@link readWords} has taken. */
export function byteLengthOf(value: unknown): number {
  return Array.isArray(value) ? value.length * WORD : viewOfBytes(value).length;
}

/** A copy of some bytes. */
export function readBytes(value: unknown): Uint8Array {
  return viewOfBytes(value).slice();
}

/** A copy of a SPIR-V module, from its words or its bytes. */
export function readWords(value: unknown): Uint32Array {
  if (Array.isArray(value)) return Uint32Array.from(read.array(value, '', read.uint32, 0, MAX_MODULE_SIZE / WORD));
  const bytes = viewOfBytes(value);
  const words = new Uint32Array(Math.ceil(bytes.length / WORD));
  new Uint8Array(words.buffer).set(bytes);
  return words;
}

const COLOR = new ArrayBuffer(4 * WORD);
const VIEWS = { float32: new Float32Array(COLOR), int32: new Int32Array(COLOR), uint32: new Uint32Array(COLOR) };
const COMPONENT_READERS = {
  float32: read.float,
  int32: (value: unknown, name: string): number => read.integer(value, name, -0x80000000, 0x7fffffff),
  uint32: read.uint32,
};

/** The one member of a union that is given, if any. */
function memberOf<Name extends string>(value: unknown, name: string, members: Name[]): [Name, unknown] | [] {
  const union = read.struct(value, name) as Record<string, unknown>;
  const given = members.filter((member) => union[member] !== undefined);
  if (given.length > 1) refuse(name, `a union with ${given.join(' and ')}`, 'Pass one of them');
  if (!given.length && Object.keys(union).length)
    refuse(name, 'a union with none of its members', `Pass one of ${members.join(', ')}`);
  return given.length ? [given[0], union[given[0]]] : [];
}

function storeColor(value: unknown, name: string): void {
  const [member, components] = memberOf(value, name, ['float32', 'int32', 'uint32']);
  const read4 = (kind: keyof typeof VIEWS): number[] =>
    read.array(components as number[], `${name}.${kind}`, COMPONENT_READERS[kind], 4, 4);
  VIEWS[member ?? 'uint32'].set(member ? read4(member) : [0, 0, 0, 0]);
}

function storedColor(): vk.VkClearColorValue {
  const copy = (view: ArrayLike<number>): number[] => [view[0], view[1], view[2], view[3]];
  return { float32: copy(VIEWS.float32), int32: copy(VIEWS.int32), uint32: copy(VIEWS.uint32) };
}

function readClearColor(value: unknown): vk.VkClearColorValue {
  storeColor(value, '');
  return storedColor();
}

function readClearValue(value: unknown): vk.VkClearValue {
  const [member, inner] = memberOf(value, '', ['color', 'depthStencil']);
  storeColor(member === 'color' ? inner : {}, '.color');
  if (member === 'depthStencil') {
    const { depth, stencil } = read.struct(inner, '.depthStencil') as Record<string, unknown>;
    VIEWS.float32[0] = read.float(depth ?? 0, '.depthStencil.depth');
    VIEWS.uint32[1] = read.uint32(stencil ?? 0, '.depthStencil.stencil');
  }
  return { color: storedColor(), depthStencil: { depth: VIEWS.float32[0], stencil: VIEWS.uint32[1] } };
}

/** The reader of each union. As in C, every member is made of the bytes of the one that is given. */
export const UNIONS: Record<string, ((value: unknown) => object) | undefined> = {
  VkClearColorValue: readClearColor,
  VkClearValue: readClearValue,
};
