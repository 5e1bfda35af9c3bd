/** What graphics and compute pipelines have in common. */
import { Failure } from '../../base/failure.js';
import { nextTask } from '../../base/tasks.js';
import * as vk from '../../dispatch/vulkan.js';
import { Cache } from '../common/cache.js';
import { causeOf, withErrorScopes } from '../common/error-scopes.js';
import { reportOnce } from '../common/messages.js';
import { destroyObject, DeviceObject } from '../common/object.js';
import type { GroupLayout } from '../descriptors/group-shape.js';
import type { PipelineLayout } from '../descriptors/layouts.js';
import type { LinkKey } from '../spirv/link-key.js';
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

/** How WebGPU's pipeline is made for one variant. */
interface Recipe<Gpu, Descriptor> {
  /** For each shader of the binding map. */
  keys: Omit<LinkKey, 'bindings'>[];
  describe(common: { label: string; layout: GPUPipelineLayout }, modules: GPUShaderModule[]): Descriptor;
  create(descriptor: Descriptor): Gpu;
  createAsync(descriptor: Descriptor): Promise<Gpu>;
}

type Step = () => void | Promise<void>;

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
  static readonly typeName = 'VkPipeline';
  readonly maps: BindingMaps;
  private readonly variants = new Cache<Variant>(MAX_VARIANTS);
  private readonly pending: Pending[] = [];
  /** The steps that {@link translate} is collecting. */
  private deferred?: Step[];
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

  /** Translates the shaders of the likeliest variant, each in a task of its own, and has the browser start to compile it. */
  async translate(): Promise<void> {
    const steps: Step[] = (this.deferred = []);
    this.makeLikeliest(this.plainBindings());
    this.deferred = undefined;
    for (const step of steps) await step();
  }

  /** Comes after {@link translate}, and resolves once the browser has accepted the variant. */
  async awaitVerdict(): Promise<void> {
    let problem = await this.findProblem();
    // Flat control flow is slower, so it is only for shaders whose own the browser refuses.
    if (this.maps.plain.shaders.some(({ name }) => problem?.startsWith(`The ${name}`))) {
      this.isFlat = true;
      this.variants.clear();
      await this.translate();
      problem = await this.findProblem();
    }
    if (problem) throw new Failure(vk.VK_ERROR_FEATURE_NOT_PRESENT, problem);
    this.isCreated = true;
  }

  /** Makes the likeliest variant for a program that cannot wait. What the browser refuses is reported later. */
  compileSync(): void {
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
        void this.findProblem().then((text) => text && reportOnce(this.device, 'WSI-webgpu-error', text));
      return variant;
    });
  }

  /** Gives a variant its pipeline of WebGPU's: at once or, within {@link translate}, by the time of the verdict. */
  protected build<Gpu, Descriptor>(
    variant: { gpu?: Gpu },
    { map, layouts }: Bindings,
    recipe: Recipe<Gpu, Descriptor>,
  ): void {
    const { device, label, deferred } = this;
    const modules: GPUShaderModule[] = [];
    const links = map.shaders.map((shader, at) => ({
      ...recipe.keys[at],
      bindings: map.bindingsOf(shader),
      isFlat: this.isFlat,
    }));
    const compile = (shader: Shader, at: number): void => {
      const { gpu, verdict } = shader.variant(links[at]);
      this.pending.push({ subject: `The ${shader.name}`, verdict });
      modules.push(gpu);
    };
    const create = (): void => {
      const bindGroupLayouts = layouts.map(({ gpu }) => gpu);
      const [compiled, verdict] = withErrorScopes(device.gpu, () => {
        const descriptor = recipe.describe(
          { label, layout: device.gpu.createPipelineLayout({ label, bindGroupLayouts }) },
          modules,
        );
        if (!deferred) return void (variant.gpu = recipe.create(descriptor));
        // The other way would hold up the GPU's queue and the compositor for as long as it compiles.
        return recipe.createAsync(descriptor).then((gpu) => void (variant.gpu = gpu), causeOf);
      });
      for (const layout of layouts) this.pending.push({ subject: "The pipeline's layout", verdict: layout.verdict });
      this.pending.push({ subject: 'The pipeline', verdict: verdict.then((problem) => problem ?? compiled) });
    };
    if (deferred) {
      const steps = map.shaders.map((shader, at) => async (): Promise<void> => {
        await shader.loadTranslatorFor(links[at]);
        await nextTask();
        compile(shader, at);
      });
      deferred.push(...steps, create);
    } else {
      map.shaders.forEach(compile);
      create();
    }
  }

  private plainBindings(): Bindings {
    const map = this.likeliestMaps().plain;
    return { map, mapKey: '', layouts: map.shapes.map((shape) => shape.layout()) };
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
export const vkDestroyPipeline = destroyObject;
