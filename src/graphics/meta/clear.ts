/** Clears of whole layers, and of rectangles within a pass. */
import type * as vk from '../../dispatch/vulkan.js';
import { clamp } from '../common/arithmetic.js';
import { passFormats, type Target } from '../resources/pass-formats.js';
import type { Rectangle } from '../recording/encoder.js';
import type { Recording } from '../recording/recording.js';
import { blocksOf, scalarOf, type Aspect } from '../resources/formats.js';
import { levelSizeOf } from '../resources/subresources.js';
import { prepareMetaDraw, packParameters } from './pipeline.js';
import { fill } from './buffer-copy.js';
import { colorAttachment, cornerOf, depthStencilAttachment, viewOf, type ImageLocation } from './image-location.js';
import { scratchBuffer, scratchTexture } from '../kernels/scratch.js';
import { copyLayer } from './image-copy.js';

/** The largest finite `float`. */
const FLT_MAX = 3.4028234663852886e38;
const EXPONENT_BIAS = 15;

/** The bits of a float that has no sign and five bits of exponent. */
function smallFloat(value: number, mantissaBits: number): number {
  const one = 2 ** mantissaBits;
  const exponent = clamp(Math.floor(Math.log2(value)), 1 - EXPONENT_BIAS, EXPONENT_BIAS);
  const bits = (exponent + EXPONENT_BIAS - 1) * one + Math.round((value / 2 ** exponent) * one);
  if (Number.isNaN(value) || value === Infinity) return 31 * one + Number(Number.isNaN(value));
  return value > 0 ? Math.min(bits, 31 * one - 1) : 0;
}

function sharedExponent(color: number[]): number {
  const parts = color.slice(0, 3).map((part) => clamp(part, 0, 511 * 2 ** 7));
  const largest = Math.max(...parts);
  let exponent = Math.max(Math.floor(Math.log2(largest)) + 1, -EXPONENT_BIAS);
  if (Math.round(largest * 2 ** (9 - exponent)) === 512) exponent++;
  const mantissas = parts.map((part, index) => Math.round(part * 2 ** (9 - exponent)) << (9 * index));
  return mantissas.reduce((bits, mantissa) => bits | mantissa, (exponent + EXPONENT_BIAS) << 27);
}

/** One texel of each format that WebGPU may not render to, or that can hold infinity. */
function packTexel(format: GPUTextureFormat, color: number[]): ArrayBufferView | undefined {
  const [r, g, b] = color;
  if (format === 'rgb9e5ufloat') return Uint32Array.of(sharedExponent(color));
  if (format === 'rg11b10ufloat')
    return Uint32Array.of(smallFloat(r, 6) | (smallFloat(g, 6) << 11) | (smallFloat(b, 5) << 22));
  const { bytes } = blocksOf(format);
  const half = (part: number): number => (part < 0 ? 0x8000 : 0) | smallFloat(Math.abs(part), 10);
  if (format.endsWith('16float')) return Uint16Array.from(color.slice(0, bytes / 2), half);
  if (format.endsWith('32float')) return Float32Array.from(color.slice(0, bytes / 4));
  if (!format.endsWith('8snorm')) return undefined;
  return Int8Array.from(color.slice(0, bytes), (part) => Math.round(clamp(part, -1, 1) * 127));
}

/** Whether a pass of WebGPU's cannot clear to a colour. It takes only finite values, and a float format can hold others. */
export function isNonFinite(format: GPUTextureFormat, { color }: Partial<vk.VkClearValue>): boolean {
  return /^[rgba\d]+u?float$/.test(format) && !color!.float32.every(Number.isFinite);
}

/** The numbers with which WebGPU clears one aspect. */
export function clearValueOf(
  format: GPUTextureFormat,
  aspect: Aspect,
  { color, depthStencil }: Partial<vk.VkClearValue>,
): number[] {
  if (aspect === 'depth') return [clamp(depthStencil!.depth, 0, 1)];
  if (aspect === 'stencil') return [depthStencil!.stencil & 0xff];
  const scalar = scalarOf(format);
  if (scalar === 'float') return color!.float32.map((part) => clamp(part, -FLT_MAX, FLT_MAX));
  return scalar === 'sint' ? color!.int32 : color!.uint32;
}

/** Clears some aspects of one layer or slice. */
export function clearLayer(
  recording: Recording,
  place: ImageLocation,
  aspects: Aspect[],
  value: Partial<vk.VkClearValue>,
): void {
  const { device } = recording;
  const { usage, sampleCount } = place.texture;
  const format = place.format ?? place.texture.format;
  const [width, height] = levelSizeOf(place.texture, place.mipLevel);
  const operations = Object.fromEntries(
    aspects.map((aspect) => [aspect, { clear: clearValueOf(format, aspect, value) }]),
  );
  const isRenderable = usage & GPUTextureUsage.RENDER_ATTACHMENT;
  // Some GPUs draw infinity as another value, so it is copied wherever that can be done.
  const isCopied =
    !isRenderable || (isNonFinite(format, value) && sampleCount === 1 && usage & GPUTextureUsage.COPY_DST);
  const texel = isCopied && packTexel(format, value.color!.float32);
  if (texel) {
    const buffer = scratchBuffer(device, 'clear', width * texel.byteLength);
    fill(recording, buffer, 0, texel, width);
    return copyLayer(recording, 'toImage', { buffer, offset: 0, pitch: 0 }, place, [width, height], 'color');
  }

  // A swapchain's image that is only for transfers, or a 1D one.
  const target = isRenderable ? place : cornerOf(scratchTexture(device, 'clear', format, [width, height]));
  const view = viewOf(target, GPUTextureUsage.RENDER_ATTACHMENT);
  const descriptor: GPURenderPassDescriptor = operations.color
    ? { colorAttachments: [colorAttachment(target, view, operations.color)] }
    : { colorAttachments: [], depthStencilAttachment: depthStencilAttachment(format, view, operations) };
  const area: Rectangle = [0, 0, width, height];
  const formats = passFormats([format], null, null, sampleCount);
  recording.add((encoder) => encoder.beginPass(descriptor, { formats, area }));
  if (isNonFinite(format, value)) clearRectangles(recording, 0, value, [area]);
  recording.add((encoder) => {
    encoder.endPass();
    if (!isRenderable) encoder.gpu.copyTextureToTexture(target, place, [width, height]);
  });
}

/** Clears rectangles of one attachment of the open pass, if it has that. This changes the state of the pass. */
export function clearRectangles(
  recording: Recording,
  target: Target,
  value: Partial<vk.VkClearValue>,
  rectangles: Rectangle[],
): void {
  const { device, arena } = recording;
  const depth = (): number[] => [
    ...new Uint32Array(Float32Array.from(clearValueOf('depth32float', 'depth', value)).buffer),
  ];
  const parameters = arena.store(packParameters([], [], target === 'depth' ? depth() : value.color!.uint32));
  recording.add((encoder) => {
    const { pass } = encoder;
    const { formats } = encoder.shape;
    if (!(target === 'depth' ? formats.hasDepth : target === 'stencil' ? formats.hasStencil : formats.colors[target]))
      return;
    encoder.counter?.pause();
    const draw = prepareMetaDraw(device, { formats, target }, [parameters]);
    if (target === 'stencil') pass.setStencilReference(value.depthStencil!.stencil & 0xff);
    for (const rectangle of rectangles) {
      pass.setViewport(...rectangle, 0, 1);
      encoder.setScissor(rectangle);
      draw(pass);
    }
  });
}
