/** Helpers with which the passes emit arithmetic and control flow. */
import { wordsOf } from './binary.js';
import { Op } from './grammar.js';
import type { Module, Scalar } from './module.js';

const GLSL_SET = wordsOf('GLSL.std.450');

/** The bits of a float. */
export function floatBits(value: number): number {
  return new Uint32Array(Float32Array.of(value).buffer)[0];
}

/** The id of the instruction set `GLSL.std.450`, which is imported if the module lacks it. */
export function glslSet(module: Module): number {
  const found = module.preamble.find(({ op, args }) => op === Op.ExtInstImport && String(args) === String(GLSL_SET));
  if (found) return found.id;
  const instruction = { op: Op.ExtInstImport, type: 0, id: module.bound++, args: GLSL_SET };
  module.preamble.splice(-1, 0, instruction);
  module.definitions.set(instruction.id, instruction);
  return instruction.id;
}

/** A value in another type of the same size. */
export function cast(module: Module, value: number, type: number): number {
  return module.get(value).type === type ? value : module.emit(Op.Bitcast, type, [value]);
}

/** Defines `id` as a value, cast to `type`. */
export function define(module: Module, { type, id }: { type: number; id: number }, value: number): void {
  module.emit(module.get(value).type === type ? Op.CopyObject : Op.Bitcast, type, [value], id);
}

/** The components of a vector, or the one scalar. */
export function componentsOf(module: Module, value: number): number[] {
  const parts = module.mapParts(module.typeOf(value), ({ id }, at) =>
    module.emit(Op.CompositeExtract, id, [value, at]),
  );
  return parts.length ? parts : [value];
}

/** Emits arithmetic on scalars or vectors of one type. */
export class Builder {
  constructor(
    private readonly module: Module,
    private readonly scalar: Scalar,
    private readonly length: number = 1,
  ) {}

  /** A builder for values with as many components as a type. */
  static like(module: Module, type: number, scalar: Scalar): Builder {
    const definition = module.get(type);
    return new Builder(module, scalar, definition.op === Op.TypeVector ? module.lengthOf(definition) : 1);
  }

  get type(): number {
    return this.module.numberType(this.scalar, this.length);
  }

  /** A constant with these bits in each component. */
  splat(bits: number): number {
    const { module } = this;
    const part = module.constant(bits, this.scalar);
    if (this.length === 1) return part;
    return module.intern(Op.ConstantComposite, this.type, ...module.mapParts(module.get(this.type), () => part));
  }

  /** A value made of its components. */
  join(components: number[]): number {
    return this.length === 1 ? components[0] : this.do(Op.CompositeConstruct, ...components);
  }

  cast(value: number): number {
    return cast(this.module, value, this.type);
  }

  do(op: number, ...operands: number[]): number {
    return this.module.emit(op, this.type, operands);
  }

  /** An operation whose second operand is a constant. */
  with(op: number, value: number, bits: number): number {
    return this.do(op, value, this.splat(bits));
  }

  /** A function of `GLSL.std.450`. */
  glsl(name: number, ...operands: number[]): number {
    return this.do(Op.ExtInst, glslSet(this.module), name, ...operands);
  }

  compare(op: number, one: number, other: number): number {
    return this.module.emit(op, this.module.boolType(this.length), [one, other]);
  }
}

/** Emits `if (condition) body`. A body that ends its block itself returns true. */
export function emitIf(module: Module, condition: number, body: () => boolean | void): void {
  const then = module.bound++;
  const merge = module.bound++;
  module.emit(Op.SelectionMerge, 0, [merge, 0]);
  module.emit(Op.BranchConditional, 0, [condition, then, merge]);
  module.emit(Op.Label, 0, [], then);
  if (!body()) module.emit(Op.Branch, 0, [merge]);
  module.emit(Op.Label, 0, [], merge);
}

/** Begins a `do … while` loop. The result ends it, given the condition on which it repeats. */
export function beginLoop(module: Module): (repeats: number) => void {
  const [header, body, next, merge] = [0, 1, 2, 3].map(() => module.bound++);
  module.emit(Op.Branch, 0, [header]);
  module.emit(Op.Label, 0, [], header);
  module.emit(Op.LoopMerge, 0, [merge, next, 0]);
  module.emit(Op.Branch, 0, [body]);
  module.emit(Op.Label, 0, [], body);
  return (repeats) => {
    module.emit(Op.BranchConditional, 0, [repeats, next, merge]);
    module.emit(Op.Label, 0, [], next);
    module.emit(Op.Branch, 0, [header]);
    module.emit(Op.Label, 0, [], merge);
  };
}

/** The same value, as the result of a call. WGSL treats that as unknown until run time, and GPU compilers inline it. */
export function throughCall(module: Module, value: number): number {
  const { type } = module.get(value);
  const identity = (): number => module.emitFunction((same) => module.emit(Op.ReturnValue, 0, [same]), type, type);
  return module.call(module.helper(`identity ${type}`, identity), value);
}
