/**
 * SPIR-V may leave a loop from within a `switch`, where WGSL's `break` leaves only the `switch`. Optimisers write a `return`
 * in this way, and Slang every loop that has a `continue`.
 */
import { addLocal, capture, editFunctions, statement, structuredOrder, successorsOf } from '../functions.js';
import type { Block, FunctionCode } from '../functions.js';
import { Op } from '../grammar.js';
import type { Module } from '../module.js';
import { mapIds } from '../operands.js';
import type { ShaderState } from '../pass.js';
import { spillValues } from '../spill.js';

/** Turns each branch from a switch to `exit` into one that sets a flag and leaves the switch, after which the flag is tested. */
function relayBreaks(module: Module, code: FunctionCode, header: Block, exit: number): void {
  const { blocks } = code;
  const [merge] = header.merge!.args;
  const start = blocks.indexOf(header) + 1;
  const end = blocks.findIndex(({ label }) => label === merge);
  const cases = blocks.slice(start, end);
  const leaving = cases.filter((block) => block.terminator.op !== Op.Switch && successorsOf(block).includes(exit));
  module.spend(blocks.length >> 8);
  if (!leaving.length) return;

  // With the new way through the end of the switch, its blocks no longer dominate those after it.
  spillValues(module, code, cases, blocks.slice(end));
  const bool = module.boolType();
  const flag = addLocal(module, code, bool);
  const constant = (value: boolean): number => module.intern(value ? Op.ConstantTrue : Op.ConstantFalse, bool);
  const join = module.bound++;
  const onward = module.bound++;
  header.body.push(statement(Op.Store, flag, constant(false)));
  for (const block of leaving) {
    const { op, args } = block.terminator;
    const leaves = successorsOf(block).map((target) => constant(target === exit));
    const emitStore = (): number =>
      module.emit(Op.Store, 0, [
        flag,
        op === Op.Branch ? leaves[0] : module.emit(Op.Select, bool, [args[0], ...leaves]),
      ]);
    block.body.push(...capture(module, emitStore));
    block.terminator.args = mapIds(block.terminator, (id) => (id === exit ? join : id));
  }
  for (const { terminator } of [header, ...cases])
    terminator.args = mapIds(terminator, (id) => (id === merge ? join : id));
  header.merge!.args[0] = join;
  const body = capture(module, () => module.emit(Op.Load, bool, [flag]));
  const test = statement(Op.BranchConditional, body[0].id, exit, onward);
  blocks.splice(
    end,
    0,
    { label: join, body, merge: statement(Op.SelectionMerge, onward, 0), terminator: test },
    { label: onward, body: [], terminator: statement(Op.Branch, merge) },
  );
}

/** Leaves no branch out of a switch and a loop at once. */
export function lowerNestedBreaks({ module }: ShaderState): void {
  editFunctions(module, (code) => {
    code.blocks = structuredOrder(code);
    /** The merge blocks of the loops around a block, from the outside in. */
    const exits: number[] = [];
    const switches: [header: Block, exit: number][] = [];
    for (const block of code.blocks) {
      const { label, merge, terminator } = block;
      if (label === exits.at(-1)) exits.pop();
      if (merge?.op === Op.LoopMerge) exits.push(merge.args[0]);
      else if (merge && terminator.op === Op.Switch && exits.length) switches.push([block, exits.at(-1)!]);
    }
    // The test after an inner switch may leave an outer one, so that comes later.
    for (const [header, exit] of switches.reverse()) relayBreaks(module, code, header, exit);
  });
}
