/** A pointer of WGSL's lasts only for the scope that makes it, and cannot be kept in a variable to outlast that. */
import { capture, editFunctions, type Block } from '../functions.js';
import { isChain, Op } from '../grammar.js';
import { pointerSpan, type Module } from '../module.js';
import { tracePointer, type ShaderState } from '../pass.js';

/** Makes a block compute again each pointer that it takes from another. */
export function localizePointers(module: Module, block: Pick<Block, 'body'>): void {
  const own = new Set(block.body.map(({ id }) => id));
  block.body = capture(module, () => {
    for (const instruction of block.body) {
      const [start, end] = pointerSpan(instruction);
      for (let at = start; at < Math.min(end, instruction.args.length); at++) {
        const { op, type, id } = module.get(instruction.args[at]);
        if (own.has(id) || !(isChain(op) || op === Op.CopyObject) || module.get(type).op !== Op.TypePointer) continue;
        const { root, indices } = tracePointer(module, id);
        instruction.args[at] = indices.length ? module.emit(Op.AccessChain, type, [root, ...indices]) : root;
      }
      module.code.push(instruction);
    }
  });
}

/** Makes each pointer in the block that uses it. */
export function rematerializePointers({ module }: ShaderState): void {
  editFunctions(module, ({ blocks }) => blocks.forEach((block) => localizePointers(module, block)));
}
