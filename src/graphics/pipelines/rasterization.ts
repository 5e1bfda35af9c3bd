/** From the state of primitives, depth and stencil to WebGPU's. */
import * as vk from '../../dispatch/vulkan.js';
import { clamp } from '../common/arithmetic.js';
import { finite, lookUp, unsupported } from '../common/checks.js';
import type { PassFormats } from '../resources/pass-formats.js';
import { COMPARE_OPS } from '../resources/sampler.js';
import type { Faces, State, StencilOps } from './state.js';

const TOPOLOGIES: GPUPrimitiveTopology[] = ['point-list', 'line-list', 'line-strip', 'triangle-list', 'triangle-strip'];
/** With both faces culled nothing is drawn, so any mode will do. */
const CULL_MODES: GPUCullMode[] = ['none', 'front', 'back', 'none'];
/** Both APIs judge winding as it is seen in the framebuffer. */
const FRONT_FACES: GPUFrontFace[] = ['ccw', 'cw'];
// prettier-ignore
const STENCIL_OPS: GPUStencilOperation[] = [
  'keep', 'zero', 'replace', 'increment-clamp', 'decrement-clamp', 'invert', 'increment-wrap', 'decrement-wrap',
];
const STENCIL_BITS = 0xff;
const MAX_INT32 = 0x7fffffff;

const hasTriangles = ({ topology }: State): boolean => topology >= vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;

/** Whether the size of an index matters to a pipeline. */
export function isStrip(topology: number): boolean {
  return topology === vk.VK_PRIMITIVE_TOPOLOGY_LINE_STRIP || topology === vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP;
}

/** Whether no primitive gets as far as a fragment. */
export function drawsNothing(state: State): boolean {
  return state.rasterizerDiscardEnable || (hasTriangles(state) && state.cullMode === vk.VK_CULL_MODE_FRONT_AND_BACK);
}

/** The state of primitives. */
export function describePrimitive(state: State, indexFormat: GPUIndexFormat): GPUPrimitiveState {
  return {
    topology: TOPOLOGIES[state.topology] ?? unsupported('patches or adjacency', 'Draw a list or a strip'),
    stripIndexFormat: isStrip(state.topology) ? indexFormat : undefined,
    cullMode: lookUp(CULL_MODES, state.cullMode, 'cullMode'),
    frontFace: lookUp(FRONT_FACES, state.frontFace, 'frontFace'),
  };
}

/** WebGPU has one mask or reference for both faces. They may differ where only one face uses it. */
export function forBothFaces(state: State, name: `stencil${'CompareMask' | 'WriteMask' | 'Reference'}`): number {
  const matters = ({ failOp, passOp, depthFailOp, compareOp }: StencilOps): boolean => {
    const compares = compareOp !== vk.VK_COMPARE_OP_ALWAYS && compareOp !== vk.VK_COMPARE_OP_NEVER;
    const ops = [failOp, passOp, depthFailOp];
    if (name === 'stencilWriteMask') return ops.some(Boolean);
    return compares || (name === 'stencilReference' && ops.includes(vk.VK_STENCIL_OP_REPLACE));
  };
  const { cullMode } = state;
  const isDrawn: Faces<boolean> = hasTriangles(state) ? [!(cullMode & 1), !(cullMode & 2)] : [true, false];
  const [first = 0, second = first] = state[name]
    .filter((_, face) => isDrawn[face] && matters(state.stencilOps[face]))
    .map((value) => value & STENCIL_BITS);
  return first === second ? first : unsupported(`${name} for each face`, 'Draw the two faces one after the other');
}

function describeFace({ failOp, passOp, depthFailOp, compareOp }: StencilOps): GPUStencilFaceState {
  return {
    compare: lookUp(COMPARE_OPS, compareOp, 'compareOp'),
    failOp: lookUp(STENCIL_OPS, failOp, 'failOp'),
    passOp: lookUp(STENCIL_OPS, passOp, 'passOp'),
    depthFailOp: lookUp(STENCIL_OPS, depthFailOp, 'depthFailOp'),
  };
}

/** The state of depth and stencil, if the pass has either. */
export function describeDepthStencil(state: State, formats: PassFormats): GPUDepthStencilState | undefined {
  const { depthStencil: format, hasDepth, hasStencil } = formats;
  if (!format) return undefined;
  const testsDepth = hasDepth && state.depthTestEnable;
  const isBiased = hasDepth && state.depthBiasEnable && hasTriangles(state);
  const [bias, depthBiasClamp, depthBiasSlopeScale] = isBiased ? finite(state.depthBias, 'The depth bias') : [0, 0, 0];
  return {
    ...{ format, depthBiasClamp, depthBiasSlopeScale },
    depthBias: Math.round(clamp(bias, -MAX_INT32, MAX_INT32)),
    depthWriteEnabled: testsDepth && state.depthWriteEnable,
    depthCompare: testsDepth ? lookUp(COMPARE_OPS, state.depthCompareOp, 'depthCompareOp') : 'always',
    ...(hasStencil &&
      state.stencilTestEnable && {
        stencilFront: describeFace(state.stencilOps[0]),
        stencilBack: describeFace(state.stencilOps[1]),
        stencilReadMask: forBothFaces(state, 'stencilCompareMask'),
        stencilWriteMask: forBothFaces(state, 'stencilWriteMask'),
      }),
  };
}

/** The aspects that a pipeline with this state writes, as WebGPU judges it. */
export function writtenAspects(state?: GPUDepthStencilState): ('depth' | 'stencil')[] {
  const ops = [state?.stencilFront, state?.stencilBack].flatMap((face) =>
    face ? [face.failOp, face.passOp, face.depthFailOp] : [],
  );
  const writesStencil = state?.stencilWriteMask && ops.some((op) => op !== 'keep');
  return [...(state?.depthWriteEnabled ? (['depth'] as const) : []), ...(writesStencil ? (['stencil'] as const) : [])];
}
