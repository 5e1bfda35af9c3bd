/** Vulkan for a window library: the extensions that it needs, and the surface of one of its windows. */
import { Failure } from '../../base/failure.js';
import * as wsi from '../../index.js';
import { enabledNames } from '../commands/instance.js';
import type { Loader } from '../loader.js';
import { Call } from '../marshal/call.js';
import { WORD } from '../marshal/layout.js';
import { planArray } from '../marshal/outputs.js';
import { elementWriter, storeStruct } from '../marshal/write.js';
import type { Program } from '../program.js';
import * as vk from '../../dispatch/vulkan.js';
import { selectorOf } from './canvases.js';

const EXTENSIONS = [vk.VK_KHR_SURFACE_EXTENSION_NAME, vk.VK_WEB_CANVAS_SURFACE_EXTENSION_NAME];

/** The surfaces that a window can have. Some programs pick their platform's extensions without asking the library. */
const WINDOW_SURFACES: [extension: string, command: string, createInfo: string][] = [
  [vk.VK_WEB_CANVAS_SURFACE_EXTENSION_NAME, 'vkCreateCanvasSurfaceWEB', 'VkCanvasSurfaceCreateInfoWEB'],
  [vk.VK_KHR_XCB_SURFACE_EXTENSION_NAME, 'vkCreateXcbSurfaceKHR', 'VkXcbSurfaceCreateInfoKHR'],
  [vk.VK_KHR_XLIB_SURFACE_EXTENSION_NAME, 'vkCreateXlibSurfaceKHR', 'VkXlibSurfaceCreateInfoKHR'],
];

const extensionLists = new WeakMap<Program, number>();

/** Writes the number of the extensions, and gives their names. */
export function listExtensions(program: Program, pCount: number): number {
  const call = new Call(program.memory, program.handles);
  if (!extensionLists.has(program)) {
    const list = call.allocate(EXTENSIONS.length * WORD.size);
    EXTENSIONS.forEach((name, index) => elementWriter('string')(call, list + index * WORD.size, name));
    extensionLists.set(program, list);
  }
  try {
    planArray(call, { type: 'uint32_t', name: 'count', address: pCount }, 1)([EXTENSIONS.length]);
    return extensionLists.get(program)!;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    program.refuse("The window library's list of instance extensions", error, call);
    return 0;
  }
}

/** Creates a surface by a command that the instance has. */
export function createSurface(
  { program, loader }: { program: Program; loader: Loader },
  instance: number,
  window: number,
  pAllocator: number,
  pSurface: number,
): number {
  const enabled = enabledNames.get(program.handles.get(instance)?.object as object);
  const [, command, type] = WINDOW_SURFACES.find(([name]) => enabled?.includes(name)) ?? WINDOW_SURFACES[0];
  const call = new Call(program.memory, program.handles);
  const info = storeStruct(call, type, { window, pSelector: selectorOf(window) });
  const result = loader.importOf(command)(...([instance, info, pAllocator, pSurface] as never[]));
  for (const address of call.allocations!) program.memory.free(address);
  return result as number;
}

/** The longest side that a swapchain of the program's can have. Until it has a physical device, none is known. */
export function maxSideOf({ handles }: Program): number {
  const [entry] = handles.all('VkPhysicalDevice');
  if (!entry) return Infinity;
  const [, properties] = wsi.vkGetPhysicalDeviceImageFormatProperties(
    entry.object as wsi.VkPhysicalDevice,
    vk.VK_FORMAT_R8G8B8A8_UNORM,
    vk.VK_IMAGE_TYPE_2D,
    vk.VK_IMAGE_TILING_OPTIMAL,
    vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    0,
  );
  return properties?.maxExtent.width ?? Infinity;
}
