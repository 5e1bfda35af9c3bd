/**
 * Writes a new entry point, which fills the shader's inputs, calls it and hands on its outputs. WGSL wants two stages
 * to agree exactly and has no structs, arrays or matrices between them, so each location becomes one `vec4`.
 */
import { wordsOf } from '../binary.js';
import { BuiltIn, Decoration, Mode, MODELS, nameIn, Op, Storage, type Stage } from '../grammar.js';
import type { Leaf, Slot } from './interface.js';
import { ShaderError, type Module } from '../module.js';

/** How a vertex shader's position is changed on its way out. */
export interface Orientation {
  negatesY: boolean;
  /** Depth runs from 1 to 0, for a viewport whose `minDepth` is the greater. */
  reversesZ: boolean;
}

/** The locations of the new entry point, which need not be those that the shader declares. */
export interface Signature extends Orientation {
  inputs: Slot[];
  outputs: Slot[];
}

const [HALF, ONE] = [0x3f000000, 0x3f800000];
const KEPT_MODES: number[] = [Mode.OriginUpperLeft, Mode.DepthReplacing, Mode.LocalSize];

/** The built-ins that WGSL has in the same form. */
// prettier-ignore
const SHARED: number[] = [
  BuiltIn.VertexIndex, BuiltIn.InstanceIndex, BuiltIn.ClipDistance, BuiltIn.FragCoord, BuiltIn.FrontFacing,
  BuiltIn.SampleId, BuiltIn.FragDepth, BuiltIn.NumWorkgroups, BuiltIn.WorkgroupId, BuiltIn.LocalInvocationId,
  BuiltIn.GlobalInvocationId, BuiltIn.LocalInvocationIndex,
];

/** The entry point under construction. */
class Wrapper {
  readonly variables: number[] = [];
  private readonly builtIns = new Map<number, number>();

  constructor(private readonly module: Module) {}

  takeSlot(slot: Slot, leaves: Leaf[]): void {
    const { module } = this;
    const vector = module.emit(Op.Load, module.numberType(slot.scalar, 4), [this.slot(Storage.Input, slot)]);
    for (const leaf of leaves) {
      const components = module.mapParts(leaf.type, (_, index) => leaf.component + index);
      const value = components.length
        ? module.emit(Op.VectorShuffle, leaf.type.id, [vector, vector, ...components])
        : module.emit(Op.CompositeExtract, leaf.type.id, [vector, leaf.component]);
      this.store(leaf, value);
    }
  }

  giveSlot(slot: Slot, leaves: Leaf[], isDualSource: boolean): void {
    const { module } = this;
    const components = [0, 0, 0, slot.scalar === 'float' ? ONE : 1].map((bits) => module.constant(bits, slot.scalar));
    for (const leaf of leaves) {
      const value = this.load(leaf);
      const parts = module.mapParts(leaf.type, ({ id }, at) => module.emit(Op.CompositeExtract, id, [value, at]));
      (parts.length ? parts : [value]).forEach((part, at) => {
        if (leaf.component + at < 4) components[leaf.component + at] = this.cast(part, module.numberType(slot.scalar));
      });
    }
    const variable = this.slot(Storage.Output, slot);
    if (isDualSource) module.decorate(variable, Decoration.Index, slot.index);
    module.emit(Op.Store, 0, [
      variable,
      module.emit(Op.CompositeConstruct, module.numberType(slot.scalar, 4), components),
    ]);
  }

  takeBuiltIn(leaf: Leaf): void {
    const { module } = this;
    const { builtIn, type } = leaf;
    // There is one view and one device, and a private variable starts as zero.
    if (builtIn === BuiltIn.ViewIndex || builtIn === BuiltIn.DeviceIndex) return;
    if (builtIn === BuiltIn.PointCoord) {
      // A point is one pixel.
      const half = module.constant(HALF, 'float');
      this.store(leaf, module.intern(Op.ConstantComposite, type.id, half, half));
    } else if (builtIn === BuiltIn.SampleMask) {
      const [uint, word] = [module.numberType('uint'), this.firstOf(leaf)];
      const mask = module.emit(Op.Load, uint, [this.builtIn(Storage.Input, builtIn, uint)]);
      this.store(word, this.cast(mask, word.type.id));
    } else this.store(leaf, module.emit(Op.Load, type.id, [this.shared(Storage.Input, leaf)]));
  }

  giveBuiltIn(leaf: Leaf): void {
    const { module } = this;
    if (leaf.builtIn === BuiltIn.Position || leaf.builtIn === BuiltIn.PointSize) return;
    if (leaf.builtIn === BuiltIn.SampleMask) {
      const uint = module.numberType('uint');
      const mask = this.cast(this.load(this.firstOf(leaf)), uint);
      module.emit(Op.Store, 0, [this.builtIn(Storage.Output, leaf.builtIn, uint), mask]);
    } else module.emit(Op.Store, 0, [this.shared(Storage.Output, leaf), this.load(leaf)]);
  }

  givePosition(leaf: Leaf | undefined, { negatesY, reversesZ }: Orientation): void {
    const { module } = this;
    const [float, vec4] = [module.numberType('float'), module.numberType('float', 4)];
    const position = leaf ? this.load(leaf) : module.intern(Op.ConstantNull, vec4);
    const [x, y, z, w] = [0, 1, 2, 3].map((index) => module.emit(Op.CompositeExtract, float, [position, index]));
    const parts = [
      x,
      negatesY ? module.emit(Op.FNegate, float, [y]) : y,
      reversesZ ? module.emit(Op.FSub, float, [w, z]) : z,
      w,
    ];
    const variable = this.builtIn(Storage.Output, BuiltIn.Position, vec4);
    if (leaf?.qualifiers.includes(Decoration.Invariant)) module.decorate(variable, Decoration.Invariant);
    module.emit(Op.Store, 0, [variable, module.emit(Op.CompositeConstruct, vec4, parts)]);
  }

  private slot(storage: number, { location, scalar, qualifiers }: Slot): number {
    const variable = this.module.addVariable(storage, this.module.numberType(scalar, 4));
    this.module.decorate(variable, Decoration.Location, location);
    for (const qualifier of qualifiers) this.module.decorate(variable, qualifier);
    this.variables.push(variable);
    return variable;
  }

  private builtIn(storage: number, builtIn: number, type: number): number {
    const known = storage === Storage.Input && this.builtIns.get(builtIn);
    if (known) return known;
    const variable = this.module.addVariable(storage, type);
    this.module.decorate(variable, Decoration.BuiltIn, builtIn);
    if (builtIn === BuiltIn.SampleId) this.module.decorate(variable, Decoration.Flat);
    this.builtIns.set(builtIn, variable);
    this.variables.push(variable);
    return variable;
  }

  private shared(storage: number, { builtIn, type }: Leaf): number {
    if (SHARED.includes(builtIn!)) return this.builtIn(storage, builtIn!, type.id);
    throw new ShaderError(`it uses the built-in ${nameIn(BuiltIn, builtIn!)}, which WebGPU lacks`);
  }

  private firstOf(array: Leaf): Leaf {
    return { ...array, path: [...array.path, 0], type: this.module.partOf(array.type, 0) };
  }

  private cast(value: number, type: number): number {
    return this.module.get(value).type === type ? value : this.module.emit(Op.Bitcast, type, [value]);
  }

  private pointerTo({ variable, path, type }: Leaf): number {
    const { module } = this;
    if (!path.length) return variable;
    const indices = path.map((index) => module.constant(index));
    return module.emit(Op.AccessChain, module.pointerType(Storage.Private, type.id), [variable, ...indices]);
  }

  private load(leaf: Leaf): number {
    return this.module.emit(Op.Load, leaf.type.id, [this.pointerTo(leaf)]);
  }

  private store(leaf: Leaf, value: number): void {
    this.module.emit(Op.Store, 0, [this.pointerTo(leaf), value]);
  }
}

/** Makes the module's one entry point, `main`, around the function `inner`. */
export function wrap(
  module: Module,
  { stage, inner, inputs, outputs }: { stage: Stage; inner: number; inputs: Leaf[]; outputs: Leaf[] },
  signature: Signature,
): void {
  const wrapper = new Wrapper(module);
  const at = (leaves: Leaf[], { location, index }: Slot): Leaf[] =>
    leaves.filter((leaf) => leaf.builtIn === undefined && leaf.location === location && leaf.index === index);
  const isDualSource = signature.outputs.some(({ index }) => index);
  const main = module.emitFunction(() => {
    for (const slot of signature.inputs) wrapper.takeSlot(slot, at(inputs, slot));
    for (const leaf of inputs) if (leaf.builtIn !== undefined) wrapper.takeBuiltIn(leaf);
    module.emit(Op.FunctionCall, module.get(inner).type, [inner]);
    for (const slot of signature.outputs) wrapper.giveSlot(slot, at(outputs, slot), isDualSource);
    for (const leaf of outputs) if (leaf.builtIn !== undefined) wrapper.giveBuiltIn(leaf);
    const position = outputs.find(({ builtIn }) => builtIn === BuiltIn.Position);
    if (stage === 'vertex') wrapper.givePosition(position, signature);
    module.emit(Op.Return, 0, []);
  });
  module.prune();

  // From SPIR-V 1.4, an entry point lists every variable that it uses.
  const listed = module.version >= 0x10400 ? module.variables.map(({ id }) => id) : wrapper.variables;
  module.entryPoints = [
    { op: Op.EntryPoint, type: 0, id: 0, args: [MODELS[stage], main, ...wordsOf('main'), ...listed] },
  ];
  module.modes = module.modes.filter(({ args }) => KEPT_MODES.includes(args[1]));
  for (const { args } of module.modes) args[0] = main;
  module.names = module.names.filter(({ args }) => args[0] !== inner);
}
