/** Cuts a module down to one entry point, and to the capabilities that WebGPU has. */
import { CAPABILITY_FEATURES } from '../../../physical/features.js';
import { textOf } from '../binary.js';
import { Decoration, MODELS, Op, type Stage } from '../grammar.js';
import { ShaderError, type Instruction, type Module } from '../module.js';

/**
 * The capabilities that stay: Matrix, Shader, ClipDistance, ImageCubeArray, SampleRateShading, Sampled1D, Image1D,
 * SampledCubeArray, StorageImageExtendedFormats, ImageQuery and DerivativeControl. Compilers declare others that go
 * unused. What does use one is rewritten, or refused for itself.
 */
const KEPT_CAPABILITIES = [0, 1, 32, 34, 35, 43, 44, 45, 49, 50, 51];
const KEPT_EXTENSION = 'SPV_KHR_storage_buffer_storage_class';
const KEPT_DECORATIONS: number[] = Object.values(Decoration);

function functionsOf({ code }: Module): Map<number, Instruction[]> {
  const functions = new Map<number, Instruction[]>();
  let body: Instruction[] = [];
  for (const instruction of code) {
    if (instruction.op === Op.Function) functions.set(instruction.id, (body = []));
    body.push(instruction);
  }
  return functions;
}

/** Keeps one entry point and what it calls, and gives its function. */
export function selectEntryPoint(module: Module, stage: Stage, name: string): number {
  const entry = module.entryPoints.find(({ args }) => args[0] === MODELS[stage] && textOf(args.slice(2)) === name);
  if (!entry) throw new ShaderError(`it has no ${stage} entry point named ${JSON.stringify(name)}`);
  const missing = module.capabilities.map((capability) => CAPABILITY_FEATURES[capability]).find(Boolean);
  if (missing) throw new ShaderError(`it needs ${missing}, which the device lacks`);

  const functions = functionsOf(module);
  const reached = new Set([entry.args[1]]);
  for (const id of reached) {
    if (!functions.has(id)) throw new ShaderError(`it calls %${id}, which is no function`);
    for (const { op, args } of functions.get(id)!) if (op === Op.FunctionCall) reached.add(args[0]);
  }
  module.code = [...functions].flatMap(([id, body]) => (reached.has(id) ? body : []));
  module.entryPoints = [];
  module.modes = module.modes.filter(({ args }) => args[0] === entry.args[1]);
  module.capabilities = module.capabilities.filter((capability) => KEPT_CAPABILITIES.includes(capability));
  module.preamble = module.preamble.filter(({ op, args }) => op !== Op.Extension || textOf(args) === KEPT_EXTENSION);
  for (const [id, annotations] of module.annotations) {
    module.annotations.set(
      id,
      annotations.filter(({ kind }) => KEPT_DECORATIONS.includes(kind)),
    );
  }
  return entry.args[1];
}
