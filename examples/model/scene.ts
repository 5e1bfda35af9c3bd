/** What is drawn: two linked rings, their texture and the camera. There is no Vulkan in this file. */

/** The floats of a vertex: its position, its normal and its texture coordinates. */
export const VERTEX_FLOATS = 8;

const SEGMENTS = 64;
const SIDES = 24;
const THICKNESS = 0.28;

/** The first ring stands upright and has the top half of the texture. The second lies flat. */
export function buildMesh(): { vertices: Float32Array; indices: Uint16Array } {
  const vertices: number[] = [];
  const indices: number[] = [];
  for (const ring of [0, 1]) {
    const place = (x: number, y: number, z: number): number[] => (ring ? [x, z, -y] : [x, y, z]);
    for (let segment = 0; segment <= SEGMENTS; segment++) {
      for (let side = 0; side <= SIDES; side++) {
        const around = (2 * Math.PI * segment) / SEGMENTS;
        const across = (2 * Math.PI * side) / SIDES;
        const normal = place(
          Math.cos(across) * Math.cos(around),
          Math.cos(across) * Math.sin(around),
          Math.sin(across),
        );
        const centre = place(Math.cos(around) + ring - 0.5, Math.sin(around), 0);
        const at = vertices.length / VERTEX_FLOATS;
        vertices.push(...centre.map((value, axis) => value + THICKNESS * normal[axis]), ...normal);
        vertices.push((4 * segment) / SEGMENTS, (ring + 0.125 + (0.75 * side) / SIDES) / 2);
        const next = at + SIDES + 1;
        if (segment < SEGMENTS && side < SIDES) indices.push(at, next, next + 1, at, next + 1, at + 1);
      }
    }
  }
  return { vertices: Float32Array.from(vertices), indices: Uint16Array.from(indices) };
}

/** Chequers, orange above and blue below, as rows of RGBA. */
export function paintTexture(): { size: number; pixels: Uint8Array } {
  const size = 256;
  const pixels = new Uint8Array(4 * size * size);
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const [strong, weak] = ((x >> 5) + (y >> 4)) % 2 ? [255, 110] : [190, 20];
      pixels.set(y < size / 2 ? [strong, 140, weak, 255] : [weak, 140, strong, 255], 4 * (y * size + x));
    }
  }
  return { size, pixels };
}

/** The shader's two matrices at a time, column by column. The projection has Vulkan's clip space, in which Y points down. */
export function transformsAt(seconds: number, aspect: number): Float32Array {
  const [sinTurn, cosTurn, sinTilt, cosTilt] = [0.6 * seconds, 0.6].flatMap((angle) => [
    Math.sin(angle),
    Math.cos(angle),
  ]);
  const distance = 5;
  const zoom = 2.4 * Math.min(aspect / 1.2, 1);
  const near = 0.1;
  const far = 10;
  // prettier-ignore
  return Float32Array.of(
    cosTurn, sinTilt * sinTurn, -cosTilt * sinTurn, 0,
    0, cosTilt, sinTilt, 0,
    sinTurn, -sinTilt * cosTurn, cosTilt * cosTurn, 0,
    0, 0, -distance, 1,

    zoom / aspect, 0, 0, 0,
    0, -zoom, 0, 0,
    0, 0, far / (near - far), -1,
    0, 0, (near * far) / (near - far), 0,
  );
}
