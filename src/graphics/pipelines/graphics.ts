import { refuse } from '../../base/failure.js';
import { findInChain } from '../../wasm/commands/layer.js';
import * as vk from '../../wasm/vulkan.js';
import { finite, needed, unsupported } from '../checks.js';
import type { GroupLayout, GroupShape } from '../descriptors/groups.js';
import type { Device } from '../device.js';
import { passFormats, textureFormat, type PassFormats } from '../passes/formats.js';
import { readBlending, type Blending } from './blending.js';
import { createEach, keyOf, Pipeline } from './pipeline.js';
import { describeDepthStencil, describePrimitive, drawsNothing, forBothFaces, isStrip } from './rasterization.js';
import { readShaders, Stages } from './stages.js';
import { DEFAULT_STATE, PASS_STATE, readDynamicStates, readState, type State } from './state.js';
import { layOutVertices, readAttributes, type Attribute, type VertexSlot } from './vertex-input.js';

/** One of the pipelines that WebGPU has for a `VkPipeline`. With no `gpu`, its draws have no effect. */
export interface Variant {
  gpu?: GPURenderPipeline;
  slots: VertexSlot[];
}

/** The arguments of the commands that set the state of a pass. What a pipeline has no use for is left out. */
export type PassState = Partial<Record<(typeof PASS_STATE)[number], number[]>>;

/** A depth bias that changes in every frame would otherwise add variants without end. */
const MAX_VARIANTS = 256;

function readFormats(device: Device, info: vk.VkGraphicsPipelineCreateInfo, samples: number): PassFormats {
  const { renderPass, subpass } = info;
  if (renderPass) {
    const formats = device.own(renderPass, 'renderPass').subpasses[subpass]?.formats;
    return formats ?? refuse('subpass', subpass, 'Pass one that renderPass has');
  }
  const rendering = findInChain(info, vk.VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
  if (rendering?.viewMask) unsupported('multiview', 'Pass 0 as viewMask');
  const { depthAttachmentFormat: depth = 0, stencilAttachmentFormat: stencil = 0 } = rendering ?? {};
  const colors = (rendering?.pColorAttachmentFormats ?? []).map(textureFormat);
  return passFormats(colors, textureFormat(depth), textureFormat(stencil), samples);
}

function checkFeatures(
  info: vk.VkGraphicsPipelineCreateInfo,
  multisample: vk.VkPipelineMultisampleStateCreateInfo | null,
  depthStencil: vk.VkPipelineDepthStencilStateCreateInfo | null,
): void {
  const isDynamic = (state: number): boolean => !!info.pDynamicState?.pDynamicStates.includes(state);
  const { polygonMode, lineWidth } = info.pRasterizationState!;
  const { topology } = info.pInputAssemblyState!;
  const hasLines = topology === vk.VK_PRIMITIVE_TOPOLOGY_LINE_LIST || topology === vk.VK_PRIMITIVE_TOPOLOGY_LINE_STRIP;
  const samples = multisample?.rasterizationSamples ?? 1;
  const features: [name: string, isUsed: unknown][] = [
    ['fillModeNonSolid', polygonMode],
    ['wideLines', hasLines && lineWidth > 1 && !isDynamic(vk.VK_DYNAMIC_STATE_LINE_WIDTH)],
    ['depthBounds', depthStencil?.depthBoundsTestEnable && !isDynamic(vk.VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE)],
    ['alphaToOne', multisample?.alphaToOneEnable],
    [`rasterizationSamples of ${samples}`, samples !== 1 && samples !== 4],
    ['alphaToCoverageEnable with one sample', samples === 1 && multisample?.alphaToCoverageEnable],
  ];
  for (const [name, isUsed] of features) if (isUsed) unsupported(name, 'Create the pipeline without it');
}

/** A pipeline that draws. */
export class GraphicsPipeline extends Pipeline {
  readonly shapes: GroupShape[];
  /** The state that it leaves to commands. */
  readonly dynamic: (keyof State)[];
  /** The part of that on which its variants depend. */
  private readonly varying: (keyof State)[];
  private readonly fixed: State;
  private readonly formats: PassFormats;
  private readonly stages: Stages;
  private readonly attributes: Attribute[];
  private readonly blending: Blending;
  private readonly multisample: GPUMultisampleState;
  private readonly unclippedDepth: boolean;
  private readonly variants = new Map<string, Variant>();

  constructor(device: Device, info: vk.VkGraphicsPipelineCreateInfo) {
    super(device);
    this.dynamic = readDynamicStates(info);
    this.varying = this.dynamic.filter((name) => !PASS_STATE.includes(name as 'viewport'));
    const raster = needed(info.pRasterizationState, 'pRasterizationState');
    const rasterizes = !raster.rasterizerDiscardEnable || this.dynamic.includes('rasterizerDiscardEnable');
    const multisample = rasterizes ? info.pMultisampleState : null;
    const count = multisample?.rasterizationSamples ?? 1;
    this.formats = readFormats(device, info, count);
    const depthStencil =
      rasterizes && (this.formats.hasDepth || this.formats.hasStencil) ? info.pDepthStencilState : null;
    const blend = rasterizes && this.formats.colors.some(Boolean) ? info.pColorBlendState : null;
    this.fixed = readState(info, this.dynamic, depthStencil, blend);
    checkFeatures(info, multisample, depthStencil);
    this.multisample = {
      count,
      mask: multisample?.pSampleMask?.[0],
      alphaToCoverageEnabled: multisample?.alphaToCoverageEnable,
    };
    this.unclippedDepth = raster.depthClampEnable;

    const shaders = readShaders(device, info.pStages);
    const isPerSample = !!multisample?.sampleShadingEnable && multisample.minSampleShading * count > 1;
    this.nameAfter(Object.values(shaders).filter(Boolean));
    this.attributes = readAttributes(info.pVertexInputState, shaders.vertex);
    this.blending = readBlending(blend, this.formats, (rasterizes && shaders.fragment?.reflection.outputs) || []);
    const layout = device.own(needed(info.layout, 'layout'), 'layout');
    this.stages = new Stages(shaders, layout, this.blending.outputs, isPerSample);
    this.shapes = this.stages.shapes;

    // This also refuses, at creation, any fixed state that WebGPU lacks.
    const likeliest = { ...DEFAULT_STATE, topology: this.fixed.topology };
    this.passState(likeliest);
    this.variant(
      likeliest,
      this.shapes.map((shape) => shape.layout()),
      'uint32',
    );
  }

  /** What a pass needs for its draws, given what commands have set. */
  passState(commanded: State): PassState {
    const [x, y, width, height, ...depths] = this.get('viewport', commanded);
    const blendConstants = this.get('blendConstants', commanded);
    const { constants } = this.blending;
    const testsStencil = this.formats.hasStencil && this.get('stencilTestEnable', commanded);
    return {
      viewport: [x, Math.min(y, y + height), width, Math.abs(height), Math.min(...depths), Math.max(...depths)],
      scissor: this.get('scissor', commanded),
      blendConstants: constants.length
        ? finite(
            constants.map((part) => blendConstants[part]),
            'blendConstants',
          )
        : undefined,
      stencilReference: testsStencil ? [forBothFaces(this.merge(commanded), 'stencilReference')] : undefined,
    };
  }

  variant(commanded: State, layouts: GroupLayout[], indexFormat: GPUIndexFormat): Variant {
    const viewport = this.get('viewport', commanded);
    const isUpsideDown = viewport[3] < 0;
    const reversesZ = viewport[4] > viewport[5];
    let key = `${keyOf(layouts)}${+isUpsideDown}${+reversesZ}`;
    if (isStrip(this.get('topology', commanded))) key += indexFormat;
    if (this.varying.length) key += JSON.stringify(this.varying.map((name) => commanded[name]));
    let variant = this.variants.get(key);
    if (!variant) {
      variant = this.create(this.merge(commanded), layouts, indexFormat, this.stages.vertex(isUpsideDown, reversesZ));
      this.variants.set(key, variant);
      if (this.variants.size > MAX_VARIANTS) this.variants.delete(this.variants.keys().next().value!);
    }
    return variant;
  }

  private get<Name extends keyof State>(name: Name, commanded: State): State[Name] {
    return (this.dynamic.includes(name) ? commanded : this.fixed)[name];
  }

  private merge(commanded: State): State {
    return { ...this.fixed, ...Object.fromEntries(this.dynamic.map((name) => [name, commanded[name]])) };
  }

  private create(state: State, layouts: GroupLayout[], indexFormat: GPUIndexFormat, module: GPUShaderModule): Variant {
    if (drawsNothing(state)) return { slots: [] };
    const slots = layOutVertices(this.attributes, state.strides);
    const gpu = this.device.gpu.createRenderPipeline({
      label: this.label,
      layout: this.createLayout(layouts),
      vertex: { module, buffers: slots },
      primitive: { ...describePrimitive(state, indexFormat), unclippedDepth: this.unclippedDepth },
      depthStencil: describeDepthStencil(state, this.formats),
      multisample: this.multisample,
      fragment: { module: this.stages.fragment, targets: this.blending.targets },
    });
    return { gpu, slots };
  }
}

/** Creates pipelines that draw. */
export function vkCreateGraphicsPipelines(
  device: object,
  _cache: unknown,
  infos: vk.VkGraphicsPipelineCreateInfo[],
): unknown {
  return createEach('vkCreateGraphicsPipelines', device, infos, (owner, info) => new GraphicsPipeline(owner, info));
}
