/** WebGPU's samplers take no coordinates in texels, so those are divided by the size of the image. */
import { Builder, floatBits } from '../builder.js';
import { Glsl, Op } from '../grammar.js';
import type { ShaderState } from '../pass.js';
import { TextureAccess } from '../texture-access.js';

/** Normalizes the coordinates for each sampler that has `unnormalizedCoordinates`. */
export function normalizeCoordinates(shader: ShaderState): void {
  TextureAccess.rewrite(shader, (access) => {
    const { module, float, required } = access;
    const { isUnnormalized, filter } = access.samplerKey.sampler ?? {};
    if (!isUnnormalized) return false;
    const size = access.sizeOf(access.constant(0));
    const parts = access.coordinates().map((place, axis) => {
      if (!size[axis]) return place;
      // The quotient for the edge of a texel may be rounded into its neighbour. That for its centre is not.
      const exact = filter!.mag ? place : float.with(Op.FAdd, float.glsl(Glsl.Floor, place), floatBits(0.5));
      return float.do(Op.FDiv, exact, size[axis]);
    });
    required[1] = new Builder(module, 'float', parts.length).join(parts);
    access.update();
    return false;
  });
}
