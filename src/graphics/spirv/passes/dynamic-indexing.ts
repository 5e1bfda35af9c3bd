/**
 * WGSL has no arrays of descriptors. So an instruction whose descriptor is chosen by a variable moves to a function of
 * its own, which switches on that index and has the instruction once for each element.
 */
import { Builder } from '../builder.js';
import { isChain, Op, Storage } from '../grammar.js';
import { ShaderError, type Instruction, type Module } from '../module.js';
import { idsOf, mapIds } from '../operands.js';
import { BOUND_STORAGE, isOpaque, type ShaderState } from '../pass.js';

/** Compilers take a handful. */
const MAX_STEPS = 64;

/** Whether an instruction picks an element of an array of descriptors, by an index that is no constant. */
function isChoice(module: Module, { op, args }: Instruction): boolean {
  if (!isChain(op) || args.length < 2 || module.valueOf(args[1]) !== undefined) return false;
  const array = module.pointee(args[0]);
  const [storage] = module.typeOf(args[0]).args;
  const isBound =
    storage === Storage.UniformConstant || (module.get(args[0]).op === Op.Variable && BOUND_STORAGE.includes(storage));
  if (isBound && array.op === Op.TypeRuntimeArray)
    throw new ShaderError('it needs runtimeDescriptorArray, which the device lacks');
  return isBound && array.op === Op.TypeArray && module.lengthOf(array) > 0;
}

/** Whether an instruction gives a pointer, an image or a sampler, which WGSL cannot choose at run time. */
function givesReference(module: Module, { op, type }: Instruction): boolean {
  const result = module.definitions.get(type);
  return !!result && op !== Op.FunctionCall && (result.op === Op.TypePointer || isOpaque(result));
}

/** One instruction, with the steps that lead to it from the choices of its descriptors. */
class Selection {
  /** The steps in their order, and then the instruction. */
  private readonly steps: Instruction[] = [];

  constructor(
    private readonly module: Module,
    /** The instructions that depend on a choice, by their results. */
    private readonly chosen: Map<number, Instruction>,
    private readonly instruction: Instruction,
  ) {
    this.collect(instruction, 0);
  }

  /** Emits the call that takes the instruction's place. */
  emit(): void {
    const { module, steps } = this;
    const { type, id } = this.instruction;
    const globals = new Set([...module.declarations, ...module.variables, ...module.preamble].map((each) => each.id));
    module.spend(globals.size >> 4);
    const isLocal = (operand: number): boolean =>
      !globals.has(operand) && !this.chosen.has(operand) && module.get(operand).op !== Op.Function;
    const inputs = [...new Set(steps.flatMap(idsOf))].filter(isLocal);
    const body = (...parameters: number[]): void =>
      this.emitCases(
        steps.filter((step) => isChoice(module, step)),
        new Map(inputs.map((input, at) => [input, parameters[at]])),
        new Map(),
      );
    const returns = type || module.intern(Op.TypeVoid, 0);
    const callee = module.emitFunction(body, returns, ...inputs.map((input) => module.get(input).type));
    module.emit(Op.FunctionCall, returns, [callee, ...inputs], id || undefined);
  }

  private collect(step: Instruction, depth: number): void {
    if (depth > MAX_STEPS) throw new ShaderError(`it takes more than ${MAX_STEPS} steps to reach a descriptor`);
    for (const operand of idsOf(step)) {
      const earlier = this.chosen.get(operand);
      if (earlier && !this.steps.includes(earlier)) this.collect(earlier, depth + 1);
    }
    this.steps.push(step);
  }

  /** Switches on the first of some choices. `elements` has those that have been made. */
  private emitCases(
    [choice, ...rest]: Instruction[],
    inputs: Map<number, number>,
    elements: Map<Instruction, number>,
  ): void {
    const { module } = this;
    if (!choice) return this.emitSteps(new Map(inputs), elements);
    const labels = module.mapParts(module.pointee(choice.args[0]), () => module.bound++);
    const index = new Builder(module, 'uint').cast(inputs.get(choice.args[1]) ?? choice.args[1]);
    // Each case returns. The last element comes after the switch, and takes any other index too.
    const last = labels.length - 1;
    module.emit(Op.SelectionMerge, 0, [labels[last], 0]);
    module.emit(Op.Switch, 0, [index, labels[last], ...labels.slice(0, last).flatMap((label, at) => [at, label])]);
    labels.forEach((label, element) => {
      module.emit(Op.Label, 0, [], label);
      this.emitCases(rest, inputs, new Map([...elements, [choice, element]]));
    });
  }

  private emitSteps(ids: Map<number, number>, elements: Map<Instruction, number>): void {
    const { module } = this;
    for (const step of this.steps) {
      const args = mapIds(step, (operand) => ids.get(operand) ?? operand);
      if (elements.has(step)) args[1] = module.constant(elements.get(step)!);
      ids.set(step.id, module.emit(step.op, step.type, args));
    }
    const { type, id } = this.instruction;
    if (type && module.get(type).op !== Op.TypeVoid) module.emit(Op.ReturnValue, 0, [ids.get(id)!]);
    else module.emit(Op.Return, 0, []);
  }
}

/** Leaves only constant indices into arrays of descriptors. */
export function lowerDynamicIndexing(shader: ShaderState): void {
  const { module } = shader;
  const chosen = new Map<number, Instruction>();
  module.rewrite((instruction) => {
    const isChosen = isChoice(module, instruction);
    if (!isChosen && !(chosen.size && idsOf(instruction).some((id) => chosen.has(id)))) return false;
    shader.hasDynamicIndexing = true;
    if (givesReference(module, instruction)) chosen.set(instruction.id, instruction);
    else new Selection(module, chosen, instruction).emit();
    return true;
  });
}
