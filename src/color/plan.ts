import type { CanvasSupport } from '../device/probe.js';
import type { HdrMetadata } from '../swapchain/present-request.js';
import * as vk from '../vulkan.js';
import { isSrgb, type SwapchainFormat } from '../physical/swapchain-formats.js';
import { BT709, DISPLAY_P3, gamutMatrix, type Matrix } from './gamuts.js';
import type { ColorSpace, Curve } from './spaces.js';

/** What the display that shows a surface can do. */
export interface ScreenColor {
  hdr: boolean;
  wideGamut: boolean;
}

/** The colour options of a surface. Luminances are in nits. */
export interface ColorOptions {
  hdr: vk.VkHdrPolicyWEB;
  whiteLevel: number;
  scRgbWhiteLevel?: number;
  headroom?: number;
}

/** SDR white is 203 nits, as in BT.2408. */
export const DEFAULT_COLOR_OPTIONS: ColorOptions = { hdr: 'auto', whiteLevel: 203 };

/** The peak of content without metadata: the usual mastering peak, and HLG's reference. */
const DEFAULT_PEAK_NITS = 1000;
const PQ_PEAK_NITS = 10000;

/** How the values of an image become those of a canvas. */
export interface ColorPlan {
  canvas: Omit<vk.VkSwapchainCanvasConfigurationWEB, 'path'>;
  /** The format through which the image is read. */
  view: GPUTextureFormat;
  alpha: 'opaque' | 'premultiplied' | 'straight';
  isHdr: boolean;
  /** Values beyond 0 and 1 are not clamped. */
  keepsRange: boolean;
  /** What takes the view's values to linear light in the canvas's gamut, with SDR white at 1. None if they match. */
  conversion?: { curve: Curve; matrix: Matrix };
  /** The canvas can take the image's bytes as they are. */
  isCopy: boolean;
}

/** What a plan is made for. */
export interface PlanInputs {
  format: SwapchainFormat;
  space: ColorSpace;
  extendedRange: boolean;
  alpha: ColorPlan['alpha'];
  options: ColorOptions;
  screen: ScreenColor;
  support: CanvasSupport;
  /** Whether an _SRGB image can be read or copied as UNORM. */
  hasSrgbViews: boolean;
}

/** The nits of a decoded 1.0. */
function unitLuminance({ colorSpace, curve }: ColorSpace, { whiteLevel, scRgbWhiteLevel }: ColorOptions): number {
  if (curve === 'pq') return PQ_PEAK_NITS;
  if (curve === 'hlg') return DEFAULT_PEAK_NITS;
  return (colorSpace === vk.VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT && scRgbWhiteLevel) || whiteLevel;
}

/** Chooses the canvas configuration for a swapchain, and what has to happen on the way there. */
export function planColor(inputs: PlanInputs): ColorPlan {
  const { format, space, extendedRange, alpha, options, screen, support, hasSrgbViews } = inputs;
  const gamut = space.gamut ?? (screen.wideGamut && support.displayP3 ? DISPLAY_P3 : BT709);
  const canvasGamut = gamut !== BT709 && support.displayP3 ? DISPLAY_P3 : BT709;
  const isHdr = !!space.hdrBits;
  const keepsRange = isHdr || (extendedRange && format.bits === 16);
  const canvas: ColorPlan['canvas'] = {
    format: format.bits > 8 && support.float ? 'rgba16float' : support.preferredFormat,
    colorSpace: canvasGamut === BT709 ? 'srgb' : 'display-p3',
    toneMapping: keepsRange && support.extendedRange ? 'extended' : 'standard',
    alphaMode: alpha === 'opaque' ? 'opaque' : 'premultiplied',
  };

  // An _SRGB image is premultiplied in linear light, and a canvas after encoding.
  const matches =
    gamut === canvasGamut &&
    !isHdr &&
    (isSrgb(format) ? hasSrgbViews && alpha !== 'premultiplied' : space.curve === 'srgb');
  // A float image is never copied, as it may hold NaNs.
  const isCopy = matches && format.bits === 8 && format.raw === canvas.format && alpha !== 'straight';
  if (matches) return { canvas, view: format.raw, alpha, isHdr, keepsRange, isCopy };

  const scale = unitLuminance(space, options) / options.whiteLevel;
  const matrix = gamutMatrix(gamut, canvasGamut).map((column) => column.map((value) => value * scale));
  // Reading an _SRGB view is the one decoding that its values get.
  const curve = isSrgb(format) ? 'linear' : space.curve;
  return { canvas, view: format.texture, alpha, isHdr, keepsRange, isCopy, conversion: { curve, matrix } };
}

/** The content's peak in nits. Metadata that is zero, not finite or inverted says nothing. */
function contentPeak(metadata: HdrMetadata | undefined): number {
  const isPeak = (peak: number, floor: number): boolean => peak > 0 && peak < Infinity && !(floor > peak);
  if (!metadata) return DEFAULT_PEAK_NITS;
  if (isPeak(metadata.maxContentLightLevel, metadata.maxFrameAverageLightLevel)) return metadata.maxContentLightLevel;
  return isPeak(metadata.maxLuminance, metadata.minLuminance) ? metadata.maxLuminance : DEFAULT_PEAK_NITS;
}

/** The tone curve's parameters: SDR white, source peak and target peak as shares of 10,000 nits. Zeros turn it off. */
export function toneCurve(
  plan: ColorPlan,
  options: ColorOptions,
  screen: ScreenColor,
  metadata?: HdrMetadata,
): number[] {
  const headroom = plan.canvas.toneMapping === 'extended' ? (options.headroom ?? (screen.hdr ? Infinity : 1)) : 1;
  const source = Math.min(contentPeak(metadata), PQ_PEAK_NITS);
  const target = headroom * options.whiteLevel;
  return [options.whiteLevel, source, target].map((nits) => (plan.isHdr && source > target ? nits / PQ_PEAK_NITS : 0));
}
