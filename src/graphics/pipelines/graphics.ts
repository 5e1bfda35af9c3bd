import { refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import { findInChain } from '../../dispatch/chain.js';
import * as vk from '../../dispatch/vulkan.js';
import { finite, needed, unsupported } from '../common/checks.js';
import { expectFeature } from '../common/messages.js';
import { checkColors, passFormats, textureFormat, type PassFormats, type Target } from '../resources/pass-formats.js';
import type { Assembly } from '../spirv/link-key.js';
import { BindingMaps } from './binding-map.js';
import { readBlending, type Blending } from './blending.js';
import { Pipeline, type Bindings } from './pipeline.js';
import { assembledState, Primitives } from './primitives.js';
import {
  describeDepthStencil,
  describePrimitive,
  drawsNothing,
  forBothFaces,
  isStrip,
  writtenAspects,
} from './rasterization.js';
import type { Shader } from './shader.js';
import { emptyFragmentShader, linkStages, orderShaders, type StageKey } from './stages.js';
import { DEFAULT_STATE, PASS_STATE, readDynamicStates, readState, type State } from './state.js';
import { layOutVertices, readAttributes, type Attribute, type VertexSlot } from './vertex-input.js';

/** One of the pipelines that WebGPU has for a `VkPipeline`. With no `gpu`, its draws have no effect. */
export interface Variant {
  gpu?: GPURenderPipeline;
  slots: VertexSlot[];
  /** The attachments that it writes. */
  targets: Target[];
  /** Of a strip: whether the program wants the largest index to restart it, as it always does in WebGPU. */
  restarts?: boolean;
}

/** What a variant depends on of the vertex and index buffers. */
export interface VertexKey {
  indexFormat: GPUIndexFormat;
  /** How far each binding's offset is beyond a multiple of 4. It is empty while none has been. */
  shifts: number[];
}

/** The arguments of the commands that set the state of a pass. What a pipeline has no use for is left out. */
export type PassState = Partial<Record<(typeof PASS_STATE)[number], number[]>>;

function readFormats(device: Device, info: vk.VkGraphicsPipelineCreateInfo, samples: number): PassFormats {
  const { renderPass, subpass } = info;
  if (renderPass) {
    const formats = renderPass.subpasses[subpass]?.formats;
    return formats ?? refuseValue('subpass', subpass, 'Pass one that renderPass has');
  }
  const rendering = findInChain(info, vk.VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
  if (rendering?.viewMask) unsupported('multiview', 'Pass 0 as viewMask');
  const { depthAttachmentFormat: depth = 0, stencilAttachmentFormat: stencil = 0 } = rendering ?? {};
  const colors = (rendering?.pColorAttachmentFormats ?? []).map(textureFormat);
  checkColors(device, colors);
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
  const hasLines =
    topology >= vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST
      ? polygonMode === vk.VK_POLYGON_MODE_LINE
      : topology !== vk.VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
  const samples = multisample?.rasterizationSamples ?? 1;
  const features: [name: string, isUsed: unknown][] = [
    ['wideLines', hasLines && lineWidth > 1 && !isDynamic(vk.VK_DYNAMIC_STATE_LINE_WIDTH)],
    ['depthBounds', depthStencil?.depthBoundsTestEnable && !isDynamic(vk.VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE)],
    ['alphaToOne', multisample?.alphaToOneEnable],
    [`rasterizationSamples of ${samples}`, samples !== 1 && samples !== 4],
  ];
  for (const [name, isUsed] of features) if (isUsed) unsupported(name, 'Create the pipeline without it');
}

/** A pipeline that draws. */
export class GraphicsPipeline extends Pipeline<Variant> {
  /** The state that it leaves to commands. */
  readonly dynamic: (keyof State)[];
  /** The vertex bindings that step by vertex. A shader that assembles primitives fetches from those. */
  readonly fetchedBindings: number[];
  /** Its vertex shader reads words that describe the draw. */
  readonly hasDrawWords: boolean;
  /** The part of that on which its variants depend. */
  private readonly varying: (keyof State)[];
  private readonly fixed: State;
  private readonly formats: PassFormats;
  private readonly keys: [vertex: StageKey, fragment: StageKey];
  private readonly attributes: Attribute[];
  private readonly primitives: Primitives;
  private assemblingMaps?: BindingMaps;
  private readonly blending: Blending;
  private readonly multisample: GPUMultisampleState;
  private readonly unclippedDepth: boolean;

  constructor(device: Device, info: vk.VkGraphicsPipelineCreateInfo, stages: Shader[]) {
    const shaders = orderShaders(stages);
    super(needed(info.layout, 'layout'), shaders as Shader[]);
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
    if (raster.depthClampEnable) expectFeature(device, 'depthClamp', 'A pipeline has depthClampEnable');
    if (multisample?.sampleShadingEnable)
      expectFeature(device, 'sampleRateShading', 'A pipeline has sampleShadingEnable');
    this.unclippedDepth = raster.depthClampEnable;

    const [vertex, fragment] = shaders;
    this.attributes = readAttributes(info.pVertexInputState, vertex);
    this.primitives = new Primitives(device, raster.polygonMode, shaders);
    this.fetchedBindings = [
      ...new Set(this.attributes.filter(({ stepMode }) => stepMode === 'vertex').map(({ binding }) => binding)),
    ];
    this.hasDrawWords = vertex.reflection.driverValues.some(({ kind }) => kind === 'draw');
    this.blending = readBlending(blend, this.formats, (rasterizes && fragment?.reflection.outputs) || []);
    this.keys = linkStages(shaders, this.attributes, this.blending.outputs, this.formats, multisample);
    this.multisample = {
      count,
      mask: multisample?.pSampleMask?.[0],
      alphaToCoverageEnabled: multisample?.alphaToCoverageEnable && !this.keys[1].coversByAlpha,
    };
  }

  /** How its vertex shader assembles primitives, given what commands have set, if it has to. */
  assemblyFor(commanded: State): Assembly | undefined {
    return this.primitives.assemblyOf(this.get('topology', commanded), this.get('primitiveRestartEnable', commanded));
  }

  /** The maps of its shaders, of which the vertex shader may assemble. */
  mapsFor(assembly: Assembly | undefined): BindingMaps {
    if (!assembly) return this.maps;
    const [vertex, ...fragment] = this.maps.plain.shaders;
    return (this.assemblingMaps ??= new BindingMaps(this.layout, [
      vertex.fetching(this.fetchedBindings.length),
      ...fragment,
    ]));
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

  variant(commanded: State, bindings: Bindings, vertices: VertexKey): Variant {
    const viewport = this.get('viewport', commanded);
    // Y points down in Vulkan and up in WebGPU, whose viewport cannot be turned over, so the shader does both.
    const negatesY = viewport[3] >= 0;
    const reversesZ = viewport[4] > viewport[5];
    let key = `${+negatesY}${+reversesZ}`;
    if (vertices.shifts.length) key += vertices.shifts.join();
    if (isStrip(this.get('topology', commanded))) key += vertices.indexFormat;
    if (this.varying.length) key += JSON.stringify(this.varying.map((name) => commanded[name]));
    return this.variantFor(bindings, key, () =>
      this.create(this.merge(commanded), bindings, vertices, { negatesY, reversesZ }),
    );
  }

  protected override likeliestMaps(): BindingMaps {
    return this.mapsFor(this.assemblyFor(this.fixed));
  }

  /** This also refuses, at creation, any fixed state that WebGPU lacks. */
  protected makeLikeliest(bindings: Bindings): void {
    const likeliest = { ...DEFAULT_STATE, topology: this.fixed.topology };
    this.passState(likeliest);
    this.variant(likeliest, bindings, { indexFormat: 'uint32', shifts: [] });
  }

  /** One member of the state, given what commands have set. */
  get<Name extends keyof State>(name: Name, commanded: State): State[Name] {
    return (this.dynamic.includes(name) ? commanded : this.fixed)[name];
  }

  private merge(commanded: State): State {
    return { ...this.fixed, ...Object.fromEntries(this.dynamic.map((name) => [name, commanded[name]])) };
  }

  private create(
    state: State,
    bindings: Bindings,
    { indexFormat, shifts }: VertexKey,
    orientation: Partial<StageKey>,
  ): Variant {
    if (drawsNothing(state)) return { slots: [], targets: [] };
    const { device, keys, blending, formats } = this;
    const assembly = this.assemblyFor(state);
    const fetched = assembly ? this.fetchedBindings : [];
    const { slots, packedAttributes, fetchedAttributes } = layOutVertices(
      this.attributes,
      state.strides,
      shifts,
      fetched,
    );
    const assembling = assembly && this.primitives.keysOf(assembly, fetchedAttributes, state, formats, keys[0].outputs);
    const drawn = assembly ? assembledState(assembly, state, formats) : state;
    const descriptor = {
      primitive: { ...describePrimitive(drawn, indexFormat), unclippedDepth: this.unclippedDepth },
      depthStencil: describeDepthStencil(drawn, formats),
      multisample: this.multisample,
    };
    const colors = blending.targets.flatMap((target, location) => (target?.writeMask ? [location] : []));
    const restarts = isStrip(drawn.topology) ? state.primitiveRestartEnable : undefined;
    const variant = {
      gpu: undefined,
      slots,
      targets: [...colors, ...writtenAspects(descriptor.depthStencil)],
      restarts,
    };
    this.build<GPURenderPipeline, GPURenderPipelineDescriptor>(variant, bindings, {
      keys: [
        { ...keys[0], ...orientation, ...assembling, packedAttributes },
        { ...keys[1], assemblySlot: assembling?.assemblySlot },
      ],
      describe: (common, [vertex, fragment = emptyFragmentShader(device)]) => ({
        ...common,
        ...descriptor,
        vertex: { module: vertex, buffers: slots.filter(({ isFetched }) => !isFetched) },
        fragment: { module: fragment, targets: blending.targets },
      }),
      create: (described) => device.gpu.createRenderPipeline(described),
      createAsync: (described) => device.gpu.createRenderPipelineAsync(described),
    });
    return variant;
  }
}
