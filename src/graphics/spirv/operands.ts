/** Which operands of an instruction are ids, and the optional operands of image instructions. */
import { ImageOperand, LITERALS_FROM, MASK_POSITIONS, Op } from './grammar.js';

/** The part of an instruction that says what it works on. */
interface Operation {
  op: number;
  args: number[];
}

/** Whether an operand of an instruction within a function is an id, and not a literal. */
export function isId(op: number, position: number): boolean {
  if (op === Op.Function || op === Op.Variable) return position > 0;
  if (op === Op.ExtInst) return position !== 1;
  if (op === Op.Switch) return position === 0 || position % 2 === 1;
  return position !== MASK_POSITIONS[op] && position < (LITERALS_FROM[op] ?? Infinity);
}

/** The ids that an instruction uses. */
export function idsOf({ op, args }: Operation): number[] {
  return args.filter((_, position) => isId(op, position));
}

/** The operands of an instruction, with each id replaced by what `map` gives for it. */
export function mapIds({ op, args }: Operation, map: (id: number, position: number) => number): number[] {
  return args.map((arg, position) => (isId(op, position) ? map(arg, position) : arg));
}

/** The ids of each optional operand, by its bit in the mask. */
export type ImageOperands = Map<number, number[]>;

/** Splits the operands of an image instruction into the required ones and the optional ones. */
export function readImageOperands({ op, args }: Operation): [required: number[], optional: ImageOperands] {
  const position = MASK_POSITIONS[op]!;
  const [mask = 0, ...values] = args.slice(position);
  const optional: ImageOperands = new Map();
  for (let bit = 1; bit <= mask; bit *= 2) {
    const count = bit === ImageOperand.Grad ? 2 : bit <= ImageOperand.MinLod ? 1 : 0;
    if (mask & bit) optional.set(bit, values.splice(0, count));
  }
  return [args.slice(0, position), optional];
}

/** The mask and the values of some optional operands. */
export function writeImageOperands(optional: ImageOperands): number[] {
  const bits = [...optional.keys()].sort((a, b) => a - b);
  return bits.length ? [bits.reduce((mask, bit) => mask + bit), ...bits.flatMap((bit) => optional.get(bit)!)] : [];
}
