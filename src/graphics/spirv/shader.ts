/** The rewrites in their order: from a program's SPIR-V to SPIR-V that means the same in WGSL. */
import { parse, serialize } from './binary.js';
import { layOutBlocks } from './passes/blocks.js';
import { selectEntryPoint } from './passes/entry-point.js';
import { Decoration, Mode, Op, type Stage } from './grammar.js';
import { detachInterface, slotsOf, type Slot } from './passes/interface.js';
import { ShaderError } from './module.js';
import { lowerInstructions } from './passes/lowering.js';
import { splitResources, type Resource } from './passes/resources.js';
import { specialize, type Specialization } from './passes/specialization.js';
import { wrap, type Signature } from './passes/wrapper.js';

/** One entry point of a module, as a pipeline names it. */
export interface ShaderSource {
  words: Uint32Array;
  stage: Stage;
  name: string;
  specialization: Specialization;
}

/** What a shader asks of its pipeline. */
export interface Reflection {
  resources: Resource[];
  inputs: Slot[];
  outputs: Slot[];
  /** Of a compute shader. */
  workgroupSize?: number[];
}

/** What the pipeline decides, once it knows all its stages. */
export interface Linkage extends Signature {
  /** Where each of the resources is bound. */
  bindings: [group: number, binding: number][];
}

/** Rewrites a shader as far as it can be by itself. `link` does the rest, once. */
export function prepare(source: ShaderSource): { reflection: Reflection; link(linkage: Linkage): Uint32Array } {
  const { stage } = source;
  const module = parse(source.words);
  const inner = selectEntryPoint(module, stage, source.name);
  specialize(module, source.specialization, stage === 'compute');
  lowerInstructions(module);
  const resources = splitResources(module);
  layOutBlocks(module, resources);
  const { inputs, outputs } = detachInterface(module);

  const mode = (kind: number): number[] | undefined => module.modes.find(({ args }) => args[1] === kind)?.args.slice(2);
  const writes = resources.some(({ isWritten }) => isWritten);
  if (stage === 'vertex' && writes)
    throw new ShaderError('it needs vertexPipelineStoresAndAtomics, which the device lacks');
  if (mode(Mode.EarlyFragmentTests) && (writes || module.code.some(({ op }) => op === Op.Kill)))
    throw new ShaderError('it stores or discards after early fragment tests, which WebGPU cannot ask for');

  return {
    reflection: {
      resources,
      inputs: slotsOf(module, inputs),
      outputs: slotsOf(module, outputs),
      workgroupSize: mode(Mode.LocalSize),
    },
    link(linkage): Uint32Array {
      linkage.bindings.forEach(([group, binding], index) => {
        module.decorate(resources[index].variable, Decoration.DescriptorSet, group);
        module.decorate(resources[index].variable, Decoration.Binding, binding);
      });
      wrap(module, { stage, inner, inputs, outputs }, linkage);
      return serialize(module);
    },
  };
}
