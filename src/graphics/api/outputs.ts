/** From the driver's answers to a script's outputs. The driver leaves out what is zero, and may share what it returns. */
import { CHAINED_STRUCTS, type Members } from '../../dispatch/arguments.js';
import { SCALARS, STRUCTS } from '../../registry/c/layouts.js';
import type { FieldRow } from '../../registry/c/rows.js';

function completeStruct(type: string, answer: Members = {}): Members {
  const { members, sType } = STRUCTS[type];
  const struct: Members = {};
  for (const row of members) {
    if (row.name === 'pNext') {
      const links = (answer.pNext ?? []) as Members[];
      struct.pNext = links.map((link) => completeStruct(CHAINED_STRUCTS.get(link.sType as number)!, link));
    } else if (!members.some(({ count }) => count === row.name))
      struct[row.name] = row.name === 'sType' ? sType : complete(row, answer[row.name]);
  }
  return struct;
}

function completeElement(type: string, value: unknown): unknown {
  if (type in STRUCTS) return completeStruct(type, value as Members);
  if (SCALARS[type] === 'bool') return !!value;
  if (SCALARS[type] === 'u64') return BigInt((value as number) ?? 0);
  return type in SCALARS ? Number(value ?? 0) : value;
}

/** A copy of an output with every member present, and with no count beside an array. */
export function complete({ type, count, length, as }: FieldRow, value: unknown): unknown {
  if (as || type === 'void') return value;
  if (type === 'char') return value ?? '';
  if (!count && !length) return completeElement(type, value);
  const elements = (value ?? []) as unknown[];
  return Array.from({ length: count ? elements.length : length! }, (_, index) =>
    completeElement(type, elements[index]),
  );
}
