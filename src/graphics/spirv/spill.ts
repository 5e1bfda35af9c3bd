import { addLocal, capture, type Block, type FunctionCode } from './functions.js';
import { Op } from './grammar.js';
import type { Module } from './module.js';
import { mapIds } from './operands.js';
import { isOpaque } from './pass.js';

/** Passes each value that some blocks define, and that `users` use, through a variable. Pointers must be local to their blocks. */
export function spillValues(module: Module, code: FunctionCode, definers: Block[], users: Block[]): void {
  const homes = new Map(definers.flatMap((block) => block.body.map(({ id }) => [id, block] as const)));
  const variables = new Map<number, number>();
  const reload = (id: number): number => {
    // An image or a sampler fits no variable, and in WGSL it is the name of its binding.
    if (!id || !homes.has(id) || isOpaque(module.typeOf(id))) return id;
    const { type } = module.get(id);
    if (!variables.has(id)) {
      variables.set(id, addLocal(module, code, type));
      homes.get(id)!.body.push(...capture(module, () => module.emit(Op.Store, 0, [variables.get(id)!, id])));
    }
    return module.emit(Op.Load, type, [variables.get(id)!]);
  };
  module.spend(homes.size >> 4);
  for (const block of users) {
    module.spend(block.body.length >> 4);
    block.body = capture(module, () => {
      for (const instruction of block.body) {
        instruction.args = mapIds(instruction, reload);
        module.code.push(instruction);
      }
      block.terminator.args = mapIds(block.terminator, reload);
    });
  }
}
