import { graphicsLayers, type Graphics } from '../dispatch/graphics.js';
import { FAST_PATHS } from '../wasm/fast-paths.js';
import { graphicsLayer } from './commands/table.js';
import type { Translator } from './spirv/translator.js';

/** What a host takes as `graphics`, given options that have been checked. */
export function graphicsWith(translator: Translator, claim: readonly string[]): Graphics {
  const graphics = Object.freeze({}) as Graphics;
  graphicsLayers.set(graphics, { layer: graphicsLayer(translator, [...claim]), fastPaths: FAST_PATHS });
  return graphics;
}
