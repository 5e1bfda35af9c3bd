/** The driver that draws: what it adds to a device's capabilities, and what it starts for each device. */
import { PRESENTING_DRIVER, type DriverWithCommands } from '../dispatch/driver.js';
import { drivers, type Graphics } from '../dispatch/graphics.js';
import type { Capabilities } from '../physical/capabilities.js';
import { isExtension } from '../physical/claims.js';
import { GRAPHICS_FEATURES, VERTEX_STORAGE_FEATURES } from '../physical/features.js';
import { GRAPHICS_EXTENSIONS } from '../registry/c/commands.js';
import { GRAPHICS_COMMANDS } from './command-table.js';
import { GraphicsDeviceDriver } from './device-driver.js';
import type { Translator } from './spirv/translator.js';

function addGraphics(presenting: Capabilities, translator: Translator, claim: readonly string[]): Capabilities {
  const { isCore, features, gpuFeatures, extensions } = presenting;
  const offered = Object.entries(GRAPHICS_EXTENSIONS).filter(
    ([name]) => isCore || name !== 'VK_KHR_buffer_device_address',
  );
  const claimed = claim.filter((name) => isExtension(name) && !(name in extensions)).map((name) => [name, 1]);
  return {
    ...presenting,
    features: new Set([...features, ...GRAPHICS_FEATURES, ...(isCore ? VERTEX_STORAGE_FEATURES : [])]),
    claimed: claim,
    extensions: { ...extensions, ...Object.fromEntries([...claimed, ...offered]) },
    hasTimestamps: gpuFeatures.has('timestamp-query'),
    pipelineCacheUUID: translator.uuid,
  };
}

/** Graphics, given options that have been checked. A device waits for `load`, after which the translator can be called. */
export function graphicsWith(translator: Translator, claim: readonly string[], load?: () => Promise<void>): Graphics {
  const graphics = Object.freeze({}) as Graphics;
  const claimed = [...claim];
  const driver: DriverWithCommands = {
    describe: (plain, bestLimits) => addGraphics(PRESENTING_DRIVER.describe(plain, bestLimits), translator, claimed),
    async prepare(capabilities, adopted): Promise<GPUDeviceDescriptor> {
      await load?.();
      return PRESENTING_DRIVER.prepare(capabilities, adopted);
    },
    start: (device) => new GraphicsDeviceDriver(device, translator),
    commands: GRAPHICS_COMMANDS,
  };
  drivers.set(graphics, driver);
  return graphics;
}
