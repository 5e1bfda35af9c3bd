/** naga runs a block that nothing branches to. */
import { editFunctions, statement, successorsOf, type Block } from '../functions.js';
import { Op } from '../grammar.js';
import type { ShaderState } from '../pass.js';

/** Removes each block that cannot be reached. One that a header names as its merge block or continue target is only emptied. */
export function removeDeadBlocks({ module }: ShaderState): void {
  editFunctions(module, (code) => {
    const { type } = code.definition;
    const blocks = new Map(code.blocks.map((block) => [block.label, block]));
    const live = new Set([code.blocks[0]]);
    const stubs = new Map<number, Block>();
    const addStub = (label: number, op: number, ...args: number[]): unknown =>
      stubs.set(label, { label, body: [], terminator: statement(op, ...args) });
    for (const block of live) {
      const { label, merge } = block;
      for (const next of successorsOf(block)) if (blocks.has(next)) live.add(blocks.get(next)!);
      if (merge) addStub(merge.args[0], Op.Unreachable);
      if (merge?.op !== Op.LoopMerge) continue;
      addStub(merge.args[1], Op.Branch, label);
      // Firefox refuses a function that has a result and ends in a loop.
      if (module.get(type).op !== Op.TypeVoid) addStub(merge.args[0], Op.ReturnValue, module.zero(type));
    }
    code.blocks = code.blocks.flatMap((block) => (live.has(block) ? block : (stubs.get(block.label) ?? [])));
  });
}
