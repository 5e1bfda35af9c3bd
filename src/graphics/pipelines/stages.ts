/** The stages of a pipeline that draws, and the keys with which they are linked. */
import { refuse } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import type * as vk from '../../dispatch/vulkan.js';
import { perDevice } from '../common/cache.js';
import type { PassFormats } from '../resources/pass-formats.js';
import { Decoration } from '../spirv/grammar.js';
import type { LinkKey } from '../spirv/link-key.js';
import type { InterfaceSlot } from '../spirv/reflection.js';
import type { Shader } from './shader.js';
import type { Attribute } from './vertex-input.js';

/** A key, but for the bindings, which the binding map adds. */
export type StageKey = Omit<LinkKey, 'bindings'>;

/** The shaders of a pipeline that draws. */
export type Shaders = [vertex: Shader, fragment?: Shader];

/** WebGPU matches a pipeline to its pass by the fragment stage's targets, so there always is one. */
export const emptyFragmentShader: (device: Device) => GPUShaderModule = perDevice(({ gpu }) =>
  gpu.createShaderModule({ code: '@fragment fn main() {}' }),
);

/** Puts the stages of a pipeline that draws in their order. */
export function orderShaders(shaders: Shader[]): Shaders {
  const [vertex, fragment] = ['vertex', 'fragment'].map((name) => shaders.find(({ stage }) => stage === name));
  if (vertex && shaders.length === (fragment ? 2 : 1)) return fragment ? [vertex, fragment] : [vertex];
  const stages = shaders.map(({ stage }) => stage).join(' and ') || 'empty';
  refuse('pStages', stages, 'Pass one vertex stage, and at most one fragment stage');
}

/** Vulkan takes interpolation from the fragment shader alone, and WGSL wants both stages to say the same. */
export function varyingOf(slot: InterfaceSlot, isPerSample: boolean): InterfaceSlot {
  const { Flat, Sample, NoPerspective, Centroid } = Decoration;
  const has = (qualifier: number): boolean => slot.qualifiers.includes(qualifier);
  if (slot.scalar !== 'float' || has(Flat)) return { ...slot, qualifiers: [Flat] };
  const sampling = isPerSample || has(Sample) ? [Sample] : has(Centroid) ? [Centroid] : [];
  return { ...slot, qualifiers: [...(has(NoPerspective) ? [NoPerspective] : []), ...sampling] };
}

/** The parts of each stage's key that no draw changes. `outputs` are the colours that have an attachment. */
export function linkStages(
  [vertex, fragment]: Shaders,
  attributes: Attribute[],
  outputs: InterfaceSlot[],
  { colors, hasDepth }: PassFormats,
  multisample: vk.VkPipelineMultisampleStateCreateInfo | null,
): [vertex: StageKey, fragment: StageKey] {
  const samples = multisample?.rasterizationSamples ?? 1;
  const isPerSample = !!multisample?.sampleShadingEnable && multisample.minSampleShading * samples > 1;
  const varyings = fragment?.reflection.inputs.map((slot) => varyingOf(slot, isPerSample)) ?? [];
  // WebGPU's own alpha to coverage needs samples and a first attachment with alpha, and excludes a shader's mask.
  const hasAlpha = outputs.some(({ location }) => !location) && /^(rgba|bgra|rgb10a2)/.test(colors[0]!);
  const isNative = samples > 1 && hasAlpha && !fragment!.reflection.writesSampleMask;
  const coversByAlpha = !!multisample?.alphaToCoverageEnable && !isNative;
  // WebGPU wants an input of its attribute's kind. A shader that declares another gets the bits, as on desktop drivers.
  const inputs = vertex.reflection.inputs.map((slot, at) => ({
    ...slot,
    scalar: attributes[at].scalar,
    qualifiers: [],
  }));
  return [
    { inputs, outputs: varyings },
    { inputs: varyings, outputs, lacksDepth: !hasDepth, isMultisampled: samples > 1, isPerSample, coversByAlpha },
  ];
}
