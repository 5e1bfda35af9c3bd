/** The state that either a pipeline or a command can set. */
import { refuse } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import { finite, lookUp, needed } from '../common/checks.js';

/** A value for the front faces, and one for the back. */
export type Faces<T> = [front: T, back: T];

/** The operations of one face. */
export type StencilOps = Pick<vk.VkStencilOpState, 'failOp' | 'passOp' | 'depthFailOp' | 'compareOp'>;

/** Each member is one `VkDynamicState`. */
export interface State {
  viewport: [x: number, y: number, width: number, height: number, minDepth: number, maxDepth: number];
  scissor: [x: number, y: number, width: number, height: number];
  blendConstants: number[];
  depthBias: [constantFactor: number, clamp: number, slopeFactor: number];
  stencilCompareMask: Faces<number>;
  stencilWriteMask: Faces<number>;
  stencilReference: Faces<number>;
  stencilOps: Faces<StencilOps>;
  /** By the number of the binding. */
  strides: number[];
  cullMode: number;
  frontFace: number;
  topology: number;
  depthCompareOp: number;
  depthTestEnable: boolean;
  depthWriteEnable: boolean;
  stencilTestEnable: boolean;
  rasterizerDiscardEnable: boolean;
  depthBiasEnable: boolean;
  primitiveRestartEnable: boolean;
}

const KEEP: StencilOps = { failOp: 0, passOp: 0, depthFailOp: 0, compareOp: vk.VK_COMPARE_OP_ALWAYS };

/** The state before anything has been set. */
export const DEFAULT_STATE: Readonly<State> = {
  viewport: [0, 0, 0, 0, 0, 1],
  scissor: [0, 0, 0, 0],
  blendConstants: [0, 0, 0, 0],
  depthBias: [0, 0, 0],
  stencilCompareMask: [0, 0],
  stencilWriteMask: [0, 0],
  stencilReference: [0, 0],
  stencilOps: [KEEP, KEEP],
  strides: [],
  cullMode: vk.VK_CULL_MODE_NONE,
  frontFace: vk.VK_FRONT_FACE_COUNTER_CLOCKWISE,
  topology: vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
  depthCompareOp: vk.VK_COMPARE_OP_ALWAYS,
  depthTestEnable: false,
  depthWriteEnable: false,
  stencilTestEnable: false,
  rasterizerDiscardEnable: false,
  depthBiasEnable: false,
  primitiveRestartEnable: false,
};

/** The members that WebGPU too sets in a pass. Any other is fixed in a pipeline. */
export const PASS_STATE = ['viewport', 'scissor', 'blendConstants', 'stencilReference'] as const;

/** The member of each `VkDynamicState`. The device's features allow the last three only one value each. */
const DYNAMIC_STATES: Record<number, keyof State | 'constant' | undefined> = {
  [vk.VK_DYNAMIC_STATE_VIEWPORT]: 'viewport',
  [vk.VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT]: 'viewport',
  [vk.VK_DYNAMIC_STATE_SCISSOR]: 'scissor',
  [vk.VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT]: 'scissor',
  [vk.VK_DYNAMIC_STATE_BLEND_CONSTANTS]: 'blendConstants',
  [vk.VK_DYNAMIC_STATE_DEPTH_BIAS]: 'depthBias',
  [vk.VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK]: 'stencilCompareMask',
  [vk.VK_DYNAMIC_STATE_STENCIL_WRITE_MASK]: 'stencilWriteMask',
  [vk.VK_DYNAMIC_STATE_STENCIL_REFERENCE]: 'stencilReference',
  [vk.VK_DYNAMIC_STATE_STENCIL_OP]: 'stencilOps',
  [vk.VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE]: 'strides',
  [vk.VK_DYNAMIC_STATE_CULL_MODE]: 'cullMode',
  [vk.VK_DYNAMIC_STATE_FRONT_FACE]: 'frontFace',
  [vk.VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY]: 'topology',
  [vk.VK_DYNAMIC_STATE_DEPTH_COMPARE_OP]: 'depthCompareOp',
  [vk.VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE]: 'depthTestEnable',
  [vk.VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE]: 'depthWriteEnable',
  [vk.VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE]: 'stencilTestEnable',
  [vk.VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE]: 'rasterizerDiscardEnable',
  [vk.VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE]: 'depthBiasEnable',
  [vk.VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE]: 'primitiveRestartEnable',
  [vk.VK_DYNAMIC_STATE_LINE_WIDTH]: 'constant',
  [vk.VK_DYNAMIC_STATE_DEPTH_BOUNDS]: 'constant',
  [vk.VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE]: 'constant',
};

/** Refuses any number of viewports or scissors but one. */
function only<T>(list: T[] | null, name: string): T {
  return list?.length === 1 ? list[0] : refuse(name, `${list?.length ?? 0} long`, 'Pass one: maxViewports is 1');
}

/** The state of a list of viewports. */
export function readViewport(viewports: vk.VkViewport[] | null): State['viewport'] {
  const { x, y, width, height, minDepth, maxDepth } = only(viewports, 'pViewports');
  return finite([x, y, width, height, minDepth, maxDepth], 'pViewports');
}

/** The state of a list of scissors. */
export function readScissor(scissors: vk.VkRect2D[] | null): State['scissor'] {
  const { offset, extent } = only(scissors, 'pScissors');
  return [offset.x, offset.y, extent.width, extent.height];
}

/** The members that a pipeline leaves to commands. */
export function readDynamicStates({ pDynamicState }: vk.VkGraphicsPipelineCreateInfo): (keyof State)[] {
  const names = pDynamicState?.pDynamicStates.map((state) => lookUp(DYNAMIC_STATES, state, 'pDynamicStates')) ?? [];
  return names.filter((name) => name !== 'constant');
}

/** The state that a pipeline gives. `depthStencil` is null where Vulkan ignores it. */
export function readState(
  info: vk.VkGraphicsPipelineCreateInfo,
  dynamic: (keyof State)[],
  depthStencil: vk.VkPipelineDepthStencilStateCreateInfo | null,
  blend: vk.VkPipelineColorBlendStateCreateInfo | null,
): State {
  const assembly = needed(info.pInputAssemblyState, 'pInputAssemblyState');
  const raster = needed(info.pRasterizationState, 'pRasterizationState');
  const state: State = { ...DEFAULT_STATE, strides: [], topology: assembly.topology };
  const take = <Source>(source: Source, ...names: (keyof Source & keyof State)[]): void => {
    for (const name of names) Object.assign(state, { [name]: source[name] });
  };
  take(assembly, 'primitiveRestartEnable');
  take(raster, 'cullMode', 'frontFace', 'depthBiasEnable', 'rasterizerDiscardEnable');
  for (const { binding, stride } of info.pVertexInputState?.pVertexBindingDescriptions ?? [])
    state.strides[binding] = stride;
  // A member that is dynamic or switched off may hold anything.
  const isFixed = (name: keyof State): boolean => !dynamic.includes(name);
  const { depthBiasConstantFactor: constant, depthBiasClamp: limit, depthBiasSlopeFactor: slope } = raster;
  if (isFixed('depthBias')) state.depthBias = [constant, limit, slope];
  if (blend) state.blendConstants = blend.blendConstants;
  if (depthStencil) {
    const { front, back } = depthStencil;
    take(depthStencil, 'depthTestEnable', 'depthWriteEnable', 'depthCompareOp', 'stencilTestEnable');
    state.stencilOps = [front, back];
    state.stencilCompareMask = [front.compareMask, back.compareMask];
    state.stencilWriteMask = [front.writeMask, back.writeMask];
    state.stencilReference = [front.reference, back.reference];
  }
  if (state.rasterizerDiscardEnable && isFixed('rasterizerDiscardEnable')) return state;
  if (isFixed('viewport')) state.viewport = readViewport(needed(info.pViewportState, 'pViewportState').pViewports);
  if (isFixed('scissor')) state.scissor = readScissor(needed(info.pViewportState, 'pViewportState').pScissors);
  return state;
}
