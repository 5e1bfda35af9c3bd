/** Runs the program in Node, on Dawn, and saves a frame as a PPM file: `npx tsx node.ts rings.ppm`. */
import { readFile, writeFile } from 'node:fs/promises';
import { create, globals } from 'webgpu';
import * as vk from 'webgpu-wsi/graphics';
import { Application } from './application.js';

Object.assign(globalThis, globals);
((globalThis as { navigator?: { gpu: unknown } }).navigator ??= { gpu: null }).gpu = create([]);

const application = await Application.create({
  surfaceExtension: vk.VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME,
  createSurface: (instance) => vk.vkCheck(vk.vkCreateHeadlessSurfaceEXT(instance, {})),
  readFile,
});
for (const seconds of [-2, -1]) await application.drawFrame(seconds);
const { width, height, rgba } = await application.screenshot(0);
await application.destroy();

const rgb = rgba.filter((_, at) => at % 4 < 3);
await writeFile(process.argv[2] ?? 'rings.ppm', [`P6 ${width} ${height} 255\n`, rgb]);
