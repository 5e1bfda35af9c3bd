/** The driver's translation of shaders, for a program that draws with WebGPU itself. */
import * as read from '../../api/call/read.js';
import { Failure, refuse, refuseValue } from '../../base/failure.js';
import { CallArguments } from '../../dispatch/arguments.js';
import type { VkSpecializationInfo as Specialization } from '../../dispatch/vulkan.js';
import { checkIsSpirv } from '../pipelines/shader-module.js';
import { readSpecialization } from '../pipelines/shader.js';
import { varyingOf } from '../pipelines/stages.js';
import { parse, textOf } from '../spirv/binary.js';
import { Dim, ImageType, MODELS, Op, type Stage } from '../spirv/grammar.js';
import type { LinkKey } from '../spirv/link-key.js';
import { ShaderError, type Module } from '../spirv/module.js';
import { loadNaga } from '../spirv/naga.js';
import type { ShaderSource } from '../spirv/pass.js';
import type { InterfaceSlot, Reflection } from '../spirv/reflection.js';
import { prepare } from '../spirv/shader.js';
import { Translator } from '../spirv/translator.js';
import { byteLengthOf } from './bytes.js';
import { fieldsReader } from './read.js';
import { placeResources, PUSH_CONSTANTS_PLACE, type SpirvBindings, type SpirvPlace } from './spirv-bindings.js';
import type { VkBytes, VkSpecializationInfo } from './types.js';

/** What {@link translateSpirv} takes. */
export interface SpirvOptions {
  /** The stage to translate. It is needed only to choose among several entry points. */
  stage?: 'vertex' | 'fragment' | 'compute';
  /** The name of the entry point. It is needed only to choose among several. */
  entryPoint?: string;
  /** The values of specialisation constants, which become constants of the WGSL. */
  specializationInfo?: VkSpecializationInfo | null;
  /**
   * For a vertex shader: the translation of its fragment shader. WGSL wants both to declare the same interpolation, and
   * every input to be written, which Vulkan does not.
   */
  fragment?: SpirvTranslation;
  /** Whether Y points down in clip space, as in Vulkan. Pass `false` for a viewport of negative height. Default: `true`. */
  flipY?: boolean;
  /** Whether a fragment shader draws to multisampled attachments. Default: `false`. */
  multisampled?: boolean;
  /** Where the push constants go. Default: group 0, binding 399. */
  pushConstants?: SpirvPlace;
  /** Makes each function one loop, which is slower, and which WGSL accepts where it refuses the original. Default: if there is a barrier. */
  flatten?: boolean;
  /** In place of `naga-wasm`, as for `createGraphics`. */
  translate?: (spirv: Uint32Array) => string;
}

/** One stage in WGSL, and where its resources went. */
export interface SpirvTranslation extends SpirvBindings {
  /** The code. It has one entry point, so a pipeline need not name that. */
  wgsl: string;
  stage: 'vertex' | 'fragment' | 'compute';
  /** Of a compute shader. */
  workgroupSize?: number[];
}

/** The inputs of each fragment shader that has been translated. */
const varyingsOf = new WeakMap<SpirvTranslation, InterfaceSlot[]>();

const readInputs = /* @__PURE__ */ fieldsReader('translateSpirv', [
  { name: 'words', type: 'uint32_t', pointer: 'in', count: 'size', per: 4 },
  { name: 'specializationInfo', type: 'VkSpecializationInfo', pointer: 'in', optional: true },
]);

function chooseEntryPoint({ entryPoints }: Module, wanted: SpirvOptions): { stage: Stage; name: string } {
  const stages = Object.keys(MODELS) as Stage[];
  const all = entryPoints.flatMap(({ args }) =>
    stages.filter((stage) => MODELS[stage] === args[0]).map((stage) => ({ stage, name: textOf(args.slice(2)) })),
  );
  if (!all.length) throw new ShaderError('it has no vertex, fragment or compute shader');
  const found = all.filter(
    ({ stage, name }) => stage === (wanted.stage ?? stage) && name === (wanted.entryPoint ?? name),
  );
  if (found.length === 1) return found[0];
  const list = all.map(({ stage, name }) => `${stage} ${JSON.stringify(name)}`).join(', ');
  refuse('words', `a module with the entry points ${list}`, 'Choose one of them by stage and entryPoint');
}

function readSource(words: unknown, options: SpirvOptions): ShaderSource {
  const inputs = readInputs({ words, specializationInfo: options.specializationInfo }, new CallArguments());
  const code = inputs.words as Uint32Array;
  checkIsSpirv(code, byteLengthOf(words), 'words');
  const module = parse(code);
  if (module.declarations.some(({ op, args }) => op === Op.TypeImage && args[ImageType.Dim] === Dim.Buffer))
    throw new ShaderError('it has a texel buffer, which WebGPU lacks. Use a storage buffer');
  const specialization = readSpecialization(inputs.specializationInfo as Specialization | null);
  return { words: code, ...chooseEntryPoint(module, options), specialization };
}

/** The options, checked and copied. */
function readOptions(options: SpirvOptions): SpirvOptions & { pushConstants: SpirvPlace } {
  const { fragment, translate, flipY, multisampled, flatten, pushConstants } = read.struct(options, 'options');
  if (fragment && !varyingsOf.has(fragment))
    refuseValue('fragment', fragment, 'Pass what translateSpirv has given for a fragment shader');
  if (translate !== undefined && typeof translate !== 'function')
    refuseValue('translate', translate, 'Pass a function from SPIR-V to WGSL');
  for (const [name, flag] of Object.entries({ flipY, multisampled, flatten })) read.bool(flag ?? false, name);
  const { group, binding } = read.struct(pushConstants ?? PUSH_CONSTANTS_PLACE, 'pushConstants');
  return {
    ...options,
    pushConstants: {
      group: read.uint32(group, 'pushConstants.group'),
      binding: read.uint32(binding, 'pushConstants.binding'),
    },
  };
}

function interfaceOf(
  stage: Stage,
  { inputs, outputs }: Reflection,
  { fragment }: SpirvOptions,
): Pick<LinkKey, 'inputs' | 'outputs'> {
  const asVaryings = (slots: InterfaceSlot[]): InterfaceSlot[] => slots.map((slot) => varyingOf(slot, false));
  if (stage !== 'vertex') return { inputs: asVaryings(inputs), outputs };
  return {
    inputs: inputs.map((slot) => ({ ...slot, qualifiers: [] })),
    outputs: fragment ? varyingsOf.get(fragment)! : asVaryings(outputs),
  };
}

/**
 * Translates one stage of a SPIR-V module, which is given as its words or as the bytes of its file.
 * @throws `TypeError` for a bad argument, and `Error` for a shader that WGSL cannot express.
 */
export async function translateSpirv(
  words: VkBytes | readonly number[],
  options: SpirvOptions = {},
): Promise<SpirvTranslation> {
  try {
    const settings = readOptions(options);
    const source = readSource(words, settings);
    const { stage } = source;
    const prepared = prepare(source);
    const { reflection } = prepared;
    const { places, ...bindings } = placeResources(stage, reflection, settings.pushConstants);
    const key: LinkKey = {
      bindings: places,
      ...interfaceOf(stage, reflection, settings),
      negatesY: settings.flipY ?? true,
      isMultisampled: settings.multisampled,
      isFlat: settings.flatten ?? reflection.hasBarrier,
    };
    const translator = new Translator(settings.translate ?? (await loadNaga()));
    const wgsl = translator.link(prepared, stage, key);
    const translation = { wgsl, stage, ...bindings, workgroupSize: reflection.workgroupSize };
    if (stage === 'fragment') varyingsOf.set(translation, key.inputs);
    return translation;
  } catch (error) {
    if (error instanceof Failure) throw new TypeError(error.message, { cause: error });
    if (error instanceof ShaderError)
      throw new Error(`The shader cannot be translated: ${error.message}`, { cause: error });
    throw error;
  }
}
