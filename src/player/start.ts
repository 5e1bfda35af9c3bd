/** Fetches what a program needs to start, all at once, and hands it to the pack's runtime. */
import { SCRIPT } from '../device/client.js';
import { translationsPrefix } from './cache.js';
import type { Launch, PackRuntime, Tooling } from './launch.js';
import type { Asset } from './manifest.js';
import { checkOptions, type Audience, type Program, type ProgramOptions } from './options.js';
import { fetchManifest, folderOf, Pack } from './pack.js';
import { checkProgramNeeds, checkWebGpu } from './requirements.js';

/** With no translation at hand the first pipeline would wait for the translator, so it is fetched with the rest. */
async function needsTranslator({ manifest: { start, isServed }, cache }: Pack): Promise<boolean> {
  const prefix = translationsPrefix(start.runtime[0][0]);
  return !start.translations && !isServed && !(await cache.names()).some((name) => name.startsWith(prefix));
}

async function download(pack: Pack): Promise<Pick<Launch, 'bytes' | 'translator'>> {
  const { start, translator } = pack.manifest;
  const assets: [string, Asset][] = Object.entries((await needsTranslator(pack)) ? { ...start, translator } : start);
  const bytes = Object.fromEntries(
    await Promise.all(assets.map(async ([name, asset]) => [name, await pack.load(asset)])),
  );
  return { bytes, translator: bytes.translator };
}

/** `startProgram`, with what `run` adds. */
export async function start(options: ProgramOptions, tooling?: Tooling): Promise<Program> {
  checkOptions(options);
  const { src, signal, onProgress, onMessage = SCRIPT.print } = options;
  const tell = (text: string, audience: Audience): void => onMessage(text, audience);
  const lifetime = new AbortController();
  signal?.throwIfAborted();
  signal?.addEventListener('abort', () => lifetime.abort(signal.reason), { signal: lifetime.signal });
  try {
    const folder = folderOf(src);
    const [manifest] = await Promise.all([fetchManifest(folder, lifetime.signal), checkWebGpu()]);
    checkProgramNeeds(manifest);
    const listener = {
      signal: lifetime.signal,
      onProgress,
      tellVisitor: (text: string): void => tell(text, 'visitor'),
    };
    const pack = await Pack.open(folder, manifest, listener);
    const { bytes, translator } = await download(pack);
    const { module } = await pack.import<PackRuntime>(manifest.start.runtime, bytes.runtime);
    lifetime.signal.throwIfAborted();
    return await module.launch({ pack, bytes, translator, options, lifetime, tell, tooling });
  } catch (error) {
    lifetime.abort(error);
    throw signal?.aborted ? signal.reason : error;
  }
}
