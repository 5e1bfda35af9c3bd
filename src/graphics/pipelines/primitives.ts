/** Which primitives the vertex shader has to assemble, and how WebGPU then draws them. */
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { finite, lookUp, unsupported } from '../common/checks.js';
import { expectFeature } from '../common/messages.js';
import type { PassFormats } from '../resources/pass-formats.js';
import type { Assembly, AssemblyKey, LinkKey } from '../spirv/link-key.js';
import type { InterfaceSlot } from '../spirv/reflection.js';
import { forBothFaces } from './rasterization.js';
import type { Shaders } from './stages.js';
import type { Faces, State } from './state.js';

const LINE_LIST = vk.VK_PRIMITIVE_TOPOLOGY_LINE_LIST;
const TRIANGLE_LIST = vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
/** By `VkPolygonMode`. */
const MODES: Assembly['mode'][] = ['fill', 'line', 'point'];
const TOPOLOGIES: Record<number, Assembly['topology'] | undefined> = {
  [vk.VK_PRIMITIVE_TOPOLOGY_POINT_LIST]: 'points',
  [TRIANGLE_LIST]: 'list',
  [vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP]: 'strip',
  [vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN]: 'fan',
};
/** What the constant factor counts, by the bits of a fixed-point format. It is the most that Vulkan allows. */
const DEPTH_UNITS: Record<string, number | undefined> = { 16: 2 ** -15, 24: 2 ** -23 };

/** What a pipeline knows of its primitives before any command has set their topology. */
export class Primitives {
  private readonly mode: Assembly['mode'];
  private readonly hasSquares: boolean;
  private readonly readsFacing: boolean;
  private readonly readsPointCoord: boolean;

  constructor(
    private readonly device: Device,
    polygonMode: number,
    [vertex, fragment]: Shaders,
  ) {
    this.mode = lookUp(MODES, polygonMode, 'polygonMode');
    if (polygonMode) expectFeature(device, 'fillModeNonSolid', 'A pipeline does not fill its polygons');
    this.readsFacing = !!fragment?.reflection.readsFacing;
    this.readsPointCoord = !!fragment?.reflection.readsPointCoord;
    this.hasSquares =
      device.capabilities.features.has('largePoints') && (vertex.reflection.sizesPoints || this.readsPointCoord);
  }

  /** How the primitives of a topology are assembled. Those that WebGPU draws itself are not. */
  assemblyOf(vkTopology: number, restarts: boolean): Assembly | undefined {
    const { mode } = this;
    const topology = TOPOLOGIES[vkTopology];
    if (topology === 'points') return this.hasSquares ? { topology, mode: 'point', restarts: false } : undefined;
    if (!topology || (mode === 'fill' && topology !== 'fan')) return undefined;
    const feature = mode === 'fill' ? 'triangleFans' : 'fillModeNonSolid';
    if (!this.device.capabilities.features.has(feature))
      unsupported(`${feature} in compatibility mode`, 'Fill a list or a strip');
    return { topology, mode, restarts };
  }

  /** What the stages' keys get for an assembly. `varyings` are the locations that the program uses. */
  keysOf(
    assembly: Assembly,
    attributes: AssemblyKey['attributes'],
    state: State,
    formats: PassFormats,
    varyings: InterfaceSlot[],
  ): Pick<LinkKey, 'assembly' | 'assemblySlot'> {
    const key: AssemblyKey = { ...assembly, attributes };
    if (assembly.mode === 'fill') return { assembly: key };
    if (assembly.topology !== 'points') {
      const [cullsFront, cullsBack] = [vk.VK_CULL_MODE_FRONT_BIT, vk.VK_CULL_MODE_BACK_BIT].map(
        (bit) => !!(state.cullMode & bit),
      );
      if (state.cullMode || this.readsFacing) key.facing = { cullsFront, cullsBack, isClockwise: !!state.frontFace };
      if (formats.hasDepth && state.depthBiasEnable) {
        const [constant, clamp, slope] = finite(state.depthBias, 'The depth bias');
        key.depthBias = { constant, clamp, slope, unit: DEPTH_UNITS[formats.depthStencil!.match(/\d+/)![0]] ?? 0 };
      }
    }
    if (!this.readsFacing && !this.readsPointCoord) return { assembly: key };
    let location = 0;
    while (varyings.some((slot) => slot.location === location)) location++;
    return { assembly: key, assemblySlot: { location, index: 0, scalar: 'float', qualifiers: [] } };
  }
}

/** The state with which WebGPU draws what has been assembled. Its lines and squares have no faces of their own. */
export function assembledState({ topology, mode }: Assembly, state: State, { hasStencil }: PassFormats): State {
  if (mode === 'fill') return { ...state, topology: TRIANGLE_LIST };
  const list = {
    ...state,
    topology: mode === 'line' ? LINE_LIST : TRIANGLE_LIST,
    cullMode: vk.VK_CULL_MODE_NONE,
    depthBiasEnable: false,
  };
  if (!hasStencil || !state.stencilTestEnable) return list;
  const [front, back] = state.stencilOps.map(({ failOp, passOp, depthFailOp, compareOp }) =>
    String([failOp, passOp, depthFailOp, compareOp]),
  );
  if (topology !== 'points' && !state.cullMode && front !== back)
    unsupported(
      'stencil operations for each face of a polygon that is not filled',
      'Draw the two faces one after the other',
    );
  const twice = <T>(value: T): Faces<T> => [value, value];
  return {
    ...list,
    stencilOps: twice(state.stencilOps[Number(topology !== 'points' && state.cullMode === vk.VK_CULL_MODE_FRONT_BIT)]),
    stencilCompareMask: twice(forBothFaces(state, 'stencilCompareMask')),
    stencilWriteMask: twice(forBothFaces(state, 'stencilWriteMask')),
  };
}
