/** Loads, stores and atomics in a buffer that is an array of words, for which each access computes its own address. */
import { cast, define } from './builder.js';
import { Decoration, isAtomic, isChain, Op, Storage } from './grammar.js';
import { elementOf, extentOf, memberOf, ROW_SIZE, WORD_SIZE, type LaidOut } from './layout.js';
import { pointersOf, ShaderError, type Instruction, type Module } from './module.js';
import type { ShaderResource } from './reflection.js';

/** What a pointer into the buffer stands for. Its address is `offset` bytes, and `dynamic` more if that is an id. */
interface Address {
  resource: Pick<ShaderResource, 'variable' | 'kind'>;
  pointee: LaidOut;
  offset: number;
  dynamic: number;
  /** Emits the index of a word in the buffer, given its index by this address, if the two differ. */
  locate?: (word: number) => number;
}

const { Block, BufferBlock, ArrayStride, Offset } = Decoration;
const SPIRV_1_3 = 0x10300;

/** Adds a storage buffer that is an array of words, at a binding. */
export function addWordBuffer(module: Module, set: number, binding: number): number {
  const add = (op: number, ...args: number[]): number => module.declare({ op, type: 0, id: module.bound++, args });
  const words = add(Op.TypeRuntimeArray, module.numberType('uint'));
  const block = add(Op.TypeStruct, words);
  const hasStorageClass = module.version >= SPIRV_1_3;
  module.decorate(words, ArrayStride, WORD_SIZE);
  module.annotations.set(block, [{ kind: Offset, member: 0, args: [0] }]);
  module.decorate(block, hasStorageClass ? Block : BufferBlock);
  const variable = module.addVariable(hasStorageClass ? Storage.StorageBuffer : Storage.Uniform, block);
  module.decorate(variable, Decoration.DescriptorSet, set);
  module.decorate(variable, Decoration.Binding, binding);
  return variable;
}

/** Emits a pointer to a word of a buffer whose one member is an array. `path` leads from that array to the word. */
export function wordIn(module: Module, variable: number, ...path: number[]): number {
  const type = module.pointerType(module.get(variable).args[0], module.numberType('uint'));
  return module.emit(Op.AccessChain, type, [variable, module.constant(0), ...path]);
}

/** Emits an atomic operation as one on an unsigned word. */
export function emitAtomic(module: Module, word: number, instruction: Instruction): void {
  const { op, type, args } = instruction;
  const uint = module.numberType('uint');
  // The scope and the semantics come before the values.
  const first = op === Op.AtomicCompareExchange ? 4 : 3;
  const values = args.slice(first).map((value) => cast(module, value, uint));
  const result = module.emit(op, type && uint, [word, ...args.slice(1, first), ...values]);
  if (result) define(module, instruction, result);
}

/** Rewrites the accesses to the buffers that have become words. */
export class WordAccess {
  private readonly addresses = new Map<number, Address>();
  private readonly uint: number;

  constructor(private readonly module: Module) {
    this.uint = module.numberType('uint');
  }

  /** Makes a resource's variables one array. That of a uniform buffer has rows of four words, and ends with `range`. */
  declare(resource: ShaderResource, variables: number[], range = Infinity): void {
    const { module, uint } = this;
    const pointees = variables.map((id) => ({ type: module.pointee(id) }));
    variables.forEach((id, at) => this.addresses.set(id, { resource, pointee: pointees[at], offset: 0, dynamic: 0 }));
    const add = (op: number, ...args: number[]): number => module.declare({ op, type: 0, id: module.bound++, args });
    const isUniform = resource.kind === 'uniform';
    const extent = pointees.reduce((most, pointee) => Math.max(most, extentOf(module, pointee)), 0);
    const rows = Math.max(Math.ceil(Math.min(extent, range) / ROW_SIZE), 1);
    const words = isUniform
      ? add(Op.TypeArray, module.numberType('uint', 4), module.constant(rows))
      : add(Op.TypeRuntimeArray, uint);
    const block = add(Op.TypeStruct, words);
    const variable = module.get(resource.variable);
    module.decorate(words, ArrayStride, isUniform ? ROW_SIZE : WORD_SIZE);
    module.annotations.set(block, [{ kind: Offset, member: 0, args: [0] }]);
    module.decorate(block, module.decoration(module.pointee(variable.id).id, BufferBlock) ? BufferBlock : Block);
    variable.type = module.pointerType(variable.args[0], block);
    resource.size = isUniform ? rows * ROW_SIZE : WORD_SIZE;
  }

  /** Makes an id a pointer into a storage buffer of words, at the byte that the value `dynamic` says. */
  point(id: number, variable: number, pointee: LaidOut, dynamic: number, locate?: Address['locate']): void {
    this.addresses.set(id, { resource: { variable, kind: 'storage' }, pointee, offset: 0, dynamic, locate });
  }

  /** Emits the byte at which such a pointer points, or one that was derived from it. */
  byteOf(id: number): number {
    const { dynamic, offset } = this.addresses.get(id)!;
    return this.compute(Op.IAdd, dynamic, offset);
  }

  replace(instruction: Instruction): boolean {
    const { op, id, args } = instruction;
    if (!pointersOf(instruction).some((pointer) => this.addresses.has(pointer))) return false;
    const address = this.addresses.get(args[0]);
    if (address && (isChain(op) || op === Op.CopyObject))
      this.addresses.set(id, args.slice(1).reduce(this.stepBy.bind(this), address));
    else if (address && op === Op.Load) define(this.module, instruction, this.load(address));
    else if (address && op === Op.Store) this.store(address, args[1]);
    else if (address && isAtomic(op)) emitAtomic(this.module, this.wordAt(address), instruction);
    else throw new ShaderError(`it uses opcode ${op} on a buffer whose layout WGSL lacks`);
    return true;
  }

  private compute(op: number, id: number, literal: number): number {
    return this.module.emit(op, this.uint, [id, this.module.constant(literal)]);
  }

  private step(address: Address, index: number): Address {
    const { type } = address.pointee;
    const isStruct = type.op === Op.TypeStruct;
    const [bytes, pointee] = isStruct ? memberOf(this.module, type, index) : elementOf(this.module, address.pointee);
    return { ...address, pointee, offset: address.offset + (isStruct ? bytes : bytes * index) };
  }

  private stepBy(address: Address, index: number): Address {
    const { module, uint } = this;
    const literal = module.valueOf(index);
    if (literal !== undefined) return this.step(address, literal);
    const [stride, pointee] = elementOf(module, address.pointee);
    const bytes = this.compute(Op.IMul, cast(module, index, uint), stride);
    return {
      ...address,
      pointee,
      dynamic: address.dynamic ? module.emit(Op.IAdd, uint, [address.dynamic, bytes]) : bytes,
    };
  }

  private wordAt({ resource, offset, dynamic, locate }: Address): number {
    const { module } = this;
    const word = Math.floor(offset / WORD_SIZE);
    const index = dynamic && this.compute(Op.IAdd, this.compute(Op.UDiv, dynamic, WORD_SIZE), word);
    const inRows = (): number[] =>
      index
        ? [this.compute(Op.UDiv, index, 4), this.compute(Op.BitwiseAnd, index, 3)]
        : [module.constant(word >> 2), module.constant(word & 3)];
    if (resource.kind === 'uniform') return wordIn(module, resource.variable, ...inRows());
    const own = index || module.constant(word);
    return wordIn(module, resource.variable, locate ? locate(own) : own);
  }

  private load(address: Address): number {
    const { module } = this;
    const { type } = address.pointee;
    if (!module.lengthOf(type)) return cast(module, module.emit(Op.Load, this.uint, [this.wordAt(address)]), type.id);
    const parts = module.mapParts(type, (_, index) => this.load(this.step(address, index)));
    return module.emit(Op.CompositeConstruct, type.id, parts);
  }

  private store(address: Address, value: number): void {
    const { module } = this;
    const { type } = address.pointee;
    if (!module.lengthOf(type)) module.emit(Op.Store, 0, [this.wordAt(address), cast(module, value, this.uint)]);
    module.mapParts(type, (part, index) =>
      this.store(this.step(address, index), module.emit(Op.CompositeExtract, part.id, [value, index])),
    );
  }
}
