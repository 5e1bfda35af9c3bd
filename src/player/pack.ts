import { PackCache } from './cache.js';
import { checkStatus, fetchBytes, MissingFileError, withRetries } from './fetch.js';
import {
  HASH_DIGITS,
  PACK_FILES,
  PACK_FORMAT,
  PIECES_FOLDER,
  type Asset,
  type Manifest,
  type PieceName,
} from './manifest.js';

/** Where `index.html` leaves its request for the manifest, which it makes while the player is still loading. */
const EARLY_MANIFEST = Symbol.for('webgpu-wsi.manifest');

/** What follows a pack's downloads. */
export interface DownloadListener {
  signal: AbortSignal;
  onProgress?: (loaded: number, total: number) => void;
  tellVisitor(text: string): void;
}

/** The address of a pack's folder, given with or without its last slash, or as that of its page. */
export function folderOf(src: string | URL): URL {
  const url = new URL(src, document.baseURI);
  const path = url.pathname.replace(/\/(index\.html|manifest\.json)?$/, '');
  return new URL(`${url.protocol}//${url.host}${path}/`);
}

/** A server of single-page applications answers any address with its page. `run` may answer with a problem. */
function parseManifest(text: string): Manifest & { problem?: string } {
  try {
    return Object(JSON.parse(text));
  } catch {
    return Object();
  }
}

/** Reads a pack's manifest, as the server has it now. */
export async function fetchManifest(folder: URL, signal: AbortSignal): Promise<Manifest> {
  const url = new URL(PACK_FILES.manifest, folder);
  const page = globalThis as { [EARLY_MANIFEST]?: { url: string; response?: Promise<Response> } };
  const text = await withRetries(url, { signal }, async () => {
    const early = page[EARLY_MANIFEST]?.url === url.href ? page[EARLY_MANIFEST].response : undefined;
    if (early) delete page[EARLY_MANIFEST];
    const response = await (early ?? fetch(url, { cache: 'no-cache', signal }));
    checkStatus(response.status);
    return response.text();
  });
  const manifest = parseManifest(text);
  if (manifest.problem) throw new Error(manifest.problem);
  if (manifest.webgpuWsiPack === PACK_FORMAT) return manifest;
  if (!manifest.webgpuWsiPack)
    throw new Error(
      `${url.pathname} is not the manifest of a pack. Check that src is the folder that webgpu-wsi pack wrote.`,
    );
  throw new Error(
    'The program was packed by another version of webgpu-wsi than this player is of. Load the page again.',
  );
}

/** The beginning of a piece's name. */
export async function hashOf(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes), 0, HASH_DIGITS / 2);
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** The blob of each script that has been imported, by its name. A page never frees a module, so none is imported twice. */
const scriptUrls = new Map<string, string>();

/** One run's way to a pack's files. Each is checked against its name, whether it comes from the server or from the cache. */
export class Pack {
  private loaded = 0;
  private total = 0;
  private delayed = 0;

  private constructor(
    readonly folder: URL,
    readonly manifest: Manifest,
    /** What the browser keeps this pack's saves and cache under. */
    readonly id: string,
    readonly cache: PackCache,
    private readonly listener: DownloadListener,
  ) {}

  static async open(folder: URL, manifest: Manifest, listener: DownloadListener): Promise<Pack> {
    const id = manifest.id === undefined ? folder.href : `id:${manifest.id}`;
    return new Pack(folder, manifest, id, await PackCache.open(id), listener);
  }

  urlOf([name]: PieceName): URL {
    return new URL(`${PIECES_FOLDER}/${name}`, this.folder);
  }

  /** The contents of a piece, given its file and that file's hash. It throws if it is another file. */
  unwrap<Bytes extends Uint8Array>([name, size]: PieceName, bytes: Bytes, hash: string): Bytes {
    const isRight = bytes.length >= size && (this.manifest.isServed || name.startsWith(hash));
    if (!isRight) throw new MissingFileError('the server has sent other bytes than were packed');
    return bytes.subarray(bytes.length - size) as Bytes;
  }

  /** Loads a piece for a program that is running, or that is about to. */
  async loadPiece(piece: PieceName, signal: AbortSignal = this.listener.signal): Promise<Uint8Array<ArrayBuffer>> {
    const [name, size] = piece;
    const { isServed } = this.manifest;
    const check = async (bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>> =>
      this.unwrap(piece, bytes, isServed ? '' : await hashOf(bytes));
    let counted = 0;
    const count = (bytes: number): void => {
      const more = Math.min(bytes, size) - counted;
      if (more <= 0) return;
      counted += more;
      this.loaded += more;
      this.reportProgress();
    };
    let isDelayed = false;
    const onDelay = (): void => {
      if (!isDelayed && !this.delayed++) this.listener.tellVisitor('A download has failed, and is being tried again.');
      isDelayed = true;
    };

    this.total += size;
    const cached = await (isServed ? undefined : this.cache.get(name));
    // By now the total has every piece that was asked for together with this one.
    if (!cached) this.reportProgress();
    let contents = cached && (await check(cached).catch(() => undefined));
    const url = this.urlOf(piece);
    // Data would lie on the disk twice. The translator does, for a load that blocks.
    const firstMode = name.endsWith('.bin') && this.cache.isOpen ? 'no-store' : 'default';
    contents ??= await withRetries(url, { signal, onDelay }, async (isRetry) => {
      const bytes = await fetchBytes(url, size + 1, { signal, cache: isRetry ? 'reload' : firstMode }, count);
      const checked = await check(bytes);
      if (!isServed) await this.cache.put(name, bytes);
      return checked;
    }).finally(() => (this.delayed -= Number(isDelayed)));
    count(size);
    return contents;
  }

  async load(asset: Asset, signal?: AbortSignal): Promise<Uint8Array<ArrayBuffer>> {
    const parts = await Promise.all(asset.map((piece) => this.loadPiece(piece, signal)));
    return parts.length === 1 ? parts[0] : new Uint8Array(await new Blob(parts).arrayBuffer());
  }

  private reportProgress(): void {
    if (!this.listener.signal.aborted) this.listener.onProgress?.(this.loaded, this.total);
  }

  /** Imports the bytes that have been checked, and not whatever the server would send a second time. Each fragment gives another copy. */
  async import<Module>(
    asset: Asset,
    bytes: Uint8Array<ArrayBuffer>,
    fragment = '',
  ): Promise<{ module: Module; url: string }> {
    const key = asset.join();
    const url = scriptUrls.get(key) ?? URL.createObjectURL(new Blob([bytes], { type: 'text/javascript' }));
    scriptUrls.set(key, url);
    try {
      return { module: (await import(/* @vite-ignore */ /* webpackIgnore: true */ url + fragment)) as Module, url };
    } catch (cause) {
      const advice = cause instanceof TypeError ? ' A Content-Security-Policy must allow scripts from blob:.' : '';
      throw new Error(`A script of the program's cannot be run (${cause}).${advice}`, { cause });
    }
  }
}
