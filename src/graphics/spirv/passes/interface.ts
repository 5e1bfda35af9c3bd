/** Reads what a shader takes from the stage before it and gives to the next, down to scalars and vectors. */
import { Decoration, isChain, Op, Storage } from '../grammar.js';
import { pointersOf, ShaderError, type Module } from '../module.js';
import type { InterfacePart, ShaderState } from '../pass.js';
import type { InterfaceSlot } from '../reflection.js';

const { NoPerspective, Flat, Centroid, Sample, Invariant, BuiltIn, Location, Component, Index } = Decoration;
const QUALIFIERS = [NoPerspective, Flat, Centroid, Sample, Invariant];
/** Several times what any device has. */
const MAX_PARTS = 1024;

/** The members of a block that the code reaches. `gl_PerVertex` declares some that few shaders use. */
function reachedMembers(module: Module, variable: number): Set<number | undefined> {
  module.spend(module.code.length >> 8);
  const uses = module.code.filter((instruction) => pointersOf(instruction).includes(variable));
  return new Set(uses.map(({ op, args }) => (isChain(op) && args.length > 1 ? module.valueOf(args[1]) : undefined)));
}

function collect(module: Module, variable: number, parts: InterfacePart[]): void {
  let location = 0;
  let reached: Set<number | undefined> | undefined;
  const visit = (outer: InterfacePart, id: number, member?: number): void => {
    const number = (kind: number): number | undefined => module.decoration(id, kind, member)?.[0];
    location = number(Location) ?? location;
    const part = {
      ...outer,
      builtIn: number(BuiltIn),
      component: number(Component) ?? outer.component,
      index: number(Index) ?? outer.index,
      qualifiers: QUALIFIERS.filter((kind) => outer.qualifiers.includes(kind) || module.decoration(id, kind, member)),
    };
    const { type, path, builtIn } = part;
    if (builtIn !== undefined) {
      reached ??= reachedMembers(module, variable);
      if (!path.length || reached.has(path[0]) || reached.has(undefined)) parts.push(part);
    } else if (type.op === Op.TypeVector || !module.lengthOf(type)) parts.push({ ...part, location: location++ });
    else
      module.mapParts(type, (inner, index) => visit({ ...part, type: inner, path: [...path, index] }, type.id, index));
    if (parts.length > MAX_PARTS) throw new ShaderError(`it has more than ${MAX_PARTS} inputs or outputs`);
  };
  const type = module.pointee(variable);
  visit({ variable, path: [], type, location, component: 0, index: 0, qualifiers: [] }, variable);
}

/** Lists the inputs and the outputs, and makes their variables private ones. */
export function detachInterface(shader: ShaderState): void {
  const { module } = shader;
  module.prune();
  [shader.inputs, shader.outputs] = [Storage.Input, Storage.Output].map((storage) => {
    const parts: InterfacePart[] = [];
    for (const { id, args } of module.variables) if (args[0] === storage) collect(module, id, parts);
    module.moveStorage(storage, Storage.Private);
    return parts;
  });
  for (const id of module.annotations.keys())
    module.undecorate(id, [...QUALIFIERS, BuiltIn, Location, Component, Index]);
}

/** The locations that some parts take. */
export function slotsOf(module: Module, parts: InterfacePart[]): InterfaceSlot[] {
  const slots = new Map<string, InterfaceSlot>();
  for (const { builtIn, location, index, type, qualifiers } of parts) {
    if (builtIn === undefined)
      slots.set(`${location} ${index}`, { location, index, scalar: module.scalarOf(type), qualifiers });
  }
  return [...slots.values()];
}
