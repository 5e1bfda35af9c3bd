/**
 * The part of the player that a pack brings: the host, the driver and the file system, in one file. So a program always
 * meets the version that it was linked for, whichever version's player has loaded it.
 */
import { FileSystem } from '../../files/file-system.js';
import { Input } from '../../files/input.js';
import { Journal } from '../../files/saves/journal.js';
import { graphicsWith } from '../../graphics/driver.js';
import { assembleHost, type HostParts } from '../../wasm/host.js';
import type { Launch } from '../launch.js';
import type { Asset, Listing } from '../manifest.js';
import type { Program } from '../options.js';
import type { Pack } from '../pack.js';
import { exportsOf, startEmscripten, type EmscriptenModule } from './emscripten.js';
import { describeFailure } from './failure.js';
import { OutputStream } from './output.js';
import type { Ending, Process } from './process.js';
import { FileProvider, normalize } from './provided-files.js';
import { exportSaves, importSaves, openSaves } from './saves.js';
import { KeptTranslations } from './translations.js';
import { createTranslator } from './translator.js';
import { startWasi } from './wasi.js';

/** Emscripten's own. */
const HOME = '/home/web_user';

/** Deletes what earlier versions of a pack have left in its cache. */
async function pruneCache(
  { manifest, cache }: Pack,
  listing: Listing | undefined,
  translationsPrefix: string,
): Promise<void> {
  const assets: Asset[] = [
    ...Object.values(manifest.start),
    manifest.translator,
    manifest.archive,
    listing?.pieces ?? [],
  ];
  const current = new Set(assets.flat().map(([name]) => name));
  await cache.delete(
    (await cache.names()).filter((name) => !current.has(name) && !name.startsWith(translationsPrefix)),
  );
}

/** One run of a program, from its start until its saves are stored. */
class Run {
  readonly process: Process;
  readonly exited: Promise<number | null>;
  private settle!: (outcome: number | null | Promise<never>) => void;
  private parts?: HostParts;
  private module?: EmscriptenModule;
  private hasEnded = false;

  constructor(
    private readonly launch: Launch,
    private readonly journal: Journal,
    private readonly translations: KeptTranslations,
  ) {
    const { pack, options, lifetime, tell, tooling } = launch;
    const { manifest } = pack;
    const tellDeveloper = (text: string): void => tell(text, 'developer');
    this.exited = new Promise((resolve) => (this.settle = resolve));
    this.process = {
      args: options.args ?? manifest.args,
      environment: { HOME, ...manifest.environment, ...options.env },
      files: new FileSystem(
        journal,
        { tellVisitor: (text): void => tell(text, 'visitor'), tellDeveloper },
        manifest.modified,
      ),
      input: new Input(tooling?.input),
      outputs: [new OutputStream('stdout', launch), new OutputStream('stderr', launch)],
      end: (ending): void => void this.end(ending),
      createHost: (readFile): HostParts => {
        const graphics = graphicsWith(createTranslator(launch, translations, this.fail), manifest.claim);
        const layers = manifest.validate ? ['VK_LAYER_KHRONOS_validation'] : [];
        const hostOptions = {
          canvas: options.canvas,
          graphics,
          layers,
          trace: tooling?.trace,
          onMessage: tellDeveloper,
          guest: !options.fillPage,
        };
        return (this.parts = assembleHost(hostOptions, readFile));
      },
    };
    const { signal } = lifetime;
    // A program that has returned from main keeps its picture, until the page stops it.
    signal.addEventListener('abort', () => this.hasEnded || this.stop());
    options.signal?.addEventListener('abort', () => this.stop());
    const saveNow = (): void => journal.writeNow();
    addEventListener('pagehide', saveNow, { signal });
    document.addEventListener('visibilitychange', saveNow, { signal });
  }

  async start(): Promise<Program> {
    const { launch, journal, exited } = this;
    this.provideFiles();
    if (launch.bytes.script) this.module = await startEmscripten(launch, this.process);
    const exports = this.module ? exportsOf(this.module) : await startWasi(launch, this.process);
    launch.options.signal?.throwIfAborted();
    return {
      exited,
      exports,
      pause: () => this.setPaused(true),
      resume: () => this.setPaused(false),
      stop: () => this.stop(),
      exportSaves: () => exportSaves(launch, journal.entries),
      importSaves: (archive) => importSaves(launch, archive, () => (this.stop(), exited.catch(() => undefined))),
    };
  }

  stop(): void {
    void this.end(undefined);
    this.parts?.host.destroy();
  }

  private readonly fail = (error: unknown): void => void this.end({ error });

  private provideFiles(): void {
    const { pack, bytes, options } = this.launch;
    const { files, environment } = this.process;
    const provider = new FileProvider(files, this.fail);
    const listing = bytes.listing && (JSON.parse(new TextDecoder().decode(bytes.listing)) as Listing);
    for (const folder of ['/tmp', environment.HOME]) files.provide(normalize(folder));
    if (listing) provider.addListing(pack, listing);
    for (const [path, data] of Object.entries(options.files ?? {})) provider.addPageFile(path, data);
    void pruneCache(pack, listing, this.translations.prefix);
  }

  private get audio(): AudioContext | undefined {
    const context = (this.module?.SDL2 ?? this.module?.SDL3)?.audioContext;
    return context?.state === 'closed' ? undefined : context;
  }

  private setPaused(isPaused: boolean): void {
    const { pause } = this.parts!.program;
    if (this.hasEnded || isPaused === !!pause.ended) return;
    if (isPaused) pause.begin();
    else pause.end();
    void this.audio?.[isPaused ? 'suspend' : 'resume']();
  }

  /** With no ending, it has been stopped. A file that is still open is saved only at an exit, as it may be half written. */
  private async end(ending: Ending | undefined): Promise<void> {
    if (this.hasEnded) return;
    this.hasEnded = true;
    const { files, outputs } = this.process;
    if (ending && 'code' in ending) files.syncAll();
    else if (ending) this.parts?.program.stop(ending.error);
    this.launch.lifetime.abort();
    void this.audio?.close();
    // A program that is stopped from within a callback runs on until its next wait.
    await Promise.resolve();
    const stored = Promise.all([this.journal.close(), this.translations.flush()]);
    try {
      for (const output of outputs) output.flush();
    } finally {
      await stored;
      this.settle(!ending ? null : 'code' in ending ? ending.code : Promise.reject(describeFailure(ending.error)));
    }
  }
}

/** Starts a program whose code has been fetched. */
export async function launch(launch: Launch): Promise<Program> {
  const tellVisitor = (text: string): void => launch.tell(text, 'visitor');
  const [store, translations] = await Promise.all([openSaves(launch, tellVisitor), KeptTranslations.load(launch)]);
  if (launch.lifetime.signal.aborted) store.close?.();
  launch.lifetime.signal.throwIfAborted();
  return new Run(launch, new Journal(store, tellVisitor), translations).start();
}
