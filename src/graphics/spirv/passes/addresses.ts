/** Turns each pointer to a device address into two words, of which the first is an offset into one storage buffer. */
import { Builder } from '../builder.js';
import { Decoration, isAtomic, isChain, isType, Op, Storage } from '../grammar.js';
import { ShaderError, typeOperands, type Instruction, type Module } from '../module.js';
import type { ShaderState } from '../pass.js';
import { ADDRESSES_SET } from '../reflection.js';
import { addWordBuffer, WordAccess } from '../word-access.js';

const LOGICAL_ADDRESSING = 0;

/** What the type of a pointer has said, before it became a vector. */
interface Target {
  pointee: number;
  /** From one element to the next, for `OpPtrAccessChain`. */
  stride?: number;
}

const isAddressType = ({ op, args }: Instruction): boolean =>
  op === Op.TypePointer && args[0] === Storage.PhysicalStorageBuffer;

/** Puts `uvec2` wherever one of some types is used. It has the same size and alignment. */
function replaceTypes(module: Module, types: Instruction[]): Map<number, number> {
  const { declarations } = module;
  const vector = module.get(module.numberType('uint', 2));
  const first = [module.get(vector.args[0]), vector];
  const replaced = new Map(types.map(({ id }) => [id, vector.id]));
  const retype = (instruction: Instruction): void => {
    const { op, type, args } = instruction;
    const operands = isType(op) ? typeOperands(op, args) : [];
    const start = op === Op.TypePointer ? 1 : 0;
    operands.forEach((operand, at) => (args[start + at] = replaced.get(operand) ?? operand));
    if (op === Op.Function) args[1] = replaced.get(args[1]) ?? args[1];
    instruction.type = replaced.get(type) ?? type;
  };
  /** No two function types may be the same. */
  const signatures = new Map<string, number>();
  module.declarations = [...first];
  for (const each of declarations) {
    if (first.includes(each) || replaced.has(each.id)) continue;
    retype(each);
    const twin = each.op === Op.TypeFunction && signatures.get(String(each.args));
    if (twin) replaced.set(each.id, twin);
    else module.declare(each);
    if (each.op === Op.TypeFunction && !twin) signatures.set(String(each.args), each.id);
  }
  for (const each of [...module.variables, ...module.code]) retype(each);
  return replaced;
}

/** Rewrites each access through a device address. */
export function lowerAddresses(shader: ShaderState): void {
  const { module } = shader;
  const types = module.declarations.filter(isAddressType);
  if (!types.length) return;
  const targets = new Map<number, Target>();
  for (const { id, type } of module.definitions.values()) {
    const pointer = module.definitions.get(type);
    if (pointer && isAddressType(pointer))
      targets.set(id, { pointee: pointer.args[1], stride: module.decoration(type, Decoration.ArrayStride)?.[0] });
  }
  const replaced = replaceTypes(module, types);
  for (const { op, args } of module.preamble) if (op === Op.MemoryModel) args[0] = LOGICAL_ADDRESSING;

  const uint = new Builder(module, 'uint');
  const access = new WordAccess(module);
  const variable = (shader.addressSpace = addWordBuffer(module, ADDRESSES_SET, 0));
  /** The results of access chains. Those know the layout of a matrix that they lead into, which a type does not say. */
  const chains = new Set<number>();
  module.rewrite((instruction) => {
    const { op, type, id, args } = instruction;
    const pointer = args[0];
    const target = targets.get(args[0]);
    if (op === Op.Bitcast && module.get(pointer).type === type) instruction.op = Op.CopyObject;
    const isStep = isChain(op) || op === Op.PtrAccessChain;
    if (!target || !(isStep || op === Op.Load || op === Op.Store || isAtomic(op))) return false;

    const pointee = { type: module.get(replaced.get(target.pointee) ?? target.pointee) };
    const byte = (): number => uint.do(Op.CompositeExtract, pointer, 0);
    if (op === Op.PtrAccessChain) {
      if (!target.stride) throw new ShaderError('it steps from a pointer whose type has no stride');
      access.point(
        id,
        variable,
        pointee,
        uint.do(Op.IAdd, byte(), uint.with(Op.IMul, uint.cast(args[1]), target.stride)),
      );
      access.replace({ op: Op.AccessChain, type, id, args: [id, ...args.slice(2)] });
    } else {
      if (!chains.has(pointer)) access.point(pointer, variable, pointee, byte());
      access.replace(instruction);
    }
    if (!isStep) return true;
    chains.add(id);
    module.emit(Op.CompositeConstruct, type, [access.byteOf(id), uint.splat(0)], id);
    return true;
  });
}
