/** `naga-wasm`, whose WebAssembly is fetched only for a shader that has no translation yet. */
import * as naga from 'naga-wasm';
import { initSync } from 'naga-wasm/dist/wasm/naga.js';
import { translateWithNaga } from '../../graphics/spirv/naga.js';
import { Translator, type Translations } from '../../graphics/spirv/translator.js';
import type { Launch } from '../launch.js';
import { loadPieceBlocking } from './blocking.js';

/** The programs of a page share it. */
let isLoaded = false;

/** `fail` ends the program, which cannot go on without the translator. */
export function createTranslator(
  { pack, translator: fetched, tooling }: Launch,
  stored: Translations,
  fail: (error: unknown) => void,
): Translator {
  const asset = pack.manifest.translator;
  let loading: Promise<void> | undefined;
  const start = async (bytes?: Uint8Array<ArrayBuffer>): Promise<void> => {
    if (!isLoaded) await naga.init({ module_or_path: await WebAssembly.compile(bytes ?? (await pack.load(asset))) });
    isLoaded = true;
  };
  if (fetched) (loading = start(fetched)).catch(fail);

  /** A draw may need a variant of its own, and cannot wait. */
  const translate = (spirv: Uint32Array): string => {
    try {
      if (!isLoaded) initSync({ module: fetched ?? loadPieceBlocking(pack, asset[0]) });
      isLoaded = true;
    } catch (error) {
      fail(error);
      throw error;
    }
    return translateWithNaga(naga, spirv);
  };
  return new Translator(translate, { stored, load: () => (loading ??= start()), onShader: tooling?.onShader });
}
