/**
 * WGSL needs the exact type of an image, a sampler or a buffer, and that depends on how the descriptor is used. So a
 * function that takes any of them gets a copy for each set of arguments, which uses the global variables directly.
 */
import { capture, readFunctions, writeFunction, type FunctionCode } from '../functions.js';
import { isChain, Op, Storage } from '../grammar.js';
import { ShaderError, type Instruction, type Module } from '../module.js';
import { mapIds } from '../operands.js';
import { isOpaque, type ShaderState } from '../pass.js';

/** How an argument is made of globals and constants: one of those, or an operation on such expressions. */
type Expression = number | { op: number; type: number; operands: Expression[] };

const MAX_DEPTH = 8;
const OPERATIONS: number[] = [Op.Load, Op.CopyObject, Op.SampledImage, Op.Image];

/** The expression of an argument that is a resource, or a global variable. Any other argument has none. */
function expressionOf(module: Module, argument: number): Expression | undefined {
  const describe = (id: number, depth: number): Expression => {
    const { op, type, args } = module.get(id);
    if ((op === Op.Variable && args[0] !== Storage.Function) || module.valueOf(id) !== undefined) return id;
    if (depth > MAX_DEPTH || !(isChain(op) || OPERATIONS.includes(op)) || module.get(type).op === Op.TypeInt)
      throw new ShaderError('it passes a function a descriptor that is chosen at run time, which WGSL cannot');
    module.spend(args.length);
    return { op, type, operands: (op === Op.Load ? args.slice(0, 1) : args).map((arg) => describe(arg, depth + 1)) };
  };
  const { op, args } = module.get(argument);
  const type = module.typeOf(argument);
  const isGlobal = op === Op.Variable && args[0] !== Storage.Function;
  const isResource = isOpaque(type) || (type.op === Op.TypePointer && type.args[0] === Storage.UniformConstant);
  return isGlobal || isResource ? describe(argument, 0) : undefined;
}

function emitExpression(module: Module, expression: Expression): number {
  if (typeof expression === 'number') return expression;
  const operands = expression.operands.map((operand) => emitExpression(module, operand));
  return module.emit(expression.op, expression.type, operands);
}

/** A copy of a function, without the parameters that have an expression. */
function instantiate(module: Module, original: FunctionCode, expressions: (Expression | undefined)[]): FunctionCode {
  const { definition, variables, blocks } = original;
  const ids = new Map<number, number>();
  const prologue = capture(module, () =>
    original.parameters.forEach(
      ({ id }, at) => expressions[at] && ids.set(id, emitExpression(module, expressions[at])),
    ),
  );
  const parameters = original.parameters.filter((_, at) => !expressions[at]);
  for (const { id } of [definition, ...parameters, ...variables]) ids.set(id, module.bound++);
  for (const { label, body } of blocks)
    for (const id of [label, ...body.flatMap((each) => each.id || [])]) ids.set(id, module.bound++);
  const copy = (instruction: Instruction): Instruction => {
    const { op, type, id } = instruction;
    const args = mapIds(instruction, (old) => ids.get(old) ?? old);
    return capture(module, () => module.emit(op, type, args, ids.get(id) ?? 0))[0];
  };
  const signature = module.intern(Op.TypeFunction, 0, definition.type, ...parameters.map(({ type }) => type));
  return {
    definition: copy({ ...definition, args: [definition.args[0], signature] }),
    parameters: parameters.map(copy),
    variables: variables.map(copy),
    blocks: blocks.map(({ label, body, merge, terminator }, index) => ({
      label: ids.get(label)!,
      body: [...(index ? [] : prologue), ...body.map(copy)],
      merge: merge && copy(merge),
      terminator: copy(terminator),
    })),
  };
}

/** Gives each call that passes a resource a function of its own. */
export function specializeFunctions({ module, entry }: ShaderState): void {
  module.replaceCode((code) => {
    const originals = new Map(readFunctions(code).map((each) => [each.definition.id, each]));
    const reached = new Map([[`${entry} []`, originals.get(entry)!]]);
    for (const { blocks } of reached.values()) {
      for (const call of blocks.flatMap(({ body }) => body.filter(({ op }) => op === Op.FunctionCall))) {
        const [callee, ...args] = call.args;
        const original = originals.get(callee);
        if (!original) throw new ShaderError(`it calls %${callee}, which is no function`);
        const expressions = args.map((argument) => expressionOf(module, argument));
        const isSpecial = expressions.some(Boolean);
        const key = `${callee} ${JSON.stringify(isSpecial ? expressions : [])}`;
        if (!reached.has(key)) reached.set(key, isSpecial ? instantiate(module, original, expressions) : original);
        call.args = [reached.get(key)!.definition.id, ...args.filter((_, at) => !expressions[at])];
      }
    }
    for (const each of [...reached.values()].reverse()) writeFunction(module, each);
  });
}
