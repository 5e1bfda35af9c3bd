/** WebGPU cannot filter depth, nor 32-bit floats on some devices. Desktop drivers can, so the shader does it from the nearest texels. */
import { Builder, componentsOf, define, floatBits } from '../builder.js';
import { Glsl, ImageOperand, Op } from '../grammar.js';
import type { Instruction, Module } from '../module.js';
import { readImageOperands, writeImageOperands, type ImageOperands } from '../operands.js';
import { traceOpaque, type ShaderState } from '../pass.js';
import { nameOf, type Filter } from '../reflection.js';

const { Bias, Lod, Grad } = ImageOperand;
/** The axes that are filtered. A cube's texels have neighbours on other faces, and are left unfiltered. */
const AXES: Record<string, number | undefined> = { '1d': 1, '2d': 2, '2d-array': 2, '3d': 3 };

/** One instruction that samples, while it is being replaced. */
class Sampling {
  private readonly float: Builder;
  private readonly vector: Builder;
  private readonly texel: Builder;
  private readonly sampledImage: number;
  private readonly coordinates: number[];
  private readonly optional: ImageOperands;

  constructor(
    private readonly module: Module,
    instruction: Instruction,
    private readonly axes: number,
  ) {
    const [[sampledImage, coordinates], optional] = readImageOperands(instruction);
    [this.float, this.vector, this.texel] = [1, axes, 4].map((length) => new Builder(module, 'float', length));
    [this.sampledImage, this.coordinates, this.optional] = [sampledImage, componentsOf(module, coordinates), optional];
  }

  emit({ mag, min, mip, minLod, maxLod }: Filter, levels: number): number {
    const { float } = this;
    const constant = (value: number): number => float.splat(floatBits(value));
    const needsLod = levels > 1 || mag !== min;
    const lod = needsLod ? float.glsl(Glsl.FClamp, this.lod(), constant(minLod), constant(maxLod)) : constant(0);
    const isMinified = float.compare(Op.FOrdGreaterThan, lod, constant(0));
    const linearity = float.do(Op.Select, isMinified, constant(Number(min)), constant(Number(mag)));
    const level = float.glsl(Glsl.FMin, lod, constant(levels - 1));
    if (!mip || levels === 1)
      return this.sampleLevel(float.glsl(Glsl.Ceil, float.with(Op.FSub, level, floatBits(0.5))), linearity);
    const [low, high] = [Glsl.Floor, Glsl.Ceil].map((round) => this.sampleLevel(float.glsl(round, level), linearity));
    return this.mix(low, high, float.glsl(Glsl.Fract, level));
  }

  private lod(): number {
    const { float, vector, optional } = this;
    if (optional.has(Lod)) return optional.get(Lod)![0];
    const place = vector.join(this.coordinates.slice(0, this.axes));
    const gradients = optional.get(Grad) ?? [Op.DPdx, Op.DPdy].map((op) => vector.do(op, place));
    const size = vector.join(this.sizeOf(float.splat(0)));
    const [x, y] = gradients.map((gradient) => float.glsl(Glsl.Length, vector.do(Op.FMul, gradient, size)));
    const scale = float.glsl(Glsl.FMax, float.glsl(Glsl.FMax, x, y), float.splat(floatBits(2 ** -32)));
    return float.do(Op.FAdd, float.glsl(Glsl.Log2, scale), optional.get(Bias)?.[0] ?? float.splat(0));
  }

  private sizeOf(level: number): number[] {
    const { module, float } = this;
    const query = [module.get(this.sampledImage).args[0], new Builder(module, 'sint').do(Op.ConvertFToS, level)];
    const size = new Builder(module, 'uint', this.coordinates.length).do(Op.ImageQuerySizeLod, ...query);
    return componentsOf(module, size)
      .slice(0, this.axes)
      .map((side) => float.do(Op.ConvertUToF, side));
  }

  /** Blends the texels around the coordinates. Where `linearity` is 0 and not 1, the nearest gets all the weight. */
  private sampleLevel(level: number, linearity: number): number {
    const { module, float, coordinates, optional } = this;
    const axes = this.sizeOf(level).map((side, axis) => {
      const shifted = float.do(
        Op.FSub,
        float.do(Op.FMul, coordinates[axis], side),
        float.with(Op.FMul, linearity, floatBits(0.5)),
      );
      const first = float.glsl(Glsl.Floor, shifted);
      // The sampler wraps or clamps the centre of each texel.
      const centres = [0.5, 1.5].map((step) => float.do(Op.FDiv, float.with(Op.FAdd, first, floatBits(step)), side));
      return { centres, weight: float.do(Op.FMul, float.do(Op.FSub, shifted, first), linearity) };
    });
    const others = [...optional].filter(([bit]) => bit > Grad);
    const operands = writeImageOperands(new Map([[Lod, [level]], ...others]));
    const blend = (chosen: number[]): number => {
      const axis = axes[chosen.length];
      if (axis) return this.mix(blend([...chosen, axis.centres[0]]), blend([...chosen, axis.centres[1]]), axis.weight);
      const place = new Builder(module, 'float', coordinates.length).join([
        ...chosen,
        ...coordinates.slice(chosen.length),
      ]);
      return this.texel.do(Op.ImageSampleExplicitLod, this.sampledImage, place, ...operands);
    };
    return blend([]);
  }

  private mix(one: number, other: number, weight: number): number {
    return this.texel.glsl(Glsl.FMix, one, other, this.texel.join([weight, weight, weight, weight]));
  }
}

/** Filters wherever the keys say that a linear sampler meets an image that cannot be filtered. */
export function filterInShader({ module, source, resourceOf }: ShaderState): void {
  module.rewrite((instruction) => {
    const { op, args } = instruction;
    if (op !== Op.ImageSampleImplicitLod && op !== Op.ImageSampleExplicitLod) return false;
    const [image, sampler] = (['image', 'sampler'] as const).map((part) =>
      resourceOf.get(traceOpaque(module, args[0], part))!,
    );
    const { unfilterable } = source.descriptors?.[nameOf(image)] ?? {};
    const { filter } = source.descriptors?.[nameOf(sampler)] ?? {};
    if (!unfilterable || !filter) return false;
    const axes = AXES[image.declared!.texture!.viewDimension!];
    if (!axes || !sampler.nearestFor) sampler.nearestFor = { format: unfilterable.format, isFilteredByShader: !!axes };
    if (axes) define(module, instruction, new Sampling(module, instruction, axes).emit(filter, unfilterable.levels));
    return !!axes;
  });
}
