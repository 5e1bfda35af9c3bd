/**
 * WGSL's `discard` only demotes: the invocation runs on as a helper, with no effects. That is what keeps its neighbours'
 * derivatives right. But `OpKill` ends the invocation, and a shader may count on that to leave a loop.
 */
import { Builder, emitIf } from '../builder.js';
import { Op, Storage } from '../grammar.js';
import type { Instruction, Module } from '../module.js';
import type { ShaderState } from '../pass.js';

/** After `OpKill` a helper still runs so many iterations in all, which is more than a loop that samples has. */
const HELPER_ITERATIONS = 1024;

function privateWord(module: Module, name: string): number {
  return module.helper(name, () => {
    const variable = module.addVariable(Storage.Private, module.numberType('uint'));
    module.get(variable).args.push(module.constant(0));
    return variable;
  });
}

function emitReturn(module: Module, { type }: Instruction): true {
  if (module.get(type).op === Op.TypeVoid) module.emit(Op.Return, 0, []);
  else module.emit(Op.ReturnValue, 0, [module.zero(type)]);
  return true;
}

/** Demotes. `OpKill` has to end a block, so it gets a function to end. */
function emitDiscard(module: Module): void {
  module.call(module.helper('discard', () => module.emitFunction(() => module.emit(Op.Kill, 0, []))));
}

/** Emits the start of a loop's body, which returns once a killed invocation has used up its iterations. */
function emitGuard(module: Module, func: Instruction): void {
  const uint = new Builder(module, 'uint');
  const isKilled = privateWord(module, 'isKilled');
  const iterations = privateWord(module, 'iterations');
  const count = uint.do(Op.IAdd, uint.do(Op.Load, iterations), uint.do(Op.Load, isKilled));
  module.emit(Op.Store, 0, [iterations, count]);
  emitIf(module, uint.compare(Op.UGreaterThan, count, uint.splat(HELPER_ITERATIONS)), () => emitReturn(module, func));
}

/** Makes every loop end for an invocation that has been killed, and turns demotion into `discard`. */
export function lowerDiscards({ module }: ShaderState): void {
  const kills = module.code.some(({ op }) => op === Op.Kill);
  const hasGuards = kills && module.code.some(({ op }) => op === Op.LoopMerge);
  let func = module.code[0];
  let label = 0;
  /** The new continue block of a loop that was one block, and so was its own. */
  let next = 0;
  module.rewrite((instruction) => {
    const { op, id, args } = instruction;
    if (op === Op.Function) func = instruction;
    else if (op === Op.Label) label = id;
    else if (op === Op.DemoteToHelperInvocation) emitDiscard(module);
    else if (op === Op.Kill) {
      if (hasGuards) module.emit(Op.Store, 0, [privateWord(module, 'isKilled'), module.constant(1)]);
      // In WGSL `discard` does not end a function, so one that has a result must return too.
      if (module.get(func.type).op === Op.TypeVoid) return false;
      emitDiscard(module);
      return emitReturn(module, func);
    } else if (op === Op.LoopMerge && hasGuards) {
      const body = module.bound++;
      next = args[1] === label ? module.bound++ : 0;
      module.emit(op, 0, [args[0], next || args[1], ...args.slice(2)]);
      module.emit(Op.Branch, 0, [body]);
      module.emit(Op.Label, 0, [], body);
      emitGuard(module, func);
      return true;
    } else if (next) {
      const isTarget = (at: number): boolean => op === Op.Branch || at === 1 || at === 2;
      module.emit(
        op,
        0,
        args.map((arg, at) => (arg === label && isTarget(at) ? next : arg)),
      );
      module.emit(Op.Label, 0, [], next);
      module.emit(Op.Branch, 0, [label]);
      next = 0;
      return true;
    }
    return op === Op.DemoteToHelperInvocation;
  });
}
