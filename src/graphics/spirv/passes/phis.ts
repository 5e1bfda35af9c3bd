/** Replaces each `OpPhi` by a local variable, so that later passes can split and reorder blocks freely. */
import { addLocal, capture, editFunctions } from '../functions.js';
import { Op } from '../grammar.js';
import type { ShaderState } from '../pass.js';

/** Each predecessor stores its value as it ends, and the block of the phi loads it as it begins. */
export function lowerPhis({ module }: ShaderState): void {
  editFunctions(module, (code) => {
    const blocks = new Map(code.blocks.map((block) => [block.label, block]));
    for (const phi of code.blocks.flatMap(({ body }) => body.filter(({ op }) => op === Op.Phi))) {
      const variable = addLocal(module, code, phi.type);
      for (let at = 0; at < phi.args.length; at += 2) {
        const store = capture(module, () => module.emit(Op.Store, 0, [variable, phi.args[at]]));
        blocks.get(phi.args[at + 1])?.body.push(...store);
      }
      phi.op = Op.Load;
      phi.args = [variable];
    }
  });
}
