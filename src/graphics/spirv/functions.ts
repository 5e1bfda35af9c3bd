/** The code of a module as functions and blocks, for the passes that change control flow. */
import { Op, Storage } from './grammar.js';
import { ShaderError, type Instruction, type Module } from './module.js';

/** A basic block. */
export interface Block {
  label: number;
  body: Instruction[];
  /** Its `OpLoopMerge` or `OpSelectionMerge`. */
  merge?: Instruction;
  terminator: Instruction;
}

/** A function. */
export interface FunctionCode {
  /** Its `OpFunction`. */
  definition: Instruction;
  parameters: Instruction[];
  variables: Instruction[];
  blocks: Block[];
}

// prettier-ignore
const TERMINATORS: number[] = [
  Op.Branch, Op.BranchConditional, Op.Switch, Op.Kill, Op.Return, Op.ReturnValue, Op.Unreachable, Op.TerminateInvocation,
];

/** Splits code into its functions. It throws unless each is a series of whole blocks. */
export function readFunctions(code: Instruction[]): FunctionCode[] {
  const functions: FunctionCode[] = [];
  let current: FunctionCode | undefined;
  let block: Omit<Block, 'terminator'> | undefined;
  for (const instruction of code) {
    const { op, id } = instruction;
    if (op === Op.Function && !current)
      current = { definition: instruction, parameters: [], variables: [], blocks: [] };
    else if (op === Op.FunctionParameter && current && !block) current.parameters.push(instruction);
    else if (op === Op.Label && current && !block) block = { label: id, body: [] };
    else if (op === Op.FunctionEnd && current?.blocks.length && !block) {
      functions.push(current);
      current = undefined;
    } else if (!block || [Op.Function, Op.FunctionParameter, Op.Label, Op.FunctionEnd].includes(op as never))
      throw new ShaderError(`it has an instruction with opcode ${op} where no function or block allows one`);
    else if (op === Op.Variable) current!.variables.push(instruction);
    else if (op === Op.LoopMerge || op === Op.SelectionMerge) block.merge = instruction;
    else if (!TERMINATORS.includes(op)) block.body.push(instruction);
    else {
      current!.blocks.push({ ...block, terminator: instruction });
      block = undefined;
    }
  }
  return functions;
}

/** Appends a function to the module's code. */
export function writeFunction(module: Module, { definition, parameters, variables, blocks }: FunctionCode): void {
  const append = (instructions: Instruction[]): void => instructions.forEach((each) => module.code.push(each));
  append([definition, ...parameters]);
  blocks.forEach(({ label, body, merge, terminator }, index) => {
    module.emit(Op.Label, 0, [], label);
    append([...(index ? [] : variables), ...body, ...(merge ? [merge] : []), terminator]);
  });
  module.emit(Op.FunctionEnd, 0, []);
}

/** Lets `edit` change each function. */
export function editFunctions(module: Module, edit: (code: FunctionCode) => void): void {
  module.replaceCode((code) => {
    for (const each of readFunctions(code)) {
      edit(each);
      writeFunction(module, each);
    }
  });
}

/** The instructions that `emitSome` emits, which are not added to the code. */
export function capture(module: Module, emitSome: () => void): Instruction[] {
  const { length } = module.code;
  emitSome();
  return module.code.splice(length);
}

/** An instruction with no result, which is not added to the code. */
export function statement(op: number, ...args: number[]): Instruction {
  return { op, type: 0, id: 0, args };
}

/** Adds a local variable to a function. */
export function addLocal(module: Module, { variables }: FunctionCode, type: number): number {
  const pointer = module.pointerType(Storage.Function, type);
  variables.push(...capture(module, () => module.emit(Op.Variable, pointer, [Storage.Function])));
  return variables.at(-1)!.id;
}

/** The labels that a block can branch to. */
export function successorsOf({ terminator: { op, args } }: Block): number[] {
  if (op === Op.Switch) return args.filter((_, position) => position % 2 === 1);
  return op === Op.Branch ? args.slice(0, 1) : op === Op.BranchConditional ? args.slice(1, 3) : [];
}

/** The blocks in an order where only a loop's back edge leads backwards, and each construct ends before its merge block. */
export function structuredOrder({ blocks }: FunctionCode): Block[] {
  const unvisited = new Map(blocks.map((block) => [block.label, block]));
  const order: Block[] = [];
  const stack: [block: Block, next: number[]][] = [];
  const visit = (label: number): void => {
    const block = unvisited.get(label);
    if (!block) return;
    unvisited.delete(label);
    const exits = block.merge?.args.slice(0, block.merge.op === Op.LoopMerge ? 2 : 1) ?? [];
    // What is visited first comes last in the order.
    stack.push([block, [...successorsOf(block), ...exits.reverse()]]);
  };
  for (visit(blocks[0].label); stack.length;) {
    const [block, next] = stack.at(-1)!;
    if (next.length) visit(next.pop()!);
    else {
      order.push(block);
      stack.pop();
    }
  }
  return order.reverse();
}
