/** Where `case 1: default:` has further cases after it, naga runs the next of those for 1. */
import { Op } from '../grammar.js';
import type { ShaderState } from '../pass.js';

/** Leaves to the default each value that leads where it does. */
export function dropDefaultCases({ module }: ShaderState): void {
  for (const instruction of module.code) {
    if (instruction.op !== Op.Switch) continue;
    const [selector, fallback, ...pairs] = instruction.args;
    instruction.args = [selector, fallback, ...pairs.filter((_, at) => pairs[at | 1] !== fallback)];
  }
}
