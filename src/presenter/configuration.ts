/** A `GPUCanvasConfiguration` in a swapchain's terms. */
import * as vk from '../index.js';
import { SWAPCHAIN_FORMATS } from '../physical/swapchain-formats.js';

/** What decides the kind of image that a frame gets. */
export interface ImageSettings {
  format: vk.VkFormat;
  viewFormats: vk.VkFormat[];
  colorSpace: vk.VkColorSpaceKHR;
  extendedRange: boolean;
  compositeAlpha: vk.VkCompositeAlphaFlagBitsKHR;
  usage: vk.VkImageUsageFlags;
  /** Without one, the canvas's own size. */
  extent?: vk.VkExtent2D;
}

/** What a frame's texture can be used for, unless the options say otherwise. */
export const DEFAULT_USAGE: vk.VkImageUsageFlags =
  vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
  vk.VK_IMAGE_USAGE_SAMPLED_BIT |
  vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
  vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT;

/** The formats that a configuration may name. */
export const CONFIGURABLE_FORMATS: Partial<Record<GPUTextureFormat, vk.VkFormat>> = /* @__PURE__ */ Object.fromEntries(
  /* @__PURE__ */ SWAPCHAIN_FORMATS.map(({ texture, format }) => [texture, format]),
);
/** The colour spaces of a canvas. */
export const COLOR_SPACES: Partial<Record<PredefinedColorSpace, vk.VkColorSpaceKHR>> = {
  srgb: vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
  'display-p3': vk.VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT,
};
/** The alpha modes of a canvas. */
export const ALPHA_MODES: Record<GPUCanvasAlphaMode, vk.VkCompositeAlphaFlagBitsKHR> = {
  opaque: vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
  premultiplied: vk.VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
};
const IS_EXTENDED: Record<GPUCanvasToneMappingMode, boolean> = { standard: false, extended: true };

/** The HDR spaces whose values mean something else than those of a canvas. */
const CONVERTED_HDR_SPACES: vk.VkColorSpaceKHR[] = [
  vk.VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT,
  vk.VK_COLOR_SPACE_BT2020_LINEAR_EXT,
  vk.VK_COLOR_SPACE_HDR10_ST2084_EXT,
  vk.VK_COLOR_SPACE_HDR10_HLG_EXT,
];

function lookUp<Key extends string, Value>(table: Partial<Record<Key, Value>>, member: string, key: Key): Value {
  if (Object.hasOwn(table, key)) return table[key]!;
  throw new TypeError(`A presenter has no ${member} ${String(key)}. Use one of ${Object.keys(table).join(', ')}.`);
}

/** A configuration with every member, and the images that it asks for. */
export interface Resolved {
  configuration: Required<GPUCanvasConfiguration> & { viewFormats: GPUTextureFormat[] };
  settings: ImageSettings;
}

/** Fills in what `given` leaves out from `own`, the presenter's options. `pairs` are those that the surface lists. */
export function resolveConfiguration(
  given: GPUCanvasConfiguration,
  own: ImageSettings,
  pairs: vk.VkSurfaceFormatKHR[],
): Resolved {
  const isOwnExtendedSrgb = own.colorSpace === vk.VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT;
  const isOwnHdr = isOwnExtendedSrgb || CONVERTED_HDR_SPACES.includes(own.colorSpace);
  // The two APIs happen to give their five usages the same bits.
  const {
    usage = vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    colorSpace = own.colorSpace === COLOR_SPACES['display-p3'] ? 'display-p3' : 'srgb',
    alphaMode = own.compositeAlpha === ALPHA_MODES.opaque ? 'opaque' : 'premultiplied',
  } = given;
  const mode = given.toneMapping?.mode ?? (isOwnHdr ? 'extended' : 'standard');
  const viewFormats = [...(given.viewFormats ?? [])];
  const format = lookUp(CONFIGURABLE_FORMATS, 'format', given.format);

  // A space that a canvas has no name for lasts only while the configuration says nothing against it.
  const keepsOwnSpace =
    !isOwnExtendedSrgb &&
    given.colorSpace === undefined &&
    (given.toneMapping?.mode === undefined || (mode === 'standard' && !isOwnHdr)) &&
    pairs.some((pair) => pair.format === format && pair.colorSpace === own.colorSpace);
  return {
    configuration: {
      device: given.device,
      format: given.format,
      usage,
      viewFormats,
      colorSpace,
      toneMapping: { mode },
      alphaMode,
    },
    settings: {
      format,
      viewFormats: viewFormats.map((view) => lookUp(CONFIGURABLE_FORMATS, 'format', view)),
      colorSpace: keepsOwnSpace ? own.colorSpace : lookUp(COLOR_SPACES, 'colorSpace', colorSpace),
      extendedRange: lookUp(IS_EXTENDED, 'toneMapping mode', mode),
      compositeAlpha: given.alphaMode === undefined ? own.compositeAlpha : lookUp(ALPHA_MODES, 'alphaMode', alphaMode),
      // The context clears each frame with a render pass.
      usage: own.usage | usage | vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    },
  };
}
