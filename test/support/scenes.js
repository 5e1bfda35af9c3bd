/** Compares what a program of `test/scenes/` prints with what it prints on lavapipe. */

const PICTURE = /^picture (.*), within (\d+): (\S*)$/;

const fromHex = (text) => Uint8Array.from(text.match(/../g), (byte) => parseInt(byte, 16));

/** Why a program has left out its scene, if it has: the device has said that it lacks something. */
export const skipReason = (lines) => lines.find((line) => line.startsWith('skipped, '));

/** The scenes in a program's lines, each with its title and its pictures. `decode` gives the bytes of a picture. */
export async function readScenes(lines, decode = fromHex) {
  const scenes = [];
  let pictures = [];
  for (const line of lines) {
    const [, name, tolerance, data] = line.match(PICTURE) ?? [];
    if (name) pictures.push({ name, tolerance: Number(tolerance), bytes: await decode(data) });
    else {
      scenes.push({ title: line.replace(/^ok /, ''), pictures });
      pictures = [];
    }
  }
  return scenes;
}

/** Reads the lines that `lavapipe.json` has for a program. */
export function readKept(lines) {
  return readScenes(lines, async (text) => {
    const packed = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
    return new Uint8Array(
      await new Response(packed.stream().pipeThrough(new DecompressionStream('deflate'))).arrayBuffer(),
    );
  });
}

/** A sentence on each picture of a scene that is not as expected. */
export function differences(scene, expected) {
  const outline = ({ title, pictures }) =>
    `${title}: ${pictures.map(({ name, bytes }) => `${name} (${bytes.length})`)}`;
  if (outline(scene) !== outline(expected)) return [`Got ${outline(scene)}. Expected ${outline(expected)}.`];
  return expected.pictures.flatMap(({ name, tolerance, bytes }, index) => {
    const actual = scene.pictures[index].bytes;
    const wrong = [...bytes.keys()].filter((at) => Math.abs(actual[at] - bytes[at]) > tolerance);
    const examples = wrong.slice(0, 8).map((at) => `byte ${at} is ${actual[at]}, not ${bytes[at]}`);
    return wrong.length ? [`Picture ${index}, ${name}: ${wrong.length} bytes differ; ${examples.join('; ')}`] : [];
  });
}
