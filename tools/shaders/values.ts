/** Random values within a generated shader, each within the range that its letter in a signature stands for. */
import { Builder, componentsOf, floatBits } from '../../src/graphics/spirv/builder.js';
import { Op } from '../../src/graphics/spirv/grammar.js';
import type { Module } from '../../src/graphics/spirv/module.js';

/** Numbers that are the same for one seed on any machine. */
export class Random {
  constructor(private state: number) {}

  word(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) ^ (mixed >>> 16)) >>> 0;
  }

  below(count: number): number {
    return Math.floor((this.word() / 2 ** 32) * count);
  }

  pick<T>(list: readonly T[]): T {
    return list[this.below(list.length)];
  }
}

/** Each letter of an integer, as the bits that are kept of a word and what is then added. */
// prettier-ignore
const INTEGERS: Record<string, [mask: number, offset: number] | undefined> = {
  i: [~0, 0], u: [~0, 0], '=': [~0, 0], d: [0x800000ff, 2], D: [0x800000ff, 1], c: [31, 0], L: [255, 31],
  e: [7, -4], w: [15, 0], H: [0x8fff8fff, 0x30003000],
};
/** Each letter of a float, as the bits that are kept, what is added, and a divisor. */
// prettier-ignore
const FLOATS: Record<string, [mask: number, offset: number, divisor: number] | undefined> = {
  f: [31, -16, 4], h: [62, -31, 8], p: [31, 1, 4], g: [31, 20, 4], n: [252, -127, 128],
};
const EDGES = [0, 1, 0x7fffffff, 0x80000000, 0xffffffff];

/** The words that are in scope, and the values that can be made of them. */
export class Values {
  /** Unsigned scalars. A construct that ends cuts this back to its length from before. */
  readonly words: number[] = [];
  readonly uint: Builder;

  constructor(
    readonly module: Module,
    readonly random: Random,
  ) {
    this.uint = new Builder(module, 'uint');
  }

  word(): number {
    // Recent values are likelier, so that results feed one another.
    const { random, words } = this;
    return random.pick(random.below(2) ? words.slice(-6) : words);
  }

  /** The type of a result. */
  typeOf(letter: string, length: number): number {
    const { module, random } = this;
    if (letter === 'b') return module.boolType(length);
    const isUnsigned = letter === 'u' || letter === 'D' || random.below(2);
    return module.numberType(INTEGERS[letter] ? (isUnsigned ? 'uint' : 'sint') : 'float', length);
  }

  /** A value of some letter. About one in six is a constant. */
  make(letter: string, length = 1, type = this.typeOf(letter, length)): number {
    const { module, random } = this;
    const isConstant = !random.below(6);
    const scalar = length > 1 ? module.get(type).args[0] : type;
    const parts = Array.from({ length }, () =>
      isConstant ? this.constant(letter, scalar) : this.scalar(letter, scalar),
    );
    if (length === 1) return parts[0];
    return isConstant
      ? module.intern(Op.ConstantComposite, type, ...parts)
      : module.emit(Op.CompositeConstruct, type, parts);
  }

  /** A matrix of quarters, which has an inverse if it is square. */
  matrix(columns: number, rows: number): number {
    const { module } = this;
    const column = new Builder(module, 'float', rows);
    const parts = Array.from({ length: columns }, (_, index) =>
      column.join(Array.from({ length: rows }, (__, row) => this.make(row === index ? 'g' : 'n'))),
    );
    return module.emit(Op.CompositeConstruct, this.matrixType(columns, rows), parts);
  }

  matrixType(columns: number, rows: number): number {
    return this.module.intern(Op.TypeMatrix, 0, this.module.numberType('float', rows), columns);
  }

  /** The scalars of a value of any type. */
  scalarsOf(value: number): number[] {
    const { module } = this;
    return module.lengthOf(module.typeOf(value))
      ? componentsOf(module, value).flatMap((part) => this.scalarsOf(part))
      : [value];
  }

  /** One word that depends on every part of an exact value. It joins those in scope. */
  hash(value: number): number {
    const { module, uint } = this;
    const wordOf = (scalar: number): number => {
      const { op } = module.typeOf(scalar);
      if (op === Op.TypeBool) return uint.do(Op.Select, scalar, uint.splat(1), uint.splat(0));
      if (op === Op.TypeInt) return uint.cast(scalar);
      // By way of an integer, since the sign of a zero may differ.
      const scaled = new Builder(module, 'float').with(Op.FMul, scalar, floatBits(1024));
      return uint.cast(new Builder(module, 'sint').do(Op.ConvertFToS, scaled));
    };
    const hash = this.scalarsOf(value)
      .map(wordOf)
      .reduce((all, word) => uint.do(Op.IAdd, uint.with(Op.IMul, all, 31), word));
    this.words.push(uint.do(Op.BitwiseXor, uint.with(Op.IMul, hash, 0x9e3779b1), this.word()));
    return hash;
  }

  /** One word with a byte for each of the last four parts of an inexact value. Close values give close bytes. */
  approximate(value: number): number {
    const { module, uint } = this;
    const float = new Builder(module, 'float');
    const bytes = this.scalarsOf(value)
      .slice(-4)
      .map((part, index) => {
        const magnitude = float.do(
          Op.Select,
          float.compare(Op.FOrdLessThan, part, float.splat(0)),
          float.do(Op.FNegate, part),
          part,
        );
        const squeezed = float.do(Op.FDiv, part, float.with(Op.FAdd, magnitude, floatBits(1)));
        const byte = uint.do(
          Op.ConvertFToU,
          float.with(Op.FAdd, float.with(Op.FMul, squeezed, floatBits(127)), floatBits(128)),
        );
        return uint.with(Op.ShiftLeftLogical, byte, 8 * index);
      });
    return bytes.reduce((all, byte) => uint.do(Op.BitwiseOr, all, byte));
  }

  private constant(letter: string, type: number): number {
    const { module, random } = this;
    const word = random.below(3) ? random.word() : random.pick(EDGES);
    if (letter === 'b') return module.intern(word & 1 ? Op.ConstantTrue : Op.ConstantFalse, type);
    const [mask, offset, divisor] = INTEGERS[letter] ?? FLOATS[letter]!;
    const number = (word & mask) + offset;
    return module.intern(Op.Constant, type, divisor ? floatBits(number / divisor) : number >>> 0);
  }

  private scalar(letter: string, type: number): number {
    const { module, uint, random } = this;
    const word = random.below(2) ? this.word() : uint.with(Op.ShiftRightLogical, this.word(), random.below(24));
    if (letter === 'b') return uint.compare(Op.INotEqual, uint.with(Op.BitwiseAnd, word, 1), uint.splat(0));
    const [mask, offset, divisor] = INTEGERS[letter] ?? FLOATS[letter]!;
    const number = uint.with(Op.IAdd, uint.with(Op.BitwiseAnd, word, mask), offset);
    if (!divisor) return type === uint.type ? number : module.emit(Op.Bitcast, type, [number]);
    const float = new Builder(module, 'float');
    return float.with(
      Op.FMul,
      float.do(Op.ConvertSToF, new Builder(module, 'sint').cast(number)),
      floatBits(1 / divisor),
    );
  }
}
