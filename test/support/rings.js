/** What the picture of `examples/model` must show, worked out by following a ray through each pixel. */

const THICKNESS = 0.28;
/** How far inside or outside a ring a ray must pass, for its pixel to be away from any edge. */
const MARGIN = 0.04;

/** Which ring a ray meets first, if they have this thickness. */
function trace([dx, dy], turn, thickness) {
  const sin = Math.sin(0.6);
  const cos = Math.cos(0.6);
  for (let depth = 3; depth < 7; depth += 0.01) {
    const y = cos * dy * depth + sin * (5 - depth);
    const forward = cos * (5 - depth) - sin * dy * depth;
    const x = Math.cos(turn) * dx * depth - Math.sin(turn) * forward;
    const z = Math.sin(turn) * dx * depth + Math.cos(turn) * forward;
    if (Math.hypot(Math.hypot(x + 0.5, y) - 1, z) < thickness) return 'orange';
    if (Math.hypot(Math.hypot(x - 0.5, z) - 1, y) < thickness) return 'blue';
  }
  return 'background';
}

const nameOf = ([red, green, blue]) =>
  red > blue + 20 ? 'orange' : blue > red + 20 ? 'blue' : green < 40 ? 'background' : 'other';

/** Compares a picture of at least 1.2 : 1. `colorAt` gives a pixel. It counts the pixels of each colour, and lists the wrong ones. */
export function compareRings({ width, height }, colorAt, seconds = 0) {
  const counts = { orange: 0, blue: 0, background: 0 };
  const wrong = [];
  for (let y = height - 1; y >= 0; y -= 8) {
    for (let x = width - 1; x >= 0; x -= 8) {
      const ray = [2 * x + 1 - width, height - 2 * y - 1].map((offset) => offset / height / 2.4);
      const [thin, thick] = [-MARGIN, MARGIN].map((margin) => trace(ray, 0.6 * seconds, THICKNESS + margin));
      if (thin !== thick) continue;
      counts[thin]++;
      if (nameOf(colorAt(x, y)) !== thin) wrong.push(`${x}, ${y} is ${colorAt(x, y)}, and not ${thin}`);
    }
  }
  return { wrong, fewest: Math.min(...Object.values(counts)) };
}
