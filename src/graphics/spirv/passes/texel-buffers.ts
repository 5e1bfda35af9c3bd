/** WebGPU has no texel buffers. Each becomes a storage buffer of words, and the shader converts the format of its view. */
import type { BufferFormat } from '../../../physical/format-table.js';
import { Builder, componentsOf, define } from '../builder.js';
import { loadDriverValue } from '../driver-data.js';
import { Dim, ImageType, isAtomic, Op } from '../grammar.js';
import { WORD_SIZE } from '../layout.js';
import type { Instruction, Module } from '../module.js';
import { pack, sizeOfFormat, unpack } from '../packing.js';
import { traceOpaque, type ShaderState } from '../pass.js';
import { nameOf } from '../reflection.js';
import { addWordBuffer, emitAtomic, wordIn } from '../word-access.js';

const USES: number[] = [Op.ImageFetch, Op.ImageRead, Op.ImageWrite, Op.ImageQuerySize, Op.ImageTexelPointer];
/** What a shader is compiled for until a view is bound. */
const LIKELIEST_FORMAT = 'uint32';

function isOfBuffer(module: Module, { op, args }: Instruction): boolean {
  if (!USES.includes(op)) return false;
  const type = op === Op.ImageTexelPointer ? module.pointee(args[0]) : module.typeOf(args[0]);
  return type.op === Op.TypeImage && type.args[ImageType.Dim] === Dim.Buffer;
}

/** The texel buffer of one of the program's variables. */
class TexelBuffer {
  private readonly variable: number;
  private readonly format: BufferFormat;
  private readonly size: number;
  private readonly uint: Builder;

  constructor(
    private readonly shader: ShaderState,
    private readonly original: number,
  ) {
    const descriptor = shader.descriptorOf(original);
    const { module, elements } = shader;
    this.variable = module.helper(`texels ${nameOf(descriptor)}`, () =>
      addWordBuffer(module, descriptor.set, descriptor.binding),
    );
    if (elements.has(original)) elements.set(this.variable, descriptor.element);
    this.format = shader.source.descriptors?.[nameOf(descriptor)]?.texelFormat ?? LIKELIEST_FORMAT;
    this.size = sizeOfFormat(this.format);
    this.uint = new Builder(module, 'uint');
  }

  /** From the driver, since a shader that only measures a buffer does not bind it, and so is not told its format. */
  length(): number {
    const { shader } = this;
    return loadDriverValue(shader, 'texels', shader.descriptorOf(this.original));
  }

  /** Emits a pointer to each word that a texel lies in. */
  wordsOf(index: number): number[] {
    const { uint, size } = this;
    const first =
      size < WORD_SIZE
        ? uint.with(Op.UDiv, uint.cast(index), WORD_SIZE / size)
        : uint.with(Op.IMul, uint.cast(index), size / WORD_SIZE);
    return Array.from({ length: Math.ceil(size / WORD_SIZE) }, (_, at) =>
      wordIn(this.shader.module, this.variable, uint.with(Op.IAdd, first, at)),
    );
  }

  read(index: number, type: Instruction): number {
    const { uint, size } = this;
    const { module } = this.shader;
    const words = this.wordsOf(index).map((pointer) => uint.do(Op.Load, pointer));
    if (size < WORD_SIZE) {
      const shift = uint.with(Op.IMul, uint.with(Op.UMod, uint.cast(index), WORD_SIZE / size), 8 * size);
      words[0] = uint.do(Op.ShiftRightLogical, words[0], shift);
    }
    const scalar = module.scalarOf(type);
    const length = module.lengthOf(type) || 1;
    return new Builder(module, scalar, length).join(unpack(module, words, this.format, scalar).slice(0, length));
  }

  write(index: number, texel: number): void {
    const { module } = this.shader;
    const words = pack(module, componentsOf(module, texel), this.format);
    this.wordsOf(index).forEach((pointer, at) => module.emit(Op.Store, 0, [pointer, words[at]]));
  }
}

/** Replaces each instruction on a texel buffer. */
export function lowerTexelBuffers(shader: ShaderState): void {
  const { module } = shader;
  /** The word of each pointer to a texel. */
  const words = new Map<number, number>();
  module.rewrite((instruction) => {
    const { op, type, id, args } = instruction;
    if (isAtomic(op) && words.has(args[0])) {
      emitAtomic(module, words.get(args[0])!, instruction);
      return true;
    }
    if (!isOfBuffer(module, instruction)) return false;
    const buffer = new TexelBuffer(shader, traceOpaque(module, args[0], 'image'));
    if (op === Op.ImageTexelPointer) words.set(id, buffer.wordsOf(args[1])[0]);
    else if (op === Op.ImageWrite) buffer.write(args[1], args[2]);
    else
      define(module, instruction, op === Op.ImageQuerySize ? buffer.length() : buffer.read(args[1], module.get(type)));
    return true;
  });
}
