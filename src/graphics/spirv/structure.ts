/**
 * Tells whether a function's control flow can go to WGSL as it is. SPIR-V has more ways out of a construct than WGSL, and naga
 * takes some of those for another without a word. So only the branches that `tools/shaders/exits.ts` has shown to survive pass.
 */
import { successorsOf, type Block } from './functions.js';
import { Op } from './grammar.js';

/** Chromium allows 127 levels, and counts two for each statement. */
const MAX_NESTING = 56;

const isLoop = ({ merge }: Block): boolean => merge?.op === Op.LoopMerge;
const isSwitch = ({ terminator }: Block): boolean => terminator.op === Op.Switch;
const mergeOf = (header?: Block): number | undefined => header?.merge!.args[0];

/** The labels that end a construct: its merge block, and the continue target of a loop. */
function endsOf(header: Block): number[] {
  return header.merge?.args.slice(0, isLoop(header) ? 2 : 1) ?? [];
}

/** Where a statement of WGSL can go from within some constructs: to the end of the innermost, by `break` or by `continue`. */
function exitsWithin(headers: Block[]): (number | undefined)[] {
  const loop = headers.findLast(isLoop);
  const breakable = headers.findLast((header) => isLoop(header) || isSwitch(header));
  return [mergeOf(headers.at(-1)), mergeOf(breakable), loop?.merge!.args[1], loop?.label];
}

/** Where a block lies in the WGSL. */
interface Place {
  /** How many statements are around it. */
  depth: number;
  /** It lies directly in a case other than the default. */
  isInCase: boolean;
}

/** naga takes such a case to fall through unless its last statement is a `break`, a `continue` or a `return`. */
function seemsToFallThrough({ merge, terminator: { op } }: Block): boolean {
  return op === Op.Unreachable || (op === Op.BranchConditional && !merge);
}

/** Whether each branch of some blocks, which are in structured order, is a statement of WGSL that naga gets right. */
export function fitsWgsl(order: Block[]): boolean {
  /** The headers of the constructs around the block, from the outside in. */
  const headers: Block[] = [];
  /** Of each label that a construct ends in, or that a branch has led to. */
  const places = new Map<number, Place>([[order[0].label, { depth: 0, isInCase: false }]]);
  for (const block of order) {
    const { label, merge, terminator } = block;
    const ended = headers.findIndex((header) => mergeOf(header) === label);
    if (ended >= 0) headers.length = ended;
    const place = places.get(label);
    if (!place || place.depth > MAX_NESTING || (place.isInCase && seemsToFallThrough(block))) return false;
    if (isSwitch(block) && !merge) return false;

    for (const end of endsOf(block).filter((each) => each !== label)) {
      if (places.has(end)) return false;
      places.set(end, end === mergeOf(block) ? place : { depth: place.depth + 1, isInCase: false });
    }
    if (merge) headers.push(block);
    const exits = isSwitch(block) ? [mergeOf(block)] : exitsWithin(headers);
    const targets = new Set(successorsOf(block));
    const depth = place.depth + Number(isLoop(block)) + Number(terminator.op !== Op.Branch);
    for (const target of targets) {
      if (exits.includes(target)) continue;
      // It is the end of a construct further out, or a case that another falls into.
      if (places.has(target)) return false;
      places.set(target, {
        depth,
        isInCase: isSwitch(block) ? target !== terminator.args[1] : place.isInCase && !merge,
      });
    }
  }
  return true;
}
