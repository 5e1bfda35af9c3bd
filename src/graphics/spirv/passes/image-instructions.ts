/** Rewrites image instructions to those that mean the same in WGSL, with the operands that translators keep. */
import { Builder, componentsOf, floatBits } from '../builder.js';
import { BuiltIn, Decoration, Dim, Glsl, ImageOperand, MASK_POSITIONS, Op, Storage } from '../grammar.js';
import { ShaderError, type Module } from '../module.js';
import { readImageOperands, writeImageOperands, type ImageOperands } from '../operands.js';
import { traceOpaque, type ShaderState } from '../pass.js';
import type { ShaderResource } from '../reflection.js';

/** An instruction that reads or writes texels, taken apart. */
interface Access {
  op: number;
  /** The image, the coordinates, and any depth reference, component or texel. */
  required: number[];
  optional: ImageOperands;
}

const { Bias, Lod, Grad, ConstOffset, Offset, SignExtend, ZeroExtend, Nontemporal } = ImageOperand;
const COORDINATES = 1;
const AXES: Record<string, number> = { '1d': 1, '2d': 2, '2d-array': 2, '3d': 3, cube: 3, 'cube-array': 3 };
/** Each projective instruction comes so many opcodes after the plain one. */
const PROJECTIVE = Op.ImageSampleProjImplicitLod - Op.ImageSampleImplicitLod;

const isProjective = (op: number): boolean =>
  op >= Op.ImageSampleProjImplicitLod && op <= Op.ImageSampleProjDrefExplicitLod;
const isComparison = (op: number): boolean =>
  op === Op.ImageSampleDrefImplicitLod || op === Op.ImageSampleDrefExplicitLod;

function dimensionOf({ declared }: ShaderResource): GPUTextureViewDimension {
  return (declared!.texture ?? declared!.storageTexture)!.viewDimension!;
}

/** Divides by the projective coordinate, and rounds the layer, which WGSL's translators would truncate. */
function lowerCoordinates(module: Module, access: Access, image: ShaderResource): void {
  const { op, required } = access;
  const float = new Builder(module, 'float');
  const axes = AXES[dimensionOf(image)];
  const count = axes + Number(dimensionOf(image).endsWith('array'));
  if (!isProjective(op) && count === axes && (module.lengthOf(module.typeOf(required[COORDINATES])) || 1) === axes)
    return;
  let parts = componentsOf(module, required[COORDINATES]);
  if (parts.length < count + Number(isProjective(op))) throw new ShaderError('it samples with too few coordinates');
  if (isProjective(op)) {
    const divisor = parts[axes];
    access.op -= PROJECTIVE;
    parts = parts.slice(0, axes).map((part) => float.do(Op.FDiv, part, divisor));
    if (isComparison(access.op)) required[2] = float.do(Op.FDiv, required[2], divisor);
  } else if (count > axes) {
    // WGSL clamps the layer, but a negative one may reach it as a large unsigned number.
    parts[axes] = float.glsl(Glsl.FMax, float.glsl(Glsl.RoundEven, parts[axes]), float.splat(0));
  }
  required[COORDINATES] = new Builder(module, 'float', count).join(parts.slice(0, count));
}

/** WGSL compares at the level that it chooses itself, or at the first. For a view of one level, that loses nothing. */
function lowerComparison(module: Module, { op, optional }: Access, image: ShaderResource): void {
  const lod = optional.get(Lod)?.[0];
  if (optional.has(Bias) || optional.has(Grad) || (lod && module.valueOf(lod) !== 0)) image.needsOneLevel = true;
  optional.delete(Bias);
  optional.delete(Grad);
  if (op === Op.ImageSampleDrefExplicitLod) optional.set(Lod, [module.constant(floatBits(0), 'float')]);
}

/** WGSL's `textureLoad` takes no offset, so it is added to the coordinates. */
function lowerFetch(module: Module, { op, required, optional }: Access, image: ShaderResource): void {
  const offset = optional.get(ConstOffset) ?? optional.get(Offset);
  if (op === Op.ImageFetch && !image.declared!.texture?.multisampled && !optional.has(Lod))
    optional.set(Lod, [module.constant(0, 'sint')]);
  if (!offset) return;
  const int = new Builder(module, 'sint');
  const offsets = componentsOf(module, offset[0]);
  const parts = componentsOf(module, required[COORDINATES]).map((part, axis) =>
    offsets[axis] ? int.do(Op.IAdd, int.cast(part), int.cast(offsets[axis])) : int.cast(part),
  );
  required[COORDINATES] = new Builder(module, 'sint', parts.length).join(parts);
  optional.delete(ConstOffset);
  optional.delete(Offset);
}

/** Each subpass is a pass of its own, so an input attachment is a texture, fetched at the fragment's position. */
function lowerSubpassLoad(module: Module, access: Access): void {
  const vec4 = module.numberType('float', 4);
  const position = module.helper('FragCoord', () => module.addVariable(Storage.Input, vec4));
  module.decorate(position, Decoration.BuiltIn, BuiltIn.FragCoord);
  const xyzw = module.emit(Op.Load, vec4, [position]);
  const xy = module.emit(Op.VectorShuffle, module.numberType('float', 2), [xyzw, xyzw, 0, 1]);
  access.op = Op.ImageFetch;
  access.required[COORDINATES] = module.emit(Op.ConvertFToS, module.numberType('sint', 2), [xy]);
}

/** Lowers each instruction that reads or writes texels. */
export function lowerImageInstructions({ module, resourceOf, declaredDims }: ShaderState): void {
  module.rewrite((instruction) => {
    const { op, args } = instruction;
    if (MASK_POSITIONS[op] === undefined) return false;
    const image = resourceOf.get(traceOpaque(module, args[0], 'image'))!;
    const dim = declaredDims.get(image);
    const [required, optional] = readImageOperands(instruction);
    const access = { op, required, optional };
    // The image's type says the same as the first two.
    for (const hint of [SignExtend, ZeroExtend, Nontemporal]) optional.delete(hint);
    if (dim === Dim.SubpassData) lowerSubpassLoad(module, access);
    if (op === Op.ImageFetch || op === Op.ImageRead || op === Op.ImageWrite) lowerFetch(module, access, image);
    else lowerCoordinates(module, access, image);
    if (isComparison(access.op)) lowerComparison(module, access, image);
    // HLSL stores as many components as the format has, and WGSL always four.
    if (op === Op.ImageWrite && module.lengthOf(module.typeOf(required[2])) < 4) {
      const parts = componentsOf(module, required[2]);
      const texel = new Builder(module, module.scalarOf(module.typeOf(parts[0])), 4);
      required[2] = texel.join([0, 1, 2, 3].map((at) => parts[at] ?? parts[0]));
    }
    instruction.op = access.op;
    instruction.args = [...required, ...writeImageOperands(optional)];
    return false;
  });
}
