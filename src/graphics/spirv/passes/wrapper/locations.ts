/** WGSL wants two stages to agree exactly and has no structs, arrays or matrices between them, so each location is a `vec4`. */
import { Builder, cast, componentsOf } from '../../builder.js';
import { Decoration, Op, Storage } from '../../grammar.js';
import type { PackedAttribute } from '../../link-key.js';
import type { Scalar } from '../../module.js';
import { defaults, unpack } from '../../packing.js';
import type { InterfacePart } from '../../pass.js';
import type { InterfaceSlot } from '../../reflection.js';
import type { Variables } from './variables.js';

/** The parts that lie at a location. */
export function partsAt(
  parts: InterfacePart[],
  { location, index }: Pick<InterfaceSlot, 'location' | 'index'>,
): InterfacePart[] {
  return parts.filter((part) => part.builtIn === undefined && part.location === location && part.index === index);
}

/** Fills the parts of one location from a new input. */
export function takeSlot(
  variables: Variables,
  slot: InterfaceSlot,
  parts: InterfacePart[],
  packed?: PackedAttribute,
): void {
  const { module } = variables;
  const input = variables.slot(Storage.Input, packed ? { ...slot, scalar: 'uint' } : slot);
  const loaded = componentsOf(module, module.emit(Op.Load, module.pointee(input).id, [input]));
  scatter(variables, parts, packed ? unpack(module, loaded, packed.format, slot.scalar, packed.shift) : loaded);
}

/** Fills the parts of one location from its four components. */
export function scatter(variables: Variables, parts: InterfacePart[], components: number[]): void {
  const { module } = variables;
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
export function giveSlot(
  variables: Variables,
  slot: InterfaceSlot,
  parts: InterfacePart[],
  isDualSource: boolean,
): void {
  const { module } = variables;
  const value = new Builder(module, slot.scalar, 4).join(gather(variables, parts, slot.scalar));
  const output = variables.slot(Storage.Output, slot);
  if (isDualSource) module.decorate(output, Decoration.Index, slot.index);
  module.emit(Op.Store, 0, [output, value]);
}
