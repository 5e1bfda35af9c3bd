/** Where C has a selector or a native window, the library has a canvas. */
import { refuseValue } from '../../base/failure.js';
import type * as wsi from '../../index.js';
import * as platforms from '../../platforms/index.js';
import * as vk from '../../dispatch/vulkan.js';
import { noCanvas, windowNamedBy } from '../windows/canvases.js';
import type { WindowKey, Windows } from '../windows/windows.js';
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

/** A guest does not know its page, whose own canvas may come first. */
function select(selector: string, { isGuest, canvas }: Windows): wsi.VkCanvasWEB {
  if (isGuest && canvas && /^#?canvas$/.test(selector)) return canvas;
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

/** The surface commands, on a program's windows. */
export function surfaceLayer(windows: Windows): Layer {
  return ({ handles }, next) => {
    /** Creates a surface on a window's canvas. The window lasts at least as long as the surface's handle. */
    const createOn = (
      instance: wsi.VkInstance,
      key: WindowKey,
      create: (canvas: wsi.VkCanvasWEB) => unknown,
    ): unknown => {
      const window = windows.retain(key);
      const outcome = create(window.canvas) as wsi.VkOutcome<[wsi.VkSurfaceKHR]>;
      const release = (): void => windows.release(window);
      if (outcome[1]) handles.add(outcome[1], 'VkSurfaceKHR', handles.entryOf(instance)).onRelease = release;
      else release();
      return outcome;
    };

    const commands: Commands = {
      vkCreateCanvasSurfaceWEB(instance: wsi.VkInstance, info: vk.VkCanvasSurfaceCreateInfoWEB): unknown {
        const { flags, pSelector, hdr, ...rest } = info;
        if (flags) refuseValue('pCreateInfo.flags', flags, 'It is reserved, so pass 0');
        const policy = HDR_POLICIES[hdr] ?? refuseValue('pCreateInfo.hdr', hdr, 'Pass a VkHdrPolicyWEB');
        const key =
          pSelector === null ? windows.hostCanvas() : (windowNamedBy(pSelector) ?? select(pSelector, windows));
        return createOn(instance, key, (canvas) =>
          next.vkCreateCanvasSurfaceWEB(instance, { ...(rest as object), hdr: policy, canvas }),
        );
      },

      vkGetSwapchainCanvasConfigurationWEB(device: wsi.VkDevice, swapchain: wsi.VkSwapchainKHR): unknown {
        const [result, configuration] = next.vkGetSwapchainCanvasConfigurationWEB(device, swapchain);
        return [result, configuration && describeInC(configuration)];
      },
    };
    for (const name of Object.keys(platforms).filter((key) => key.startsWith('vkCreate'))) {
      commands[name] = (instance: never, info: Record<string, number>): unknown => {
        const member = WINDOW_MEMBERS.find((candidate) => candidate in info)!;
        return createOn(instance, info[member], (canvas) =>
          next[name]!(instance, { ...info, [member]: canvas } as never),
        );
      };
    }
    return commands;
  };
}
