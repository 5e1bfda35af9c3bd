/**
 * Outputs, which the caller has built. Each is checked before its command runs, so that a bad pointer is refused
 * while nothing has changed, and one write cannot change a pointer that a later one follows.
 */
import { perType, type Members } from '../../dispatch/arguments.js';
import { STRUCTS } from '../../registry/c/layouts.js';
import type { FieldRow } from '../../registry/c/rows.js';
import type { Call } from './call.js';
import { checkArray, counterOf, sizeOf, walkChain, WORD_ACCESS } from './layout.js';
import { contentOf, elementWriter, memberWriter } from './write.js';

/** Writes a result into an output that has been checked. */
export type Fill<T = unknown> = (value: T) => void;
/** Checks the output at a valid address. */
type Planner<T = unknown> = (call: Call, address: number) => Fill<T>;

/** An array of the caller's. */
export interface OutputArray {
  type: string;
  name: string;
  address: number;
}

/** Plans `count` elements. Fewer may be written, and a hole leaves its element alone. */
export function planArray(call: Call, { type, name, address }: OutputArray, count: number): Fill<ArrayLike<unknown>> {
  const size = sizeOf(type);
  if (count) checkArray(call, address, size, count, name);
  if (STRUCTS[type]?.sType !== undefined) call.spend(count, name);
  const plan = STRUCTS[type]?.sType === undefined ? undefined : chainedPlanner(type);
  const fills = plan && Array.from({ length: count }, (_, index) => plan(call, address + index * size));
  const write = elementWriter(type);
  return (values) => {
    if (type === 'void' && values instanceof Uint8Array && count)
      return call.memory.bytes.set(values.subarray(0, count), address);
    for (let index = 0; index < Math.min(values.length, count); index++) {
      if (fills) fills[index](values[index] as Members);
      else if (index in values) write(call, address + index * size, values[index]);
    }
  };
}

/**
 * The two-call idiom, for arrays that share the count at `counter`. With none of them given, the count is how many
 * there are. Otherwise it says how many fit, and then how many were written.
 */
export function planEnumeration(call: Call, counter: number, arrays: OutputArray[]): Fill<ArrayLike<unknown>[]> {
  const isCounting = arrays.every(({ address }) => !address);
  const capacity = isCounting ? 0 : (WORD_ACCESS.load(call.memory.view, counter) as number);
  call.capacity ??= capacity;
  const fills = arrays.map((array) => planArray(call, array, array.address ? capacity : 0));
  return (lists) => {
    const { length } = lists[0];
    fills.forEach((fill, index) => fill(lists[index]));
    call.isIncomplete ||= !isCounting && length > capacity;
    WORD_ACCESS.store(call.memory.view, counter, isCounting ? length : Math.min(length, capacity));
  };
}

/** Plans all of a struct but its `sType` and `pNext`, which are the caller's. */
const contentPlanner: (type: string) => Planner<Members> = perType((type) => {
  const arrays = contentOf(type).filter(({ pointer }) => pointer === 'out');
  const counter: FieldRow | undefined = arrays[0] && counterOf(type, arrays[0]);
  const steps = contentOf(type)
    .filter((row) => row !== counter && !row.pointer)
    .map((row) => [row.name, memberWriter(type, row)] as const);
  return (call, address) => {
    const locate = (row: FieldRow): OutputArray => ({
      type: row.type,
      name: `${type}.${row.name}`,
      address: WORD_ACCESS.load(call.memory.view, address + row.offset!) as number,
    });
    const fillArrays = counter && planEnumeration(call, address + counter.offset!, arrays.map(locate));
    return (struct) => {
      for (const [name, write] of steps) write(call, address, struct[name]);
      fillArrays?.(arrays.map(({ name }) => (struct[name] ?? []) as unknown[]));
    };
  };
});

/** Plans a struct and its chain. A chained struct that the command knows nothing of is left alone. */
function chainedPlanner(type: string): Planner<Members> {
  return (call, address) => {
    const fill = contentPlanner(type)(call, address);
    const links: [sType: number, fill: Fill<Members>][] = [];
    walkChain(call, address, `${type}.pNext`, (link, sType, linkType) => {
      if (linkType) links.push([sType, contentPlanner(linkType)(call, link)]);
    });
    return (struct) => {
      fill(struct);
      for (const [sType, fillLink] of links) {
        const answer = (struct.pNext as Members[] | undefined)?.find((link) => link.sType === sType);
        if (answer) fillLink(answer);
      }
    };
  };
}
