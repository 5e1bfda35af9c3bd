/** WGSL wants two stages to agree exactly and has no structs, arrays or matrices between them, so each location is a `vec4`. */
import { Builder, cast, componentsOf, floatBits } from '../../builder.js';
import { Decoration, Glsl, Op, Storage } from '../../grammar.js';
import type { Module, Scalar } from '../../module.js';
import type { InterfacePart } from '../../pass.js';
import type { PackedAttribute, Slot } from '../../reflection.js';
import type { Variables } from './variables.js';

/** The parts that lie at a location. */
export function partsAt(
  parts: InterfacePart[],
  { location, index }: Pick<Slot, 'location' | 'index'>,
): InterfacePart[] {
  return parts.filter((part) => part.builtIn === undefined && part.location === location && part.index === index);
}

/** The components (0, 0, 0, 1), which stand in for those that are missing. */
function defaults(module: Module, scalar: Scalar): number[] {
  return [0, 0, 0, scalar === 'float' ? floatBits(1) : 1].map((bits) => module.constant(bits, scalar));
}

/** The components of a vertex attribute of 8 or 16 bits each, from the words that it lies in. */
function unpack(module: Module, words: number[], { shift, format }: PackedAttribute, scalar: Scalar): number[] {
  const [, kind, width, count = 1, isBgra] = format.match(/^([a-z]+)(8|16)(?:x(\d))?(-bgra)?$/)!;
  const [bits, isSigned] = [Number(width), kind.startsWith('s')];
  const [uint, float] = [new Builder(module, 'uint'), new Builder(module, 'float')];
  const int = isSigned ? new Builder(module, 'sint') : uint;
  const component = (index: number): number => {
    const start = 8 * shift + bits * (isBgra ? [2, 1, 0, 3][index] : index);
    const field = [int.cast(words[start >> 5]), uint.splat(start & 31), uint.splat(bits)];
    const value = int.do(isSigned ? Op.BitFieldSExtract : Op.BitFieldUExtract, ...field);
    if (kind.endsWith('int')) return cast(module, value, module.numberType(scalar));
    if (kind === 'float')
      return componentsOf(module, new Builder(module, 'float', 2).glsl(Glsl.UnpackHalf2x16, value))[0];
    const largest = floatBits(2 ** (bits - Number(isSigned)) - 1);
    const fraction = float.with(Op.FDiv, float.do(isSigned ? Op.ConvertSToF : Op.ConvertUToF, value), largest);
    return float.glsl(Glsl.FMax, fraction, float.splat(floatBits(-1)));
  };
  return defaults(module, scalar).map((fallback, index) => (index < Number(count) ? component(index) : fallback));
}

/** Fills the parts of one location from a new input. */
export function takeSlot(variables: Variables, slot: Slot, parts: InterfacePart[], packed?: PackedAttribute): void {
  const { module } = variables;
  const input = variables.slot(Storage.Input, packed ? { ...slot, scalar: 'uint' } : slot);
  const loaded = componentsOf(module, module.emit(Op.Load, module.pointee(input).id, [input]));
  const components = packed ? unpack(module, loaded, packed, slot.scalar) : loaded;
  for (const part of parts) {
    const type = module.numberType(module.scalarOf(part.type));
    const pick = (index: number): number => cast(module, components[Math.min(part.component + index, 3)], type);
    const picked = module.mapParts(part.type, (_, index) => pick(index));
    variables.store(part, picked.length ? module.emit(Op.CompositeConstruct, part.type.id, picked) : pick(0));
  }
}

/** The four components that the shader has written to one location. */
export function gather(variables: Variables, parts: InterfacePart[], scalar: Scalar): number[] {
  const { module } = variables;
  const components = defaults(module, scalar);
  for (const part of parts) {
    componentsOf(module, variables.load(part)).forEach((value, at) => {
      if (part.component + at < 4) components[part.component + at] = cast(module, value, module.numberType(scalar));
    });
  }
  return components;
}

/** Hands the parts of one location to a new output. */
export function giveSlot(variables: Variables, slot: Slot, parts: InterfacePart[], isDualSource: boolean): void {
  const { module } = variables;
  const value = new Builder(module, slot.scalar, 4).join(gather(variables, parts, slot.scalar));
  const output = variables.slot(Storage.Output, slot);
  if (isDualSource) module.decorate(output, Decoration.Index, slot.index);
  module.emit(Op.Store, 0, [output, value]);
}
