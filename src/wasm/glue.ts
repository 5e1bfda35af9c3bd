/** What the glue in `native/` asks of the host, beside commands: the few functions of libc and GLFW that reach it. */
import { Failure } from '../base/failure.js';
import { hostTimers, MILLISECOND } from '../base/time.js';
import { enabledNames } from './commands/instance.js';
import type { Loader } from './loader.js';
import { Call } from './marshal/call.js';
import type { Marshalled } from './marshal/command.js';
import { WORD, type Raw } from './marshal/layout.js';
import { planArray } from './marshal/outputs.js';
import { elementWriter, keepString, storeStruct } from './marshal/write.js';
import { Exit, type Program } from './program.js';
import * as vk from './vulkan.js';

/** Functions by name. One that may suspend has its signature. */
export type Glue = Record<string, [body: Marshalled, signature?: string]>;

/** A wait for events may end with none. The page's come when they come, so it ends about once in a refresh. */
const EVENT_WAIT_MS = 16;
/** The file names of the Vulkan loader and of MoltenVK, on any system. */
const LOADER_NAMES = /(^|[/\\])(lib)?(vulkan|MoltenVK)([-.][^/\\]*)?$/;

/** The surfaces that a window can have. Some programs pick their platform's extensions without asking GLFW. */
const WINDOW_SURFACES: [extension: string, command: string, createInfo: string][] = [
  [vk.VK_WEB_CANVAS_SURFACE_EXTENSION_NAME, 'vkCreateCanvasSurfaceWEB', 'VkCanvasSurfaceCreateInfoWEB'],
  [vk.VK_KHR_XCB_SURFACE_EXTENSION_NAME, 'vkCreateXcbSurfaceKHR', 'VkXcbSurfaceCreateInfoKHR'],
  [vk.VK_KHR_XLIB_SURFACE_EXTENSION_NAME, 'vkCreateXlibSurfaceKHR', 'VkXlibSurfaceCreateInfoKHR'],
];

function sleep(milliseconds: number): Promise<Raw> {
  return new Promise((resolve) => hostTimers.at(hostTimers.now() + milliseconds * MILLISECOND, () => resolve(0)));
}

function end(reason: Error): never {
  throw reason;
}

/** A string of the program's. A bad pointer gives an empty one, which names nothing. */
function textAt({ memory }: Program, pointer: Raw): string {
  const address = WORD.convert(pointer) as number;
  try {
    return memory.text(address, memory.lengthOf(address, 'name'));
  } catch (error) {
    if (error instanceof Failure) return '';
    throw error;
  }
}

/** Starting, sleeping and ending. */
export function processGlue(program: Program): Glue {
  const sleepFor: Marshalled = ([milliseconds]) => sleep(Number(milliseconds));
  return {
    sleep: [sleepFor, 'vf'],
    sleepThread: [sleepFor, 'vd'],
    exit: [([code]): Raw => end(new Exit(Number(code)))],
    fail: [([message]): Raw => end(new Error(textAt(program, message)))],
  };
}

/** `dlopen` and its kin. Only the Vulkan loader, or the program itself, can be opened. */
export function dynamicGlue(program: Program, loader: Loader): Glue {
  let error = '';
  const orFail = (found: number, message: string): number => {
    if (!found) error = message;
    return found;
  };
  const takeError = (): Raw => {
    const address = error ? keepString(new Call(program.memory, program.handles), error) : 0;
    error = '';
    return address;
  };
  const isLoader = (file: Raw): boolean => !file || LOADER_NAMES.test(textAt(program, file));
  return {
    dlopen: [([file]): Raw => orFail(Number(isLoader(file)), 'Only the Vulkan loader can be opened')],
    dlsym: [([, name]): Raw => orFail(loader.pointerTo(textAt(program, name)), 'There is no such Vulkan command')],
    dlclose: [(): Raw => 0],
    dlerror: [takeError],
  };
}

/** The calls of GLFW that Emscripten lacks, or has in a form that would block the page. */
export function windowGlue(program: Program, loader: Loader): Glue {
  const extensions = [vk.VK_KHR_SURFACE_EXTENSION_NAME, vk.VK_WEB_CANVAS_SURFACE_EXTENSION_NAME];
  let list = 0;
  const windowExtensions = ([pCount]: Raw[]): Raw => {
    const call = new Call(program.memory, program.handles);
    if (!list) {
      list = call.allocate(extensions.length * WORD.size);
      extensions.forEach((name, index) => elementWriter('string')(call, list + index * WORD.size, name));
    }
    try {
      planArray(
        call,
        { type: 'uint32_t', name: 'count', address: WORD.convert(pCount) as number },
        1,
      )([extensions.length]);
      return list;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      program.refuse('glfwGetRequiredInstanceExtensions', error, call);
      return 0;
    }
  };
  const createWindowSurface = ([instance, , pAllocator, pSurface]: Raw[]): Raw => {
    const enabled = enabledNames.get(program.handles.get(instance)?.object as object);
    const [, command, type] = WINDOW_SURFACES.find(([name]) => enabled?.includes(name)) ?? WINDOW_SURFACES[0];
    const info = storeStruct(new Call(program.memory, program.handles), type, {});
    const result = loader.importOf(command)(...([instance, info, pAllocator, pSurface] as never[]));
    program.memory.free(info);
    return result!;
  };
  return {
    windowExtensions: [windowExtensions],
    createWindowSurface: [createWindowSurface],
    pumpEvents: [(): Raw | Promise<Raw> => program.afterPoll(0, false), 'v'],
    awaitEvents: [(): Promise<Raw> => sleep(EVENT_WAIT_MS), 'v'],
    awaitEventsFor: [([seconds]): Promise<Raw> => sleep(Math.min(Number(seconds) * 1000 || 0, EVENT_WAIT_MS)), 'vd'],
  };
}
