/** What the command and its page agree on. */

/** The folder of a site that has all but the page itself and the program. */
export const SUPPORT = 'webgpu-wsi';
/** Where a site has its {@link Manifest}. */
export const MANIFEST = `${SUPPORT}/manifest.json`;
/** Where `run` listens for {@link Report}s and for output. */
export const TERMINAL = `${SUPPORT}/terminal`;

/** The headers that make a page cross-origin isolated, as one with threads must be. */
export const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
/** The same, a line each. */
export const ISOLATION_LINES: string[] = Object.entries(ISOLATION).map((header) => header.join(': '));

/** A file of the site, by its path there. */
export interface Download {
  path: string;
  size: number;
}

/** What the page is to run, and with what. */
export interface Manifest {
  name: string;
  /** Emscripten's JavaScript. A WASI program has none. */
  script?: { path: string; isModule: boolean; hasThreads: boolean };
  /** Emscripten may have it within the script. */
  wasm?: Download;
  args: string[];
  environment: Record<string, string>;
  /** The program's folders and files, by their paths from its root. A folder comes before what is in it. */
  folders: string[];
  files: (Download & { mount: string })[];
  validate: boolean;
  /** The features and extensions that the device reports although it lacks them. */
  claim: string[];
  /** What `run` wants to be told. A packed page has nobody to tell. */
  terminal?: { trace: boolean; shaders: boolean; isHeadless: boolean };
  /** The names at the top of a packed folder, which the next `pack` may replace. */
  packed?: string[];
}

/** How a program has ended. */
export type Ending = { type: 'exit'; code: number } | { type: 'failure'; message: string };

/** An ending in words, the same on the page and in the terminal. */
export function describeEnding(ending: Ending): string {
  return ending.type === 'exit' ? `The program has exited with code ${ending.code}.` : ending.message;
}

/** A text message of the page's. A binary one is output, after a byte with the number of its file: 1 or 2. */
export type Report = Ending | { type: 'shader'; stage: string; spirv: number[]; wgsl?: string };
