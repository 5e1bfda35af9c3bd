/** Vulkan for a window library: the extensions that it needs, and the surface of one of its windows. */
import { Failure } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import { canvasSurfaceCommand } from '../commands/surface.js';
import type { Loader } from '../loader.js';
import { Call } from '../marshal/call.js';
import { WORD_ACCESS } from '../marshal/layout.js';
import { planArray } from '../marshal/outputs.js';
import { elementWriter, storeStruct } from '../marshal/write.js';
import type { HostedProgram } from '../program.js';
import type { Windows } from './windows.js';

const EXTENSIONS = [vk.VK_KHR_SURFACE_EXTENSION_NAME, vk.VK_WEB_CANVAS_SURFACE_EXTENSION_NAME];

/** The surfaces that a window can have. Some programs pick their platform's extensions without asking the library. */
const WINDOW_SURFACES: [extension: string, command: string, createInfo: string][] = [
  [vk.VK_WEB_CANVAS_SURFACE_EXTENSION_NAME, 'vkCreateCanvasSurfaceWEB', 'VkCanvasSurfaceCreateInfoWEB'],
  [vk.VK_KHR_XCB_SURFACE_EXTENSION_NAME, 'vkCreateXcbSurfaceKHR', 'VkXcbSurfaceCreateInfoKHR'],
  [vk.VK_KHR_XLIB_SURFACE_EXTENSION_NAME, 'vkCreateXlibSurfaceKHR', 'VkXlibSurfaceCreateInfoKHR'],
];

const extensionLists = new WeakMap<HostedProgram, number>();

/** Writes the number of the extensions, and gives their names. */
export function listWindowExtensions(program: HostedProgram, pCount: number): number {
  const call = new Call(program.memory, program.handles);
  if (!extensionLists.has(program)) {
    const list = call.allocate(EXTENSIONS.length * WORD_ACCESS.size);
    EXTENSIONS.forEach((name, index) => elementWriter('string')(call, list + index * WORD_ACCESS.size, name));
    extensionLists.set(program, list);
  }
  try {
    planArray(call, { type: 'uint32_t', name: 'count', address: pCount }, 1)([EXTENSIONS.length]);
    return extensionLists.get(program)!;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    program.messages.refusal("The window library's list of instance extensions", error);
    return 0;
  }
}

/** Creates a surface by a command that the instance has. */
export function createWindowSurface(
  { program, loader, windows }: { program: HostedProgram; loader: Loader; windows: Windows },
  instance: number,
  window: number,
  pAllocator: number,
  pSurface: number,
): number {
  const enabled = program.handles.find<vk.VkInstance>('VkInstance', instance, 0)?.extensions;
  const [, command, type] = WINDOW_SURFACES.find(([name]) => enabled?.has(name)) ?? WINDOW_SURFACES[0];
  const call = new Call(program.memory, program.handles);
  const info = storeStruct(call, type, { window });
  // The create info of a canvas has no member for a window.
  const run = command === 'vkCreateCanvasSurfaceWEB' ? canvasSurfaceCommand(windows, window) : undefined;
  const result = loader.bodyOf(command, run)([instance, info, pAllocator, pSurface]);
  for (const address of call.allocations!) program.memory.free(address);
  return result as number;
}

/** The longest side that a swapchain of the program's can have. Until it has a physical device, none is known. */
export function maxSideOf({ handles }: HostedProgram): number {
  const [physicalDevice] = handles.all<vk.VkPhysicalDevice>('VkPhysicalDevice');
  return physicalDevice?.level.maxSide ?? Infinity;
}
