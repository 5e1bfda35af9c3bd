/** A SPIR-V module in a form that can be edited. */
import { isAtomic, isChain, isType, Op, WITHOUT_RESULT } from './grammar.js';
import { idsOf } from './operands.js';

/** Why a module cannot be used. The message is a clause, such as "it has no entry point". */
export class ShaderError extends Error {}

/** An instruction. Where it has no type or no result, that is zero. */
export interface Instruction {
  op: number;
  type: number;
  id: number;
  args: number[];
}

/** A decoration of an id, or of one member of a struct. */
export interface Annotation {
  kind: number;
  member?: number;
  args: number[];
}

/** The kinds of scalar that pass between stages and lie in buffers. */
export type Scalar = 'float' | 'sint' | 'uint';

/** Types can nest so that a few words stand for billions of elements. The passes give up after so many steps. */
const MAX_STEPS = 1 << 19;
const STEPS_PER_WORD = 8;

const SCALAR_TYPES: Record<Scalar, number[]> = {
  float: [Op.TypeFloat, 32],
  sint: [Op.TypeInt, 32, 1],
  uint: [Op.TypeInt, 32, 0],
};

const COMPOSITES: number[] = [Op.TypeVector, Op.TypeMatrix, Op.TypeArray, Op.TypeRuntimeArray, Op.TypeStruct];
const FIRST_IS_POINTER: number[] = [Op.Load, Op.Store, Op.CopyObject, Op.ArrayLength, Op.ImageTexelPointer];

/** Where the operands that may be pointers begin and end. */
export function pointerSpan({ op, args }: Instruction): [start: number, end: number] {
  if (op === Op.FunctionCall) return [1, args.length];
  if (op === Op.ExtInst) return [2, args.length];
  if (op === Op.CopyMemory) return [0, 2];
  return [0, Number(isChain(op) || isAtomic(op) || FIRST_IS_POINTER.includes(op))];
}

/** The operands that may be pointers. */
export function pointersOf(instruction: Instruction): number[] {
  return instruction.args.slice(...pointerSpan(instruction));
}

/** A module, section by section. */
export class Module {
  capabilities: number[] = [];
  /** Extensions, imports and the memory model. */
  preamble: Instruction[] = [];
  entryPoints: Instruction[] = [];
  modes: Instruction[] = [];
  names: Instruction[] = [];
  readonly annotations = new Map<number, Annotation[]>();
  /** Types and constants, each after those that it is made of. */
  declarations: Instruction[] = [];
  variables: Instruction[] = [];
  /** The functions, end to end. */
  code: Instruction[] = [];
  readonly definitions = new Map<number, Instruction>();
  private readonly interned = new Map<string, number>();
  private steps = 0;
  /** Functions that were added while the code was being rewritten. */
  private added?: Instruction[];
  private readonly helpers = new Map<string, number>();

  /** Every id is below `bound`. `size` is in words. */
  constructor(
    readonly version: number,
    public bound: number,
    private readonly size: number = 0,
  ) {}

  /** Counts work that the size of the module does not bound. */
  spend(steps = 1): void {
    this.steps += steps;
    const most = MAX_STEPS + STEPS_PER_WORD * this.size;
    if (!(this.steps <= most)) throw new ShaderError(`it takes more than ${most} steps to rewrite`);
  }

  get(id: number): Instruction {
    const instruction = this.definitions.get(id);
    if (!instruction) throw new ShaderError(`it uses %${id}, which nothing defines`);
    return instruction;
  }

  /** The type of a value. */
  typeOf(id: number): Instruction {
    return this.get(this.get(id).type);
  }

  /** The type that a pointer points to. */
  pointee(pointer: number): Instruction {
    const { op, args } = this.typeOf(pointer);
    if (op !== Op.TypePointer) throw new ShaderError(`%${pointer} is used as a pointer, and is none`);
    return this.get(args[1]);
  }

  /** The bits of a scalar constant. Any other id has none. */
  valueOf(id: number): number | undefined {
    const { op, args } = this.get(id);
    if (op === Op.Constant) return args[0];
    return op === Op.ConstantTrue ? 1 : op === Op.ConstantFalse || op === Op.ConstantNull ? 0 : undefined;
  }

  /** How many parts a type has: none for a scalar, or for an array whose length is not fixed. */
  lengthOf({ op, args }: Instruction): number {
    if (op === Op.TypeVector || op === Op.TypeMatrix) return args[1];
    return op === Op.TypeStruct ? args.length : op === Op.TypeArray ? (this.valueOf(args[1]) ?? 0) : 0;
  }

  /** The type of one part of a composite type. */
  partOf({ op, id, args }: Instruction, index: number): Instruction {
    // Another instruction's literals, read as ids, could make a walk through types loop for ever.
    if (!COMPOSITES.includes(op)) throw new ShaderError(`%${id} is used as a type with parts, and is none`);
    return this.get(args[op === Op.TypeStruct ? index : 0]);
  }

  /** Visits each part of a composite type. */
  mapParts<T>(type: Instruction, visit: (part: Instruction, index: number) => T): T[] {
    const length = this.lengthOf(type);
    this.spend(length);
    return Array.from({ length }, (_, index) => visit(this.partOf(type, index), index));
  }

  /** The kind of a scalar type, or of a vector's components. */
  scalarOf(type: Instruction): Scalar {
    const { op, args } = type.op === Op.TypeVector ? this.get(type.args[0]) : type;
    if ((op !== Op.TypeFloat && op !== Op.TypeInt) || args[0] !== 32)
      throw new ShaderError(`%${type.id} is used as a type of 32-bit numbers, and is none`);
    return op === Op.TypeFloat ? 'float' : args[1] ? 'sint' : 'uint';
  }

  /** The operands of a decoration, if it is there. */
  decoration(id: number, kind: number, member?: number): number[] | undefined {
    const annotations = this.annotations.get(id);
    if (annotations) this.spend(annotations.length >> 8);
    return annotations?.find((found) => found.kind === kind && found.member === member)?.args;
  }

  /** Sets a decoration, in place of any of its kind. */
  decorate(id: number, kind: number, ...args: number[]): void {
    this.undecorate(id, [kind]);
    this.annotations.get(id)!.push({ kind, args });
  }

  /** Takes decorations from an id and from its members. */
  undecorate(id: number, kinds: number[]): void {
    this.annotations.set(id, this.annotations.get(id)?.filter(({ kind }) => !kinds.includes(kind)) ?? []);
  }

  /** Adds a type or a constant. */
  declare(instruction: Instruction): number {
    const { op, type, id, args } = instruction;
    this.declarations.push(instruction);
    this.definitions.set(id, instruction);
    this.interned.set(`${op} ${type} ${args}`, id);
    return id;
  }

  /** A type or a constant, which is declared if the module lacks it. */
  intern(op: number, type: number, ...args: number[]): number {
    return this.interned.get(`${op} ${type} ${args}`) ?? this.declare({ op, type, id: this.bound++, args });
  }

  /** A scalar type, or a vector of several. */
  numberType(scalar: Scalar, length = 1): number {
    const [op, ...args] = SCALAR_TYPES[scalar];
    const type = this.intern(op, 0, ...args);
    return length > 1 ? this.intern(Op.TypeVector, 0, type, length) : type;
  }

  /** The type `bool`, or a vector of several. */
  boolType(length = 1): number {
    const type = this.intern(Op.TypeBool, 0);
    return length > 1 ? this.intern(Op.TypeVector, 0, type, length) : type;
  }

  pointerType(storage: number, pointee: number): number {
    return this.intern(Op.TypePointer, 0, storage, pointee);
  }

  constant(bits: number, scalar: Scalar = 'uint'): number {
    return this.intern(Op.Constant, this.numberType(scalar), bits >>> 0);
  }

  /** The constant of a type whose every part is zero. */
  zero(type: number): number {
    return this.intern(Op.ConstantNull, type);
  }

  /** Adds a global variable, with the decorations of the one that it is `like`. */
  addVariable(storage: number, pointee: number, like = 0): number {
    const variable = { op: Op.Variable, type: this.pointerType(storage, pointee), id: this.bound++, args: [storage] };
    this.variables.push(variable);
    this.definitions.set(variable.id, variable);
    this.annotations.set(variable.id, [...(this.annotations.get(like) ?? [])]);
    return variable.id;
  }

  /** Moves all that is in one storage class to another. */
  moveStorage(from: number, to: number): void {
    for (const { op, args } of [...this.declarations, ...this.variables])
      if ((op === Op.TypePointer || op === Op.Variable) && args[0] === from) args[0] = to;
    for (const key of this.interned.keys())
      if (key.startsWith(`${Op.TypePointer} 0 ${from},`)) this.interned.delete(key);
  }

  /** Appends an instruction to the code, and gives its result. */
  emit(op: number, type: number, args: number[], id = WITHOUT_RESULT.has(op) ? 0 : this.bound++): number {
    this.spend();
    const instruction = { op, type, id, args };
    this.code.push(instruction);
    if (id) this.definitions.set(id, instruction);
    return id;
  }

  /** Adds a function. `emitBody` gets the parameters, and fills and ends the first block. */
  emitFunction(
    emitBody: (...parameters: number[]) => void,
    returns = this.intern(Op.TypeVoid, 0),
    ...types: number[]
  ): number {
    const { code } = this;
    this.code = [];
    const id = this.emit(Op.Function, returns, [0, this.intern(Op.TypeFunction, 0, returns, ...types)]);
    const parameters = types.map((type) => this.emit(Op.FunctionParameter, type, []));
    this.emit(Op.Label, 0, []);
    emitBody(...parameters);
    this.emit(Op.FunctionEnd, 0, []);
    for (const instruction of this.code) (this.added ?? code).push(instruction);
    this.code = code;
    return id;
  }

  /** The function or variable that `add` gives, which is called once for each name. */
  helper(name: string, add: () => number): number {
    return this.helpers.get(name) ?? this.helpers.set(name, add()).get(name)!;
  }

  /** Appends a call, and gives its result. */
  call(callee: number, ...args: number[]): number {
    return this.emit(Op.FunctionCall, this.get(callee).type, [callee, ...args]);
  }

  /** Replaces the code by what `emitAll` appends. It gets the old code. */
  replaceCode(emitAll: (code: Instruction[]) => void): void {
    const { code } = this;
    const added: Instruction[] = (this.added = []);
    this.code = [];
    emitAll(code);
    this.code = added.concat(this.code);
    this.added = undefined;
  }

  /** Goes through the code. An instruction stays, after all that `replace` emits for it, unless that returns true. */
  rewrite(replace: (instruction: Instruction) => boolean): void {
    this.replaceCode((code) => {
      for (const instruction of code) {
        // Nothing may come between a merge instruction and its branch.
        const { op } = this.code.at(-1) ?? {};
        const merge = op === Op.LoopMerge || op === Op.SelectionMerge ? this.code.pop() : undefined;
        if (!replace(instruction)) this.code.push(instruction);
        if (merge) this.code.splice(-1, 0, merge);
      }
    });
  }

  /** Forgets the variables, types and constants that nothing uses. A translator may refuse those too. */
  prune(): void {
    const used = new Set(this.code.flatMap(pointersOf));
    this.variables = this.variables.filter(({ id }) => used.has(id));
    const mark = (instruction: Instruction): void => {
      const { op, type, args } = instruction;
      used.add(type);
      if (op !== Op.Constant) for (const id of isType(op) ? typeOperands(op, args) : idsOf(instruction)) used.add(id);
    };
    for (const instruction of [...this.code, ...this.variables]) mark(instruction);
    for (const declaration of [...this.declarations].reverse()) if (used.has(declaration.id)) mark(declaration);
    this.declarations = this.declarations.filter(({ id }) => used.has(id));
    this.helpers.clear();
    for (const [key, id] of this.interned) if (!used.has(id)) this.interned.delete(key);
  }
}

/** The operands of a type that are ids. */
export function typeOperands(op: number, args: number[]): number[] {
  if (op === Op.TypeInt || op === Op.TypeFloat) return [];
  if (op === Op.TypePointer) return [args[1]];
  return op === Op.TypeStruct || op === Op.TypeFunction || op === Op.TypeArray ? args : args.slice(0, 1);
}
