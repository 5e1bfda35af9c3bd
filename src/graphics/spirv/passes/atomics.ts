/** In WGSL an atomic integer is a type of its own, which cannot be copied, and whose sign decides what `min` means. */
import { beginLoop, Builder, define } from '../builder.js';
import { Glsl, isAtomic, Op } from '../grammar.js';
import type { Instruction, Module, Scalar } from '../module.js';
import { tracePointer, type ShaderState } from '../pass.js';

/** The operations that depend on a sign, each with the function that it applies. */
const SIGNED: Record<number, [Scalar, number] | undefined> = {
  [Op.AtomicSMin]: ['sint', Glsl.SMin],
  [Op.AtomicSMax]: ['sint', Glsl.SMax],
  [Op.AtomicUMin]: ['uint', Glsl.UMin],
  [Op.AtomicUMax]: ['uint', Glsl.UMax],
};

const isAggregate = ({ op }: Instruction): boolean => op === Op.TypeStruct || op === Op.TypeArray;

function partAt(module: Module, pointer: number, part: Instruction, index: number): number {
  const [storage] = module.typeOf(pointer).args;
  return module.emit(Op.AccessChain, module.pointerType(storage, part.id), [pointer, module.constant(index)]);
}

function loadInParts(module: Module, pointer: number): number {
  const type = module.pointee(pointer);
  if (!isAggregate(type)) return module.emit(Op.Load, type.id, [pointer]);
  const parts = module.mapParts(type, (part, at) => loadInParts(module, partAt(module, pointer, part, at)));
  return module.emit(Op.CompositeConstruct, type.id, parts);
}

function storeInParts(module: Module, pointer: number, value: number): void {
  const type = module.pointee(pointer);
  if (!isAggregate(type)) return void module.emit(Op.Store, 0, [pointer, value]);
  module.mapParts(type, (part, at) =>
    storeInParts(module, partAt(module, pointer, part, at), module.emit(Op.CompositeExtract, part.id, [value, at])),
  );
}

/** Calls a function that does a minimum or maximum of the other sign, by a loop of compare-and-swap. */
function emulate(module: Module, { op, type, args: [pointer, scope, semantics, value] }: Instruction): number {
  const { root, indices } = tracePointer(module, pointer);
  const variables = indices.filter((index) => module.valueOf(index) === undefined);
  const [scalar, name] = SIGNED[op]!;
  const body = (operand: number, ...parameters: number[]): void => {
    const ints = new Builder(module, scalar);
    const own = new Builder(module, scalar === 'sint' ? 'uint' : 'sint');
    const path = indices.map((index) => parameters[variables.indexOf(index)] ?? index);
    const target = path.length ? module.emit(Op.AccessChain, module.get(pointer).type, [root, ...path]) : root;
    const endLoop = beginLoop(module);
    const old = own.do(Op.AtomicLoad, target, scope, module.constant(0));
    const wanted = own.cast(ints.glsl(name, ints.cast(old), ints.cast(operand)));
    const found = own.do(Op.AtomicCompareExchange, target, scope, semantics, module.constant(0), wanted, old);
    endLoop(own.compare(Op.INotEqual, found, old));
    module.emit(Op.ReturnValue, 0, [old]);
  };
  const types = [value, ...variables].map((id) => module.get(id).type);
  return module.call(module.emitFunction(body, type, ...types), value, ...variables);
}

/** Loads and stores in parts whatever holds an atomic, and emulates the operations whose sign is not their type's. */
export function lowerAtomics({ module }: ShaderState): void {
  const rootOf = ({ args }: Instruction): number => tracePointer(module, args[0]).root;
  const roots = new Set(module.code.filter(({ op }) => isAtomic(op)).map(rootOf));
  if (!roots.size) return;
  module.rewrite((instruction) => {
    const { op, type, args } = instruction;
    const isWhole =
      (op === Op.Load || op === Op.Store) && roots.has(rootOf(instruction)) && isAggregate(module.pointee(args[0]));
    if (isWhole && op === Op.Load) define(module, instruction, loadInParts(module, args[0]));
    else if (isWhole) storeInParts(module, args[0], args[1]);
    else if (SIGNED[op] && SIGNED[op][0] !== module.scalarOf(module.get(type)))
      define(module, instruction, emulate(module, instruction));
    else return false;
    return true;
  });
}
