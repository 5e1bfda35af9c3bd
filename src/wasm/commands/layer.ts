import type * as wsi from '../../index.js';
import type { FastPathName } from '../../physical/commands.js';
import type { Command } from '../marshal/command.js';
import type { Raw } from '../marshal/layout.js';
import type { Program } from '../program.js';
import type { Import } from '../suspension/thunk.js';
import type * as vk from '../vulkan.js';

/**
 * Skips the marshaller, for a command that is called for each draw. It takes C's arguments and handles the usual case
 * itself. Any other goes to `marshalled`, which also reports errors.
 */
export type FastPath = (program: Program, marshalled: (...args: Raw[]) => Raw, command: Command) => Import;

/** Each fast path that the table of commands names. */
export type FastPaths = Record<FastPathName, FastPath>;

/** Commands by their newest names. */
export type Commands = Record<string, Command | undefined>;

/** Adds commands for a program, or overrides those in `next`. */
export type Layer = (program: Program, next: typeof wsi & Commands) => Commands;

/** The commands that some modules export. */
export function commandsOf(...modules: object[]): Commands {
  return Object.fromEntries(modules.flatMap(Object.entries).filter(([name]) => name.startsWith('vk')));
}

/** The struct with this `sType` in the chain of an input. */
export function findInChain<SType extends keyof vk.VkStructureMap>(
  struct: { pNext: vk.VkBaseInStructure[] },
  sType: SType,
): vk.VkStructureMap[SType] | undefined {
  return struct.pNext.find((link) => link.sType === sType) as vk.VkStructureMap[SType] | undefined;
}
