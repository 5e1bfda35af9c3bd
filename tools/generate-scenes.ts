/** Keeps what the scenes show on lavapipe, so that `npm test` can compare with that on a machine which lacks it. */
import { writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { runNatively, SCENE_PROGRAMS } from './c/native.js';

/** A picture's bytes, deflated and in base 64. */
function pack(line: string): string {
  return line.replace(/(?<=^picture .*: )\w+$/, (hex) => deflateSync(Buffer.from(hex, 'hex')).toString('base64'));
}

const outputs = Object.fromEntries(SCENE_PROGRAMS.map((program) => [program, runNatively(program).map(pack)]));
writeFileSync(new URL('../test/scenes/lavapipe.json', import.meta.url), `${JSON.stringify(outputs, null, 2)}\n`);
