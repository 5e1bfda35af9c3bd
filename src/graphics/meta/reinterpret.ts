/** Multisampled images can be copied only by drawing. Between two formats, the draw has to keep each texel's bits. */
import { unsupported } from '../common/checks.js';

type Expression = (operand: string) => string;

const TEN_BITS = 'vec4u(1023, 1023, 1023, 3)';
const TEN_BIT_SHIFTS = 'vec4u(0, 10, 20, 30)';

const encodeSrgb: Expression = (c) =>
  `vec4f(select(1.055 * pow(${c}.rgb, vec3f(1 / 2.4)) - 0.055, 12.92 * ${c}.rgb, ${c}.rgb <= vec3f(0.0031308)), ${c}.a)`;
const decodeSrgb: Expression = (c) =>
  `vec4f(select(pow((${c}.rgb + 0.055) / 1.055, vec3f(2.4)), ${c}.rgb / 12.92, ${c}.rgb <= vec3f(0.04045)), ${c}.a)`;

/** The WGSL that turns a texel into its 32 bits, and the bits into a texel. */
const PACKINGS: Record<string, [pack: Expression, unpack: Expression] | undefined> = {
  rgba8unorm: [(texel): string => `pack4x8unorm(${texel})`, (bits): string => `unpack4x8unorm(${bits})`],
  bgra8unorm: [(texel): string => `pack4x8unorm(${texel}.bgra)`, (bits): string => `unpack4x8unorm(${bits}).bgra`],
  rgb10a2unorm: [
    (texel): string => `dot(vec4u(round(${texel} * vec4f(${TEN_BITS}))), vec4u(1) << ${TEN_BIT_SHIFTS})`,
    (bits): string => `vec4f((vec4u(${bits}) >> ${TEN_BIT_SHIFTS}) & ${TEN_BITS}) / vec4f(${TEN_BITS})`,
  ],
};

/** The conversion of `texel` with which a draw from one format gives another the same bits. */
export function reinterpretation(source: GPUTextureFormat, target: GPUTextureFormat): string | undefined {
  if (source === target) return undefined;
  const [from, to] = [source, target].map((format) => PACKINGS[format.replace('-srgb', '')]);
  // A GPU need not keep the bits of a float that is very small, or is no number.
  if (!from || !to) unsupported(`exact copy from multisampled ${source} to ${target}`, 'Give both one format');
  const texel = to[1](from[0](source.endsWith('srgb') ? encodeSrgb('texel') : 'texel'));
  return target.endsWith('srgb') ? decodeSrgb(texel) : texel;
}
