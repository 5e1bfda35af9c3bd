import type { DriverWithCommands } from './driver.js';

declare const brand: unique symbol;

/** What `createGraphics` gives. It can serve any number of hosts and instances. */
export interface Graphics {
  /** @hidden */
  readonly [brand]: true;
}

/** The driver behind each. */
export const drivers = new WeakMap<Graphics, DriverWithCommands>();
