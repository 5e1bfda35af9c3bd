/**
 * Runs a program that `webgpu-wsi pack` has packed, in a canvas of any page.
 * @module webgpu-wsi/player
 */
import type { Program, ProgramOptions } from './options.js';
import { start } from './start.js';

export type { Audience, FileData, Program, ProgramOptions } from './options.js';

/**
 * Loads a pack, and resolves once its program has started. It rejects with an `Error` that can be shown to a visitor, or
 * with the reason of `signal`.
 */
export function startProgram(options: ProgramOptions): Promise<Program> {
  return start(options);
}
