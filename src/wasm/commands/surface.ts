/** Where C has a selector or a native window, the library has a canvas. */
import { Failure, refuse } from '../../base/failure.js';
import type * as wsi from '../../index.js';
import * as platforms from '../../platforms/index.js';
import * as vk from '../vulkan.js';
import type { Commands, Layer } from './layer.js';

/** In the order of their enumerants. */
const HDR_POLICIES: wsi.VkHdrPolicyWEB[] = ['auto', 'always', 'never'];
/** The member of each platform's create info that has its window. */
const WINDOW_MEMBERS = ['window', 'hwnd', 'surface', 'imagePipeHandle', 'streamDescriptor', 'pView', 'pLayer'];
const CANVAS_FORMATS: Record<string, number> = {
  bgra8unorm: vk.VK_FORMAT_B8G8R8A8_UNORM,
  rgba8unorm: vk.VK_FORMAT_R8G8B8A8_UNORM,
  rgba16float: vk.VK_FORMAT_R16G16B16A16_SFLOAT,
};

function noCanvas(message: string): never {
  throw new Failure(vk.VK_ERROR_INITIALIZATION_FAILED, message);
}

function select(selector: string): wsi.VkCanvasWEB {
  let element: Element | null = null;
  try {
    element = document.querySelector(selector);
  } catch {
    // A worker has no document, and a selector may be malformed. Either way nothing matches.
  }
  if (element?.localName === 'canvas') return element as HTMLCanvasElement;
  noCanvas(`pSelector is ${JSON.stringify(selector)}, which matches no canvas. Pass null for the host's own.`);
}

function describeInC(configuration: wsi.VkSwapchainCanvasConfigurationWEB): vk.VkSwapchainCanvasConfigurationWEB {
  const { format, colorSpace, toneMapping, alphaMode, path } = configuration;
  return {
    format: CANVAS_FORMATS[format],
    colorSpace:
      colorSpace === 'srgb' ? vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR : vk.VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT,
    extendedRange: toneMapping === 'extended',
    compositeAlpha:
      alphaMode === 'opaque' ? vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR : vk.VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
    path: path === 'copy' ? vk.VK_LATCH_PATH_COPY_WEB : vk.VK_LATCH_PATH_PASS_WEB,
  };
}

/** The surface commands, on the canvas that `canvasOf` gives. */
export function surfaceLayer(canvasOf: () => wsi.VkCanvasWEB | undefined): Layer {
  const hostCanvas = (): wsi.VkCanvasWEB => canvasOf() ?? noCanvas('The host has no canvas. Pass one to createHost.');

  return (_, next) => {
    const commands: Commands = {
      vkCreateCanvasSurfaceWEB(instance: wsi.VkInstance, info: vk.VkCanvasSurfaceCreateInfoWEB): unknown {
        const { flags, pSelector, hdr, ...rest } = info;
        if (flags) refuse('pCreateInfo.flags', flags, 'It is reserved, so pass 0');
        return next.vkCreateCanvasSurfaceWEB(instance, {
          ...(rest as object),
          hdr: HDR_POLICIES[hdr] ?? refuse('pCreateInfo.hdr', hdr, 'Pass a VkHdrPolicyWEB'),
          canvas: pSelector === null ? hostCanvas() : select(pSelector),
        });
      },

      vkGetSwapchainCanvasConfigurationWEB(device: wsi.VkDevice, swapchain: wsi.VkSwapchainKHR): unknown {
        const [result, configuration] = next.vkGetSwapchainCanvasConfigurationWEB(device, swapchain);
        return [result, configuration && describeInC(configuration)];
      },
    };
    for (const name of Object.keys(platforms).filter((key) => key.startsWith('vkCreate'))) {
      commands[name] = (instance: never, info: object): unknown => {
        const window = WINDOW_MEMBERS.find((member) => member in info)!;
        return next[name]!(instance, { ...info, [window]: hostCanvas() } as never);
      };
    }
    return commands;
  };
}
