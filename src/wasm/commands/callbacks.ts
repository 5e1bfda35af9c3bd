/** A program's debug callbacks, as the core's messengers. */
import { hex, refuse } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import type * as wsi from '../../index.js';
import { Call } from '../marshal/call.js';
import type { Raw } from '../marshal/layout.js';
import { storeString, storeStruct } from '../marshal/write.js';
import type { HostedProgram } from '../program.js';

type MessengerInfo = wsi.VkDebugUtilsMessengerCreateInfoEXT;
type CallbackData = Parameters<wsi.PFN_vkDebugUtilsMessengerCallbackEXT>[2];

const GENERAL = vk.VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT;
const PERFORMANCE = vk.VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
const ALL_TYPES = GENERAL | PERFORMANCE | vk.VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT;

/** Each flag of `VK_EXT_debug_report`, with the severity and type that it has in `VK_EXT_debug_utils`. */
export const REPORT_FLAGS: [flag: number, severity: number, type: number][] = [
  [vk.VK_DEBUG_REPORT_ERROR_BIT_EXT, vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT, GENERAL],
  [vk.VK_DEBUG_REPORT_WARNING_BIT_EXT, vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT, GENERAL],
  [vk.VK_DEBUG_REPORT_PERFORMANCE_WARNING_BIT_EXT, vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT, PERFORMANCE],
  [vk.VK_DEBUG_REPORT_INFORMATION_BIT_EXT, vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT, GENERAL],
  [vk.VK_DEBUG_REPORT_DEBUG_BIT_EXT, vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_VERBOSE_BIT_EXT, GENERAL],
];

/** The two extensions number the types of Vulkan 1.0 alike, and these differently. */
const REPORT_OBJECT_TYPES: [objectType: number, reportType: number][] = [
  [vk.VK_OBJECT_TYPE_SURFACE_KHR, vk.VK_DEBUG_REPORT_OBJECT_TYPE_SURFACE_KHR_EXT],
  [vk.VK_OBJECT_TYPE_SWAPCHAIN_KHR, vk.VK_DEBUG_REPORT_OBJECT_TYPE_SWAPCHAIN_KHR_EXT],
  [vk.VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT, vk.VK_DEBUG_REPORT_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT_EXT],
  [vk.VK_OBJECT_TYPE_DISPLAY_KHR, vk.VK_DEBUG_REPORT_OBJECT_TYPE_DISPLAY_KHR_EXT],
  [vk.VK_OBJECT_TYPE_DISPLAY_MODE_KHR, vk.VK_DEBUG_REPORT_OBJECT_TYPE_DISPLAY_MODE_KHR_EXT],
];

/** What only `vkDebugReportMessageEXT` can say, beside the usual members of a message. */
export interface ReportDetails {
  reportFlags?: number;
  location?: number;
}

/** Converts an object's type from one column of {@link REPORT_OBJECT_TYPES} to the other. */
export function convertObjectType(type: number, from: 0 | 1): number {
  const row = REPORT_OBJECT_TYPES.find((types) => types[from] === type);
  return row?.[1 - from] ?? (type <= vk.VK_OBJECT_TYPE_COMMAND_POOL ? type : vk.VK_OBJECT_TYPE_UNKNOWN);
}

/** Bytes of each program's heap that are held back for a message, since one may be that the heap is full. */
const RESERVE_SIZE = 8 << 10;
const reserves = new WeakMap<HostedProgram, number>();

function holdReserve(program: HostedProgram): void {
  if (!reserves.get(program)) reserves.set(program, program.memory.tryAllocate(RESERVE_SIZE));
}

function releaseReserve(program: HostedProgram): void {
  program.memory.free(reserves.get(program) ?? 0);
  reserves.delete(program);
}

function checkFunction({ table }: HostedProgram, pointer: number, name: string): void {
  if (pointer >= table.length || !table.get(pointer)) refuse(name, hex(pointer), 'Pass a pointer to a function');
}

/** The objects of a message, with the program's handles. A message of the program's own has them already. */
function objectsOf(
  { handles }: HostedProgram,
  { pObjects }: CallbackData,
): { objectType: number; objectHandle: bigint }[] {
  return Array.from(pObjects ?? [], (info) => {
    const object: unknown = info.objectHandle;
    const objectHandle = typeof object === 'bigint' ? object : BigInt(handles.entryOf(object)?.id ?? 0);
    return { ...info, objectType: info.objectType ?? 0, objectHandle };
  });
}

/** Calls a callback with arguments that last for the call, and says whether it asked to abort. */
function callWith(program: HostedProgram, pointer: number, argumentsOf: (call: Call) => Raw[]): boolean {
  if (program.hasEnded) return false;
  const call = new Call(program.memory, program.handles);
  releaseReserve(program);
  const onReturn = (): void => {
    for (const address of call.allocations ?? []) program.memory.free(address);
    holdReserve(program);
  };
  return !!program.callBack({ pointer, args: argumentsOf(call), onReturn }) || program.hasEnded;
}

/** A create info of `VK_EXT_debug_utils`, whose callback is now one of JavaScript. */
export function utilsMessenger(program: HostedProgram, info: vk.VkDebugUtilsMessengerCreateInfoEXT): MessengerInfo {
  checkFunction(program, info.pfnUserCallback, 'pfnUserCallback');
  holdReserve(program);
  const pfnUserCallback = (severity: number, types: number, data: CallbackData): boolean =>
    callWith(program, info.pfnUserCallback, (call) => {
      const struct = { ...data, pObjects: objectsOf(program, data) };
      return [severity, types, storeStruct(call, 'VkDebugUtilsMessengerCallbackDataEXT', struct), info.pUserData];
    });
  return { ...info, pfnUserCallback } as MessengerInfo;
}

/** The messenger that stands for a callback of `VK_EXT_debug_report`. */
export function reportMessenger(program: HostedProgram, info: vk.VkDebugReportCallbackCreateInfoEXT): MessengerInfo {
  checkFunction(program, info.pfnCallback, 'pfnCallback');
  holdReserve(program);
  const pfnUserCallback = (severity: number, types: number, data: CallbackData): boolean => {
    const rows = REPORT_FLAGS.filter((row) => row[1] === severity);
    const [flag] = rows.findLast(([, , type]) => type & types) ?? rows[0];
    const { reportFlags: flags = flag, location = 0 } = data as ReportDetails;
    if (!(flags & info.flags)) return false;
    const [{ objectType = 0, objectHandle = 0n } = {}] = objectsOf(program, data);
    return callWith(program, info.pfnCallback, (call) => [
      ...[flags, convertObjectType(objectType, 0), objectHandle, location, data.messageIdNumber ?? 0],
      ...[storeString(call, data.pMessageIdName), storeString(call, data.pMessage), info.pUserData],
    ]);
  };
  return {
    messageSeverity: REPORT_FLAGS.reduce((all, [, severity]) => all | severity, 0),
    messageType: ALL_TYPES,
    pfnUserCallback,
  };
}
