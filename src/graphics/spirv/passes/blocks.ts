/**
 * WGSL has no strides and no row-major matrices, and translators drop offsets without a word. So a buffer that WGSL
 * would lay out differently becomes an array of words, and each access works out its own address.
 */
import { Decoration, isAtomic, isChain, Op } from '../grammar.js';
import { elementOf, extentOf, memberOf, ROW_SIZE, wgslLayoutOf, WORD_SIZE, type Placed } from '../layout.js';
import { pointersOf, ShaderError, typeOperands, type Instruction, type Module } from '../module.js';
import type { Resource } from './resources.js';

/** What a pointer into such a buffer stands for. Its address is `offset` bytes, and `dynamic` more if that is an id. */
interface Place {
  resource: Resource;
  placed: Placed;
  offset: number;
  dynamic: number;
}

const { Block, BufferBlock, RowMajor, ColMajor, ArrayStride, MatrixStride, Offset } = Decoration;

/** Rewrites the accesses to the buffers that have become words. */
class WordAccess {
  readonly places = new Map<number, Place>();
  private readonly uint: number;

  constructor(private readonly module: Module) {
    this.uint = module.numberType('uint');
  }

  /** A uniform buffer's arrays have rows of four words. */
  declare(resource: Resource): void {
    const { module, uint } = this;
    const variable = module.get(resource.variable);
    const placed = { type: module.pointee(variable.id) };
    const add = (op: number, ...args: number[]): number => module.declare({ op, type: 0, id: module.bound++, args });
    const isUniform = resource.kind === 'uniform';
    const rows = Math.max(Math.ceil(extentOf(module, placed) / ROW_SIZE), 1);
    const words = isUniform
      ? add(Op.TypeArray, module.numberType('uint', 4), module.constant(rows))
      : add(Op.TypeRuntimeArray, uint);
    const block = add(Op.TypeStruct, words);
    module.decorate(words, ArrayStride, isUniform ? ROW_SIZE : WORD_SIZE);
    module.annotations.set(block, [{ kind: Offset, member: 0, args: [0] }]);
    module.decorate(block, module.decoration(placed.type.id, BufferBlock) ? BufferBlock : Block);
    variable.type = module.pointerType(variable.args[0], block);
    resource.size = isUniform ? rows * ROW_SIZE : WORD_SIZE;
    this.places.set(variable.id, { resource, placed, offset: 0, dynamic: 0 });
  }

  replace(instruction: Instruction): boolean {
    const { op, type, id, args } = instruction;
    if (!pointersOf(instruction).some((pointer) => this.places.has(pointer))) return false;
    const place = this.places.get(args[0]);
    if (place && (isChain(op) || op === Op.CopyObject))
      this.places.set(id, args.slice(1).reduce(this.stepBy.bind(this), place));
    else if (place && op === Op.Load) this.load(place, id);
    else if (place && op === Op.Store) this.store(place, args[1]);
    else if (place && op === Op.ArrayLength) this.measure(this.step(place, args[1]), id);
    else if (place && isAtomic(op) && place.placed.type.id === this.uint) {
      this.module.emit(op, type, [this.wordAt(place), ...args.slice(1)], id);
    } else throw new ShaderError(`it uses opcode ${op} on a buffer whose layout WGSL lacks`);
    return true;
  }

  private compute(op: number, id: number, literal: number): number {
    return this.module.emit(op, this.uint, [id, this.module.constant(literal)]);
  }

  private step(place: Place, index: number): Place {
    const { type } = place.placed;
    const isStruct = type.op === Op.TypeStruct;
    const [bytes, placed] = isStruct ? memberOf(this.module, type, index) : elementOf(this.module, place.placed);
    return { ...place, placed, offset: place.offset + (isStruct ? bytes : bytes * index) };
  }

  private stepBy(place: Place, index: number): Place {
    const { module, uint } = this;
    const literal = module.valueOf(index);
    if (literal !== undefined) return this.step(place, literal);
    const [stride, placed] = elementOf(module, place.placed);
    const bytes = this.compute(Op.IMul, this.cast(index, uint), stride);
    return { ...place, placed, dynamic: place.dynamic ? module.emit(Op.IAdd, uint, [place.dynamic, bytes]) : bytes };
  }

  private cast(value: number, type: number, id?: number): number {
    return this.module.emit(this.module.get(value).type === type ? Op.CopyObject : Op.Bitcast, type, [value], id);
  }

  private wordAt({ resource, offset, dynamic }: Place): number {
    const { module } = this;
    const word = Math.floor(offset / WORD_SIZE);
    const index = dynamic && this.compute(Op.IAdd, this.compute(Op.UDiv, dynamic, WORD_SIZE), word);
    const inRows = (): number[] =>
      index
        ? [this.compute(Op.UDiv, index, 4), this.compute(Op.BitwiseAnd, index, 3)]
        : [module.constant(word >> 2), module.constant(word & 3)];
    const path = resource.kind === 'uniform' ? inRows() : [index || module.constant(word)];
    const type = module.pointerType(module.get(resource.variable).args[0], this.uint);
    return module.emit(Op.AccessChain, type, [resource.variable, module.constant(0), ...path]);
  }

  private load(place: Place, id?: number): number {
    const { module } = this;
    const { type } = place.placed;
    if (!module.lengthOf(type)) return this.cast(module.emit(Op.Load, this.uint, [this.wordAt(place)]), type.id, id);
    const parts = module.mapParts(type, (_, index) => this.load(this.step(place, index)));
    return module.emit(Op.CompositeConstruct, type.id, parts, id);
  }

  private store(place: Place, value: number): void {
    const { module } = this;
    const { type } = place.placed;
    if (!module.lengthOf(type)) module.emit(Op.Store, 0, [this.wordAt(place), this.cast(value, this.uint)]);
    module.mapParts(type, (part, index) =>
      this.store(this.step(place, index), module.emit(Op.CompositeExtract, part.id, [value, index])),
    );
  }

  private measure({ resource, placed, offset }: Place, id: number): void {
    const { module, uint } = this;
    const words = this.compute(Op.ISub, module.emit(Op.ArrayLength, uint, [resource.variable, 0]), offset / WORD_SIZE);
    module.emit(Op.UDiv, uint, [words, module.constant(elementOf(module, placed)[0] / WORD_SIZE)], id);
  }
}

/** Makes each buffer mean in WGSL what it means in SPIR-V, and notes its size. */
export function layOutBlocks(module: Module, resources: Resource[]): void {
  const access = new WordAccess(module);
  const buffers = resources.filter(({ kind }) => kind === 'uniform' || kind === 'storage');
  for (const resource of buffers) {
    const layout = wgslLayoutOf(module, { type: module.pointee(resource.variable) }, resource.kind === 'uniform');
    if (layout) resource.size = layout.size;
    else access.declare(resource);
  }
  module.rewrite((instruction) => access.replace(instruction));

  // A type that is no longer in any buffer has no layout to object to.
  const inBuffers = new Set(buffers.map(({ variable }) => module.pointee(variable).id));
  for (const { op, id, args } of [...module.declarations].reverse()) {
    if (op !== Op.TypeStruct && op !== Op.TypeArray && op !== Op.TypeRuntimeArray) continue;
    if (inBuffers.has(id)) for (const part of typeOperands(op, args)) inBuffers.add(part);
    else module.undecorate(id, [Block, BufferBlock, RowMajor, ColMajor, ArrayStride, MatrixStride, Offset]);
  }
}
