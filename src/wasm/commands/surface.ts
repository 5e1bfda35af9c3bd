/** Where C has a selector or a native window, the core has a canvas. */
import { refuseValue } from '../../base/failure.js';
import type { AnyCommand, Commands } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import type * as wsi from '../../index.js';
import { vulkanFormatOf } from '../../physical/swapchain-formats.js';
import * as platforms from '../../platforms/index.js';
import { noCanvas } from '../windows/canvases.js';
import type { WindowKey, Windows } from '../windows/windows.js';
import { CORE_COMMANDS as core } from './core.js';

/** In the order of their enumerants. */
const HDR_POLICIES: wsi.VkHdrPolicyWEB[] = ['auto', 'always', 'never'];
/** The member of each platform's create info that has its window. */
const WINDOW_MEMBERS = ['window', 'hwnd', 'surface', 'imagePipeHandle', 'streamDescriptor', 'pView', 'pLayer'];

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
    format: vulkanFormatOf(format)!,
    colorSpace:
      colorSpace === 'srgb' ? vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR : vk.VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT,
    extendedRange: toneMapping === 'extended',
    compositeAlpha:
      alphaMode === 'opaque' ? vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR : vk.VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
    path: path === 'copy' ? vk.VK_LATCH_PATH_COPY_WEB : vk.VK_LATCH_PATH_PASS_WEB,
  };
}

type Created = ReturnType<Commands['vkCreateCanvasSurfaceWEB']>;

/** Creates a surface on a window's canvas. The window lasts at least as long as the surface. */
function createOn(windows: Windows, key: WindowKey, create: (canvas: wsi.VkCanvasWEB) => Created): Created {
  const window = windows.retain(key);
  const outcome = create(window.canvas);
  const release = (): void => windows.release(window);
  if (outcome[1]) outcome[1].whenDestroyed(release);
  else release();
  return outcome;
}

/** `vkCreateCanvasSurfaceWEB`. It is for `window` if that is given, and otherwise for what the selector names. */
export function canvasSurfaceCommand(windows: Windows, window?: WindowKey): Commands['vkCreateCanvasSurfaceWEB'] {
  return (instance, { flags, pSelector, hdr, ...rest }) => {
    if (flags) refuseValue('pCreateInfo.flags', flags, 'It is reserved, so pass 0');
    const policy = HDR_POLICIES[hdr] ?? refuseValue('pCreateInfo.hdr', hdr, 'Pass a VkHdrPolicyWEB');
    const key = window ?? (pSelector === null ? windows.hostCanvas() : select(pSelector, windows));
    return createOn(windows, key, (canvas) =>
      core.vkCreateCanvasSurfaceWEB(instance, { ...rest, hdr: policy, canvas } as never),
    );
  };
}

/** The surface commands, on a program's windows. */
export function surfaceCommands(windows: Windows): Partial<Commands> {
  const onNativeWindows = Object.entries(platforms).filter(([name]) => name.startsWith('vkCreate')) as [
    string,
    AnyCommand,
  ][];
  const adapt =
    (create: AnyCommand) =>
    (instance: vk.VkInstance, info: Record<string, number>): Created => {
      const member = WINDOW_MEMBERS.find((candidate) => candidate in info)!;
      return createOn(windows, info[member], (canvas) => create(instance, { ...info, [member]: canvas }) as Created);
    };
  return {
    ...Object.fromEntries(onNativeWindows.map(([name, create]) => [name, adapt(create)])),
    vkCreateCanvasSurfaceWEB: canvasSurfaceCommand(windows),
    vkGetSwapchainCanvasConfigurationWEB(device, swapchain): [number, vk.VkSwapchainCanvasConfigurationWEB?] {
      const [result, configuration] = core.vkGetSwapchainCanvasConfigurationWEB(device, swapchain);
      return [result, configuration && describeInC(configuration as never)];
    },
  };
}
