/** Instructions that WGSL or its translators lack, in terms of those that they have. */
import { ARITHMETIC, finiteBits, type Lowering } from './arithmetic.js';
import { BuiltIn, Decoration, Op, Storage } from '../grammar.js';
import type { Instruction, Module } from '../module.js';

/** The operands of `OpTypeImage`, and the values of two of them. */
const [DIM, MULTISAMPLED, SAMPLED] = [1, 4, 5];
const [DIM_2D, DIM_SUBPASS_DATA] = [1, 6];
const [LOD_OPERAND, SAMPLE_OPERAND] = [0x2, 0x40];

function copyLogically(module: Module, value: number, type: Instruction, id?: number): number {
  const source = module.get(module.get(value).type);
  if (source === type) return module.emit(Op.CopyObject, type.id, [value], id);
  const parts = module.mapParts(type, (part, index) =>
    copyLogically(module, module.emit(Op.CompositeExtract, module.partOf(source, index).id, [value, index]), part),
  );
  return module.emit(Op.CompositeConstruct, type.id, parts, id);
}

const LOWERINGS: Record<number, Lowering | undefined> = {
  ...ARITHMETIC,
  [Op.Undef]: (module, { type, id }) => module.emit(Op.CopyObject, type, [module.intern(Op.ConstantNull, type)], id),
  [Op.CopyLogical]: (module, { type, id, args }) => copyLogically(module, args[0], module.get(type), id),
  [Op.TerminateInvocation]: (module) => module.emit(Op.Kill, 0, []),
  [Op.CopyMemory]: (module, { args: [target, source] }) =>
    module.emit(Op.Store, 0, [target, module.emit(Op.Load, module.pointee(source).id, [source])]),
};

/** WGSL's `discard` demotes. It comes of `OpKill`, which has to end a block, and so gets a function to end. */
function demotion(module: Module): Lowering | undefined {
  if (!module.code.some(({ op }) => op === Op.DemoteToHelperInvocation)) return undefined;
  const discard = module.emitFunction(() => module.emit(Op.Kill, 0, []));
  return () => module.emit(Op.FunctionCall, module.get(discard).type, [discard]);
}

/** Each subpass is a pass of its own, so an input attachment is a texture, read at the fragment's position. */
function subpassLoad(module: Module): Lowering | undefined {
  const types = module.declarations.filter(({ op, args }) => op === Op.TypeImage && args[DIM] === DIM_SUBPASS_DATA);
  if (!types.length) return undefined;
  for (const { args } of types) [args[DIM], args[SAMPLED]] = [DIM_2D, 1];
  for (const { id } of module.variables) module.undecorate(id, [Decoration.InputAttachmentIndex]);
  const vec4 = module.numberType('float', 4);
  const position = module.addVariable(Storage.Input, vec4);
  module.decorate(position, Decoration.BuiltIn, BuiltIn.FragCoord);
  return (_, { type, id, args: [image, , , sample] }) => {
    const imageType = module.get(module.get(image).type);
    if (!types.includes(imageType)) return false;
    const xyzw = module.emit(Op.Load, vec4, [position]);
    const xy = module.emit(Op.VectorShuffle, module.numberType('float', 2), [xyzw, xyzw, 0, 1]);
    const texel = module.emit(Op.ConvertFToS, module.numberType('sint', 2), [xy]);
    const which = imageType.args[MULTISAMPLED] ? [SAMPLE_OPERAND, sample] : [LOD_OPERAND, module.constant(0, 'sint')];
    return module.emit(Op.ImageFetch, type, [image, texel, ...which], id);
  };
}

/** Replaces each such instruction. */
export function lowerInstructions(module: Module): void {
  for (const { op, type, args } of module.declarations)
    if (op === Op.Constant && args.length === 1 && module.get(type).op === Op.TypeFloat) args[0] = finiteBits(args[0]);
  const lowerings: typeof LOWERINGS = {
    ...LOWERINGS,
    [Op.DemoteToHelperInvocation]: demotion(module),
    [Op.ImageRead]: subpassLoad(module),
  };
  module.rewrite((instruction) => {
    const lowering = lowerings[instruction.op];
    return !!lowering && lowering(module, instruction) !== false;
  });
}
