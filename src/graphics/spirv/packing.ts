/** Converts between the words of a buffer and the components of a vertex attribute or a texel. */
import type { BufferFormat } from '../../physical/format-table.js';
import { Builder, cast, componentsOf, floatBits } from './builder.js';
import { Glsl, Op } from './grammar.js';
import type { Module, Scalar } from './module.js';

/** The bits of one component. */
interface Field {
  start: number;
  width: number;
}

const WORD_BITS = 32;
const HALF_BITS = 16;

/** The kind of a format's numbers, and its fields from red on. */
function parse(format: BufferFormat): { kind: string; fields: Field[] } {
  const [, kind, bits, count = 1, isBgra] = format.match(/^([a-z]+)([\d-]*\d)(?:x(\d))?(-bgra)?$/)!;
  const widths = Array.from({ length: Number(count) }, () => bits.split('-').map(Number)).flat();
  const fields = widths.map((width, at) => ({
    width,
    start: widths.slice(0, at).reduce((sum, each) => sum + each, 0),
  }));
  return { kind, fields: isBgra ? [2, 1, 0, 3].map((at) => fields[at]) : fields };
}

/** The bytes of a format. */
export function sizeOfFormat(format: BufferFormat): number {
  return parse(format).fields.reduce((bits, { width }) => bits + width, 0) / 8;
}

/** The components (0, 0, 0, 1), which stand in for those that are missing. */
export function defaults(module: Module, scalar: Scalar): number[] {
  return [0, 0, 0, scalar === 'float' ? floatBits(1) : 1].map((bits) => module.constant(bits, scalar));
}

const largestOf = (kind: string, width: number): number => 2 ** (width - Number(kind === 'snorm')) - 1;

/** Emits the four components of a value that begins `shift` bytes into some unsigned words. */
export function unpack(module: Module, words: number[], format: BufferFormat, scalar: Scalar, shift = 0): number[] {
  const { kind, fields } = parse(format);
  const isSigned = kind.startsWith('s');
  const uint = new Builder(module, 'uint');
  const float = new Builder(module, 'float');
  const int = isSigned ? new Builder(module, 'sint') : uint;
  const component = ({ start, width }: Field): number => {
    const word = words[(8 * shift + start) >> 5];
    const bit = (8 * shift + start) % WORD_BITS;
    if (width === WORD_BITS) return word;
    const value = int.do(
      isSigned ? Op.BitFieldSExtract : Op.BitFieldUExtract,
      int.cast(word),
      uint.splat(bit),
      uint.splat(width),
    );
    if (kind.endsWith('int')) return value;
    if (kind.endsWith('float')) {
      // A small float is a half without its sign and its last bits.
      const half = kind === 'float' ? value : uint.with(Op.ShiftLeftLogical, value, HALF_BITS - 1 - width);
      return componentsOf(module, new Builder(module, 'float', 2).glsl(Glsl.UnpackHalf2x16, half))[0];
    }
    const fraction = float.with(
      Op.FDiv,
      float.do(isSigned ? Op.ConvertSToF : Op.ConvertUToF, value),
      floatBits(largestOf(kind, width)),
    );
    return float.glsl(Glsl.FMax, fraction, float.splat(floatBits(-1)));
  };
  return defaults(module, scalar).map((fallback, at) =>
    fields[at] ? cast(module, component(fields[at]), module.numberType(scalar)) : fallback,
  );
}

/** Emits the unsigned words of some components, in a format of whole words. */
export function pack(module: Module, components: number[], format: BufferFormat): number[] {
  const { kind, fields } = parse(format);
  const [uint, int, float] = (['uint', 'sint', 'float'] as const).map((scalar) => new Builder(module, scalar));
  const bitsOf = (value: number, width: number): number => {
    if (width === WORD_BITS || kind.endsWith('int')) return uint.cast(value);
    if (kind === 'float')
      return uint.glsl(Glsl.PackHalf2x16, new Builder(module, 'float', 2).join([float.cast(value), float.splat(0)]));
    const [least, most] = [kind === 'snorm' ? -1 : 0, 1].map((bound) => float.splat(floatBits(bound)));
    const scaled = float.with(
      Op.FMul,
      float.glsl(Glsl.FClamp, float.cast(value), least, most),
      floatBits(largestOf(kind, width)),
    );
    return uint.cast(int.do(Op.ConvertFToS, float.glsl(Glsl.RoundEven, scaled)));
  };
  const words: number[] = [];
  fields.forEach(({ start, width }, at) => {
    const bits = bitsOf(components[at] ?? components[0], width);
    const field = [words[start >> 5] ?? uint.splat(0), bits, uint.splat(start % WORD_BITS), uint.splat(width)];
    words[start >> 5] = width === WORD_BITS ? bits : uint.do(Op.BitFieldInsert, ...field);
  });
  return words;
}
