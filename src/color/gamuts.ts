type Vector = number[];
type Chromaticity = [x: number, y: number];

/** A 3 × 3 matrix, as its columns. */
export type Matrix = Vector[];

/** Red, green, blue and white, as CIE 1931 chromaticities. */
export type Gamut = [red: Chromaticity, green: Chromaticity, blue: Chromaticity, white: Chromaticity];

const D65: Chromaticity = [0.3127, 0.329];

/** Shared by sRGB. */
export const BT709: Gamut = [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06], D65];
/** DCI's primaries with a D65 white. */
export const DISPLAY_P3: Gamut = [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06], D65];
/** Shared by BT.2100. */
export const BT2020: Gamut = [[0.708, 0.292], [0.17, 0.797], [0.131, 0.046], D65];
/** Adobe RGB (1998). */
export const ADOBE_RGB: Gamut = [[0.64, 0.33], [0.21, 0.71], [0.15, 0.06], D65];
/** CIE XYZ itself, with the equal-energy white. */
export const XYZ: Gamut = [
  [1, 0],
  [0, 1],
  [0, 0],
  [1 / 3, 1 / 3],
];

/** From XYZ to the cone responses in which one white is adapted to another. */
const BRADFORD: Matrix = [
  [0.8951, -0.7502, 0.0389],
  [0.2664, 1.7135, -0.0685],
  [-0.1614, 0.0367, 1.0296],
];

function transform(matrix: Matrix, vector: Vector): Vector {
  return vector.map((_, row) => matrix.reduce((sum, column, i) => sum + column[row] * vector[i], 0));
}

function multiply(left: Matrix, right: Matrix): Matrix {
  return right.map((column) => transform(left, column));
}

function invert(m: Matrix): Matrix {
  const at = (column: number, row: number): number => m[column % 3][row % 3];
  const cofactor = (c: number, r: number): number =>
    at(c + 1, r + 1) * at(c + 2, r + 2) - at(c + 1, r + 2) * at(c + 2, r + 1);
  const determinant = m[0].reduce((sum, value, row) => sum + value * cofactor(0, row), 0);
  return m.map((column, c) => column.map((_, r) => cofactor(r, c) / determinant));
}

/** From a gamut's RGB to cone responses, scaled so that its white gives (1, 1, 1). */
function toAdaptedCones(gamut: Gamut): Matrix {
  const [red, green, blue, white] = gamut.map(([x, y]) => transform(BRADFORD, [x, y, 1 - x - y]));
  const primaries = [red, green, blue];
  const weights = transform(invert(primaries), white);
  return primaries.map((primary, i) => primary.map((value, row) => (value * weights[i]) / white[row]));
}

/** Converts linear RGB from one gamut to another, white to white. */
export function gamutMatrix(from: Gamut, to: Gamut): Matrix {
  return multiply(invert(toAdaptedCones(to)), toAdaptedCones(from));
}
