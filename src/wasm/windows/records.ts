/** Writes the structs of `native/windows/host.h`. */
import type { LinearMemory } from '../marshal/memory.js';
import { EVENT_TYPES, type QueuedEvent } from './events.js';
import type { WindowMeasures } from './size.js';

const MAX_BUTTONS = 32;
const MAX_AXES = 16;
const NAME_BYTES = 128;

/** A struct of doubles, then of integers. */
export function storeRecord(memory: LinearMemory, address: number, doubles: number[], integers: number[]): void {
  const integersAt = address + 8 * doubles.length;
  memory.check(address, integersAt - address + 4 * integers.length, 4, 'A struct of the glue');
  const { view } = memory;
  doubles.forEach((value, at) => view.setFloat64(address + 8 * at, value, true));
  integers.forEach((value, at) => view.setInt32(integersAt + 4 * at, value, true));
}

/** Writes a `Size`. */
export function storeSize(memory: LinearMemory, address: number, size: WindowMeasures): void {
  storeRecord(memory, address, [size.ratio], [size.width, size.height, size.pixelWidth, size.pixelHeight]);
}

/** Writes an `Event`. */
export function storeEvent(memory: LinearMemory, address: number, event: QueuedEvent): void {
  const { type, window, time, isOn = false, code = 0, scancode = 0, symbol = 0, modifiers = 0 } = event;
  const { x = 0, y = 0, dx = 0, dy = 0 } = event;
  const integers = [EVENT_TYPES.indexOf(type), window, time, Number(isOn), code, scancode, symbol, modifiers];
  storeRecord(memory, address, [x, y, dx, dy], integers);
}

/** Writes a `Gamepad`. */
export function storeGamepad(memory: LinearMemory, address: number, { id, mapping, axes, buttons }: Gamepad): void {
  const padded = (values: readonly number[], length: number): number[] =>
    Array.from({ length }, (_, at) => values[at] ?? 0);
  const pressures = buttons.map(({ value }) => value);
  const doubles = [...padded(axes, MAX_AXES), ...padded(pressures, MAX_BUTTONS)];
  const name = new Uint8Array(NAME_BYTES);
  new TextEncoder().encodeInto(id, name.subarray(0, -1));
  const counts = [Math.min(axes.length, MAX_AXES), Math.min(buttons.length, MAX_BUTTONS)];
  storeRecord(memory, address, doubles, [...counts, Number(mapping === 'standard'), ...new Int32Array(name.buffer)]);
}
