/** Readers of arguments. Each returns a checked copy of its value, or refuses the call. */
import { Failure, hex, refuse, refuseValue } from '../../base/failure.js';
import { MAX_ARRAY_LENGTH, MAX_CHAIN_LENGTH } from '../../base/limits.js';
import type { ObjectClass, VulkanObject } from '../../base/object.js';
import * as vk from '../../vulkan.js';

/** Reads one value, of which `name` is the path in the call. */
export type Reader<T, Input = unknown> = (value: Input, name: string) => T;

/** A whole number from `min` to `max`. */
export function integer(value: unknown, name: string, min = 0, max: number = vk.UINT32_MAX): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return value as number;
  refuseValue(name, value, min === max ? `Pass ${min}` : `Pass a whole number from ${min} to ${max}`);
}

/** A `uint32_t`. */
export function uint32(value: unknown, name: string): number {
  return integer(value, name);
}

/** A `uint64_t`. A number beyond 2^53 has already lost its low bits, so it is refused. */
export function uint64(value: unknown, name: string): bigint {
  if (typeof value === 'bigint' && value >= 0n && value <= vk.UINT64_MAX) return value;
  if (Number.isSafeInteger(value) && (value as number) >= 0) return BigInt(value as number);
  refuseValue(name, value, 'Pass a bigint from 0 to UINT64_MAX, or a non-negative safe integer');
}

/** A time or a duration. `UINT64_MAX` becomes `Infinity`. */
export function time(value: unknown, name: string): number {
  const isValid =
    typeof value === 'bigint' ? value >= 0n && value <= vk.UINT64_MAX : typeof value === 'number' && value >= 0;
  if (!isValid) refuseValue(name, value, 'Pass nanoseconds as a non-negative number or bigint, or UINT64_MAX');
  return (value as number) >= vk.UINT64_MAX ? Infinity : Number(value);
}

/** A `VkBool32`. C's 0 and 1 are taken too. */
export function bool(value: unknown, name: string): boolean {
  return typeof value === 'boolean' || value === 0 || value === 1
    ? !!value
    : refuseValue(name, value, 'Pass true or false');
}

/** A `float`, which may be NaN or infinite. */
export function float(value: unknown, name: string): number {
  return typeof value === 'number' ? value : refuseValue(name, value, 'Pass a number');
}

/** A string. */
export function string(value: unknown, name: string): string {
  return typeof value === 'string' ? value : refuseValue(name, value, 'Pass a string');
}

/** One of a list of values. */
export function oneOf<T>(value: unknown, name: string, choices: readonly T[]): T {
  return choices.includes(value as T) ? (value as T) : refuseValue(name, value, `Pass one of ${choices.join(', ')}`);
}

/** Flags within `mask`. */
export function flags(value: unknown, name: string, mask: number): number {
  return uint32(value, name) & ~mask ? refuseValue(name, value, `Pass only bits of ${hex(mask)}`) : (value as number);
}

/** Exactly one bit of `mask`. */
export function bit(value: unknown, name: string, mask: number): number {
  const bits = flags(value, name, mask);
  return bits && !(bits & (bits - 1)) ? bits : refuseValue(name, value, `Pass exactly one bit of ${hex(mask)}`);
}

/** A plain object: not an array, a handle, a promise or a WebGPU object. */
export function struct<T>(value: T, name: string): NonNullable<T> {
  const isPlain = typeof value === 'object' && value && !(Symbol.toStringTag in value) && !Array.isArray(value);
  return isPlain ? value : refuseValue(name, value, 'Pass a struct, as a plain object');
}

/** An object of the browser's, from any realm. */
export function platformObject<T>(value: T, name: string, ...types: string[]): NonNullable<T> {
  const type = (value as { [Symbol.toStringTag]?: string } | null | undefined)?.[Symbol.toStringTag];
  return types.includes(type!) ? value! : refuseValue(name, value, `Pass an instance of ${types.join(' or ')}`);
}

/** A live handle, created from `ancestor` or from its instance if that is given. */
export function handle<T extends VulkanObject>(
  value: unknown,
  name: string,
  type: ObjectClass<T>,
  ancestor?: VulkanObject,
): T {
  if (!(value instanceof type)) refuseValue(name, value, `Pass a ${type.typeName}`);
  if (value.destroyed) refuse(name, `a destroyed ${type.typeName}`, 'Pass a live one');
  if (ancestor && value.parent !== ancestor && value.root !== ancestor) {
    refuse(
      name,
      `a ${type.typeName} of another ${ancestor[Symbol.toStringTag]}`,
      'Pass it with the one that created it',
    );
  }
  return value;
}

/** As {@link handle}, where `VK_NULL_HANDLE` is allowed. */
export function optionalHandle<T extends VulkanObject>(
  value: unknown,
  name: string,
  type: ObjectClass<T>,
  ancestor?: VulkanObject,
): T | undefined {
  return value === null || value === undefined ? undefined : handle(value, name, type, ancestor);
}

/** An array or typed array of `min` to `max` elements. Null is empty. */
export function array<T, Input>(
  value: ArrayLike<Input> | null | undefined,
  name: string,
  read: Reader<T, Input>,
  min = 0,
  max: number = MAX_ARRAY_LENGTH,
): T[] {
  const length = value === null || value === undefined ? 0 : typeof value === 'object' ? value.length : NaN;
  if (!(Number.isInteger(length) && length >= min && length <= max)) {
    refuseValue(name, value, `Pass an array of length ${min === max ? min : `${min} to ${max}`}`);
  }
  const elements: T[] = [];
  try {
    while (elements.length < length) elements.push(read(value![elements.length], name));
  } catch (error) {
    // The index joins the name only now, so that a good call builds no strings.
    if (error instanceof Failure) error.message = error.message.replace(name, `${name}[${elements.length}]`);
    throw error;
  }
  return elements;
}

/** A `pNext` chain. */
export interface Chain extends Map<number, vk.VkBaseInStructure> {
  get<SType extends keyof vk.VkStructureMap>(sType: SType): vk.VkStructureMap[SType] | undefined;
  get(sType: number): vk.VkBaseInStructure | undefined;
}

/** Every struct in the chain of `outer`, and in their own chains, in order. */
export function chainedStructs(outer: { pNext?: unknown }, name: string): vk.VkBaseInStructure[] {
  const structs: vk.VkBaseInStructure[] = [];
  const follow = ({ pNext }: { pNext?: unknown }): void => {
    if (pNext === undefined || pNext === null) return;
    if (!Array.isArray(pNext)) refuseValue(`${name}.pNext`, pNext, 'Pass an array of structs');
    for (const link of pNext) {
      if (typeof link?.sType !== 'number')
        refuseValue(`${name}.pNext[${pNext.indexOf(link)}]`, link, 'Pass a struct with its sType');
      if (structs.push(link) > MAX_CHAIN_LENGTH)
        refuse(`${name}.pNext`, 'too long', `Chain at most ${MAX_CHAIN_LENGTH} structs`);
      follow(link);
    }
  };
  follow(struct(outer, name));
  return structs;
}

/** Checks that `outer` is a struct, and indexes its chain by `sType`. */
export function chain(outer: { pNext?: unknown }, name: string): Chain {
  const links = new Map<number, vk.VkBaseInStructure>();
  for (const link of chainedStructs(outer, name)) links.set(link.sType, link);
  return links as Chain;
}

/** An extent whose sides run from `min` to `max`. */
export function extent2D(value: vk.VkExtent2D, name: string, min: number, max?: number): vk.VkExtent2D {
  const { width, height } = struct(value, name);
  return { width: integer(width, `${name}.width`, min, max), height: integer(height, `${name}.height`, min, max) };
}

/** An offset, which may be left out. */
export function offset2D(value: vk.VkOffset2D | undefined, name: string, min = -0x80000000): Required<vk.VkOffset2D> {
  const { x, y } = struct(value ?? {}, name);
  return { x: integer(x ?? 0, `${name}.x`, min, 0x7fffffff), y: integer(y ?? 0, `${name}.y`, min, 0x7fffffff) };
}
