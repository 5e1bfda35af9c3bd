/** Applies the swizzle of an image view in the shader, for a browser whose views have none. */
import { Builder, componentsOf, define, floatBits } from '../builder.js';
import { Op } from '../grammar.js';
import { traceOpaque, type ShaderState } from '../pass.js';
import { nameOf } from '../reflection.js';

const READS: number[] = [Op.ImageSampleImplicitLod, Op.ImageSampleExplicitLod, Op.ImageFetch, Op.ImageGather];
const CHANNELS = 'rgba';
/** The operand of `OpImageGather`. */
const COMPONENT = 2;

/** Reorders each texel that is read from an image whose key has a swizzle. */
export function applySwizzles({ module, source, resourceOf }: ShaderState): void {
  module.rewrite((instruction) => {
    const { op, type, args } = instruction;
    const image = READS.includes(op) && resourceOf.get(traceOpaque(module, args[0], 'image'));
    const swizzle = image && source.descriptors?.[nameOf(image)]?.swizzle;
    if (!swizzle) return false;
    const scalar = module.scalarOf(module.get(type));
    const texel = new Builder(module, scalar, 4);
    const bitsOf = (digit: string): number => (scalar === 'float' ? floatBits(Number(digit)) : Number(digit));
    if (op === Op.ImageGather) {
      const letter = swizzle[module.valueOf(args[COMPONENT])! & 3];
      if (CHANNELS.includes(letter)) args[COMPONENT] = module.constant(CHANNELS.indexOf(letter), 'sint');
      else define(module, instruction, texel.splat(bitsOf(letter)));
      return !CHANNELS.includes(letter);
    }
    const parts = componentsOf(module, texel.do(op, ...args));
    const pick = (letter: string): number => parts[CHANNELS.indexOf(letter)] ?? module.constant(bitsOf(letter), scalar);
    define(module, instruction, texel.join([...swizzle].map(pick)));
    return true;
  });
}
