/** Random control flow for a generated shader. */
import { Op } from '../../src/graphics/spirv/grammar.js';
import type { Module } from '../../src/graphics/spirv/module.js';
import { callNew, Constructs, formsOf, isClosing, LOOP_SHAPES, namesOf, SWITCH_SHAPES } from './constructs.js';
import type { ConstructOwner, Exits, Fill, Target } from './constructs.js';
import type { Random } from './values.js';

/** What control flow needs of its shader. */
export interface FlowOwner extends ConstructOwner {
  readonly module: Module;
  readonly random: Random;
  id(which: 0 | 2): number;
  instruction(): void;
  pointer(index?: number): number;
  exchange(): void;
}

/** Where a statement stands. */
interface Context {
  depth: number;
  /** The whole workgroup gets here, so there may be a barrier. */
  isUniform: boolean;
  /** Whether a barrier may follow, so that only the whole workgroup may leave. */
  leavesTogether: boolean;
  exits: Exits;
}

const MAX_DEPTH = 3;

/** Emits statements. */
export class Flow {
  private readonly constructs: Constructs;

  constructor(private readonly owner: FlowOwner) {
    this.constructs = new Constructs(owner);
  }

  emit(): void {
    const { module, random } = this.owner;
    const hasBarriers = !random.below(3);
    const exits = { return: (): number => module.emit(Op.Return, 0, []) };
    this.statements({ depth: 0, isUniform: hasBarriers, leavesTogether: hasBarriers, exits }, 6);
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
    const nested = [this.branch, this.loop, this.loop, this.choose, this.call];
    for (let index = 0; index < count; index++) {
      if (context.depth < MAX_DEPTH && random.below(2)) random.pick(nested).call(this, context);
      if (context.depth && !random.below(3)) this.leave(context);
      if (context.isUniform && !random.below(3)) owner.exchange();
      else owner.instruction();
    }
  }

  /** Fills a construct with statements. Some end it by an exit. */
  private filling(inner: Context): Fill {
    return (exits, end) => {
      this.statements({ ...inner, exits });
      if (this.owner.random.below(5) || !this.leave({ ...inner, exits }, end)) this.constructs.goTo(end);
    };
  }

  private branch(context: Context): void {
    const [word, inner] = this.selector(context);
    this.constructs.selection(context.exits, this.isOdd(word), this.filling(inner));
  }

  private choose(context: Context): void {
    const { values, random } = this.owner;
    const [word, inner] = this.selector(context);
    const selector = values.uint.with(Op.UMod, word, 5);
    this.constructs.switch(context.exits, selector, random.pick(SWITCH_SHAPES), this.filling(inner));
  }

  private loop(context: Context): void {
    const { values, random } = this.owner;
    const [word, inner] = this.selector(context);
    const rounds = values.uint.with(Op.BitwiseAnd, word, 3);
    const fillContinue = (): unknown => random.below(3) || this.statements({ ...inner, exits: {} }, 1);
    this.constructs.loop(context.exits, rounds, random.pick(LOOP_SHAPES), this.filling(inner), fillContinue);
  }

  /** Takes one of the exits, on some condition. With `end`, that closes the construct. It says whether it has. */
  private leave(context: Context, end?: Target): boolean {
    const { random, values } = this.owner;
    const [word, inner] = this.selector(context);
    const names = namesOf(context.exits);
    if (!names.length || (context.leavesTogether && !inner.isUniform)) return false;
    const name = random.pick(names);
    const form = random.pick(formsOf(name).filter((each) => isClosing(each) === !!end));
    const condition = this.isOdd(values.uint.do(Op.BitwiseAnd, word, values.uint.with(Op.ShiftRightLogical, word, 1)));
    this.constructs.leave(context.exits, name, form, condition, end!);
    return true;
  }

  private call(context: Context): void {
    const { values } = this.owner;
    const result = callNew(values, [values.word(), values.word()], (exit) => {
      this.statements({ ...context, depth: context.depth + 1, exits: { return: exit } }, 2);
      exit();
    });
    this.owner.write(result);
  }
}
