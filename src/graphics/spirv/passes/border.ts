/**
 * WebGPU has no `CLAMP_TO_BORDER`, so such a sampler clamps to the edge. A filter then gives the edge's texels the weight
 * that the border should have had. The shader works out the share that lies within the image, and gives the border the rest.
 */
import { Builder, componentsOf, define, floatBits } from '../builder.js';
import type { Border, BorderedView, Filter } from '../descriptor-keys.js';
import { Glsl, ImageOperand, Op } from '../grammar.js';
import type { ShaderState } from '../pass.js';
import { TextureAccess } from '../texture-access.js';

/** By `VkCompareOp`, from `LESS` to `GREATER_OR_EQUAL`. */
// prettier-ignore
const COMPARISONS: (number | undefined)[] = [
  undefined, Op.FOrdLessThan, Op.FOrdEqual, Op.FOrdLessThanEqual, Op.FOrdGreaterThan, Op.FUnordNotEqual,
  Op.FOrdGreaterThanEqual,
];
/** The column and the row of each texel of a gather. */
// prettier-ignore
const GATHERED = [[0, 1], [1, 1], [1, 0], [0, 0]];
/** The position of a depth reference among the operands, or of a gather's component. */
const REFERENCE = 2;

/** One instruction, while it is being given a border. */
class Bordering {
  private readonly result: Builder;

  constructor(
    private readonly access: TextureAccess,
    private readonly border: Border,
    private readonly view: BorderedView,
  ) {
    const { module, instruction } = access;
    this.result = Builder.like(module, instruction.type, module.scalarOf(module.get(instruction.type)));
  }

  gather(): number {
    const { access, result } = this;
    const { module, float } = access;
    const axes = this.axesAt(access.constant(0));
    const inside = GATHERED.map((corner) =>
      axes
        .map(({ axis, place, side }) => this.isWithin(float.with(Op.FAdd, place, floatBits(corner[axis] - 0.5)), side))
        .reduce((all, each) => module.emit(Op.LogicalAnd, module.boolType(), [all, each])),
    );
    const value = access.isComparison ? this.compared() : this.texel()[module.valueOf(access.required[REFERENCE])! & 3];
    const mask = module.emit(Op.CompositeConstruct, module.boolType(4), inside);
    return result.do(Op.Select, mask, this.original(), this.spread(value));
  }

  sample(filter: Filter): number {
    const { access, result, view } = this;
    const { float } = access;
    const border = access.isComparison ? this.compared() : result.join(this.texel());
    const hasLevels = view.hasLevels && !access.isComparison;
    const lod = hasLevels || filter.mag !== filter.min ? access.lod(filter) : access.constant(0);
    const linearity = filter.mag === filter.min ? filter.mag : access.linearity(filter, lod);
    // WebGPU's sampler has its clamps rounded outwards, so that it reaches the whole levels on either side of one.
    const isRounded = !access.isComparison && !!(filter.minLod % 1 || filter.maxLod % 1);
    const sample = isRounded ? access.sampleAt(lod) : this.original();
    if (!hasLevels) return this.mix(border, sample, this.shareAt(access.constant(0), linearity));

    const level = float.glsl(Glsl.FMin, lod, this.lastLevel());
    if (!filter.mip) return this.mix(border, sample, this.shareAt(access.nearestLevel(level), linearity));
    const [low, high] = [Glsl.Floor, Glsl.Ceil].map((round) => float.glsl(round, level));
    const [lowShare, highShare] = [low, high].map((each) => this.shareAt(each, linearity));
    // The sample blends two levels. It is mixed by the share of the lower, and then corrected for that of the higher.
    const excess = float.do(Op.FMul, float.do(Op.FSub, level, low), float.do(Op.FSub, highShare, lowShare));
    const correction = result.do(Op.FMul, result.do(Op.FSub, access.sampleAt(high), border), this.spread(excess));
    return result.do(Op.FAdd, this.mix(border, sample, lowShare), correction);
  }

  private original(): number {
    const { op, args } = this.access.instruction;
    return this.result.do(op, ...args);
  }

  private spread(scalar: number): number {
    return this.result.join([0, 1, 2, 3].map(() => scalar));
  }

  /** Far outside, an edge that is not finite must not show. */
  private mix(border: number, sample: number, share: number): number {
    const { module, float, instruction } = this.access;
    const isScalar = !module.lengthOf(module.get(instruction.type));
    const shares = isScalar ? share : this.spread(share);
    const isOutside = this.result.compare(Op.FOrdEqual, shares, isScalar ? float.splat(0) : this.result.splat(0));
    return this.result.do(Op.Select, isOutside, border, this.result.glsl(Glsl.FMix, border, sample, shares));
  }

  /** The components of the border, as the view reads them. */
  private texel(): number[] {
    const { module, instruction } = this.access;
    const scalar = module.scalarOf(module.get(instruction.type));
    return [...this.view.swizzle].map((letter) => {
      const value = this.border.color['rgba'.indexOf(letter)] ?? Number(letter);
      return module.constant(scalar === 'float' ? floatBits(value) : value, scalar);
    });
  }

  /** The result of comparing the reference with the border. */
  private compared(): number {
    const { access, border } = this;
    const { float, required } = access;
    const [zero, one] = [0, 1].map((value) => access.constant(value));
    const comparison = COMPARISONS[border.compareOp];
    if (!comparison) return border.compareOp ? one : zero;
    const reference = this.view.clampsReference
      ? float.glsl(Glsl.FClamp, required[REFERENCE], zero, one)
      : required[REFERENCE];
    return float.do(Op.Select, float.compare(comparison, reference, access.constant(border.color[0])), one, zero);
  }

  private lastLevel(): number {
    const { module, float, required } = this.access;
    const levels = new Builder(module, 'uint').do(Op.ImageQueryLevels, module.get(required[0]).args[0]);
    return float.with(Op.FSub, float.do(Op.ConvertUToF, levels), floatBits(1));
  }

  /** For each axis that has the border, the coordinate in the texels of a level, and how many those are. */
  private axesAt(level: number): { axis: number; place: number; side: number }[] {
    const { access } = this;
    const { module, float, optional } = access;
    const coordinates = access.coordinates();
    const offsets = optional.get(ImageOperand.ConstOffset)?.flatMap((offset) => componentsOf(module, offset));
    return access.sizeOf(level).flatMap((side, axis) => {
      if (!this.border.axes[axis]) return [];
      const place = float.do(Op.FMul, coordinates[axis], side);
      return { axis, side, place: offsets ? float.do(Op.FAdd, place, float.do(Op.ConvertSToF, offsets[axis])) : place };
    });
  }

  private isWithin(place: number, side: number): number {
    const { module, float } = this.access;
    const bounds = [
      float.compare(Op.FOrdGreaterThanEqual, place, float.splat(0)),
      float.compare(Op.FOrdLessThan, place, side),
    ];
    return module.emit(Op.LogicalAnd, module.boolType(), bounds);
  }

  /** The weight that the texels within one level have. `linearity` is known now, or is a value of 0 or 1. */
  private shareAt(level: number, linearity: boolean | number): number {
    const { access } = this;
    const { float } = access;
    const [zero, one] = [0, 1].map((value) => access.constant(value));
    const shares = this.axesAt(level).map(({ place, side }) => {
      const nearest = (): number => float.do(Op.Select, this.isWithin(place, side), one, zero);
      const linear = (): number => {
        const fromEdge = float.glsl(Glsl.FMin, place, float.do(Op.FSub, side, place));
        return float.glsl(Glsl.FClamp, float.with(Op.FAdd, fromEdge, floatBits(0.5)), zero, one);
      };
      if (typeof linearity === 'boolean') return linearity ? linear() : nearest();
      return float.glsl(Glsl.FMix, nearest(), linear(), linearity);
    });
    return shares.reduce((all, share) => float.do(Op.FMul, all, share));
  }
}

/** Gives a border to each sample and gather whose sampler has one on an axis of the image. */
export function applyBorders(shader: ShaderState): void {
  TextureAccess.rewrite(shader, (access) => {
    const { sampler } = access.samplerKey;
    const { bordered } = access.imageKey;
    if (!sampler?.border || !bordered) return false;
    const { border, filter } = sampler;
    if (!border.axes.slice(0, access.axes).includes(true)) return false;
    // WGSL compares at the level that it chooses itself, or at the first.
    if (access.isComparison && !access.isGather) access.image.needsOneLevel = true;
    const bordering = new Bordering(access, border, bordered);
    if (!access.isGather && !access.isComparison) access.sampler.hasWholeLevels = true;
    define(shader.module, access.instruction, access.isGather ? bordering.gather() : bordering.sample(filter!));
    return true;
  });
}
