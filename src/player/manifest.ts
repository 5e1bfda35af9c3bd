/** A pack, as the command writes it and the player reads it. */

/** The version of the manifest, and of what the player and a pack's runtime expect of each other. */
export const PACK_FORMAT = 1;
/** The files of a pack that have a fixed name. */
export const PACK_FILES = {
  page: 'index.html',
  player: 'player.js',
  manifest: 'manifest.json',
  serviceWorker: 'service-worker.js',
};
/** The folder of all others. */
export const PIECES_FOLDER = 'webgpu-wsi';
/** A piece's name begins with so many hexadecimal digits of its SHA-256. */
export const HASH_DIGITS = 32;

/** The headers that make a page cross-origin isolated, as one with threads must be. */
export const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** A file in {@link PIECES_FOLDER}. It may have a zero before its `size` bytes, so that nothing takes it for text. */
export type PieceName = [name: string, size: number];

/** What is loaded whole, from one piece or several. */
export type Asset = PieceName[];

/** What is fetched before a program starts. */
export interface StartAssets<Each = Asset> {
  /** The host, the driver and the file system, of the version that the program was linked for. */
  runtime: Each;
  /** Emscripten's JavaScript. A WASI program has none. */
  script?: Each;
  /** Emscripten may have it within the script. */
  wasm?: Each;
  /** The file of Emscripten's `--preload-file`. */
  preloaded?: Each;
  /** A {@link Listing}, as JSON. */
  listing?: Each;
  /** The pairs of key and text from `--shader-cache`, as JSON. */
  translations?: Each;
}

/** What is to be run, and with what. */
export interface Manifest {
  webgpuWsiPack: number;
  name: string;
  /** What a browser keeps the saves under, in place of the pack's address. */
  id?: string;
  args: string[];
  environment: Record<string, string>;
  validate: boolean;
  /** The features and extensions that the device reports although it lacks them. */
  claim: string[];
  needsJspi: boolean;
  hasThreads: boolean;
  /** When the latest of the named files was changed, in milliseconds since 1970. */
  modified: number;
  start: StartAssets;
  /** The WebAssembly of `naga-wasm`. */
  translator: Asset;
  /** The module that exports and imports saves. */
  archive: Asset;
  /** It comes from `run`, which names a piece by its sources and not by its hash. */
  isServed?: boolean;
}

/** The named folders. Paths are from the program's root, and a folder comes before what is in it. */
export interface Listing {
  folders: string[];
  pieces: PieceName[];
  /** A file lies within one piece, or fills some that follow one another. */
  files: [path: string, size: number, firstPiece: number, offset: number][];
}

/** The first versions that have what a program needs. */
export function browsersFor({ needsJspi, hasThreads }: Pick<Manifest, 'needsJspi' | 'hasThreads'>): string {
  if (needsJspi) return 'Chrome or Edge 137, Firefox 153 or Safari 27';
  return `Chrome or Edge 116, Firefox ${hasThreads ? 145 : 141} or Safari 26`;
}
