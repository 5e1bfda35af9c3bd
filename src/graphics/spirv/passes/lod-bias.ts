/** WebGPU's samplers have no `mipLodBias`, so each instruction adds it to its own level of detail. */
import { Builder, floatBits } from '../builder.js';
import { Glsl, ImageOperand, Op } from '../grammar.js';
import type { ShaderState } from '../pass.js';
import { TextureAccess } from '../texture-access.js';
import { MAX_LOD_BIAS } from '../../../physical/limits.js';

const { Bias, Lod, Grad } = ImageOperand;

function addBias(access: TextureAccess, bias: number): void {
  const { module, float, optional } = access;
  const plus = (value: number): number => float.with(Op.FAdd, value, floatBits(bias));
  const scale = (gradient: number): number =>
    Builder.like(module, module.get(gradient).type, 'float').with(Op.FMul, gradient, floatBits(2 ** bias));
  const clamp = (sum: number): number =>
    float.glsl(Glsl.FClamp, sum, access.constant(-MAX_LOD_BIAS), access.constant(MAX_LOD_BIAS));
  if (optional.has(Lod)) optional.set(Lod, optional.get(Lod)!.map(plus));
  else if (optional.has(Grad)) optional.set(Grad, optional.get(Grad)!.map(scale));
  else optional.set(Bias, optional.get(Bias)?.map(plus).map(clamp) ?? [access.constant(bias)]);
  access.update();
}

/** Biases each sample whose sampler has a bias. A gather takes the first level, and a 1D image has no other. */
export function applyLodBias(shader: ShaderState): void {
  TextureAccess.rewrite(shader, (access) => {
    const bias = access.samplerKey.sampler?.bias;
    if (!bias || access.isGather || access.axes === 1) return false;
    // WGSL compares with no bias. For a view of one level, that loses nothing.
    if (access.isComparison) access.image.needsOneLevel = true;
    else addBias(access, bias);
    return false;
  });
}
