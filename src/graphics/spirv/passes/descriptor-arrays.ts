/** WGSL has no arrays of descriptors, so each element that a shader uses becomes a variable. */
import { isChain, Op } from '../grammar.js';
import { pointersOf, pointerSpan, ShaderError, type Instruction } from '../module.js';
import { BOUND_STORAGE, type ShaderState } from '../pass.js';

/** Replaces each array of descriptors by the elements that are used. */
export function splitDescriptorArrays({ module, elements }: ShaderState): void {
  const isArray = ({ op }: Instruction): boolean => op === Op.TypeArray || op === Op.TypeRuntimeArray;
  const arrays = new Map(
    module.variables
      .filter(({ id, args }) => BOUND_STORAGE.includes(args[0]) && isArray(module.pointee(id)))
      .map(({ id }) => [id, new Map<number, number>()]),
  );
  const aliases = new Map<number, number>();
  module.rewrite((instruction) => {
    const { op, id, args } = instruction;
    const [start, end] = pointerSpan(instruction);
    for (let at = start; at < end; at++) args[at] = aliases.get(args[at]) ?? args[at];
    const array = pointersOf(instruction).find((pointer) => arrays.has(pointer));
    if (!array) return false;
    const index = isChain(op) ? module.valueOf(args[1]) : undefined;
    if (index === undefined) throw new ShaderError('it uses a whole array of descriptors as a value');
    const known = arrays.get(array)!;
    if (!known.has(index))
      known.set(index, module.addVariable(module.get(array).args[0], module.pointee(array).args[0], array));
    elements.set(known.get(index)!, index);
    args.splice(0, 2, known.get(index)!);
    if (args.length === 1) aliases.set(id, args[0]);
    return args.length === 1;
  });
}
