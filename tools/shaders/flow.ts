/** Random control flow for a generated shader, in the forms that optimisers write: with phis, and values that outlast their loops. */
import { Op } from '../../src/graphics/spirv/grammar.js';
import type { Module } from '../../src/graphics/spirv/module.js';
import type { Random, Values } from './values.js';

/** What control flow needs of its shader. */
export interface FlowOwner {
  readonly module: Module;
  readonly random: Random;
  readonly values: Values;
  id(which: 2): number;
  instruction(): void;
  write(result: number): void;
  pointer(): number;
  exchange(): void;
}

/** Where a statement stands. */
interface Context {
  depth: number;
  /** The whole workgroup gets here, so there may be a barrier. */
  isUniform: boolean;
  /** Whether a barrier may follow, so that only the whole workgroup may leave. */
  leavesTogether: boolean;
  /** Emit the ways out of the innermost loop or function. */
  exits: (() => void)[];
}

const MAX_DEPTH = 3;

/** Emits statements. */
export class Flow {
  constructor(private readonly owner: FlowOwner) {}

  emit(): void {
    const { module, random } = this.owner;
    const hasBarriers = !random.below(3);
    const exits = [(): number => module.emit(Op.Return, 0, [])];
    this.statements({ depth: 0, isUniform: hasBarriers, leavesTogether: hasBarriers, exits }, 6);
  }

  /** The label of the block that is being emitted. */
  private get label(): number {
    return this.owner.module.code.findLast(({ op }) => op === Op.Label)!.id;
  }

  private labels(count: number): number[] {
    return Array.from({ length: count }, () => this.owner.module.bound++);
  }

  private begin(label: number): void {
    this.owner.module.emit(Op.Label, 0, [], label);
  }

  /** A word to branch on, and the context within the branch. */
  private selector(context: Context): [number, Context] {
    const { values, random } = this.owner;
    const { uint } = values;
    const isUniform = context.isUniform && !!random.below(3);
    const word = isUniform
      ? uint.with(Op.IMul, uint.with(Op.IAdd, this.owner.id(2), random.below(9)), random.word() | 1)
      : values.word();
    return [
      uint.with(Op.ShiftRightLogical, word, random.below(20)),
      { ...context, depth: context.depth + 1, isUniform },
    ];
  }

  private isOdd(word: number): number {
    const { uint } = this.owner.values;
    return uint.compare(Op.INotEqual, uint.with(Op.BitwiseAnd, word, 1), uint.splat(0));
  }

  private statements(context: Context, count = 1 + this.owner.random.below(2)): void {
    const { owner } = this;
    const { random } = owner;
    const nested = [this.branch, this.loop, this.loop, this.choose, this.call, this.leave];
    for (let index = 0; index < count; index++) {
      if (context.depth < MAX_DEPTH && random.below(3)) random.pick(nested).call(this, context);
      if (context.isUniform && !random.below(3)) owner.exchange();
      else owner.instruction();
    }
  }

  /** Emits statements whose values go out of scope, and gives one of those values with the block that it leaves from. */
  private scope(context: Context, next: number): [value: number, label: number] {
    const { module, values } = this.owner;
    const { length } = values.words;
    this.statements(context);
    const edge: [number, number] = [values.word(), this.label];
    module.emit(Op.Branch, 0, [next]);
    values.words.length = length;
    return edge;
  }

  private join(label: number, edges: [number, number][]): void {
    this.begin(label);
    this.owner.write(this.owner.values.uint.do(Op.Phi, ...edges.flat()));
  }

  private branch(context: Context): void {
    const { module } = this.owner;
    const [word, inner] = this.selector(context);
    const [yes, no, merge] = this.labels(3);
    const condition = this.isOdd(word);
    module.emit(Op.SelectionMerge, 0, [merge, 0]);
    module.emit(Op.BranchConditional, 0, [condition, yes, no]);
    this.join(
      merge,
      [yes, no].map((label) => (this.begin(label), this.scope(inner, merge))),
    );
  }

  private choose(context: Context): void {
    const { module, values, random } = this.owner;
    const [word, inner] = this.selector(context);
    const [first, second, fallback, merge] = this.labels(4);
    const [selector, before] = [values.uint.with(Op.UMod, word, 5), [values.word(), this.label] as [number, number]];
    const fallsThrough = !random.below(3);
    module.emit(Op.SelectionMerge, 0, [merge, 0]);
    module.emit(Op.Switch, 0, [selector, fallback, 0, first, 1, second, 2, second, 3, merge]);
    const edges = [first, second, fallback].map((label) => {
      this.begin(label);
      return this.scope(inner, label === first && fallsThrough ? second : merge);
    });
    this.join(merge, [before, ...edges.slice(Number(fallsThrough))]);
  }

  /** A loop that swaps two words in each round. It tests first or last, and its header's values are used after it. */
  private loop(context: Context): void {
    const { owner } = this;
    const { module, values, random } = owner;
    const { uint } = values;
    const [word, inner] = this.selector(context);
    const [header, body, next, merge, nextCount, nextOne, nextOther] = this.labels(7);
    const [rounds, starts, from] = [
      uint.with(Op.BitwiseAnd, word, 3),
      [uint.splat(0), values.word(), values.word()],
      this.label,
    ];
    const testsFirst = random.below(2);
    module.emit(Op.Branch, 0, [header]);
    this.begin(header);
    const [count, one, other] = [nextCount, nextOne, nextOther].map((id, at) =>
      uint.do(Op.Phi, starts[at], from, id, next),
    );
    values.words.push(one, other);
    const [pointer, goesOn] = [owner.pointer(), uint.compare(Op.ULessThan, count, rounds)];
    const loaded = uint.do(Op.Load, pointer);
    module.emit(Op.LoopMerge, 0, [merge, next, 0]);
    module.emit(testsFirst ? Op.BranchConditional : Op.Branch, 0, testsFirst ? [goesOn, body, merge] : [body]);
    this.begin(body);
    module.emit(Op.Store, 0, [pointer, uint.do(Op.IAdd, loaded, one)]);
    const exits = [
      ...context.exits.slice(0, 1),
      ...[merge, next].map((label) => (): number => module.emit(Op.Branch, 0, [label])),
    ];
    this.scope({ ...inner, exits }, next);
    this.begin(next);
    module.emit(Op.IAdd, uint.type, [count, uint.splat(1)], nextCount);
    module.emit(Op.CopyObject, uint.type, [other], nextOne);
    module.emit(Op.BitwiseXor, uint.type, [one, loaded], nextOther);
    module.emit(testsFirst ? Op.Branch : Op.BranchConditional, 0, testsFirst ? [header] : [goesOn, header, merge]);
    this.begin(merge);
    owner.write(uint.do(Op.IAdd, uint.do(Op.IAdd, uint.do(Op.Load, pointer), loaded), uint.do(Op.IMul, count, other)));
  }

  /** A return, a break or a continue, on some condition. */
  private leave(context: Context): void {
    const { module, random, values } = this.owner;
    const [word, inner] = this.selector(context);
    if (context.leavesTogether && !inner.isUniform) return;
    const [yes, merge] = this.labels(2);
    const condition = this.isOdd(values.uint.do(Op.BitwiseAnd, word, values.uint.with(Op.ShiftRightLogical, word, 1)));
    module.emit(Op.SelectionMerge, 0, [merge, 0]);
    module.emit(Op.BranchConditional, 0, [condition, yes, merge]);
    this.begin(yes);
    random.pick(context.exits)();
    this.begin(merge);
  }

  private call(context: Context): void {
    const { module, values } = this.owner;
    const { type } = values.uint;
    const args = [values.word(), values.word()];
    const outer = values.words.splice(0);
    const body = (...parameters: number[]): void => {
      values.words.push(...parameters);
      const exit = (): number => module.emit(Op.ReturnValue, 0, [values.word()]);
      this.statements({ ...context, depth: context.depth + 1, exits: [exit] }, 2);
      exit();
    };
    const { code } = module;
    const start = code.length;
    const callee = module.emitFunction(body, type, type, type);
    // A function cannot stand within another, so it goes before this one.
    code.unshift(...code.splice(start));
    values.words.splice(0, Infinity, ...outer);
    this.owner.write(module.call(callee, ...args));
  }
}
