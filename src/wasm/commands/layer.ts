import type * as wsi from '../../index.js';
import type { FastPathName } from '../../dispatch/commands.js';
import type { Command } from '../marshal/command.js';
import type { Program } from '../program.js';
import type * as vk from '../../dispatch/vulkan.js';

/** Whether a fast path has carried its command out. It is a number, which WebAssembly takes faster than a boolean. */
export const enum Handled {
  No,
  Yes,
}

/** A command that takes C's arguments as signed words. One of 64 bits is two words, the low one first. */
export type WordCommand = (...words: number[]) => Handled;

/**
 * Skips the marshaller, for a command that is called for each draw. It handles the usual case. Any other is then given to
 * the marshaller, which also reports errors.
 */
export type FastPath = (program: Program) => WordCommand;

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
