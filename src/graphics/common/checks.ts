/** Checks of arguments, and the wording of refusals. */
import { Failure, refuse, refuseValue } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';

/** Refuses what is valid Vulkan, and cannot be done on WebGPU. */
export function unsupported(what: string, remedy: string): never {
  throw new Failure(vk.VK_ERROR_FEATURE_NOT_PRESENT, `WebGPU has no ${what}. ${remedy}.`);
}

/** What an enumerant stands for. */
export function lookUp<T>(table: Record<number, T | undefined>, value: number, name: string): T {
  return table[value] ?? refuseValue(name, value, 'Pass a value that core Vulkan has for it');
}

/** Refuses a null where the command needs the member. */
export function needed<T>(value: T | null | undefined, name: string): T {
  return value ?? refuse(name, 'null', 'It is needed here');
}

/** Refuses numbers on which WebGPU would throw. */
export function finite<T extends number[]>(values: T, name: string): T {
  return values.every(Number.isFinite) ? values : refuse(name, values.join(', '), 'Pass finite numbers');
}

/** The length of a range of bytes, with `VK_WHOLE_SIZE` worked out. One that ends beyond `total` is refused. */
export function lengthWithin(total: number, offset: bigint | number, size: bigint | number, name: string): number {
  const length = size === vk.VK_WHOLE_SIZE ? total - Number(offset) : Number(size);
  if (length >= 0 && Number(offset) + length <= total) return length;
  const bytes = size === vk.VK_WHOLE_SIZE ? 'all' : size;
  refuse(name, `${bytes} bytes from ${offset}, of ${total}`, 'Pass a range that fits');
}

/** An object in a message: its kind, and its debug name if it has one. */
export function named(kind: string, { label }: { label: string }): string {
  return label ? `${kind} ${JSON.stringify(label)}` : kind;
}

/** An object in a message: its debug name, if it has one, its type, and any detail that helps to find it. */
export function described(type: string, object: { label: string }, detail = ''): string {
  const kind = `a ${type}${detail && ` of ${detail}`}`;
  return object.label ? `${JSON.stringify(object.label)} (${kind})` : kind;
}
