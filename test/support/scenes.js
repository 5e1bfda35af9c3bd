/** Compares what a program of `test/scenes/` prints with what it prints on lavapipe. */
import { expect } from 'chai';
import { notSupported, test } from './scope.js';

const PICTURE = /^picture (.*), within (\d+): (\S*)$/;

const fromHex = (text) => Uint8Array.from(text.match(/../g), (byte) => parseInt(byte, 16));

/**
 * The scenes that a program's lines have to their end, each with its title and its pictures. One has `skipped` if the device
 * has said that it lacks something, and `stray` has any other lines. `decode` gives the bytes of a picture.
 */
export async function readScenes(lines, decode = fromHex) {
  const scenes = [];
  let scene = { pictures: [], stray: [] };
  for (const line of lines) {
    const [, name, tolerance, data] = line.match(PICTURE) ?? [];
    if (name) scene.pictures.push({ name, tolerance: Number(tolerance), bytes: await decode(data) });
    else if (line.startsWith('skipped, ')) scene.skipped = line;
    else if (line.startsWith('ok ')) {
      scenes.push({ ...scene, title: line.slice('ok '.length) });
      scene = { pictures: [], stray: [] };
    } else scene.stray.push(line);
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
  if (scene.stray.length) return scene.stray.map((line) => `It has also printed: ${line}`);
  if (outline(scene) !== outline(expected)) return [`Got ${outline(scene)}. Expected ${outline(expected)}.`];
  return expected.pictures.flatMap(({ name, tolerance, bytes }, index) => {
    const actual = scene.pictures[index].bytes;
    const wrong = [...bytes.keys()].filter((at) => Math.abs(actual[at] - bytes[at]) > tolerance);
    const examples = wrong.slice(0, 8).map((at) => `byte ${at} is ${actual[at]}, not ${bytes[at]}`);
    return wrong.length ? [`Picture ${index}, ${name}: ${wrong.length} bytes differ; ${examples.join('; ')}`] : [];
  });
}

/**
 * Adds a case for each of the scenes that are expected of a program. They share one run of it, and so one device. `run`
 * gives the program's `lines`, and as `outcome` its exit code or why it has failed.
 */
export function compareScenes(expectedScenes, run) {
  let shared;
  const start = async () => {
    const { outcome, lines = [] } = await run();
    const report = [`The program has ended with ${outcome}:`, ...lines.filter((line) => !PICTURE.test(line))];
    return { outcome, scenes: await readScenes(lines), report: report.join('\n') };
  };
  expectedScenes.forEach(({ title }, index) =>
    test(title, async () => {
      const { outcome, scenes, report } = await (shared ??= start());
      if (!scenes[index] || (outcome !== 0 && index === expectedScenes.length - 1)) expect.fail(report);
      if (scenes[index].skipped) notSupported(scenes[index].skipped);
      expect(differences(scenes[index], expectedScenes[index]).join('\n')).to.equal('');
    }),
  );
}
