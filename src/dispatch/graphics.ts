import type { FastPaths, Layer } from '../wasm/commands/layer.js';

declare const brand: unique symbol;

/** What `createGraphics` gives, for `createHost`. It can serve any number of hosts. */
export interface Graphics {
  /** @hidden */
  readonly [brand]: true;
}

/** The commands behind each. */
export const graphicsLayers = new WeakMap<Graphics, { layer: Layer; fastPaths: FastPaths }>();
