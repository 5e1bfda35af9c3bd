/** Vulkan's built-in variables, in terms of WGSL's. */
import { Builder, cast, componentsOf, floatBits } from '../../builder.js';
import { BuiltIn, Decoration, Glsl, nameIn, Op, Storage } from '../../grammar.js';
import type { LinkKey } from '../../link-key.js';
import { ShaderError } from '../../module.js';
import type { InterfacePart } from '../../pass.js';
import { gather, partsAt } from './locations.js';
import type { Variables } from './variables.js';

/** The inputs that WGSL has in the same form. */
// prettier-ignore
const SAME_INPUTS: number[] = [
  BuiltIn.VertexIndex, BuiltIn.InstanceIndex, BuiltIn.FrontFacing, BuiltIn.NumWorkgroups, BuiltIn.WorkgroupId,
  BuiltIn.LocalInvocationId, BuiltIn.GlobalInvocationId, BuiltIn.LocalInvocationIndex,
];
/** The standard locations of four samples, in sixteenths of a pixel. Each axis has a hexadecimal digit for each sample. */
const SAMPLE_LOCATIONS = [0xa2e6, 0xea62];
const SAMPLES = 4;

function lacks({ builtIn }: InterfacePart): never {
  throw new ShaderError(`it uses the built-in ${nameIn(BuiltIn, builtIn!)}, which WebGPU lacks`);
}

/** Where the invocation's sample lies within its pixel. `sample` is undefined where there is only one. */
function samplePosition({ module }: Variables, sample?: number): number[] {
  const uint = new Builder(module, 'uint');
  const float = new Builder(module, 'float');
  return SAMPLE_LOCATIONS.map((digits) => {
    if (!sample) return float.splat(floatBits(0.5));
    const digit = uint.do(Op.BitFieldUExtract, uint.splat(digits), uint.with(Op.IMul, sample, 4), uint.splat(4));
    return float.with(Op.FMul, float.do(Op.ConvertUToF, digit), floatBits(1 / 16));
  });
}

/** Fills the shader's built-in inputs. `vertex` takes the place of WebGPU's own index of the vertex. */
export function takeBuiltIns(variables: Variables, inputs: InterfacePart[], key: LinkKey, vertex?: number): void {
  const { module } = variables;
  const uint = new Builder(module, 'uint');
  const float = new Builder(module, 'float');
  const asksForSamples = ({ builtIn, qualifiers }: InterfacePart): boolean =>
    builtIn === BuiltIn.SampleId || builtIn === BuiltIn.SamplePosition || qualifiers.includes(Decoration.Sample);
  // Reading the index is what makes WebGPU run a shader for each sample.
  const isPerSample = key.isMultisampled && (key.isPerSample || inputs.some(asksForSamples));
  const sample = isPerSample ? variables.input(BuiltIn.SampleId, uint.type) : undefined;
  const slot = !vertex && key.assemblySlot && variables.slot(Storage.Input, key.assemblySlot);
  const assembled = slot ? componentsOf(module, module.emit(Op.Load, module.pointee(slot).id, [slot])) : undefined;

  for (const part of inputs) {
    const { builtIn, type } = part;
    const store = (...components: number[]): void =>
      variables.store(part, module.emit(Op.CompositeConstruct, type.id, components));
    if (builtIn === undefined) continue;
    if (builtIn === BuiltIn.VertexIndex && vertex) variables.store(part, cast(module, vertex, type.id));
    else if (builtIn === BuiltIn.PointCoord && assembled) store(...assembled.slice(0, 2));
    else if (builtIn === BuiltIn.FrontFacing && assembled)
      variables.store(part, float.compare(Op.FOrdGreaterThan, assembled[2], float.splat(floatBits(0.5))));
    else if (SAME_INPUTS.includes(builtIn)) variables.store(part, variables.input(builtIn, type.id));
    // There is one view and one device.
    else if (builtIn === BuiltIn.ViewIndex || builtIn === BuiltIn.DeviceIndex)
      variables.store(part, module.zero(type.id));
    // Any other point is one pixel.
    else if (builtIn === BuiltIn.PointCoord) store(...samplePosition(variables));
    else if (builtIn === BuiltIn.SamplePosition) store(...samplePosition(variables, sample));
    else if (builtIn === BuiltIn.SampleId) variables.store(part, cast(module, sample ?? uint.splat(0), type.id));
    else if (builtIn === BuiltIn.SampleMask) {
      const word = variables.firstOf(part);
      const mask = variables.input(builtIn, uint.type);
      const own = sample ? uint.do(Op.BitwiseAnd, mask, uint.do(Op.ShiftLeftLogical, uint.splat(1), sample)) : mask;
      variables.store(word, cast(module, own, word.type.id));
    } else if (builtIn === BuiltIn.FragCoord) {
      const position = componentsOf(module, variables.input(builtIn, module.numberType('float', 4)));
      const offsets = sample ? samplePosition(variables, sample) : [];
      store(
        ...position.map((value, axis) =>
          offsets[axis] ? float.do(Op.FAdd, float.glsl(Glsl.Floor, value), offsets[axis]) : value,
        ),
      );
    } else lacks(part);
  }
}

/** Emits the components of the position that a vertex shader has written. */
export function positionOf(variables: Variables, outputs: InterfacePart[]): number[] {
  const { module } = variables;
  const vec4 = new Builder(module, 'float', 4);
  const position = outputs.find(({ builtIn }) => builtIn === BuiltIn.Position);
  return componentsOf(module, position ? vec4.cast(variables.load(position)) : module.zero(vec4.type));
}

/** Hands on the built-in outputs of a vertex shader. */
export function giveVertexBuiltIns(
  variables: Variables,
  outputs: InterfacePart[],
  { negatesY, reversesZ }: LinkKey,
  [x, y, z, w] = positionOf(variables, outputs),
): void {
  const { module } = variables;
  const float = new Builder(module, 'float');
  const vec4 = new Builder(module, 'float', 4);
  const position = outputs.find(({ builtIn }) => builtIn === BuiltIn.Position);
  const value = vec4.join([x, negatesY ? float.do(Op.FNegate, y) : y, reversesZ ? float.do(Op.FSub, w, z) : z, w]);
  const variable = variables.output(BuiltIn.Position, value);
  if (position?.qualifiers.includes(Decoration.Invariant)) module.decorate(variable, Decoration.Invariant);
  for (const part of outputs) {
    if (part.builtIn === BuiltIn.ClipDistance) variables.output(part.builtIn, variables.load(part));
    else if (part.builtIn !== undefined && part !== position && part.builtIn !== BuiltIn.PointSize) lacks(part);
  }
}

/** The mask that covers as many samples as the alpha of the first colour says. */
function coverageOf(variables: Variables, outputs: InterfacePart[], { isMultisampled }: LinkKey): number {
  const { module } = variables;
  const uint = new Builder(module, 'uint');
  const float = new Builder(module, 'float');
  const [, , , alpha] = gather(variables, partsAt(outputs, { location: 0, index: 0 }), 'float');
  const share = float.glsl(Glsl.FClamp, alpha, float.splat(0), float.splat(floatBits(1)));
  const samples = float.with(Op.FMul, share, floatBits(isMultisampled ? SAMPLES : 1));
  const count = uint.do(Op.ConvertFToU, float.with(Op.FAdd, samples, floatBits(0.5)));
  return uint.with(Op.ISub, uint.do(Op.ShiftLeftLogical, uint.splat(1), count), 1);
}

/** Hands on the built-in outputs of a fragment shader. */
export function giveFragmentBuiltIns(variables: Variables, outputs: InterfacePart[], key: LinkKey): void {
  const uint = new Builder(variables.module, 'uint');
  const masks = key.coversByAlpha ? [coverageOf(variables, outputs, key)] : [];
  for (const part of outputs) {
    if (part.builtIn === BuiltIn.SampleMask) masks.push(uint.cast(variables.load(variables.firstOf(part))));
    else if (part.builtIn !== BuiltIn.FragDepth && part.builtIn !== undefined) lacks(part);
    else if (part.builtIn === BuiltIn.FragDepth && !key.lacksDepth)
      variables.output(part.builtIn, variables.load(part));
  }
  if (masks.length)
    variables.output(
      BuiltIn.SampleMask,
      masks.reduce((all, mask) => uint.do(Op.BitwiseAnd, all, mask)),
    );
}
