import * as vk from '../vulkan.js';
import { SWAPCHAIN_FORMATS, isSrgb, type SwapchainFormat } from '../physical/swapchain-formats.js';
import { ADOBE_RGB, BT2020, BT709, DISPLAY_P3, XYZ, type Gamut } from './gamuts.js';

/** A transfer function: by name, or the exponent of a pure power. */
export type Curve = 'linear' | 'srgb' | 'bt709' | 'pq' | 'hlg' | number;

/** What the values of an image mean. */
export interface ColorSpace {
  colorSpace: vk.VkColorSpaceKHR;
  /** Without one, the display's own. */
  gamut?: Gamut;
  curve: Curve;
  /** For a space that goes beyond SDR white, the fewest bits a channel needs to hold it. */
  hdrBits?: 10 | 16;
}

/** Every colour space that a swapchain can have, in the order in which they are listed. */
const COLOR_SPACES: readonly ColorSpace[] = [
  { colorSpace: vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR, gamut: BT709, curve: 'srgb' },
  { colorSpace: vk.VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT, gamut: DISPLAY_P3, curve: 'srgb' },
  { colorSpace: vk.VK_COLOR_SPACE_DISPLAY_P3_LINEAR_EXT, gamut: DISPLAY_P3, curve: 'linear' },
  { colorSpace: vk.VK_COLOR_SPACE_DCI_P3_NONLINEAR_EXT, gamut: XYZ, curve: 2.6 },
  { colorSpace: vk.VK_COLOR_SPACE_BT709_LINEAR_EXT, gamut: BT709, curve: 'linear' },
  { colorSpace: vk.VK_COLOR_SPACE_BT709_NONLINEAR_EXT, gamut: BT709, curve: 'bt709' },
  { colorSpace: vk.VK_COLOR_SPACE_ADOBERGB_LINEAR_EXT, gamut: ADOBE_RGB, curve: 'linear' },
  { colorSpace: vk.VK_COLOR_SPACE_ADOBERGB_NONLINEAR_EXT, gamut: ADOBE_RGB, curve: 563 / 256 },
  { colorSpace: vk.VK_COLOR_SPACE_PASS_THROUGH_EXT, gamut: BT709, curve: 'srgb' },
  { colorSpace: vk.VK_COLOR_SPACE_DISPLAY_NATIVE_AMD, curve: 'srgb' },
  { colorSpace: vk.VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT, gamut: BT709, curve: 'linear', hdrBits: 16 },
  { colorSpace: vk.VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT, gamut: BT709, curve: 'srgb', hdrBits: 16 },
  { colorSpace: vk.VK_COLOR_SPACE_BT2020_LINEAR_EXT, gamut: BT2020, curve: 'linear', hdrBits: 16 },
  { colorSpace: vk.VK_COLOR_SPACE_HDR10_ST2084_EXT, gamut: BT2020, curve: 'pq', hdrBits: 10 },
  { colorSpace: vk.VK_COLOR_SPACE_HDR10_HLG_EXT, gamut: BT2020, curve: 'hlg', hdrBits: 10 },
];

/** Looks a colour space up. */
export function colorSpaceOf(colorSpace: vk.VkColorSpaceKHR): ColorSpace {
  return COLOR_SPACES.find((space) => space.colorSpace === colorSpace)!;
}

/** The hardware's sRGB curve suits a space that has that curve, and serves a linear one as storage. */
function canHold(format: SwapchainFormat, { curve, hdrBits }: ColorSpace): boolean {
  return hdrBits ? format.bits >= hdrBits : !isSrgb(format) || curve === 'srgb' || curve === 'linear';
}

/** The pairs that a surface lists, the browser's preferred format first. */
export function listFormats(preferred: GPUTextureFormat, extended: boolean, hdr: boolean): vk.VkSurfaceFormatKHR[] {
  const formats = [...SWAPCHAIN_FORMATS].sort((a, b) => Number(b.raw === preferred) - Number(a.raw === preferred));
  return COLOR_SPACES.filter((space, index) => !index || (extended && (hdr || !space.hdrBits))).flatMap((space) =>
    formats.filter((format) => canHold(format, space)).map(({ format }) => ({ format, colorSpace: space.colorSpace })),
  );
}
