/**
 * The part of core Vulkan with which a C program draws.
 * @module webgpu-wsi/graphics
 */
import { show } from '../base/failure.js';
import { graphicsLayers, type Graphics } from '../wasm/graphics.js';
import { graphicsLayer } from './layer.js';
import { loadNaga } from './spirv/naga.js';
import { Translator } from './spirv/translator.js';

export type { Graphics };

/** What {@link createGraphics} takes. */
export interface GraphicsOptions {
  /**
   * Turns a SPIR-V module into WGSL, or throws. The module has one entry point, and has been rewritten to what WGSL can
   * say. The default is `naga-wasm`, which is not loaded if this is given.
   */
  translate?: (spirv: Uint32Array) => string;
}

/** Creates what `createHost` takes as `graphics`. Any number of hosts can share it. */
export async function createGraphics({ translate }: GraphicsOptions = {}): Promise<Graphics> {
  if (translate !== undefined && typeof translate !== 'function')
    throw new TypeError(`translate is ${show(translate)}. Pass a function from SPIR-V to WGSL.`);
  const graphics = Object.freeze({}) as Graphics;
  graphicsLayers.set(graphics, graphicsLayer(new Translator(translate ?? (await loadNaga()))));
  return graphics;
}
