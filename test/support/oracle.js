/** What each colour space should look like, from colorjs.io and from the standards, with none of the library's code. */
import Color from 'colorjs.io';

const each = (rgb, convert) => rgb.map(convert);
const mirrored = (convert) => (value) => Math.sign(value) * convert(Math.abs(value));

/** BT.709's OETF, inverted. */
const fromBt709 = (value) => (value < 0.081 ? value / 4.5 : ((value + 0.099) / 1.099) ** (1 / 0.45));

/** BT.2100's HLG: the inverse OETF, then the OOTF of a 1000-nit display. */
function hlgToNits(rgb) {
  const a = 0.17883277;
  const b = 0.28466892;
  const c = 0.55991073;
  const scene = each(rgb, (value) => (value <= 0.5 ? value ** 2 / 3 : (Math.exp((value - c) / a) + b) / 12));
  const luminance = 0.2627 * scene[0] + 0.678 * scene[1] + 0.0593 * scene[2];
  return each(scene, (value) => 1000 * luminance ** 0.2 * value);
}

/** XYZ with the equal-energy white, adapted to D65 by the Bradford matrix as Lindbloom tabulates it. */
function fromCinemaXyz(rgb) {
  const xyz = each(rgb, (value) => value ** 2.6);
  const E_TO_D65 = [
    [0.9531874, -0.0265906, 0.0238731],
    [-0.0382467, 1.0288406, 0.009406],
    [0.0026068, -0.0030332, 1.0892565],
  ];
  return new Color(
    'xyz-d65',
    E_TO_D65.map((row) => row.reduce((sum, weight, i) => sum + weight * xyz[i], 0)),
  );
}

const inSpace =
  (space, convert = (value) => value) =>
  (rgb) =>
    new Color(space, each(rgb, convert));

/** By the name of the colour space: the colour of an image's values, with SDR white at 1. */
export const ORACLES = {
  SRGB_NONLINEAR_KHR: inSpace('srgb'),
  DISPLAY_P3_NONLINEAR_EXT: inSpace('p3'),
  DISPLAY_P3_LINEAR_EXT: inSpace('p3-linear'),
  DCI_P3_NONLINEAR_EXT: fromCinemaXyz,
  BT709_LINEAR_EXT: inSpace('srgb-linear'),
  BT709_NONLINEAR_EXT: inSpace('srgb-linear', fromBt709),
  ADOBERGB_LINEAR_EXT: inSpace('a98rgb-linear'),
  ADOBERGB_NONLINEAR_EXT: inSpace('a98rgb'),
  PASS_THROUGH_EXT: inSpace('srgb'),
  DISPLAY_NATIVE_AMD: (rgb, canvasSpace) => new Color(canvasSpace, rgb),
  EXTENDED_SRGB_LINEAR_EXT: inSpace('srgb-linear'),
  EXTENDED_SRGB_NONLINEAR_EXT: inSpace('srgb'),
  BT2020_LINEAR_EXT: inSpace('rec2020-linear'),
  HDR10_ST2084_EXT: inSpace('rec2100pq'),
  HDR10_HLG_EXT: (rgb) =>
    new Color(
      'rec2020-linear',
      each(hlgToNits(rgb), (nits) => nits / 203),
    ),
};

export const decodeSrgb = mirrored((value) => new Color('srgb', [value, 0, 0]).to('srgb-linear').coords[0]);
export const encodeSrgb = mirrored((value) => new Color('srgb-linear', [value, 0, 0]).to('srgb').coords[0]);

const toPq = (nits) => new Color('rec2020-linear', [nits / 203, 0, 0]).to('rec2100pq').coords[0];
const fromPq = (signal) => 203 * new Color('rec2100pq', [signal, 0, 0]).to('rec2020-linear').coords[0];

/** BT.2390's EETF with a black level of zero, in nits. */
export function eetf(nits, sourcePeak, targetPeak) {
  const e1 = Math.min(toPq(nits) / toPq(sourcePeak), 1);
  const maxLum = toPq(targetPeak) / toPq(sourcePeak);
  const ks = 1.5 * maxLum - 0.5;
  if (e1 < ks) return nits;
  const t = (e1 - ks) / (1 - ks);
  const e2 =
    (2 * t ** 3 - 3 * t ** 2 + 1) * ks + (t ** 3 - 2 * t ** 2 + t) * (1 - ks) + (-2 * t ** 3 + 3 * t ** 2) * maxLum;
  return fromPq(e2 * toPq(sourcePeak));
}

/** The values of a canvas that shows `color`. With a `headroom`, the brightest channel follows the EETF. */
export function onCanvas(color, canvasSpace, headroom = Infinity, sourcePeak = 1000) {
  const linear = color.to(`${canvasSpace}-linear`).coords;
  const nits = 203 * Math.max(...linear);
  const scale = nits > 0 && 203 * headroom < sourcePeak ? eetf(nits, sourcePeak, 203 * headroom) / nits : 1;
  return each(linear, (value) => encodeSrgb(value * scale));
}
