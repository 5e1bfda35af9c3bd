/**
 * Flattens a function's control flow: each block becomes `if (next == block) { … }`, in order, and only loops nest.
 *
 * WGSL limits how deep statements nest, has no fall-through between cases, and refuses a barrier unless it can prove that
 * the whole workgroup gets there. In flat code a barrier stands between the blocks, where every invocation passes, and a
 * loop that has one repeats until no invocation needs it to.
 */
import { wordsOf } from '../binary.js';
import { beginLoop, Builder, emitIf } from '../builder.js';
import {
  addLocal,
  capture,
  readFunctions,
  structuredOrder,
  writeFunction,
  type Block,
  type FunctionCode,
} from '../functions.js';
import { Op, Storage } from '../grammar.js';
import type { LinkKey } from '../link-key.js';
import type { Instruction, Module } from '../module.js';
import { idsOf, mapIds } from '../operands.js';
import type { ShaderState } from '../pass.js';
import { fitsWgsl } from '../structure.js';
import { VOTE_NAME } from '../vote.js';
import { localizePointers } from './pointers.js';

/** The value of `next` that no block has. */
const DONE = 0;
/** The operands of a barrier among a workgroup. */
const WORKGROUP_SCOPE = 2;
const WORKGROUP_SEMANTICS = 0x108;

/** A block, or the part of one between barriers. */
interface Segment {
  block: Block;
  /** What every invocation runs first: a barrier, or a call to a function that has one, with its arguments. */
  shared: Instruction[];
  body: Instruction[];
  isFirst: boolean;
  isLast: boolean;
}

/** The functions that have a barrier, or call one that has. */
function findSynchronizing(functions: FunctionCode[], module: Module): Set<number> {
  const found = new Set<number>();
  for (let size = -1; size < found.size;) {
    size = found.size;
    for (const { definition, blocks } of functions) {
      module.spend(blocks.length >> 4);
      if (blocks.some(({ body }) => body.some((each) => synchronizes(each, found)))) found.add(definition.id);
    }
  }
  return found;
}

function synchronizes({ op, args }: Instruction, functions: Set<number>): boolean {
  return op === Op.ControlBarrier || op === Op.MemoryBarrier || (op === Op.FunctionCall && functions.has(args[0]));
}

/** Emits a test of whether any invocation of the workgroup has a condition. Its result is uniform. */
function emitVote(module: Module, condition: number): number {
  const uint = new Builder(module, 'uint');
  const bool = module.boolType();
  const body = (wants: number): void => {
    const votes = module.addVariable(Storage.Workgroup, uint.type);
    const scope = uint.splat(WORKGROUP_SCOPE);
    module.names.push({ op: Op.Name, type: 0, id: 0, args: [votes, ...wordsOf(VOTE_NAME)] });
    module.emit(Op.Store, 0, [votes, uint.splat(0)]);
    module.emit(Op.ControlBarrier, 0, [scope, scope, uint.splat(WORKGROUP_SEMANTICS)]);
    emitIf(module, wants, () => void module.emit(Op.Store, 0, [votes, uint.splat(1)]));
    module.emit(Op.ReturnValue, 0, [uint.compare(Op.INotEqual, uint.do(Op.Load, votes), uint.splat(0))]);
  };
  return module.call(
    module.helper('vote', () => module.emitFunction(body, bool, bool)),
    condition,
  );
}

/** One function while it is being flattened. */
class Flattener {
  private readonly uint: Builder;
  /** The variable with the label of the block that the invocation runs next. */
  private readonly next: number;
  private readonly result: number;
  /** The variable of each value that is used outside the segment that makes it. */
  private readonly spills = new Map<number, number>();

  constructor(
    private readonly module: Module,
    private readonly code: FunctionCode,
    /** The functions that every invocation calls, even one that is idle. */
    private readonly synchronizing: Set<number>,
  ) {
    const { type } = code.definition;
    this.uint = new Builder(module, 'uint');
    this.next = addLocal(module, code, this.uint.type);
    this.result = module.get(type).op === Op.TypeVoid ? 0 : addLocal(module, code, type);
  }

  emit(order: Block[]): void {
    const { module, code, uint } = this;
    const segments = order.flatMap((block) => this.split(block));
    this.spill(segments);
    const body = capture(module, () => {
      const first = uint.splat(order[0].label);
      const isCalledByAll = this.synchronizing.has(code.definition.id);
      this.goTo(isCalledByAll ? uint.do(Op.Select, this.loadIsIdle(), uint.splat(DONE), first) : first);
      this.emitSegments(segments);
      if (this.result) module.emit(Op.ReturnValue, 0, [module.emit(Op.Load, code.definition.type, [this.result])]);
      else module.emit(Op.Return, 0, []);
    });
    for (const instruction of [code.definition, ...code.parameters]) module.code.push(instruction);
    module.emit(Op.Label, 0, []);
    for (const instruction of [...code.variables, ...body]) module.code.push(instruction);
    module.emit(Op.FunctionEnd, 0, []);
  }

  private split(block: Block): Segment[] {
    const { module } = this;
    const segments: Segment[] = [{ block, shared: [], body: [], isFirst: true, isLast: false }];
    for (const instruction of block.body) {
      if (!synchronizes(instruction, this.synchronizing)) segments.at(-1)!.body.push(instruction);
      else {
        const call = { body: [instruction] };
        localizePointers(module, call);
        segments.push({ block, shared: call.body, body: [], isFirst: false, isLast: false });
      }
    }
    for (const segment of segments) localizePointers(module, segment);
    segments.at(-1)!.isLast = true;
    return segments;
  }

  private spill(segments: Segment[]): void {
    const { module } = this;
    const homes = new Map(
      segments.flatMap((each) => [...each.shared, ...each.body].map(({ id }) => [id, each] as const)),
    );
    for (const segment of segments) {
      const { shared, body, isLast, block } = segment;
      for (const id of [...shared, ...body, ...(isLast ? [block.terminator] : [])].flatMap(idsOf))
        if (id && (homes.get(id) ?? segment) !== segment && !this.spills.has(id))
          this.spills.set(id, addLocal(module, this.code, module.get(id).type));
    }
  }

  private emitSegments(segments: Segment[]): void {
    const { module } = this;
    const loops: { header: Block; hasBarrier: boolean; end: (repeats: number) => void }[] = [];
    const endLoop = (): void => {
      const { header, hasBarrier, end } = loops.pop()!;
      end(hasBarrier ? emitVote(module, this.isAt(header)) : this.isAt(header));
    };
    for (const segment of segments) {
      const { block, shared, isFirst } = segment;
      while (isFirst && loops.some(({ header }) => header.merge!.args[0] === block.label)) endLoop();
      if (isFirst && block.merge?.op === Op.LoopMerge)
        loops.push({ header: block, hasBarrier: false, end: beginLoop(module) });
      if (shared.length) for (const loop of loops) loop.hasBarrier = true;
      this.emitSegment(segment);
    }
    while (loops.length) endLoop();
  }

  private emitSegment({ block, shared, body, isLast }: Segment): void {
    const { module, spills } = this;
    const own = new Set([...shared, ...body].map(({ id }) => id));
    const load = (id: number): number =>
      spills.has(id) && !own.has(id) ? module.emit(Op.Load, module.get(id).type, [spills.get(id)!]) : id;
    const append = (instruction: Instruction): void => {
      instruction.args = mapIds(instruction, load);
      module.code.push(instruction);
    };
    const save = ({ id }: Instruction): unknown => spills.has(id) && module.emit(Op.Store, 0, [spills.get(id)!, id]);
    if (shared.at(-1)?.op === Op.FunctionCall)
      module.emit(Op.Store, 0, [this.isIdle, module.emit(Op.LogicalNot, module.boolType(), [this.isAt(block)])]);
    shared.forEach(append);
    emitIf(module, this.isAt(block), () => {
      body.forEach(append);
      [...shared, ...body].forEach(save);
      return isLast && this.emitExit({ ...block.terminator, args: mapIds(block.terminator, load) });
    });
  }

  /** Emits what stands for a block's terminator, and says whether that is a terminator too. */
  private emitExit({ op, args }: Instruction): boolean {
    const { module, uint } = this;
    const choose = (condition: number, label: number, otherwise: number): number =>
      uint.do(Op.Select, condition, uint.splat(label), otherwise);
    let target = uint.splat(op === Op.Branch ? args[0] : op === Op.Switch ? args[1] : DONE);
    if (op === Op.BranchConditional) target = choose(args[0], args[1], uint.splat(args[2]));
    for (let at = 2; op === Op.Switch && at < args.length; at += 2)
      target = choose(uint.compare(Op.IEqual, uint.cast(args[0]), uint.splat(args[at])), args[at + 1], target);
    if (op === Op.ReturnValue) module.emit(Op.Store, 0, [this.result, args[0]]);
    this.goTo(target);
    if (op === Op.Kill) module.emit(Op.Kill, 0, []);
    return op === Op.Kill;
  }

  /** The variable by which a caller says that the invocation calls only to pass the function's barriers. */
  private get isIdle(): number {
    const { module } = this;
    return module.helper('isIdle', () => {
      const variable = module.addVariable(Storage.Private, module.boolType());
      module.get(variable).args.push(module.zero(module.boolType()));
      return variable;
    });
  }

  private loadIsIdle(): number {
    return this.module.emit(Op.Load, this.module.boolType(), [this.isIdle]);
  }

  private isAt({ label }: Block): number {
    return this.uint.compare(Op.IEqual, this.uint.do(Op.Load, this.next), this.uint.splat(label));
  }

  private goTo(label: number): void {
    this.module.emit(Op.Store, 0, [this.next, label]);
  }
}

/** Flattens each function that is too complex for WGSL, or every function if the key says so. */
export function flattenControlFlow({ module }: ShaderState, { isFlat }: LinkKey): void {
  module.replaceCode((code) => {
    const functions = readFunctions(code);
    const orders = functions.map(structuredOrder);
    const synchronizing = findSynchronizing(functions, module);
    const complex = orders.map((order) => !fitsWgsl(order));
    // A flat function calls one that has a barrier even for idle invocations, which only another flat one allows for.
    const isAnyFlat = functions.some(({ definition }, at) => complex[at] && synchronizing.has(definition.id));
    functions.forEach((each, at) => {
      if (isFlat || complex[at] || (isAnyFlat && synchronizing.has(each.definition.id)))
        new Flattener(module, each, synchronizing).emit(orders[at]);
      else writeFunction(module, each);
    });
  });
}
