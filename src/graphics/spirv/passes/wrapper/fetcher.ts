/** Emits what the input assembler would do: it finds the vertices of a primitive, and reads their attributes. */
import { beginLoop, Builder } from '../../builder.js';
import { Op, Storage } from '../../grammar.js';
import { WORD_SIZE } from '../../layout.js';
import type { Assembly, FetchedAttribute } from '../../link-key.js';
import type { Module, Scalar } from '../../module.js';
import { sizeOfFormat, unpack } from '../../packing.js';
import type { FetchFunctions } from '../../pass.js';
import { DrawWord } from '../../reflection.js';

/** A triangle's vertices, from the provoking one on. One that has an index which restarts is left out. */
export interface Triangle {
  vertices: number[];
  isLeftOut?: number;
}

/** An element is a position in the draw's sequence of vertices or indices. */
export class Fetcher {
  private readonly uint: Builder;

  constructor(
    private readonly module: Module,
    private readonly functions: FetchFunctions,
  ) {
    this.uint = new Builder(module, 'uint');
  }

  drawWord(word: DrawWord): number {
    return this.module.call(this.functions.drawWords.get(word)!);
  }

  /** The `gl_VertexIndex` of an element. */
  vertexAt(element: number): number {
    const { uint } = this;
    const index = uint.do(Op.Select, this.isIndexed(), this.indexAt(element), element);
    return uint.do(Op.IAdd, index, this.drawWord(DrawWord.BaseVertex));
  }

  /** The triangle with some number. The order of its last two vertices is right only if `keepsWinding`. */
  triangle({ topology, restarts }: Assembly, number: number, keepsWinding: boolean): Triangle {
    const { module, uint } = this;
    const first = topology === 'list' ? uint.with(Op.IMul, number, 3) : number;
    let elements = [0, 1, 2].map((step) => uint.with(Op.IAdd, first, step));
    const canRestart = restarts && topology !== 'list';
    const isLeftOut = canRestart
      ? elements
          .map((each) => this.restartsAt(each))
          .reduce((one, other) => module.emit(Op.LogicalOr, module.boolType(), [one, other]))
      : undefined;
    const start = (): number => (canRestart ? this.startOfRun(first) : uint.splat(0));
    if (topology === 'fan') elements = [elements[1], elements[2], start()];
    else if (topology === 'strip' && keepsWinding) {
      const odd = uint.with(Op.BitwiseAnd, uint.do(Op.ISub, first, start()), 1);
      elements = [first, uint.do(Op.IAdd, elements[1], odd), uint.do(Op.ISub, elements[2], odd)];
    }
    return { vertices: elements.map((each) => this.vertexAt(each)), isLeftOut };
  }

  /** The four components of a vertex's attribute. */
  attribute({ buffer, offset, stride, format }: FetchedAttribute, vertex: number, scalar: Scalar): number[] {
    const { module, uint } = this;
    const start = uint.with(Op.IMul, vertex, stride / WORD_SIZE);
    const shift = offset % WORD_SIZE;
    const words = Array.from({ length: Math.ceil((shift + sizeOfFormat(format)) / WORD_SIZE) }, (_, at) =>
      module.call(this.functions.vertexWords[buffer], uint.with(Op.IAdd, start, Math.floor(offset / WORD_SIZE) + at)),
    );
    return unpack(module, words, format, scalar, shift);
  }

  private isIndexed(): number {
    return this.uint.compare(Op.INotEqual, this.drawWord(DrawWord.IndexSize), this.uint.splat(0));
  }

  /** As many bits of a word as an index has, from the bit `shift` on. */
  private asIndex(word: number, shift: number): number {
    return this.uint.do(
      Op.BitFieldUExtract,
      word,
      shift,
      this.uint.with(Op.IMul, this.drawWord(DrawWord.IndexSize), 8),
    );
  }

  private indexAt(element: number): number {
    const { uint } = this;
    const position = uint.do(Op.IAdd, element, this.drawWord(DrawWord.FirstIndex));
    const byte = uint.do(
      Op.IAdd,
      uint.do(Op.IMul, position, this.drawWord(DrawWord.IndexSize)),
      this.drawWord(DrawWord.IndexOffset),
    );
    const word = this.module.call(this.functions.indexWord, uint.with(Op.UDiv, byte, WORD_SIZE));
    return this.asIndex(word, uint.with(Op.IMul, uint.with(Op.UMod, byte, WORD_SIZE), 8));
  }

  private restartsAt(element: number): number {
    const { module, uint } = this;
    const isLargest = uint.compare(Op.IEqual, this.indexAt(element), this.asIndex(uint.splat(~0), uint.splat(0)));
    return module.emit(Op.LogicalAnd, module.boolType(), [this.isIndexed(), isLargest]);
  }

  /** The first element of the strip or the fan that an element is in, which is found by going back. */
  private startOfRun(element: number): number {
    const { module, uint } = this;
    const bool = module.boolType();
    const start = module.addVariable(Storage.Private, uint.type);
    module.emit(Op.Store, 0, [start, uint.do(Op.Select, this.isIndexed(), element, uint.splat(0))]);
    const endLoop = beginLoop(module);
    const current = uint.do(Op.Load, start);
    const previous = uint.with(Op.ISub, current, 1);
    const goesOn = module.emit(Op.LogicalAnd, bool, [
      uint.compare(Op.INotEqual, current, uint.splat(0)),
      module.emit(Op.LogicalNot, bool, [this.restartsAt(previous)]),
    ]);
    module.emit(Op.Store, 0, [start, uint.do(Op.Select, goesOn, previous, current)]);
    endLoop(goesOn);
    return uint.do(Op.Load, start);
  }
}
