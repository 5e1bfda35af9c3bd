/** What the player hands to a pack's runtime. A change here needs a new `PACK_FORMAT`. */
import type { InputSource } from '../files/input.js';
import type { SaveStore } from '../files/saves/entries.js';
import type { TranslatorOptions } from '../graphics/spirv/translator.js';
import type { StartAssets } from './manifest.js';
import type { Audience, Program, ProgramOptions } from './options.js';
import type { Pack } from './pack.js';

/** What `run` adds to a page. */
export interface Tooling {
  /** Is given the program's output, byte for byte, with 1 or 2 for its stream. */
  write(stream: number, bytes: Uint8Array): void;
  /** In place of the browser's storage. */
  openSaves(tellVisitor: (text: string) => void): Promise<SaveStore>;
  input?: InputSource;
  trace?: (line: string) => void;
  onShader?: TranslatorOptions['onShader'];
  /** Is given each translation that the program uses, once. */
  onTranslation?: (key: string, text: string) => void;
}

/** A program that is ready to start. */
export interface Launch {
  pack: Pack;
  bytes: StartAssets<Uint8Array<ArrayBuffer>>;
  /** The translator's bytes, if it is sure to be needed. */
  translator?: Uint8Array<ArrayBuffer>;
  options: ProgramOptions;
  /** The player aborts it for the page's signal, and the runtime once the program has ended. */
  lifetime: AbortController;
  tell(text: string, audience: Audience): void;
  tooling?: Tooling;
}

/** What the runtime exports. */
export interface PackRuntime {
  launch(launch: Launch): Promise<Program>;
}
