/** An instruction that samples or gathers, taken apart for the passes that do a sampler's work in the shader. */
import { Builder, componentsOf, floatBits } from './builder.js';
import type { DescriptorKey, Filter } from './descriptor-keys.js';
import { Glsl, ImageOperand, Op } from './grammar.js';
import type { Instruction, Module } from './module.js';
import { readImageOperands, writeImageOperands, type ImageOperands } from './operands.js';
import { traceOpaque, type ShaderState } from './pass.js';
import { nameOf, type ShaderResource } from './reflection.js';

const { Bias, Lod, Grad } = ImageOperand;

/** The axes that a sampler addresses. A cube's texels have neighbours on other faces, so it has none. */
const AXES: Record<string, number | undefined> = { '1d': 1, '2d': 2, '2d-array': 2, '3d': 3 };

// prettier-ignore
const USES_SAMPLER: number[] = [
  Op.ImageSampleImplicitLod, Op.ImageSampleExplicitLod, Op.ImageSampleDrefImplicitLod, Op.ImageSampleDrefExplicitLod,
  Op.ImageGather, Op.ImageDrefGather,
];

/** One instruction that uses a sampler, after `lowerImageInstructions`. */
export class TextureAccess {
  readonly module: Module;
  readonly image: ShaderResource;
  readonly sampler: ShaderResource;
  readonly imageKey: DescriptorKey;
  readonly samplerKey: DescriptorKey;
  readonly axes: number;
  /** The sampled image, the coordinates, and any depth reference or component. */
  readonly required: number[];
  readonly optional: ImageOperands;
  readonly float: Builder;

  private constructor(
    { module, source, resourceOf }: ShaderState,
    readonly instruction: Instruction,
  ) {
    this.module = module;
    this.float = new Builder(module, 'float');
    [this.required, this.optional] = readImageOperands(instruction);
    [this.image, this.sampler] = (['image', 'sampler'] as const).map((part) =>
      resourceOf.get(traceOpaque(module, this.required[0], part))!,
    );
    [this.imageKey, this.samplerKey] = [this.image, this.sampler].map(
      (each) => source.descriptors?.[nameOf(each)] ?? {},
    );
    this.axes = AXES[this.image.declared!.texture?.viewDimension ?? ''] ?? 0;
  }

  /** Goes through the instructions that use a sampler, as `Module.rewrite` does. Without keys there is nothing to do. */
  static rewrite(shader: ShaderState, replace: (access: TextureAccess) => boolean): void {
    if (!shader.source.descriptors) return;
    shader.module.rewrite((each) => USES_SAMPLER.includes(each.op) && replace(new TextureAccess(shader, each)));
  }

  get isGather(): boolean {
    return this.instruction.op === Op.ImageGather || this.instruction.op === Op.ImageDrefGather;
  }

  get isComparison(): boolean {
    return this.sampler.declared!.sampler!.type === 'comparison';
  }

  constant(value: number): number {
    return this.float.splat(floatBits(value));
  }

  /** Emits the coordinates one by one, with any layer last. */
  coordinates(): number[] {
    return componentsOf(this.module, this.required[1]);
  }

  /** Emits the size of a level along each axis. The level and the sides are floats. */
  sizeOf(level: number): number[] {
    const { module, float } = this;
    const length = module.lengthOf(module.typeOf(this.required[1])) || 1;
    const query = [module.get(this.required[0]).args[0], new Builder(module, 'sint').do(Op.ConvertFToS, level)];
    const size = new Builder(module, 'uint', length).do(Op.ImageQuerySizeLod, ...query);
    return componentsOf(module, size)
      .slice(0, this.axes)
      .map((side) => float.do(Op.ConvertUToF, side));
  }

  /** Emits the level of detail, within the sampler's clamps. */
  lod({ minLod, maxLod }: Filter): number {
    return this.float.glsl(Glsl.FClamp, this.unclampedLod(), this.constant(minLod), this.constant(maxLod));
  }

  /** Emits 1 if a level of detail is filtered linearly, and else 0. */
  linearity({ mag, min }: Filter, lod: number): number {
    const isMinified = this.float.compare(Op.FOrdGreaterThan, lod, this.constant(0));
    return this.float.do(Op.Select, isMinified, this.constant(Number(min)), this.constant(Number(mag)));
  }

  /** Emits the level that is nearest to a level of detail. */
  nearestLevel(lod: number): number {
    return this.float.glsl(Glsl.Ceil, this.float.with(Op.FSub, lod, floatBits(0.5)));
  }

  /** Emits a sample at a level of detail, with any offset that the instruction has. */
  sampleAt(lod: number, coordinates = this.required[1]): number {
    const operands = writeImageOperands(new Map([[Lod, [lod]], ...[...this.optional].filter(([bit]) => bit > Grad)]));
    return this.module.emit(Op.ImageSampleExplicitLod, this.instruction.type, [
      this.required[0],
      coordinates,
      ...operands,
    ]);
  }

  /** Gives the instruction the operands as they are now. */
  update(): void {
    this.instruction.args = [...this.required, ...writeImageOperands(this.optional)];
  }

  private unclampedLod(): number {
    const { float, optional, axes } = this;
    if (optional.has(Lod)) return optional.get(Lod)![0];
    const vector = new Builder(this.module, 'float', axes);
    const place = vector.join(this.coordinates().slice(0, axes));
    const gradients = optional.get(Grad) ?? [Op.DPdx, Op.DPdy].map((op) => vector.do(op, place));
    const size = vector.join(this.sizeOf(float.splat(0)));
    const [x, y] = gradients.map((gradient) => float.glsl(Glsl.Length, vector.do(Op.FMul, gradient, size)));
    const scale = float.glsl(Glsl.FMax, float.glsl(Glsl.FMax, x, y), this.constant(2 ** -32));
    return float.do(Op.FAdd, float.glsl(Glsl.Log2, scale), optional.get(Bias)?.[0] ?? float.splat(0));
  }
}
