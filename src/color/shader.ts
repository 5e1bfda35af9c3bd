import type { ColorPlan } from './plan.js';
import type { Curve } from './spaces.js';

/** ST 2084, in both directions. Linear 1.0 is 10,000 nits. */
const PQ = `
fn fromPq(e: vec3f) -> vec3f {
  let p = power(e, 1 / 78.84375);
  return power((p - .8359375) / (18.8515625 - 18.6875 * p), 1 / .1593017578125);
}
fn toPq(l: vec3f) -> vec3f {
  let p = power(l, .1593017578125);
  return power((.8359375 + 18.8515625 * p) / (1 + 18.6875 * p), 78.84375);
}`;

/** BT.2390's EETF on the largest channel. Scaling all three alike keeps the hue. */
const TONE_MAP = `
fn toneMap(c: vec3f) -> vec3f {
  let peak = max(c.r, max(c.g, c.b)) * u.tone.x;
  if (peak <= 0) { return c; }
  let pq = toPq(vec3f(min(peak, u.tone.y), u.tone.yz));
  let e = pq.x / pq.y;
  let limit = pq.z / pq.y;
  let knee = max(1.5 * limit - .5, 0);
  if (e <= knee) { return c; }
  let t = (e - knee) / (1 - knee);
  let rolled = mix(knee, limit, t * t * (3 - 2 * t)) + t * (1 - t) * (1 - t) * (1 - knee);
  return c * min(fromPq(vec3f(rolled * pq.y)).x, u.tone.z) / peak;
}`;

/** Statements that turn `c` from encoded to linear. HLG includes the reference OOTF. */
const DECODE: Record<Exclude<Curve, number>, string> = {
  linear: '',
  srgb: 'c = select(sign(c) * power((abs(c) + .055) / 1.055, 2.4), c / 12.92, abs(c) <= vec3f(.04045));',
  bt709: 'c = select(power((c + .099) / 1.099, 1 / .45), c / 4.5, c < vec3f(.081));',
  pq: 'c = fromPq(saturate(c));',
  hlg: `c = saturate(c);
  c = select((exp((c - .55991073) / .17883277) + .28466892) / 12, c * c / 3, c <= vec3f(.5));
  c *= power(vec3f(dot(c, vec3f(.2627, .678, .0593))), .2);`,
};

const ENCODE = 'c = select(sign(c) * (1.055 * power(abs(c), 1 / 2.4) - .055), c * 12.92, abs(c) <= vec3f(.0031308));';

/** Statements that turn the image's colour `c` with alpha `a` into the canvas's. */
function colorSteps({ alpha, conversion, isHdr, keepsRange }: ColorPlan): string[] {
  const isStraightened = alpha === 'premultiplied' && !!conversion;
  const steps = [isStraightened ? 'c /= max(a, 1e-5);' : '', keepsRange ? '' : 'c = saturate(c);'];
  if (conversion) {
    const { curve, matrix } = conversion;
    steps.push(
      typeof curve === 'number' ? `c = power(c, ${curve});` : DECODE[curve],
      `c = mat3x3f(${matrix.flat().map((value) => value.toFixed(9))}) * c;`,
      isHdr ? 'c = toneMap(c);' : '',
      ENCODE,
    );
  }
  return [...steps, isStraightened || alpha === 'straight' ? 'c *= a;' : ''];
}

/**
 * The present pass for a plan. It filters by hand, after `shade`, because a sampler would spread a NaN to its
 * neighbours and mix colours that are not yet premultiplied. NaNs are found by their bits, which no compiler may
 * assume away.
 */
export function presentShader(plan: ColorPlan): string {
  return `
struct Uniforms { map: mat3x2f, first: vec2f, last: vec2f, filtered: f32, tone: vec3f }
@group(0) @binding(0) var<uniform> u: Uniforms;
@group(0) @binding(1) var image: texture_2d<f32>;
fn power(c: vec3f, e: f32) -> vec3f { return select(pow(max(c, vec3f(1e-30)), vec3f(e)), vec3f(), c <= vec3f()); }
${plan.isHdr ? PQ + TONE_MAP : ''}
fn shade(at: vec2f) -> vec4f {
  let bits = bitcast<vec4u>(textureLoad(image, vec2u(clamp(at, u.first, u.last)), 0));
  let size = bits & vec4u(0x7fffffff);
  let texel = bitcast<vec4f>(select(min(size, vec4u(0x477fe000)) | (bits ^ size), vec4u(), size > vec4u(0x7f800000)));
  let a = ${plan.alpha === 'opaque' ? '1f' : 'saturate(texel.a)'};
  var c = texel.rgb;
  ${colorSteps(plan).join('\n')}
  return vec4f(clamp(c, vec3f(-65504), vec3f(65504)), a);
}
@vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(vec2u(i & 1, i >> 1)) * 4 - 1, 0, 1);
}
@fragment fn present(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let at = u.map * vec3f(1, position.xy);
  if (u.filtered == 0) { return shade(at); }
  let p = floor(at - .5);
  let f = at - .5 - p;
  return mix(mix(shade(p), shade(p + vec2f(1, 0)), f.x), mix(shade(p + vec2f(0, 1)), shade(p + 1), f.x), f.y);
}`;
}
