/**
 * A `vulkan.h` made from the tables, for the demo and the tests on a machine that has no Vulkan SDK. It declares
 * members and leaves their offsets to the compiler. Programs bring Khronos's own.
 */
import { COMMANDS, ENTRY_POINTS } from '../../src/registry/c/commands.js';
import * as constants from '../../src/registry/c/constants.js';
import { HANDLES, SCALARS, STRUCTS } from '../../src/registry/c/layouts.js';
import type { FieldRow } from '../../src/registry/c/rows.js';

const C_TYPES: Record<string, string> = { i32: 'int32_t', u32: 'uint32_t', u64: 'uint64_t', bool: 'uint32_t' };

const PREAMBLE = `#pragma once
#include <stddef.h>
#include <stdint.h>
#define VK_VERSION_1_3 1
#define VKAPI_ATTR
#define VKAPI_CALL
#define VKAPI_PTR
#define VK_NULL_HANDLE 0
#define VK_TRUE 1u
#define VK_FALSE 0u
typedef uint32_t VkFlags;
typedef struct VkAllocationCallbacks VkAllocationCallbacks;
typedef void (*PFN_vkVoidFunction)(void);
struct VkDebugUtilsMessengerCallbackDataEXT;
typedef uint32_t (*PFN_vkDebugUtilsMessengerCallbackEXT)(
    uint32_t, uint32_t, const struct VkDebugUtilsMessengerCallbackDataEXT*, void*);
typedef uint32_t (*PFN_vkDebugReportCallbackEXT)(
    uint32_t, int32_t, uint64_t, size_t, int32_t, const char*, const char*, void*);
/* The only names that these have in Khronos's older headers. */
#define VkSurfacePresentModeEXT VkSurfacePresentModeKHR
#define VkSurfacePresentModeCompatibilityEXT VkSurfacePresentModeCompatibilityKHR`;

/** What the preamble, libc or `vulkan_web.h` declares. */
const DECLARED = /^(PFN_|u?int\d+_t$|(size_t|char|void|float|address)$|UINT|VK_(TRUE|FALSE|NULL_HANDLE)$)|WEB/;

function declare({ name, type, pointer, length }: FieldRow): string {
  const isConst = pointer === 'in' || /^(pNext|pAllocator)$/.test(name);
  const base = type === 'string' ? 'const char*' : type === 'address' ? 'void*' : type;
  if (pointer) return `${base}${isConst ? ' const' : ''}* ${name}`;
  return `${isConst ? 'const ' : ''}${base} ${name}${length ? `[${length}]` : ''}`;
}

function literal(value: unknown): string {
  if (typeof value === 'bigint') return `${value}ull`;
  return typeof value === 'number' && value > 0x7fffffff ? `${value}u` : JSON.stringify(value);
}

function own<T>(table: Record<string, T>): [string, T][] {
  return Object.entries(table).filter(([name]) => !DECLARED.test(name));
}

/** The text of the header. */
export function vulkanHeader(): string {
  const commands = own(ENTRY_POINTS).map(([name, [command]]) => {
    const { returns, params } = COMMANDS[command];
    return [name, returns, `(${params.map(declare).join(', ')})`];
  });
  return [
    PREAMBLE,
    ...own<unknown>(constants).map(([name, value]) => `#define ${name} (${literal(value)})`),
    ...own(SCALARS).map(([name, scalar]) => `typedef ${C_TYPES[scalar]} ${name};`),
    ...Object.entries(HANDLES).map(
      ([name, { isDispatchable }]) => `typedef ${isDispatchable ? `struct ${name}_T*` : 'uint64_t'} ${name};`,
    ),
    ...own(STRUCTS).map(([name, { isUnion, members }]) => {
      const body = members.map((member) => `${declare(member)};`).join(' ');
      return `typedef ${isUnion ? 'union' : 'struct'} ${name} { ${body} } ${name};`;
    }),
    ...commands.map(([name, returns, params]) => `typedef ${returns} (*PFN_${name})${params};`),
    '#ifndef VK_NO_PROTOTYPES',
    ...commands.map(([name, returns, params]) => `${returns} ${name}${params};`),
    '#endif\n',
  ].join('\n');
}
