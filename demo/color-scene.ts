/** The colour page's scene in linear BT.709, and how an engine would encode it for each colour space. */
import * as vk from 'webgpu-wsi';

const LIGHT = `
fn hue(h: f32) -> vec3f { return saturate(abs(fract(h + vec3f(0, 2, 1) / 3) * 6 - 3) - 1); }
fn light(p: vec2f) -> vec3f {
  let x = p.x * u.size.y / u.size.x + .5;
  let bar = hue(floor(x * 12) / 12) * .7;
  if (p.y > .39) { return vec3f(x * x); }
  if (p.y > .26) { return bar * mat3x3f(1.6605, -.5876, -.0728, -.1246, 1.1329, -.0083, -.0182, -.1006, 1.1187); }
  if (p.y > .13) { return bar; }
  var color = mix(vec3f(.004, .008, .035), vec3f(.12, .03, .04), (p.y + .5) * (p.y + .5) * 2);
  for (var i = 0.; i < 5; i += 1) {
    let d = distance(p, vec2f((i - 2) * .19 * u.size.x / u.size.y, -.19 + .03 * sin(u.time + i)));
    color += vec3f(1, .55, .25) * exp2(i) * (smoothstep(.075, .02, d) + .012 * exp(-d * 14));
  }
  return color;
}
fn power(c: vec3f, e: f32) -> vec3f { return pow(max(c, vec3f(1e-12)), vec3f(e)); }
fn srgb(c: vec3f) -> vec3f { return select(sign(c) * (1.055 * power(abs(c), 1 / 2.4) - .055), c * 12.92, abs(c) < vec3f(.0031308)); }
fn bt709(c: vec3f) -> vec3f { return select(1.099 * power(c, .45) - .099, c * 4.5, c < vec3f(.018)); }
fn pq(c: vec3f) -> vec3f {
  let p = power(c * 203 / 10000, .15930176);
  return power((.8359375 + 18.8515625 * p) / (1 + 18.6875 * p), 78.84375);
}
fn hlg(display: vec3f) -> vec3f {
  let c = saturate(display * .203);
  let e = c * power(vec3f(dot(c, vec3f(.2627, .678, .0593))), -1. / 6);
  return select(.17883277 * log(max(12 * e - .28466892, vec3f(1e-6))) + .55991073, sqrt(3 * e), e <= vec3f(1. / 12));
}`;

const P3 = 'c * mat3x3f(.8225, .1775, 0, .0332, .9668, 0, .0171, .0724, .9105)';
const BT2020 = 'c * mat3x3f(.6274, .3293, .0433, .0691, .9195, .0114, .0164, .088, .8956)';
const ADOBE = 'c * mat3x3f(.7151, .2849, 0, 0, 1, 0, 0, .0412, .9588)';
const XYZ = 'c * mat3x3f(.4384, .3922, .1694, .2228, .7087, .0685, .0173, .1104, .8723)';

/** For each space, its linear values, and then their encoding. */
const ENCODINGS: Record<number, [gamut: string, curve: string]> = {
  [vk.VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT]: [P3, 'srgb(c)'],
  [vk.VK_COLOR_SPACE_DISPLAY_P3_LINEAR_EXT]: [P3, 'c'],
  [vk.VK_COLOR_SPACE_DCI_P3_NONLINEAR_EXT]: [XYZ, 'power(c, 1 / 2.6)'],
  [vk.VK_COLOR_SPACE_BT709_LINEAR_EXT]: ['c', 'c'],
  [vk.VK_COLOR_SPACE_BT709_NONLINEAR_EXT]: ['c', 'bt709(c)'],
  [vk.VK_COLOR_SPACE_ADOBERGB_LINEAR_EXT]: [ADOBE, 'c'],
  [vk.VK_COLOR_SPACE_ADOBERGB_NONLINEAR_EXT]: [ADOBE, 'power(c, 256. / 563)'],
  [vk.VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT]: ['c', 'c'],
  [vk.VK_COLOR_SPACE_BT2020_LINEAR_EXT]: [BT2020, 'c'],
  [vk.VK_COLOR_SPACE_HDR10_ST2084_EXT]: [BT2020, 'pq(c)'],
  [vk.VK_COLOR_SPACE_HDR10_HLG_EXT]: [BT2020, 'hlg(c)'],
};

/** The scene's WGSL for a swapchain. The display's native space is that of its canvas. */
export function colorScene(
  colorSpace: vk.VkColorSpaceKHR,
  format: GPUTextureFormat,
  canvasSpace: PredefinedColorSpace,
): string {
  const isNativeP3 = colorSpace === vk.VK_COLOR_SPACE_DISPLAY_NATIVE_AMD && canvasSpace === 'display-p3';
  const [gamut, curve] = ENCODINGS[colorSpace] ?? [isNativeP3 ? P3 : 'c', 'srgb(c)'];
  // An _SRGB format applies its curve itself.
  return `${LIGHT} fn scene(p: vec2f) -> vec3f { var c = light(p); c = ${gamut}; return ${format.endsWith('-srgb') ? 'c' : curve}; }`;
}
