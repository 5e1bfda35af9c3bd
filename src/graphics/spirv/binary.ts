/** Parses words into a {@link Module}, and writes one back. The words are untrusted. */
import { isType, nameIn, Op, Storage, WITHOUT_RESULT, WITHOUT_TYPE } from './grammar.js';
import { Module, ShaderError, typeOperands, type Instruction } from './module.js';

/** The largest module, in bytes. Large shaders have a few hundred kilobytes. */
export const MAX_MODULE_SIZE = 16 << 20;

const MAGIC = 0x07230203;
const HEADER_WORDS = 5;
/** SPIR-V's own limits. */
const MAX_BOUND = 0x3fffff;
const MAX_NESTING = 255;

/** Source text and other notes, which say nothing of what a shader does. */
// prettier-ignore
const NOTES: ReadonlySet<number> = new Set([
  Op.Nop, Op.SourceContinued, Op.Source, Op.SourceExtension, Op.String, Op.Line, Op.NoLine, Op.ModuleProcessed,
  Op.DecorateId, Op.DecorateString, Op.MemberDecorateString, Op.ExtInstWithForwardRefs,
]);

const SECTIONS: Record<number, 'preamble' | 'entryPoints' | 'modes' | 'names' | undefined> = {
  [Op.Extension]: 'preamble',
  [Op.ExtInstImport]: 'preamble',
  [Op.MemoryModel]: 'preamble',
  [Op.EntryPoint]: 'entryPoints',
  [Op.ExecutionMode]: 'modes',
  [Op.ExecutionModeId]: 'modes',
  [Op.Name]: 'names',
  [Op.MemberName]: 'names',
};

/** The literal string that some operands begin with. */
export function textOf(words: number[]): string {
  return new TextDecoder().decode(new Uint32Array(words)).split('\0', 1)[0];
}

/** A literal string as operands. */
export function wordsOf(text: string): number[] {
  const words = new Uint32Array((text.length >> 2) + 1);
  new TextEncoder().encodeInto(text, new Uint8Array(words.buffer));
  return [...words];
}

function* instructionsOf(words: Uint32Array, bound: number): Generator<Instruction> {
  for (let at = HEADER_WORDS, length; at < words.length; at += length) {
    const op = words[at] & 0xffff;
    length = words[at] >>> 16;
    if (!length || at + length > words.length) throw new ShaderError(`the instruction at word ${at} has a bad length`);
    if (NOTES.has(op)) continue;
    const args = Array.from(words.subarray(at + 1, at + length));
    const hasResult = !WITHOUT_RESULT.has(op);
    const hasType = hasResult && !WITHOUT_TYPE.has(op);
    const type = hasType ? args.shift()! : 0;
    const id = hasResult ? args.shift()! : 0;
    if ((hasResult && !(id > 0 && id < bound)) || (hasType && !type))
      throw new ShaderError(`the instruction at word ${at}, with opcode ${op}, is unknown or has a bad id`);
    yield { op, type, id, args };
  }
}

/** Reads a module. No type or constant of the result is made of itself, so a walk through its parts ends. */
export function parse(words: Uint32Array): Module {
  if (words.byteLength > MAX_MODULE_SIZE) throw new ShaderError(`it has more than ${MAX_MODULE_SIZE} bytes`);
  if (words.length < HEADER_WORDS || words[0] !== MAGIC) throw new ShaderError("it lacks SPIR-V's header");
  if (words[3] > MAX_BOUND) throw new ShaderError(`its ids go beyond ${MAX_BOUND}`);
  const module = new Module(words[1], words[3], words.length);
  const nonSemantic = new Set<number>();
  const depths = new Map<number, number>();

  /** The types of device addresses that are used before they are declared. Only through those can a type reach itself. */
  const forward = new Set<number>();

  const declare = (instruction: Instruction): void => {
    const { op, type, id, args } = instruction;
    if (forward.has(id) && !(op === Op.TypePointer && args[0] === Storage.PhysicalStorageBuffer))
      throw new ShaderError(`%${id} is announced as a pointer to a device address, and is none`);
    if (!type && !isType(op)) throw new ShaderError(`it has Op${nameIn(Op, op)} outside a function`);
    const isComposite = op === Op.ConstantComposite || op === Op.SpecConstantComposite;
    const parts = isType(op) ? typeOperands(op, args) : isComposite ? [type, ...args] : [type];
    const depth = 1 + parts.reduce((most, part) => Math.max(most, depths.get(part) ?? Infinity), 0);
    if (depth > MAX_NESTING) throw new ShaderError(`%${id} is nested too deeply, or made of what is not yet declared`);
    depths.set(id, depth);
    module.declare(instruction);
  };

  for (const instruction of instructionsOf(words, module.bound)) {
    const { op, id, args } = instruction;
    const section = SECTIONS[op];
    if (module.definitions.has(id)) throw new ShaderError(`it defines %${id} twice`);
    if (module.code.length && isType(op)) throw new ShaderError(`it declares the type %${id} within a function`);
    if (op === Op.ExtInstImport && textOf(args).startsWith('NonSemantic.')) nonSemantic.add(id);
    else if (op === Op.ExtInst && nonSemantic.has(args[0])) continue;
    else if (op === Op.TypeForwardPointer) {
      forward.add(args[0]);
      depths.set(args[0], 1);
    } else if (op === Op.Capability) module.capabilities.push(args[0]);
    else if (op === Op.Decorate || op === Op.MemberDecorate) {
      const [target, member, kind] = op === Op.Decorate ? [args.shift()!, undefined, args.shift()!] : args.splice(0, 3);
      if (!module.annotations.has(target)) module.annotations.set(target, []);
      module.annotations.get(target)!.push({ kind, member, args });
    } else if (section) module[section].push(instruction);
    else if (op === Op.Function || module.code.length) module.code.push(instruction);
    else if (op === Op.Variable) module.variables.push(instruction);
    else declare(instruction);
    if (id) module.definitions.set(id, instruction);
  }
  for (const id of forward)
    if (module.get(id).op !== Op.TypePointer) throw new ShaderError(`%${id} is no pointer type`);
  if (module.code.at(-1)?.op !== Op.FunctionEnd) throw new ShaderError('it does not end with a whole function');
  return module;
}

/** Writes a module, without the names and decorations of what it no longer has. */
export function serialize(module: Module): Uint32Array {
  const body = [...module.declarations, ...module.variables, ...module.code];
  const ids = new Set(body.map(({ id }) => id));
  const words = [MAGIC, module.version, 0, module.bound, 0];
  const write = (op: number, operands: number[]): void => {
    words.push(((operands.length + 1) << 16) | op);
    for (const operand of operands) words.push(operand);
  };
  const writeAll = (instructions: Instruction[]): void => {
    for (const { op, type, id, args } of instructions) write(op, [type, id].filter(Boolean).concat(args));
  };

  for (const capability of module.capabilities) write(Op.Capability, [capability]);
  writeAll([...module.preamble, ...module.entryPoints, ...module.modes]);
  writeAll(module.names.filter(({ args }) => ids.has(args[0])));
  for (const [id, annotations] of module.annotations) {
    for (const { kind, member, args } of ids.has(id) ? annotations : []) {
      if (member === undefined) write(Op.Decorate, [id, kind, ...args]);
      else write(Op.MemberDecorate, [id, member, kind, ...args]);
    }
  }
  writeAll(body);
  return new Uint32Array(words);
}

/** The operands of each instruction with an opcode, in a module that has been parsed before. */
function operandsOf(words: Uint32Array, op: number): number[][] {
  const found: number[][] = [];
  for (let at = HEADER_WORDS; at < words.length; at += words[at] >>> 16)
    if ((words[at] & 0xffff) === op) found.push([...words.subarray(at + 1, at + (words[at] >>> 16))]);
  return found;
}

/** The capabilities of such a module, without parsing it again. */
export function capabilitiesIn(words: Uint32Array): number[] {
  return operandsOf(words, Op.Capability).flat();
}

/** Whether such a module gives something a name. */
export function hasName(words: Uint32Array, name: string): boolean {
  const wanted = wordsOf(name).join();
  return operandsOf(words, Op.Name).some(([, ...text]) => text.join() === wanted);
}
