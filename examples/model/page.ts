/** Runs the program on a canvas. */
import * as vk from 'webgpu-wsi/graphics';
import { Application } from './application.js';

const canvas = document.querySelector('canvas')!;

async function download(url: URL): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} gave ${response.status}.`);
  return response.arrayBuffer();
}

async function main(): Promise<void> {
  const application = await Application.create({
    surfaceExtension: vk.VK_WEB_CANVAS_SURFACE_EXTENSION_NAME,
    createSurface: (instance) => vk.vkCheck(vk.vkCreateCanvasSurfaceWEB(instance, { canvas })),
    readFile: download,
  });
  for (;;) await application.drawFrame(performance.now() / 1000);
}

main().catch((error) =>
  canvas.replaceWith(Object.assign(document.createElement('p'), { role: 'alert', textContent: error })),
);
