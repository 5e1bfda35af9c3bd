/** The inputs and outputs of the new entry point, and access to the private variables that were the shader's own. */
import { BuiltIn, Decoration, Op, Storage } from '../../grammar.js';
import type { Module } from '../../module.js';
import type { InterfacePart } from '../../pass.js';
import type { InterfaceSlot } from '../../reflection.js';

/** The interface of the entry point under construction. */
export class Variables {
  readonly all: number[] = [];
  private readonly builtIns = new Map<string, number>();

  constructor(readonly module: Module) {}

  /** Adds the `vec4` of a location. */
  slot(storage: number, { location, scalar, qualifiers }: InterfaceSlot): number {
    const variable = this.add(storage, this.module.numberType(scalar, 4));
    this.module.decorate(variable, Decoration.Location, location);
    for (const qualifier of qualifiers) this.module.decorate(variable, qualifier);
    return variable;
  }

  /** The variable of a built-in, which is added at its first use. */
  builtIn(storage: number, builtIn: number, type: number): number {
    const key = `${storage} ${builtIn}`;
    if (!this.builtIns.has(key)) {
      const variable = this.add(storage, type);
      this.module.decorate(variable, Decoration.BuiltIn, builtIn);
      if (builtIn === BuiltIn.SampleId) this.module.decorate(variable, Decoration.Flat);
      this.builtIns.set(key, variable);
    }
    return this.builtIns.get(key)!;
  }

  /** Emits the load of a built-in input. */
  input(builtIn: number, type: number): number {
    const variable = this.builtIn(Storage.Input, builtIn, type);
    return this.module.emit(Op.Load, this.module.pointee(variable).id, [variable]);
  }

  /** Emits the store of a built-in output. */
  output(builtIn: number, value: number): number {
    const variable = this.builtIn(Storage.Output, builtIn, this.module.get(value).type);
    this.module.emit(Op.Store, 0, [variable, value]);
    return variable;
  }

  load(part: InterfacePart): number {
    return this.module.emit(Op.Load, part.type.id, [this.pointerTo(part)]);
  }

  store(part: InterfacePart, value: number): void {
    this.module.emit(Op.Store, 0, [this.pointerTo(part), value]);
  }

  /** The first element of an array. */
  firstOf(array: InterfacePart): InterfacePart {
    return { ...array, path: [...array.path, 0], type: this.module.partOf(array.type, 0) };
  }

  private add(storage: number, type: number): number {
    this.all.push(this.module.addVariable(storage, type));
    return this.all.at(-1)!;
  }

  private pointerTo({ variable, path, type }: InterfacePart): number {
    const { module } = this;
    if (!path.length) return variable;
    const indices = path.map((index) => module.constant(index));
    return module.emit(Op.AccessChain, module.pointerType(Storage.Private, type.id), [variable, ...indices]);
  }
}
