/** `webgpu-wsi pack`. */
import * as fs from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { CommandError, quote, tell, UsageError, type Command } from './command.js';
import { untilInterrupted } from './interruption.js';
import { ISOLATION_LINES, MANIFEST } from './protocol.js';
import { packedIn } from './site/packed.js';
import { readSite, SITE_OPTIONS, type Site } from './site/site.js';

/** Writes the site beside the folder's own files, and moves it into place only once it is whole. */
async function write({ manifest, files }: Site, out: string, signal: AbortSignal): Promise<void> {
  const packed = [...new Set([...files.keys()].map((path) => path.split('/')[0]))];
  const earlier = packedIn(out);
  const foreign = packed.find((name) => fs.existsSync(join(out, name)) && !earlier.includes(name));
  if (foreign)
    throw new CommandError(
      `${quote(join(out, foreign))} is in the way, and pack did not write it. Choose another --out.`,
    );
  const created = fs.mkdirSync(out, { recursive: true });
  const staging = fs.mkdtempSync(join(out, '.pack-'));
  try {
    for (const [path, source] of files) {
      fs.mkdirSync(dirname(join(staging, path)), { recursive: true });
      await copyFile(source, join(staging, path));
      signal.throwIfAborted();
    }
    fs.writeFileSync(join(staging, MANIFEST), JSON.stringify({ ...manifest, packed }));
    for (const name of earlier) fs.rmSync(join(out, name), { recursive: true });
    for (const name of packed) fs.renameSync(join(staging, name), join(out, name));
    fs.rmdirSync(staging);
  } catch (error) {
    fs.rmSync(created ?? staging, { recursive: true, force: true });
    throw error;
  }
}

/** Writes a program's page as a static folder. */
export const pack: Command = {
  operand: 'PROGRAM',
  rest: '[-- ARGUMENTS]',
  summary: "Writes a program's page as a static folder, which works from any path of any host",
  details: `PROGRAM is as for run. The host must serve the folder over HTTPS or on localhost, as WebGPU asks.

  npx webgpu-wsi pack app.mjs --dir assets --out site`,
  options: { out: { value: 'DIR', help: 'The folder to write. An earlier pack in it is replaced' }, ...SITE_OPTIONS },
  async run(words) {
    const out = words.last('out');
    if (!out) throw new UsageError('pack needs --out DIR.');
    const stats = fs.statSync(out, { throwIfNoEntry: false });
    if (stats && !stats.isDirectory()) throw new CommandError(`${quote(out)} is no folder. Choose another --out.`);
    const site = readSite(words, stats && fs.realpathSync(out));
    for (const line of site.summary) tell(line);
    await untilInterrupted((signal) => write(site, out, signal));
    console.log(`Wrote ${join(out, 'index.html')} and the files that it needs.`);
    if (site.manifest.script?.hasThreads)
      console.log(
        ['The program has threads, so the host must send these headers with each file:', ...ISOLATION_LINES].join(
          '\n  ',
        ),
      );
    return 0;
  },
};
