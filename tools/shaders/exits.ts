/**
 * Every exit that structured SPIR-V allows, from every nest of constructs, each in a function of its own. Random control flow
 * has most of them too rarely, and one that makes its function flat would hide all the others in that function.
 */
import { Op } from '../../src/graphics/spirv/grammar.js';
import { callNew, Constructs, formsOf, isClosing, LOOP_SHAPES, SWITCH_SHAPES } from './constructs.js';
import type { Exits, Fill, Form, LoopShape, SwitchShape, Target } from './constructs.js';
import type { FlowOwner } from './flow.js';

/** One construct of a nest. The next lies in its first arm, its first case, its body or its continue construct. */
export type Level =
  { kind: 'selection' } | { kind: 'switch'; shape: SwitchShape } | { kind: 'body' | 'continue'; shape: LoopShape };

/** A nest from the outside in, and how its innermost construct is left. With no exit it runs to its end. */
export interface ExitCase {
  levels: Level[];
  exit?: keyof Exits;
  form?: Form;
}

/** Each shape of each construct. */
const LEVELS: Level[][] = [
  [{ kind: 'selection' }],
  SWITCH_SHAPES.map((shape) => ({ kind: 'switch', shape })),
  LOOP_SHAPES.filter(({ lacksBody }) => !lacksBody).map((shape) => ({ kind: 'body', shape })),
  LOOP_SHAPES.filter(({ lacksBody }) => lacksBody !== 'oneBlock').map((shape) => ({ kind: 'continue', shape })),
];

/** The rules of the specification's section on structured control flow. */
function exitsOf(levels: Level[]): (keyof Exits)[] {
  const kinds = levels.map(({ kind }) => kind);
  const loop = kinds.findLastIndex((kind) => kind === 'body' || kind === 'continue');
  const allowed: Record<keyof Exits, boolean> = {
    selectionMerge: kinds.at(-1) === 'selection',
    switchMerge: kinds.lastIndexOf('switch') > loop,
    nextCase: kinds.at(-1) === 'switch',
    loopMerge: kinds[loop] === 'body',
    continueTarget: kinds[loop] === 'body',
    return: !kinds.includes('continue'),
  };
  return (Object.keys(allowed) as (keyof Exits)[]).filter((name) => allowed[name]);
}

/**
 * Each shape alone, then each exit from each nest of up to `maxDepth` constructs. Nests of up to `fullDepth` have each form of
 * each exit, and deeper ones take the forms in turn, as all nests do the shapes.
 */
export function exitCases(maxDepth: number, fullDepth: number): ExitCase[] {
  const turns = new Map<unknown, number>();
  const inTurn = <T>(key: unknown, list: T[]): T =>
    list[turns.set(key, (turns.get(key) ?? -1) + 1).get(key)! % list.length];
  const oneBlock = LOOP_SHAPES.filter(({ lacksBody }) => lacksBody === 'oneBlock');
  const alone = [...LEVELS.flat(), ...oneBlock.map((shape): Level => ({ kind: 'continue', shape }))];
  const cases: ExitCase[] = alone.map((level) => ({ levels: [level] }));
  let nests: Level[][][] = [[]];
  for (let depth = 1; depth <= maxDepth; depth++) {
    nests = nests.flatMap((nest) => LEVELS.map((shapes) => [...nest, shapes]));
    for (const nest of nests) {
      const levels = (): Level[] => nest.map((shapes) => inTurn(shapes, shapes));
      for (const exit of exitsOf(nest.map(([first]) => first)))
        for (const form of depth <= fullDepth ? formsOf(exit) : [inTurn(exit, formsOf(exit))])
          cases.push({ levels: levels(), exit, form });
    }
  }
  return cases;
}

/**
 * Emits a case, and gives a word that sums up the blocks that it has run. Of the eight invocations, the first ones each pass
 * a level by, and the last three get to the innermost. The last two of those take the exit.
 */
export function emitExitCase(owner: FlowOwner, { levels, exit, form }: ExitCase): number {
  const { module, values } = owner;
  const { uint } = values;
  const pointer = (at: number): number => owner.pointer(uint.splat(at));
  // Nothing is left of the previous case, so that a wrong result is that of one case.
  for (const at of [0, 1]) module.emit(Op.Store, 0, [pointer(at), uint.splat(at)]);
  const write = (word: number): void => {
    const sum = uint.do(Op.IAdd, uint.with(Op.IMul, uint.do(Op.Load, pointer(0)), 31), word);
    module.emit(Op.Store, 0, [pointer(0), sum]);
    values.words.push(sum);
  };
  const constructs = new Constructs({ values, write, pointer: (): number => pointer(1) });

  const emitLevel = (depth: number, outer: Exits, invocation: number): void => {
    const level = levels[depth];
    const enters = uint.compare(Op.INotEqual, invocation, uint.splat(depth));
    const inside = (exits: Exits, end?: Target): void => {
      const isInnermost = depth === levels.length - 1;
      if (!isInnermost) emitLevel(depth + 1, exits, invocation);
      const leaves = isInnermost && exit && exits[exit];
      if (leaves) constructs.leave(exits, exit, form!, uint.compare(Op.UGreaterThan, invocation, uint.splat(5)), end!);
      if (end && !(leaves && isClosing(form!))) constructs.goTo(end);
    };
    const fill: Fill = (exits, end, arm) =>
      arm || level.kind === 'continue' ? constructs.goTo(end) : inside(exits, end);
    if (level.kind === 'selection') constructs.selection(outer, enters, fill);
    else if (level.kind === 'switch') {
      const { cases } = level.shape;
      const first = cases.includes(0) ? cases.indexOf(0) : cases.length;
      // The first five invocations try each value.
      const isEarly = uint.compare(Op.ULessThan, invocation, uint.splat(5));
      constructs.switch(outer, uint.do(Op.Select, isEarly, invocation, uint.splat(first)), level.shape, fill);
    } else {
      const rounds = uint.do(Op.Select, enters, uint.splat(2), uint.splat(0));
      constructs.loop(outer, rounds, level.shape, fill, level.kind === 'continue' ? (): void => inside({}) : undefined);
    }
  };

  const result = callNew(values, [owner.id(0), values.words[0]], (exitFunction) => {
    emitLevel(0, { return: exitFunction }, values.words[0]);
    exitFunction();
  });
  return uint.do(Op.IAdd, result, uint.do(Op.Load, pointer(0)));
}
