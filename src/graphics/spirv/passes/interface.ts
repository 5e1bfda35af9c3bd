/** Reads what a shader takes from the stage before it and gives to the next, down to scalars and vectors. */
import { Decoration, isChain, Op, Storage } from '../grammar.js';
import { pointersOf, ShaderError, type Instruction, type Module, type Scalar } from '../module.js';

/** A built-in, or a scalar or vector at a location. `path` leads to it from its variable. */
export interface Leaf {
  variable: number;
  path: number[];
  type: Instruction;
  builtIn?: number;
  location: number;
  component: number;
  /** Which of the two colours of dual-source blending it is. */
  index: number;
  /** Those of {@link QUALIFIERS} that it has. */
  qualifiers: number[];
}

/** What passes through one location. */
export interface Slot {
  location: number;
  index: number;
  scalar: Scalar;
  qualifiers: number[];
}

const { NoPerspective, Flat, Centroid, Sample, Invariant, BuiltIn, Location, Component, Index } = Decoration;
const QUALIFIERS = [NoPerspective, Flat, Centroid, Sample, Invariant];
/** Several times what any device has. */
const MAX_LEAVES = 1024;

/** The members of a block that the code reaches. `gl_PerVertex` declares some that few shaders use. */
function reachedMembers(module: Module, variable: number): Set<number | undefined> {
  module.spend(module.code.length >> 8);
  const uses = module.code.filter((instruction) => pointersOf(instruction).includes(variable));
  return new Set(uses.map(({ op, args }) => (isChain(op) && args.length > 1 ? module.valueOf(args[1]) : undefined)));
}

function collect(module: Module, variable: number, leaves: Leaf[]): void {
  let location = 0;
  let reached: Set<number | undefined> | undefined;
  const visit = (outer: Leaf, id: number, member?: number): void => {
    const number = (kind: number): number | undefined => module.decoration(id, kind, member)?.[0];
    location = number(Location) ?? location;
    const leaf = {
      ...outer,
      builtIn: number(BuiltIn),
      component: number(Component) ?? outer.component,
      index: number(Index) ?? outer.index,
      qualifiers: QUALIFIERS.filter((kind) => outer.qualifiers.includes(kind) || module.decoration(id, kind, member)),
    };
    const { type, path, builtIn } = leaf;
    if (builtIn !== undefined) {
      reached ??= reachedMembers(module, variable);
      if (!path.length || reached.has(path[0]) || reached.has(undefined)) leaves.push(leaf);
    } else if (type.op === Op.TypeVector || !module.lengthOf(type)) leaves.push({ ...leaf, location: location++ });
    else module.mapParts(type, (part, index) => visit({ ...leaf, type: part, path: [...path, index] }, type.id, index));
    if (leaves.length > MAX_LEAVES) throw new ShaderError(`it has more than ${MAX_LEAVES} inputs or outputs`);
  };
  const type = module.pointee(variable);
  visit({ variable, path: [], type, location, component: 0, index: 0, qualifiers: [] }, variable);
}

/** Lists the inputs and the outputs, and makes their variables private ones. */
export function detachInterface(module: Module): { inputs: Leaf[]; outputs: Leaf[] } {
  const [inputs, outputs] = [Storage.Input, Storage.Output].map((storage) => {
    const leaves: Leaf[] = [];
    for (const { id, args } of module.variables) if (args[0] === storage) collect(module, id, leaves);
    module.moveStorage(storage, Storage.Private);
    return leaves;
  });
  for (const id of module.annotations.keys())
    module.undecorate(id, [...QUALIFIERS, BuiltIn, Location, Component, Index]);
  return { inputs, outputs };
}

/** The locations that some leaves take. */
export function slotsOf(module: Module, leaves: Leaf[]): Slot[] {
  const slots = new Map<string, Slot>();
  for (const { builtIn, location, index, type, qualifiers } of leaves) {
    if (builtIn === undefined)
      slots.set(`${location} ${index}`, { location, index, scalar: module.scalarOf(type), qualifiers });
  }
  return [...slots.values()];
}
