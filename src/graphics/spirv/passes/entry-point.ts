/** Cuts a module down to one entry point, and drops what only advises a compiler. */
import { textOf } from '../binary.js';
import { readFunctions, writeFunction } from '../functions.js';
import { Capability, CAPABILITY_FEATURES, Decoration, Mode, MODELS, Op } from '../grammar.js';
import { ShaderError } from '../module.js';
import type { ShaderState } from '../pass.js';

/**
 * The capabilities that stay. Compilers declare others that go unused. An instruction that does need one is lowered, or
 * refused by the allow-list.
 */
// prettier-ignore
const KEPT_CAPABILITIES = [
  Capability.Matrix, Capability.Shader, Capability.ClipDistance, Capability.ImageCubeArray, Capability.SampleRateShading,
  Capability.Sampled1D, Capability.Image1D, Capability.SampledCubeArray, Capability.StorageImageExtendedFormats,
  Capability.ImageQuery, Capability.DerivativeControl,
];
const KEPT_EXTENSION = 'SPV_KHR_storage_buffer_storage_class';

/** Decorations that WGSL cannot express, and without which a shader computes the same. */
// prettier-ignore
const HINTS: number[] = [
  Decoration.RelaxedPrecision, Decoration.GLSLShared, Decoration.GLSLPacked, Decoration.Restrict, Decoration.Aliased,
  Decoration.Uniform, Decoration.NonUniform, Decoration.FPFastMathMode, Decoration.Alignment, Decoration.NoSignedWrap,
  Decoration.NoUnsignedWrap, Decoration.InputAttachmentIndex, Decoration.RestrictPointer, Decoration.AliasedPointer,
  // These ask the GPU's compiler for guarantees, which WebGPU cannot pass on. The docs list them.
  Decoration.NoContraction, Decoration.Coherent, Decoration.Volatile,
];
const MODE_HINTS: number[] = [Mode.DepthGreater, Mode.DepthLess, Mode.DepthUnchanged, Mode.LocalSizeHint];

/** Keeps one entry point and the functions that it calls. */
export function selectEntryPoint(shader: ShaderState): void {
  const { module } = shader;
  const { stage, name, features } = shader.source;
  const entry = module.entryPoints.find(({ args }) => args[0] === MODELS[stage] && textOf(args.slice(2)) === name);
  if (!entry) throw new ShaderError(`it has no ${stage} entry point named ${JSON.stringify(name)}`);
  for (const feature of module.capabilities.map((capability) => CAPABILITY_FEATURES[capability]))
    if (feature && !features?.has(feature)) throw new ShaderError(`it needs ${feature}, which the device lacks`);

  shader.entry = entry.args[1];
  module.replaceCode((code) => {
    const functions = new Map(readFunctions(code).map((each) => [each.definition.id, each]));
    const reached = new Set([shader.entry]);
    for (const id of reached) {
      if (!functions.has(id)) throw new ShaderError(`it calls %${id}, which is no function`);
      for (const { body } of functions.get(id)!.blocks)
        for (const { op, args } of body) if (op === Op.FunctionCall) reached.add(args[0]);
    }
    for (const [id, each] of functions) if (reached.has(id)) writeFunction(module, each);
  });
  module.entryPoints = [];
  module.modes = module.modes.filter(({ args }) => args[0] === shader.entry && !MODE_HINTS.includes(args[1]));
  module.capabilities = module.capabilities.filter((capability) => KEPT_CAPABILITIES.includes(capability));
  module.preamble = module.preamble.filter(({ op, args }) => op !== Op.Extension || textOf(args) === KEPT_EXTENSION);
  for (const id of module.annotations.keys()) module.undecorate(id, HINTS);
}
