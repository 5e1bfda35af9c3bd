import * as wsi from '../../index.js';
import * as platforms from '../../platforms/index.js';
import type { Program } from '../program.js';
import * as formats from '../../dispatch/formats.js';
import * as properties from '../../dispatch/properties.js';
import { debugLayer } from './debug.js';
import { extendedFlagsLayer } from '../../graphics/extended-flags.js';
import { instanceLayer } from './instance.js';
import { commandsOf, type Commands, type Layer } from './layer.js';

/** The TypeScript API. */
export const LIBRARY = { ...wsi, ...platforms } as unknown as typeof wsi & Commands;

const physicalDeviceLayer: Layer = () => commandsOf(properties, formats);

/** The library's commands, overridden by those of C and then by those of `layers`. All see flags of 32 bits. */
export function stackCommands(program: Program, layers: Layer[]): Commands {
  const commands = { ...LIBRARY };
  for (const layer of [physicalDeviceLayer, instanceLayer, debugLayer, ...layers, extendedFlagsLayer])
    Object.assign(commands, layer(program, { ...commands }));
  return commands;
}
