import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { compareRings } from '../support/rings.js';

/** What a program prints. It fails unless the process ends by itself, and well. */
async function run(name) {
  const file = fileURLToPath(new URL('programs.js', import.meta.url));
  return JSON.parse((await promisify(execFile)(process.execPath, [file, name], { timeout: 30_000 })).stdout);
}

describe('A Node process on Dawn', () => {
  it('presents on the stepped clock, and exits although it has destroyed nothing', async () => {
    expect(await run('stepped')).to.deep.equal({
      timeline: [1, 2, 3, 4, 5].map((id) => [id, id + 1]),
      pixel: [255, 5, 0, 255],
      messages: [],
    });
  });

  it('presents to a plain headless surface, whose refreshes come from a timer', async () => {
    expect(await run('timed')).to.deep.equal({ waited: 'VK_SUCCESS', pixel: [255, 99, 0, 255], messages: [] });
  });

  it('presents to a virtual display', async () => {
    expect(await run('display')).to.deep.equal({ shown: [1, 2], messages: [] });
  });

  it('draws the example of a textured model', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'rings-'));
    const example = fileURLToPath(new URL('../../examples/model/node.ts', import.meta.url));
    const args = ['--import', 'tsx', example, join(folder, 'rings.ppm')];
    const { stderr } = await promisify(execFile)(process.execPath, args, { timeout: 30_000 });
    const pixels = readFileSync(args.at(-1)).subarray('P6 640 480 255\n'.length);
    rmSync(folder, { recursive: true });
    const { wrong, fewest } = compareRings({ width: 640, height: 480 }, (x, y) => [
      ...pixels.subarray(3 * (640 * y + x)).subarray(0, 3),
    ]);
    expect(stderr).not.to.include('webgpu-wsi');
    expect(wrong).to.deep.equal([]);
    expect(fewest).to.be.above(200);
  });

  it('has no canvas and no screen, and says so', async () => {
    const { message, ...rest } = await run('canvas');
    expect(rest).to.deep.equal({ result: 'VK_ERROR_VALIDATION_FAILED', displays: [] });
    expect(message).to.match(/HTMLCanvasElement/);
  });
});
