/** Translators nest each value that is used once into its user, and browsers limit how deep an expression may be. */
import { throughCall } from '../builder.js';
import { Op } from '../grammar.js';
import { mapIds } from '../operands.js';
import type { ShaderState } from '../pass.js';

/** One instruction may become several levels of WGSL, of which Chromium allows 128. */
const MAX_DEPTH = 32;
/** The types of value that a function can take and return. */
const VALUE_TYPES: number[] = [
  Op.TypeBool,
  Op.TypeInt,
  Op.TypeFloat,
  Op.TypeVector,
  Op.TypeMatrix,
  Op.TypeArray,
  Op.TypeStruct,
];

/** Cuts each long chain of operations with a call, whose result a translator gives a name. */
export function limitExpressionDepth({ module }: ShaderState): void {
  const depths = new Map<number, number>();
  module.rewrite((instruction) => {
    let depth = 0;
    instruction.args = mapIds(instruction, (id) => {
      const own = depths.get(id) ?? 0;
      if (own >= MAX_DEPTH && VALUE_TYPES.includes(module.typeOf(id).op)) return throughCall(module, id);
      depth = Math.max(depth, own);
      return id;
    });
    const { op, type, id } = instruction;
    if (type && op !== Op.Load && op !== Op.FunctionCall) depths.set(id, depth + 1);
    return false;
  });
}
