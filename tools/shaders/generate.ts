/**
 * Generates compute shaders from a seed, for comparing the translation with a native driver. Each instruction writes its
 * result to a word of its own, and no shader has behaviour that Vulkan leaves undefined.
 */
import { serialize, wordsOf } from '../../src/graphics/spirv/binary.js';
import { Builder, glslSet } from '../../src/graphics/spirv/builder.js';
import {
  AddressingModel,
  BuiltIn,
  Capability,
  Decoration,
  MemoryModel,
  Mode,
  MODELS,
  Op,
  Storage,
} from '../../src/graphics/spirv/grammar.js';
import { Module } from '../../src/graphics/spirv/module.js';
import { COMPOSITES } from './composites.js';
import { emitExitCase, type ExitCase } from './exits.js';
import { Flow } from './flow.js';
import { RECIPES, type Recipe } from './recipes.js';
import { Random, Values } from './values.js';

/** The layout of the buffers, which `test/scenes/generated.c` has too. */
const GROUP_SIZE = 4;
const INPUT_WORDS = 4;
const EXACT_WORDS = 24;
const INEXACT_WORDS = 12;
const SPIRV_1_4 = 0x10400;
const DEVICE_SCOPE = 1;
const WORKGROUP_SCOPE = 2;
const WORKGROUP_SEMANTICS = 0x108;

// prettier-ignore
const ATOMICS: number[] = [
  Op.AtomicLoad, Op.AtomicStore, Op.AtomicExchange, Op.AtomicCompareExchange, Op.AtomicIIncrement, Op.AtomicIDecrement,
  Op.AtomicIAdd, Op.AtomicISub, Op.AtomicSMin, Op.AtomicUMin, Op.AtomicSMax, Op.AtomicUMax, Op.AtomicAnd, Op.AtomicOr,
  Op.AtomicXor,
];

/** One shader under construction. */
class Generator {
  readonly module = new Module(SPIRV_1_4, 1);
  readonly values: Values;
  private readonly uint: Builder;
  private readonly buffers: number[];
  private readonly builtIns: number[];
  private readonly counters: number[];
  private readonly exchanged: number;
  private readonly scratch: number;
  /** How many exact and inexact results there are so far. */
  private readonly used = [0, 0];

  constructor(readonly random: Random) {
    const { module } = this;
    module.capabilities = [Capability.Shader];
    module.preamble = [{ op: Op.MemoryModel, type: 0, id: 0, args: [AddressingModel.Logical, MemoryModel.GLSL450] }];
    this.values = new Values(module, random);
    this.uint = this.values.uint;
    const words = module.intern(Op.TypeRuntimeArray, 0, this.uint.type);
    const block = module.intern(Op.TypeStruct, 0, words);
    module.decorate(words, Decoration.ArrayStride, 4);
    module.annotations.set(block, [{ kind: Decoration.Offset, member: 0, args: [0] }]);
    module.decorate(block, Decoration.Block);
    this.buffers = [0, 1, 2].map((binding) => {
      const variable = module.addVariable(Storage.StorageBuffer, block);
      module.decorate(variable, Decoration.DescriptorSet, 0);
      module.decorate(variable, Decoration.Binding, binding);
      return variable;
    });
    this.builtIns = [BuiltIn.GlobalInvocationId, BuiltIn.LocalInvocationId, BuiltIn.WorkgroupId].map((builtIn) => {
      const variable = module.addVariable(Storage.Input, module.numberType('uint', 3));
      module.decorate(variable, Decoration.BuiltIn, builtIn);
      return variable;
    });
    const array = (storage: number, scalar: 'uint' | 'sint'): number =>
      module.addVariable(
        storage,
        module.intern(Op.TypeArray, 0, module.numberType(scalar), module.constant(GROUP_SIZE)),
      );
    this.counters = [array(Storage.Workgroup, 'uint'), array(Storage.Workgroup, 'sint')];
    this.exchanged = array(Storage.Workgroup, 'uint');
    this.scratch = array(Storage.Private, 'uint');
  }

  get isFull(): boolean {
    return this.used[0] >= EXACT_WORDS || this.used[1] >= INEXACT_WORDS;
  }

  /** The index of the invocation among all, within its workgroup, or of its workgroup. */
  id(which: 0 | 1 | 2): number {
    const vector = this.module.emit(Op.Load, this.module.numberType('uint', 3), [this.builtIns[which]]);
    return this.uint.do(Op.CompositeExtract, vector, 0);
  }

  /** Writes the module, whose entry point has what `emitBody` emits. */
  finish(emitBody: () => void): Uint32Array {
    const { module, uint, values } = this;
    const main = module.emitFunction(() => {
      for (let at = 0; at < INPUT_WORDS; at++) values.words.push(uint.do(Op.Load, this.wordOf(0, INPUT_WORDS, at)));
      for (const counter of this.counters)
        module.emit(Op.Store, 0, [this.own(counter), module.zero(module.pointee(counter).args[0])]);
      for (let at = 0; at < GROUP_SIZE; at++)
        module.emit(Op.Store, 0, [this.element(this.scratch, uint.splat(at)), values.word()]);
      emitBody();
      module.emit(Op.Return, 0, []);
    });
    const listed = module.variables.map(({ id }) => id);
    module.entryPoints = [
      { op: Op.EntryPoint, type: 0, id: 0, args: [MODELS.compute, main, ...wordsOf('main'), ...listed] },
    ];
    module.modes = [{ op: Op.ExecutionMode, type: 0, id: 0, args: [main, Mode.LocalSize, GROUP_SIZE, 1, 1] }];
    return serialize(module);
  }

  /** Emits the instruction with this number, counting recipes, composites and atomics, and writes its result. */
  instruction(index: number = this.random.below(INSTRUCTIONS)): void {
    const composite = index - RECIPES.length;
    const atomic = index - RECIPES.length - COMPOSITES.length;
    if (composite < 0) this.follow(RECIPES[index]);
    else if (atomic < 0) this.write(COMPOSITES[composite](this.values));
    else this.atomic(ATOMICS[atomic >> 1], this.counters[atomic & 1]);
  }

  /** Writes a result. One in an array is inexact. Once the words run out, exact results are added to earlier ones. */
  write(result: number | [number]): void {
    const { module, uint, values, used } = this;
    if (Array.isArray(result)) {
      const pointer = this.wordOf(2, INEXACT_WORDS, used[1]++ % INEXACT_WORDS);
      return void module.emit(Op.Store, 0, [pointer, values.approximate(result[0])]);
    }
    const pointer = this.wordOf(1, EXACT_WORDS, used[0]++ % EXACT_WORDS);
    module.emit(Op.Store, 0, [
      pointer,
      uint.do(Op.IAdd, uint.with(Op.IMul, uint.do(Op.Load, pointer), 3), values.hash(result)),
    ]);
  }

  /** A pointer to a word of private memory, which by default is chosen at run time. */
  pointer(index: number = this.uint.with(Op.BitwiseAnd, this.values.word(), GROUP_SIZE - 1)): number {
    return this.element(this.scratch, index);
  }

  /** Hands a word to the next invocation of the workgroup, between barriers. */
  exchange(): void {
    const { module, uint } = this;
    const barrier = (): number =>
      module.emit(
        Op.ControlBarrier,
        0,
        [WORKGROUP_SCOPE, WORKGROUP_SCOPE, WORKGROUP_SEMANTICS].map((bits) => uint.splat(bits)),
      );
    module.emit(Op.Store, 0, [this.own(this.exchanged), this.values.word()]);
    barrier();
    const next = uint.with(Op.BitwiseAnd, uint.with(Op.IAdd, this.id(1), 1), GROUP_SIZE - 1);
    const word = uint.do(Op.Load, this.element(this.exchanged, next));
    barrier();
    this.write(word);
  }

  private follow({ signature, op, glsl }: Recipe): void {
    const { module, values, random } = this;
    const shared = 1 + random.below(4);
    const [result, ...operands] = signature
      .split(' ')
      .map(([letter, digit]) => ({ letter, length: Number(digit ?? shared) }));
    const type = values.typeOf(result.letter, result.length);
    const args = operands.map(({ letter, length }) => values.make(letter, length, letter === '=' ? type : undefined));
    const value = module.emit(op, type, glsl ? [glslSet(module), glsl, ...args] : args);
    this.write(result.letter === '~' ? [value] : value);
  }

  /** Each invocation has a counter of its own, so the order of invocations does not matter. */
  private atomic(op: number, counter: number): void {
    const { module, uint, values } = this;
    const pointer = this.own(counter);
    const [type] = module.pointee(counter).args;
    const scope = uint.splat(this.random.pick([DEVICE_SCOPE, WORKGROUP_SCOPE]));
    const relaxed = uint.splat(0);
    const load = (): number => module.emit(Op.AtomicLoad, type, [pointer, scope, relaxed]);
    module.emit(Op.AtomicIAdd, type, [pointer, scope, relaxed, values.make('i', 1, type)]);
    const hasValue = ![Op.AtomicLoad, Op.AtomicIIncrement, Op.AtomicIDecrement].includes(op as never);
    const operands = hasValue ? [values.make('i', 1, type)] : [];
    if (op === Op.AtomicCompareExchange) {
      operands.unshift(relaxed);
      operands.push(module.emit(Op.Select, type, [values.make('b'), load(), values.make('i', 1, type)]));
    }
    const old = module.emit(op, op === Op.AtomicStore ? 0 : type, [pointer, scope, relaxed, ...operands]);
    this.write(module.emit(Op.CompositeConstruct, module.intern(Op.TypeVector, 0, type, 2), [old || load(), load()]));
  }

  private element(array: number, index: number): number {
    const { module } = this;
    const type = module.pointerType(module.get(array).args[0], module.pointee(array).args[0]);
    return module.emit(Op.AccessChain, type, [array, index]);
  }

  private own(array: number): number {
    return this.element(array, this.id(1));
  }

  private wordOf(buffer: number, wordsEach: number, at: number): number {
    const { module, uint } = this;
    const index = uint.with(Op.IAdd, uint.with(Op.IMul, this.id(0), wordsEach), at);
    return module.emit(Op.AccessChain, module.pointerType(Storage.StorageBuffer, uint.type), [
      this.buffers[buffer],
      uint.splat(0),
      index,
    ]);
  }
}

/** Each atomic counts once for each sign. */
const INSTRUCTIONS = RECIPES.length + COMPOSITES.length + 2 * ATOMICS.length;

/** Shaders with no branches that together have every instruction, and then `count` with random control flow. */
export function generateShaders(seed: number, count: number): Uint32Array[] {
  const random = new Random(seed);
  const shaders: Uint32Array[] = [];
  for (let index = 0; index < INSTRUCTIONS;) {
    const generator = new Generator(random);
    shaders.push(
      generator.finish(() => {
        while (!generator.isFull && index < INSTRUCTIONS) generator.instruction(index++);
      }),
    );
  }
  for (let index = 0; index < count; index++) {
    const generator = new Generator(random);
    shaders.push(generator.finish(() => new Flow(generator).emit()));
  }
  return shaders;
}

/** Shaders in which each exact word is the result of one case. */
export function generateExits(cases: ExitCase[]): Uint32Array[] {
  return Array.from({ length: Math.ceil(cases.length / EXACT_WORDS) }, (_, index) => {
    const generator = new Generator(new Random(index));
    const own = cases.slice(index * EXACT_WORDS, (index + 1) * EXACT_WORDS);
    return generator.finish(() => own.forEach((each) => generator.write(emitExitCase(generator, each))));
  });
}
