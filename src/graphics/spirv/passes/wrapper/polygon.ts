/** What a rasterizer works out from a whole triangle. One that is drawn as lines or points needs it from the shader. */
import { Builder, floatBits } from '../../builder.js';
import { Glsl, Op } from '../../grammar.js';
import type { AssemblyKey } from '../../link-key.js';
import type { Module } from '../../module.js';
import { DrawWord } from '../../reflection.js';
import type { Fetcher } from './fetcher.js';

const MANTISSA_BITS = 23;

/** A triangle in clip space. Determinants need no division by `w`, so they hold behind the eye too. */
export class Polygon {
  private readonly float: Builder;
  /** Each of x, y, z and w, as a vector of the three vertices'. */
  private readonly axes: number[];
  private readonly area: number;

  constructor(
    private readonly module: Module,
    private readonly fetcher: Fetcher,
    private readonly positions: number[][],
  ) {
    this.float = new Builder(module, 'float');
    this.axes = [0, 1, 2, 3].map((axis) => new Builder(module, 'float', 3).join(positions.map((each) => each[axis])));
    this.area = this.determinant(0, 1);
  }

  isFront(isClockwise: boolean): number {
    const { float } = this;
    const area = float.do(Op.FMul, this.area, float.glsl(Glsl.FSign, this.viewport(DrawWord.PixelHeight)));
    return float.compare(isClockwise ? Op.FOrdGreaterThan : Op.FOrdLessThan, area, float.splat(0));
  }

  /** The depth bias, in the units of `z / w`. */
  bias({ constant, clamp, slope, unit }: NonNullable<AssemblyKey['depthBias']>): number {
    const { float } = this;
    const range = this.viewport(DrawWord.DepthRange);
    const along = (determinant: number, pixel: DrawWord): number =>
      float.glsl(
        Glsl.FAbs,
        float.do(Op.FMul, float.do(Op.FMul, this.divide(determinant, this.area), this.viewport(pixel)), range),
      );
    const steepest = float.glsl(
      Glsl.FMax,
      along(this.determinant(2, 1), DrawWord.PixelWidth),
      along(this.determinant(0, 2), DrawWord.PixelHeight),
    );
    const resolution = unit ? float.splat(floatBits(unit)) : this.floatResolution(range);
    const bias = float.do(
      Op.FAdd,
      float.with(Op.FMul, steepest, floatBits(slope)),
      float.with(Op.FMul, resolution, floatBits(constant)),
    );
    return this.divide(
      clamp ? float.glsl(clamp > 0 ? Glsl.FMin : Glsl.FMax, bias, float.splat(floatBits(clamp))) : bias,
      range,
    );
  }

  /** The step between floats at the greatest depth. */
  private floatResolution(range: number): number {
    const { float } = this;
    const depths = this.positions.map(([, , z, w]) =>
      float.do(Op.FAdd, this.viewport(DrawWord.MinDepth), float.do(Op.FMul, this.divide(z, w), range)),
    );
    const greatest = depths.reduce(
      (one, other) => float.glsl(Glsl.FMax, one, other),
      float.splat(floatBits(2 ** -100)),
    );
    const exponent = float.glsl(
      Glsl.Floor,
      float.glsl(Glsl.Log2, float.glsl(Glsl.FMin, greatest, float.splat(floatBits(1)))),
    );
    return float.glsl(Glsl.Exp2, float.with(Op.FSub, exponent, floatBits(MANTISSA_BITS)));
  }

  /** That of two axes and `w`. */
  private determinant(one: number, other: number): number {
    const { axes } = this;
    return this.float.do(
      Op.Dot,
      axes[one],
      new Builder(this.module, 'float', 3).glsl(Glsl.Cross, axes[other], axes[3]),
    );
  }

  /** A quotient, or zero if there is none. */
  private divide(dividend: number, divisor: number): number {
    const { float } = this;
    const isZero = float.compare(Op.FOrdEqual, divisor, float.splat(0));
    return float.do(Op.Select, isZero, float.splat(0), float.do(Op.FDiv, dividend, divisor));
  }

  private viewport(word: DrawWord): number {
    return this.float.cast(this.fetcher.drawWord(word));
  }
}
