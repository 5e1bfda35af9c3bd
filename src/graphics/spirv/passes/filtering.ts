/** WebGPU cannot filter depth, nor 32-bit floats on some devices. Desktop drivers can, so the shader does it from the nearest texels. */
import { Builder, define, floatBits } from '../builder.js';
import type { Filter } from '../descriptor-keys.js';
import { Glsl, Op } from '../grammar.js';
import type { ShaderState } from '../pass.js';
import { TextureAccess } from '../texture-access.js';

function mix({ module }: TextureAccess, one: number, other: number, weight: number): number {
  const texel = new Builder(module, 'float', 4);
  return texel.glsl(Glsl.FMix, one, other, texel.join([weight, weight, weight, weight]));
}

/** Blends the texels around the coordinates. Where `linearity` is 0 and not 1, the nearest gets all the weight. */
function sampleLevel(access: TextureAccess, level: number, linearity: number): number {
  const { module, float } = access;
  const coordinates = access.coordinates();
  const axes = access.sizeOf(level).map((side, axis) => {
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
  const blend = (chosen: number[]): number => {
    const axis = axes[chosen.length];
    if (axis) return mix(access, blend([...chosen, axis.centres[0]]), blend([...chosen, axis.centres[1]]), axis.weight);
    const place = [...chosen, ...coordinates.slice(chosen.length)];
    return access.sampleAt(level, new Builder(module, 'float', place.length).join(place));
  };
  return blend([]);
}

function sample(access: TextureAccess, filter: Filter, levels: number): number {
  const { float } = access;
  const lod = levels > 1 || filter.mag !== filter.min ? access.lod(filter) : access.constant(0);
  const linearity = access.linearity(filter, lod);
  const level = float.glsl(Glsl.FMin, lod, access.constant(levels - 1));
  if (!filter.mip || levels === 1) return sampleLevel(access, access.nearestLevel(level), linearity);
  const [low, high] = [Glsl.Floor, Glsl.Ceil].map((round) => sampleLevel(access, float.glsl(round, level), linearity));
  return mix(access, low, high, float.glsl(Glsl.Fract, level));
}

/** Filters wherever the keys say that a linear sampler meets an image that cannot be filtered. A cube is left unfiltered. */
export function filterInShader(shader: ShaderState): void {
  TextureAccess.rewrite(shader, (access) => {
    const { sampler, axes, imageKey, samplerKey } = access;
    const { unfilterable } = imageKey;
    const { filter } = samplerKey;
    if (!unfilterable || !filter || access.isGather || access.isComparison) return false;
    if (!axes || !sampler.nearestFor) sampler.nearestFor = { format: unfilterable.format, isFilteredByShader: !!axes };
    if (axes) define(shader.module, access.instruction, sample(access, filter, unfilterable.levels));
    return !!axes;
  });
}
