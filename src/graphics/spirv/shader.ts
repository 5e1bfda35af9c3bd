/** The passes in their order: from a program's SPIR-V to SPIR-V that means the same in WGSL. */
import { parse, serialize } from './binary.js';
import { BuiltIn, Mode, Op } from './grammar.js';
import type { LinkKey } from './link-key.js';
import { ShaderError, type Module } from './module.js';
import { ShaderState, type ShaderSource } from './pass.js';
import { addressDescriptors } from './passes/addressed-descriptors.js';
import { lowerAddresses } from './passes/addresses.js';
import { checkAllowList } from './passes/allow-list.js';
import { lowerArithmetic } from './passes/arithmetic.js';
import { lowerAtomics } from './passes/atomics.js';
import { assignBindings } from './passes/bindings.js';
import { layOutBlocks } from './passes/blocks.js';
import { applyBorders } from './passes/border.js';
import { findBuffers } from './passes/buffers.js';
import { hideConstants } from './passes/constants.js';
import { spillIntoContinuing } from './passes/continuing.js';
import { removeDeadBlocks } from './passes/dead-blocks.js';
import { splitDescriptorArrays } from './passes/descriptor-arrays.js';
import { lowerDiscards } from './passes/discard.js';
import { lowerDrawParameters } from './passes/draw-parameters.js';
import { lowerDynamicIndexing } from './passes/dynamic-indexing.js';
import { lowerEarlyTests } from './passes/early-tests.js';
import { selectEntryPoint } from './passes/entry-point.js';
import { limitExpressionDepth } from './passes/expression-depth.js';
import { addFetchFunctions } from './passes/fetch.js';
import { filterInShader } from './passes/filtering.js';
import { flattenControlFlow } from './passes/flatten.js';
import { lowerImageInstructions } from './passes/image-instructions.js';
import { splitImages } from './passes/images.js';
import { detachInterface, slotsOf } from './passes/interface.js';
import { applyLodBias } from './passes/lod-bias.js';
import { lowerInstructions } from './passes/lowering.js';
import { lowerNestedBreaks } from './passes/nested-breaks.js';
import { lowerPhis } from './passes/phis.js';
import { sizesPoints } from './passes/point-size.js';
import { rematerializePointers } from './passes/pointers.js';
import { measurePushConstants } from './passes/push-constants.js';
import { specializeFunctions } from './passes/resource-parameters.js';
import { matchSignedness } from './passes/signedness.js';
import { lowerSizes } from './passes/sizes.js';
import { specialize } from './passes/specialization.js';
import { dropDefaultCases } from './passes/switches.js';
import { applySwizzles } from './passes/swizzles.js';
import { lowerTexelBuffers } from './passes/texel-buffers.js';
import { normalizeCoordinates } from './passes/unnormalized.js';
import { wrapEntryPoint } from './passes/wrapper/wrapper.js';
import type { Reflection } from './reflection.js';

/** The passes that need only the shader and the keys of its descriptors. They yield its reflection. */
const PREPARING: ((shader: ShaderState) => void)[] = [
  selectEntryPoint,
  specialize,
  lowerPhis,
  lowerInstructions,
  lowerArithmetic,
  lowerAddresses,
  lowerDynamicIndexing,
  specializeFunctions,
  splitDescriptorArrays,
  lowerTexelBuffers,
  splitImages,
  lowerImageInstructions,
  normalizeCoordinates,
  applyLodBias,
  applyBorders,
  filterInShader,
  applySwizzles,
  measurePushConstants,
  lowerSizes,
  lowerDrawParameters,
  addFetchFunctions,
  addressDescriptors,
  findBuffers,
  layOutBlocks,
  lowerAtomics,
  matchSignedness,
  rematerializePointers,
  detachInterface,
  lowerEarlyTests,
];

/** The passes that need to know the pipeline, and those that must see what they emit. */
const LINKING: ((shader: ShaderState, key: LinkKey) => void)[] = [
  assignBindings,
  removeDeadBlocks,
  dropDefaultCases,
  lowerNestedBreaks,
  flattenControlFlow,
  lowerDiscards,
  spillIntoContinuing,
  hideConstants,
  limitExpressionDepth,
  wrapEntryPoint,
  checkAllowList,
];

/** A shader that has been through the first passes. `link` runs the rest, and can be called once. */
export interface Prepared {
  reflection: Reflection;
  link(key: LinkKey): Uint32Array;
}

function reflect(shader: ShaderState): Reflection {
  const { module, source, resources, driverValues, pushConstantsSize, inputs, outputs } = shader;
  if (source.stage === 'vertex' && resources.some(({ isWritten }) => isWritten))
    throw new ShaderError('it needs vertexPipelineStoresAndAtomics, which the device lacks');
  return {
    ...{ resources, driverValues, pushConstantsSize },
    inputs: slotsOf(module, inputs),
    outputs: slotsOf(module, outputs),
    workgroupSize: shader.mode(Mode.LocalSize),
    hasBarrier: module.code.some(({ op }) => op === Op.ControlBarrier || op === Op.MemoryBarrier),
    writesSampleMask: outputs.some(({ builtIn }) => builtIn === BuiltIn.SampleMask),
    sizesPoints: sizesPoints(shader),
    readsPointCoord: inputs.some(({ builtIn }) => builtIn === BuiltIn.PointCoord),
    readsFacing: inputs.some(({ builtIn }) => builtIn === BuiltIn.FrontFacing),
  };
}

/** Runs the first passes. `afterPass` is shown the module after each pass, those of `link` too. */
export function prepare(source: ShaderSource, afterPass?: (name: string, module: Module) => void): Prepared {
  const shader = new ShaderState(parse(source.words), source);
  for (const pass of PREPARING) {
    pass(shader);
    afterPass?.(pass.name, shader.module);
  }
  return {
    reflection: reflect(shader),
    link(key): Uint32Array {
      for (const pass of LINKING) {
        pass(shader, key);
        afterPass?.(pass.name, shader.module);
      }
      return serialize(shader.module);
    },
  };
}
