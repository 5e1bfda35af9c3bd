/** SPIR-V's structured control flow, in the forms that optimisers write: with phis, and values that outlast their blocks. */
import { Op } from '../../src/graphics/spirv/grammar.js';
import type { Module } from '../../src/graphics/spirv/module.js';
import type { Values } from './values.js';

/** A block that branches lead to. */
export interface Target {
  label: number;
  /** The operands of its phi: a word and a label for each branch. */
  edges: number[];
}

/** The ways out of a construct that SPIR-V allows at some point. */
export interface Exits {
  selectionMerge?: Target;
  switchMerge?: Target;
  nextCase?: Target;
  loopMerge?: Target;
  continueTarget?: Target;
  return?: () => void;
}

/** Emits the inside of a construct, and ends its last block: usually with a branch to `end`. `arm` counts arms and cases. */
export type Fill = (exits: Exits, end: Target, arm: number) => void;

/** For the values from 0 on, and for the default, the number of the case that they lead to. */
export interface SwitchShape {
  cases: number[];
  fallback: number;
}

const MERGE = -1;

/** The ways to lay out a switch. */
export const SWITCH_SHAPES: SwitchShape[] = [
  { cases: [0, 1, 1, MERGE], fallback: 2 },
  { cases: [0, 1], fallback: 0 },
  { cases: [0, 1, 1], fallback: 1 },
  { cases: [0, 1], fallback: MERGE },
  { cases: [], fallback: 0 },
  { cases: [1, 2], fallback: 0 },
  { cases: [MERGE, 0], fallback: 1 },
  { cases: [0, 1, 0], fallback: 2 },
  { cases: [0, MERGE, 1], fallback: MERGE },
];

/** How a loop is laid out. */
export interface LoopShape {
  /** The block that tests whether it goes on. */
  test: 'header' | 'body' | 'backEdge';
  /** The test's true branch leaves the loop. */
  isInverted?: boolean;
  /** The header leads straight to the continue target, or is that itself. */
  lacksBody?: 'direct' | 'oneBlock';
}

/** The ways to lay out a loop. */
export const LOOP_SHAPES: LoopShape[] = [false, true].flatMap((isInverted): LoopShape[] => [
  { test: 'header', isInverted },
  { test: 'body', isInverted },
  { test: 'backEdge', isInverted },
  { test: 'header', isInverted, lacksBody: 'direct' },
  { test: 'backEdge', isInverted, lacksBody: 'oneBlock' },
]);

/** The ways to branch to an exit. After the first four, the construct goes on where the exit is not taken. */
const OPEN_FORMS = ['inOwnBlock', 'fromHeader', 'ifTrue', 'ifFalse'] as const;
const CLOSING_FORMS = ['always', 'orToEnd', 'inBothArms'] as const;

/** How a branch to an exit is written. */
export type Form = (typeof OPEN_FORMS | typeof CLOSING_FORMS)[number];

/** Whether a form is the last thing in its construct. */
export const isClosing = (form: Form): boolean => CLOSING_FORMS.includes(form as never);

/** The forms that are valid for an exit. */
export function formsOf(exit: keyof Exits): Form[] {
  if (exit === 'return') return ['inOwnBlock', 'always', 'inBothArms'];
  // These cannot be reached from within a further selection.
  if (exit === 'selectionMerge' || exit === 'nextCase') return ['ifTrue', 'ifFalse', 'always', 'orToEnd'];
  return [...OPEN_FORMS, ...CLOSING_FORMS];
}

/** The exits that there are. */
export function namesOf(exits: Exits): (keyof Exits)[] {
  return (Object.keys(exits) as (keyof Exits)[]).filter((name) => exits[name]);
}

/** What constructs need of their shader. */
export interface ConstructOwner {
  readonly values: Values;
  /** Makes a word count in the result. */
  write(word: number): void;
  /** A pointer to a word of private memory. */
  pointer(): number;
}

/** Emits constructs, and the branches out of them. */
export class Constructs {
  private readonly module: Module;
  private readonly values: Values;

  constructor(private readonly owner: ConstructOwner) {
    this.values = owner.values;
    this.module = owner.values.module;
  }

  goTo(target: Target): void {
    this.module.emit(Op.Branch, 0, [this.edgeTo(target)]);
  }

  selection(outer: Exits, condition: number, fill: Fill): void {
    const [yes, no, merge] = this.targets(3);
    this.module.emit(Op.SelectionMerge, 0, [merge.label, 0]);
    this.fork(condition, yes, no);
    const exits = { ...outer, selectionMerge: merge, nextCase: undefined };
    [yes, no].forEach((target, arm) => this.scope(target, () => fill(exits, merge, arm)));
    this.begin(merge);
  }

  switch(outer: Exits, selector: number, { cases, fallback }: SwitchShape, fill: Fill): void {
    const [merge, ...arms] = this.targets(2 + Math.max(fallback, ...cases));
    const targetOf = (arm: number): Target => arms[arm] ?? merge;
    for (const target of new Set([fallback, ...cases].map(targetOf))) this.edgeTo(target);
    this.module.emit(Op.SelectionMerge, 0, [merge.label, 0]);
    const pairs = cases.flatMap((arm, value) => [value, targetOf(arm).label]);
    this.module.emit(Op.Switch, 0, [selector, targetOf(fallback).label, ...pairs]);
    arms.forEach((target, arm) => {
      // A case may fall only into the one that follows it among the operands.
      const follows = !cases.includes(arm) || !cases.includes(arm + 1) || cases[cases.lastIndexOf(arm) + 1] === arm + 1;
      const nextCase = follows && cases.lastIndexOf(arm) - cases.indexOf(arm) < 2 ? arms[arm + 1] : undefined;
      this.scope(target, () => fill({ ...outer, selectionMerge: undefined, switchMerge: merge, nextCase }, merge, arm));
    });
    this.begin(merge);
  }

  /**
   * A loop that changes two words in each round, each by the other's old value. Its header's values are used in its continue
   * construct, and after it. `fillContinue` adds to that construct, which has no exits, and leaves its last block open.
   */
  loop(outer: Exits, rounds: number, shape: LoopShape, fill: Fill, fillContinue?: () => void): void {
    const { module, values, owner } = this;
    const { uint } = values;
    const { test, isInverted, lacksBody } = shape;
    const [header, body, next, merge] = this.targets(4);
    const starts = [uint.splat(0), values.word(), values.word()];
    const from = this.label;
    module.emit(Op.Branch, 0, [header.label]);
    module.emit(Op.Label, 0, [], header.label);
    const phis = starts.map((start) => uint.do(Op.Phi, start, from));
    const [count, one, other] = phis;
    values.words.push(one, other);
    const pointer = owner.pointer();
    const loaded = uint.do(Op.Load, pointer);
    const testing = uint.compare(isInverted ? Op.UGreaterThanEqual : Op.ULessThan, count, rounds);
    const branch = (block: LoopShape['test'], onward: Target): void => {
      if (test !== block) this.goTo(onward);
      else if (isInverted) this.fork(testing, merge, onward);
      else this.fork(testing, onward, merge);
    };
    const declare = (target: Target): number => module.emit(Op.LoopMerge, 0, [merge.label, target.label, 0]);

    if (lacksBody !== 'oneBlock') {
      declare(next);
      branch('header', lacksBody ? next : body);
    }
    const { length } = values.words;
    if (!lacksBody) {
      this.begin(body);
      const [rest] = this.targets(1);
      if (test === 'body') branch('body', rest);
      const exits = { loopMerge: merge, continueTarget: next, return: outer.return };
      this.scope(test === 'body' ? rest : undefined, () => fill(exits, next, 0));
    }
    if (lacksBody !== 'oneBlock') {
      this.begin(next);
      fillContinue?.();
    }
    module.emit(Op.Store, 0, [pointer, uint.do(Op.IAdd, loaded, one)]);
    const nexts = [uint.with(Op.IAdd, count, 1), other, uint.do(Op.BitwiseXor, one, loaded)];
    phis.forEach((phi, at) => module.get(phi).args.push(nexts[at], this.label));
    if (lacksBody === 'oneBlock') declare(header);
    branch('backEdge', header);
    values.words.length = length;
    this.begin(merge);
    owner.write(uint.do(Op.IAdd, uint.do(Op.IAdd, uint.do(Op.Load, pointer), loaded), uint.do(Op.IMul, count, other)));
  }

  /** Takes an exit where a condition holds. A closing form also ends the construct, whose usual `end` it needs. */
  leave(exits: Exits, name: keyof Exits, form: Form, condition: number, end: Target): void {
    const { module } = this;
    const exit = exits[name]!;
    const take = (): void => (typeof exit === 'function' ? exit() : this.goTo(exit));
    const [yes, no, after] = this.targets(3);
    if (form === 'always') {
      take();
      // Older compilers keep the code that follows, in a block that nothing branches to.
      this.scope(after, () => this.owner.write(this.values.uint.splat(after.label)));
      return end === exits.continueTarget ? void module.emit(Op.Unreachable, 0, []) : this.goTo(end);
    }
    if (form === 'orToEnd') return this.fork(condition, exit as Target, end);
    if (form === 'ifTrue') this.fork(condition, exit as Target, after);
    else if (form === 'ifFalse')
      this.fork(module.emit(Op.LogicalNot, module.boolType(), [condition]), after, exit as Target);
    else {
      module.emit(Op.SelectionMerge, 0, [after.label, 0]);
      this.fork(condition, form === 'fromHeader' ? (exit as Target) : yes, form === 'inOwnBlock' ? after : no);
      if (form !== 'fromHeader') this.scope(yes, take);
      if (form === 'fromHeader') this.scope(no, () => this.goTo(after));
      if (form === 'inBothArms') this.scope(no, end === exits.selectionMerge ? take : (): void => this.goTo(end));
    }
    this.begin(after);
    if (form !== 'inBothArms') return;
    // A continue construct can no more end in this than in a return.
    if (exits.return) module.emit(Op.Unreachable, 0, []);
    else this.goTo(end);
  }

  /** The label of the block that is being emitted. */
  private get label(): number {
    return this.module.code.findLast(({ op }) => op === Op.Label)!.id;
  }

  private targets(count: number): Target[] {
    return Array.from({ length: count }, () => ({ label: this.module.bound++, edges: [] }));
  }

  private edgeTo(target: Target): number {
    target.edges.push(this.values.word(), this.label);
    return target.label;
  }

  private fork(condition: number, yes: Target, no: Target): void {
    for (const target of new Set([yes, no])) this.edgeTo(target);
    this.module.emit(Op.BranchConditional, 0, [condition, yes.label, no.label]);
  }

  /** Begins a block, which writes a word that depends on where it was reached from. */
  private begin({ label, edges }: Target): void {
    const { uint } = this.values;
    this.module.emit(Op.Label, 0, [], label);
    if (edges.length)
      this.owner.write(uint.with(Op.IAdd, edges.length > 2 ? uint.do(Op.Phi, ...edges) : edges[0], label));
  }

  /** Emits blocks whose values then go out of scope. */
  private scope(first: Target | undefined, emit: () => void): void {
    const { words } = this.values;
    const { length } = words;
    if (first) this.begin(first);
    emit();
    words.length = length;
  }
}

/** Emits a function of some words, and a call of it. `emitBody` gets the way to return, and must end its last block. */
export function callNew(values: Values, args: number[], emitBody: (exit: () => void) => void): number {
  const { module, words } = values;
  const { type } = values.uint;
  const outer = words.splice(0);
  const body = (...parameters: number[]): void => {
    words.push(...parameters);
    emitBody(() => void module.emit(Op.ReturnValue, 0, [values.word()]));
  };
  const { code } = module;
  const start = code.length;
  const callee = module.emitFunction(body, type, ...args.map(() => type));
  // A function cannot stand within another, so it goes before this one.
  code.unshift(...code.splice(start));
  words.splice(0, Infinity, ...outer);
  return module.call(callee, ...args);
}
