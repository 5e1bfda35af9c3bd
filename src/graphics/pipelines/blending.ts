/** From the state of colour attachments to WebGPU's targets. */
import * as vk from '../../dispatch/vulkan.js';
import { lookUp, needed, unsupported } from '../common/checks.js';
import type { PassFormats } from '../resources/pass-formats.js';
import { scalarOf } from '../resources/formats.js';
import type { InterfaceSlot } from '../spirv/reflection.js';

/** By `VkBlendFactor`. WebGPU has no factor for the constant's alpha, which is then put in all four of its parts. */
// prettier-ignore
const FACTORS = [
  'zero', 'one', 'src', 'one-minus-src', 'dst', 'one-minus-dst', 'src-alpha', 'one-minus-src-alpha', 'dst-alpha',
  'one-minus-dst-alpha', 'constant', 'one-minus-constant', 'constant', 'one-minus-constant', 'src-alpha-saturated',
  'src1', 'one-minus-src1', 'src1-alpha', 'one-minus-src1-alpha',
] as GPUBlendFactor[];
const OPERATIONS: GPUBlendOperation[] = ['add', 'subtract', 'reverse-subtract', 'min', 'max'];

/** How a pipeline writes its colours. */
export interface Blending {
  targets: (GPUColorTargetState | null)[];
  /** The fragment shader's outputs that have an attachment. */
  outputs: InterfaceSlot[];
  /** Which part of the blend constants each of WebGPU's four is. It is empty if none is used. */
  constants: number[];
}

function describeComponent(source: number, target: number, op: number): GPUBlendComponent {
  const operation = lookUp(OPERATIONS, op, 'A blend op');
  // Both APIs ignore the factors of these, but WebGPU wants them to be one.
  if (operation === 'min' || operation === 'max') return { operation, srcFactor: 'one', dstFactor: 'one' };
  const [srcFactor, dstFactor] = [source, target].map((factor) => lookUp(FACTORS, factor, 'A blend factor'));
  return { operation, srcFactor, dstFactor };
}

/** The blending of a pipeline whose fragment shader has these outputs. */
export function readBlending(
  info: vk.VkPipelineColorBlendStateCreateInfo | null,
  { colors }: PassFormats,
  written: InterfaceSlot[],
): Blending {
  if (info?.logicOpEnable) unsupported('logicOp', 'Leave logicOpEnable false');
  const colorFactors: number[] = [];
  const targets = colors.map((format, location): GPUColorTargetState | null => {
    if (!format) return null;
    if (!written.some((slot) => slot.location === location)) return { format, writeMask: 0 };
    const state = needed(info?.pAttachments?.[location], `pColorBlendState.pAttachments[${location}]`);
    const writeMask = state.colorWriteMask & GPUColorWrite.ALL;
    if (!state.blendEnable || scalarOf(format) !== 'float') return { format, writeMask };
    colorFactors.push(state.srcColorBlendFactor, state.dstColorBlendFactor);
    const color = describeComponent(state.srcColorBlendFactor, state.dstColorBlendFactor, state.colorBlendOp);
    const alpha = describeComponent(state.srcAlphaBlendFactor, state.dstAlphaBlendFactor, state.alphaBlendOp);
    return { format, writeMask, blend: { color, alpha } };
  });

  const uses = (factor: number): boolean => colorFactors.includes(factor) || colorFactors.includes(factor + 1);
  const usesAlpha = uses(vk.VK_BLEND_FACTOR_CONSTANT_ALPHA);
  if (usesAlpha && uses(vk.VK_BLEND_FACTOR_CONSTANT_COLOR))
    unsupported('VK_BLEND_FACTOR_CONSTANT_ALPHA beside VK_BLEND_FACTOR_CONSTANT_COLOR', 'Use one for colour');
  const factors = JSON.stringify(targets);
  const outputs = written
    .filter(({ location, index }) => colors[location] && (!index || factors.includes('src1')))
    .map((slot) => ({ ...slot, scalar: scalarOf(colors[slot.location]!), qualifiers: [] }));
  return { targets, outputs, constants: usesAlpha ? [3, 3, 3, 3] : factors.includes('constant') ? [0, 1, 2, 3] : [] };
}
