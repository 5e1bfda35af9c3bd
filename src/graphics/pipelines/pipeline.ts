/** What graphics and compute pipelines have in common. */
import { Failure } from '../../base/failure.js';
import * as vk from '../../wasm/vulkan.js';
import { Cache } from '../cache.js';
import type { GroupLayout } from '../descriptors/group-shape.js';
import type { PipelineLayout } from '../descriptors/layouts.js';
import { destructor, DeviceObject } from '../device.js';
import type { LinkKey } from '../spirv/reflection.js';
import { BindingMaps, type BindingMap } from './binding-map.js';
import type { Shader } from './shader.js';

/** A depth bias that changes in every frame would otherwise add variants without end. */
const MAX_VARIANTS = 256;

/** What is bound for a draw or a dispatch, as far as a pipeline's variant depends on it. */
export interface Bindings {
  map: BindingMap;
  /** The keys that `map` was chosen by, as text. */
  mapKey: string;
  layouts: GroupLayout[];
}

/** Something that the browser has yet to judge. */
interface Pending {
  subject: string;
  verdict: Promise<string | undefined>;
}

/**
 * A `VkPipeline`. WebGPU fixes in a pipeline some things that Vulkan leaves to the draw, so it is a family of variants.
 * The likeliest is made at once, and any other when a command needs it.
 */
export abstract class Pipeline<Variant = unknown> extends DeviceObject {
  readonly maps: BindingMaps;
  private readonly variants = new Cache<Variant>(MAX_VARIANTS);
  private readonly pending: Pending[] = [];
  private isFlat = false;
  private isCreated = false;

  constructor(
    protected readonly layout: PipelineLayout,
    shaders: Shader[],
  ) {
    super(layout.device);
    // A program can name a pipeline only once it exists, so until then it goes by its shaders' names.
    this.label = shaders.flatMap(({ label }) => label || []).join(', ');
    this.maps = new BindingMaps(layout, shaders);
  }

  /** Makes the likeliest variant, and resolves once the browser has accepted it. */
  async createAndWait(): Promise<void> {
    let problem = await this.tryLikeliest();
    // Flat control flow is slower, so it is only for shaders whose own the browser refuses.
    if (this.maps.plain.shaders.some(({ name }) => problem?.startsWith(`The ${name}`))) {
      this.isFlat = true;
      this.variants.clear();
      problem = await this.tryLikeliest();
    }
    if (problem) throw new Failure(vk.VK_ERROR_FEATURE_NOT_PRESENT, problem);
    this.isCreated = true;
  }

  /** Makes the likeliest variant for a program that cannot wait. What the browser refuses is reported later. */
  createAtOnce(): void {
    // There is no second try, so a barrier gets the control flow that is sure to be accepted.
    this.isFlat = this.maps.plain.shaders.some(({ reflection }) => reflection.hasBarrier);
    this.isCreated = true;
    this.makeLikeliest(this.plainBindings());
  }

  protected likeliestMaps(): BindingMaps {
    return this.maps;
  }

  protected abstract makeLikeliest(bindings: Bindings): void;

  /** The variant for some bindings and some other state, which `create` makes the first time. */
  protected variantFor({ mapKey, layouts }: Bindings, stateKey: string, create: () => Variant): Variant {
    let key = mapKey + stateKey;
    for (const layout of layouts) key += `;${layout.key}`;
    return this.variants.get(key, () => {
      const variant = create();
      if (this.isCreated)
        void this.findProblem().then((text) => text && this.device.tellOnce('WSI-webgpu-error', text));
      return variant;
    });
  }

  /** Compiles one of a map's shaders. */
  protected compile(map: BindingMap, shader: Shader, key: Omit<LinkKey, 'bindings'>): GPUShaderModule {
    const { gpu, verdict } = shader.variant({ ...key, bindings: map.bindingsOf(shader), isFlat: this.isFlat });
    this.pending.push({ subject: `The ${shader.name}`, verdict });
    return gpu;
  }

  /** Creates WebGPU's pipeline. */
  protected createGpu<T>(
    { layouts }: Bindings,
    create: (common: { label: string; layout: GPUPipelineLayout }) => T,
  ): T {
    const { device, label } = this;
    const bindGroupLayouts = layouts.map(({ gpu }) => gpu);
    const [pipeline, verdict] = device.tryOut(() =>
      create({ label, layout: device.gpu.createPipelineLayout({ label, bindGroupLayouts }) }),
    );
    for (const layout of layouts) this.pending.push({ subject: "The pipeline's layout", verdict: layout.verdict });
    this.pending.push({ subject: 'The pipeline', verdict });
    return pipeline;
  }

  private plainBindings(): Bindings {
    const map = this.likeliestMaps().plain;
    return { map, mapKey: '', layouts: map.shapes.map((shape) => shape.layout()) };
  }

  private tryLikeliest(): Promise<string | undefined> {
    this.makeLikeliest(this.plainBindings());
    return this.findProblem();
  }

  /** The first thing that the browser refuses of what is pending. Any later one follows from it. */
  private async findProblem(): Promise<string | undefined> {
    for (const { subject, verdict } of this.pending.splice(0)) {
      const text = await verdict;
      if (text) return `${subject} is refused by the browser: ${text}`;
    }
    return undefined;
  }
}

/** Destroys a pipeline. */
export const vkDestroyPipeline = destructor('pipeline');
