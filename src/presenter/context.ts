import * as vk from '../index.js';
import type { ImageSettings } from './swapchain-keeper.js';

/** What the stand-in context needs of its presenter. */
export interface ContextOwner {
  readonly device: GPUDevice;
  readonly canvas: vk.VkCanvasWEB;
  readonly settings: ImageSettings;
  currentTexture(): GPUTexture | undefined;
  reconfigure(settings: ImageSettings): void;
}

const FORMATS: Partial<Record<GPUTextureFormat, vk.VkFormat>> = {
  bgra8unorm: vk.VK_FORMAT_B8G8R8A8_UNORM,
  'bgra8unorm-srgb': vk.VK_FORMAT_B8G8R8A8_SRGB,
  rgba8unorm: vk.VK_FORMAT_R8G8B8A8_UNORM,
  'rgba8unorm-srgb': vk.VK_FORMAT_R8G8B8A8_SRGB,
  rgb10a2unorm: vk.VK_FORMAT_A2B10G10R10_UNORM_PACK32,
  rgba16float: vk.VK_FORMAT_R16G16B16A16_SFLOAT,
};

function toVkFormat(format: GPUTextureFormat): vk.VkFormat {
  if (Object.hasOwn(FORMATS, format)) return FORMATS[format]!;
  throw new TypeError(`A presenter has no format ${String(format)}. Use one of ${Object.keys(FORMATS).join(', ')}.`);
}

/** What a configuration asks for. What it leaves out stays as the presenter has it. */
function applyConfiguration(current: ImageSettings, configuration: GPUCanvasConfiguration): ImageSettings {
  const { usage = 0, viewFormats = [], colorSpace, toneMapping, alphaMode } = configuration;
  // The two APIs happen to give their five usages the same bits.
  const next = {
    ...current,
    format: toVkFormat(configuration.format),
    viewFormats: [...viewFormats].map(toVkFormat),
    usage: current.usage | usage,
  };
  if (alphaMode)
    next.compositeAlpha =
      alphaMode === 'opaque' ? vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR : vk.VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR;
  if (colorSpace === 'display-p3') next.colorSpace = vk.VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT;
  else if (toneMapping?.mode === 'extended' && configuration.format === 'rgba16float')
    next.colorSpace = vk.VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT;
  else if (colorSpace) next.colorSpace = vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR;
  return next;
}

/** A `GPUCanvasContext` for an engine that expects one, which hands out the presenter's frames. */
export function createContext(owner: ContextOwner): GPUCanvasContext {
  let configured: GPUCanvasConfiguration | null = null;
  const context = {
    canvas: owner.canvas,
    configure(configuration: GPUCanvasConfiguration): void {
      if (configuration?.device !== owner.device) throw new TypeError('Configure this context with presenter.device.');
      owner.reconfigure(applyConfiguration(owner.settings, configuration));
      configured = { ...configuration };
    },
    unconfigure(): void {
      configured = null;
    },
    getConfiguration: (): GPUCanvasConfiguration | null => configured && { ...configured },
    getCurrentTexture(): GPUTexture {
      const texture = owner.currentTexture();
      if (texture) return texture;
      throw new DOMException(
        'No frame is under way. Draw between presenter.nextFrame() and frame.present().',
        'InvalidStateError',
      );
    },
  };
  return context as unknown as GPUCanvasContext;
}
