/** Where the canvases of a program's further windows come from. */
import { Failure, show } from '../../base/failure.js';
import type { VkCanvasWEB } from '../../index.js';
import * as vk from '../../dispatch/vulkan.js';

/** Whether a value is a canvas, of this window or another. */
export function isCanvas(value: unknown): value is VkCanvasWEB {
  return /^\[object (HTMLCanvasElement|OffscreenCanvas)\]$/.test(Object.prototype.toString.call(value));
}

/** Fails the creation of a surface. */
export function noCanvas(message: string): never {
  throw new Failure(vk.VK_ERROR_INITIALIZATION_FAILED, message);
}

/** What the page's `createCanvas` gives. */
export function askForCanvas(createCanvas: () => unknown): VkCanvasWEB {
  let canvas: unknown;
  try {
    canvas = createCanvas();
  } catch (error) {
    noCanvas(`The host's createCanvas has thrown ${String(error)}`);
  }
  return isCanvas(canvas) ? canvas : noCanvas(`The host's createCanvas gave ${show(canvas)}. Return a canvas.`);
}

/** A new canvas of the kind and size of `model`, and after it in the page. */
export function canvasAfter(model: VkCanvasWEB): VkCanvasWEB {
  if (!('ownerDocument' in model)) return new OffscreenCanvas(model.width, model.height);
  const canvas = model.ownerDocument.createElement('canvas');
  // The model's own attributes may be in device pixels by now.
  canvas.width = model.clientWidth || model.width;
  canvas.height = model.clientHeight || model.height;
  model.after(canvas);
  return canvas;
}
