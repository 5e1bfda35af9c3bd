/**
 * The part of core Vulkan with which a C program draws.
 * @module webgpu-wsi/graphics
 */
import { graphicsLayers, type Graphics } from '../wasm/graphics.js';
import { graphicsLayer } from './layer.js';

export type { Graphics };

/** Creates what `createHost` takes as `graphics`. */
export async function createGraphics(): Promise<Graphics> {
  const graphics = Object.freeze({}) as Graphics;
  graphicsLayers.set(graphics, graphicsLayer);
  return graphics;
}
