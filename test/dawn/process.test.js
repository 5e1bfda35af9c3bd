import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'chai';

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

  it('has no canvas and no screen, and says so', async () => {
    const { message, ...rest } = await run('canvas');
    expect(rest).to.deep.equal({ result: 'VK_ERROR_VALIDATION_FAILED', displays: [] });
    expect(message).to.match(/HTMLCanvasElement/);
  });
});
