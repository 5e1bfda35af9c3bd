/** One stage of a pipeline, and the cache of its variants. */
import { digestOfData } from '../../base/digest.js';
import { Failure } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import type { DeviceDriver } from '../../device/driver.js';
import { findInChain } from '../../dispatch/chain.js';
import * as vk from '../../dispatch/vulkan.js';
import { WORD } from '../common/arithmetic.js';
import { Cache, perDevice } from '../common/cache.js';
import { lengthWithin, named, needed, unsupported } from '../common/checks.js';
import { withErrorScopes } from '../common/error-scopes.js';
import { capabilitiesIn } from '../spirv/binary.js';
import type { DescriptorKeys } from '../spirv/descriptor-keys.js';
import { CAPABILITY_FEATURES, type Stage } from '../spirv/grammar.js';
import type { LinkKey } from '../spirv/link-key.js';
import { ShaderError } from '../spirv/module.js';
import type { ShaderSource } from '../spirv/pass.js';
import { nameOf, type Reflection } from '../spirv/reflection.js';
import { prepare, type Prepared } from '../spirv/shader.js';
import type { Translator } from '../spirv/translator.js';
import type { PipelineCache } from './cache.js';
import { ShaderModule } from './shader-module.js';

/** A shader as it is compiled for one key. */
export interface ShaderVariant {
  gpu: GPUShaderModule;
  wgsl: string;
  /** What the browser has against its WGSL, if anything. */
  verdict: Promise<string | undefined>;
}

const STAGES: Record<number, Stage | undefined> = {
  [vk.VK_SHADER_STAGE_VERTEX_BIT]: 'vertex',
  [vk.VK_SHADER_STAGE_FRAGMENT_BIT]: 'fragment',
  [vk.VK_SHADER_STAGE_COMPUTE_BIT]: 'compute',
};
const MAX_CACHED = 1024;

/** Both are keyed by content, so they serve any pipeline with the same code, from whichever module. */
const caches = perDevice(() => ({
  reflections: new Cache<{ json: string; reflection: Reflection }>(MAX_CACHED),
  variants: new Cache<ShaderVariant>(MAX_CACHED),
}));

/** The bits of each constant that is set, by its id. */
export function readSpecialization(info: vk.VkSpecializationInfo | null): ShaderSource['specialization'] {
  return new Map(
    info?.pMapEntries.map(({ constantID, offset, size }) => {
      lengthWithin(info.dataSize, offset, size, 'pSpecializationInfo.pMapEntries');
      const bytes = info.pData.subarray(offset, offset + Math.min(size, WORD));
      return [constantID, bytes.reduceRight((bits, byte) => bits * 256 + byte, 0)];
    }),
  );
}

/** All that a translation depends on of the device. Its other features stay out of the key, which then serves other GPUs too. */
function missingFeatures({ words, features }: ShaderSource): string[] {
  const needed = capabilitiesIn(words).flatMap((capability) => CAPABILITY_FEATURES[capability] ?? []);
  return needed.filter((feature) => !features?.has(feature));
}

/** One stage of a pipeline, for one set of descriptor keys. It outlives its module. */
export class Shader {
  readonly stage: Stage;
  readonly reflection: Reflection;
  private readonly translator: Translator;
  /** All of a variant's key but its {@link LinkKey}. */
  private readonly key: string;
  /** What is left from working out the reflection, which the first variant can go on from. */
  private prepared?: Prepared;

  private constructor(
    private readonly device: Device,
    readonly label: string,
    private readonly digest: string,
    private readonly source: ShaderSource,
    private readonly pipelineCache: PipelineCache | null,
  ) {
    const { stage, name, specialization, descriptors, fetchedBuffers } = source;
    this.stage = stage;
    this.translator = (device.driver as DeviceDriver & { translator: Translator }).translator;
    const inputs = [digest, stage, name, [...specialization], descriptors, fetchedBuffers, missingFeatures(source)];
    this.key = digestOfData(JSON.stringify(inputs));
    const { json, reflection } = caches(device).reflections.get(this.key, () => this.reflect());
    pipelineCache?.add(this.key, json);
    this.reflection = reflection;
  }

  static read(device: Device, info: vk.VkPipelineShaderStageCreateInfo, pipelineCache: PipelineCache | null): Shader {
    const stage = STAGES[info.stage] ?? unsupported('geometry or tessellation shaders', 'Leave those stages out');
    const inline = findInChain(info, vk.VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    const { label, code } = inline ? new ShaderModule(device, inline) : needed(info.module, 'module');
    const specialization = readSpecialization(info.pSpecializationInfo);
    const { features } = device.capabilities;
    const source = { words: code.words, stage, name: info.pName, specialization, features };
    return new Shader(device, label, code.digest, source, pipelineCache);
  }

  /** The shader in a message. */
  get name(): string {
    return named(`${this.stage} shader`, this);
  }

  /** The same shader, for descriptors with these keys. */
  with(keys: DescriptorKeys): Shader {
    const own = this.reflection.resources.map(nameOf).filter((name) => keys[name]);
    const descriptors = Object.fromEntries(own.map((name) => [name, keys[name]]));
    return own.length ? this.derive({ descriptors }) : this;
  }

  /** The same vertex shader, as one that assembles primitives and fetches from so many vertex buffers. */
  fetching(fetchedBuffers: number): Shader {
    return this.derive({ fetchedBuffers });
  }

  /** Loads the translator, if it is fetched on demand and the variant for a key has no translation yet. */
  async loadTranslatorFor(link: LinkKey): Promise<void> {
    const { load } = this.translator.options;
    if (load && this.findTranslation(this.keyOf(link)) === undefined) await load();
  }

  /** The variant for a key, in which the only entry point is the shader's own. */
  variant(link: LinkKey): ShaderVariant {
    const { device, label } = this;
    const key = this.keyOf(link);
    const variant = caches(device).variants.get(key, () => {
      const wgsl = this.findTranslation(key) ?? this.translate(link);
      this.translator.options.stored?.set(key, wgsl);
      this.announce(wgsl);
      const [gpu, verdict] = withErrorScopes(device.gpu, () => device.gpu.createShaderModule({ label, code: wgsl }));
      return { gpu, wgsl, verdict };
    });
    this.prepared = undefined;
    this.pipelineCache?.add(key, variant.wgsl);
    return variant;
  }

  private derive(changes: Partial<ShaderSource>): Shader {
    return new Shader(this.device, this.label, this.digest, { ...this.source, ...changes }, this.pipelineCache);
  }

  private keyOf(link: LinkKey): string {
    return digestOfData(this.key + JSON.stringify(link));
  }

  private findTranslation(key: string): string | undefined {
    return this.pipelineCache?.translations.get(key) ?? this.translator.options.stored?.get(key);
  }

  /** A new reflection goes through JSON too, so that a cached one cannot differ from it. */
  private reflect(): { json: string; reflection: Reflection } {
    const json =
      this.findTranslation(this.key) ??
      JSON.stringify((this.prepared = this.attempt(() => prepare(this.source))).reflection);
    this.translator.options.stored?.set(this.key, json);
    return { json, reflection: JSON.parse(json) as Reflection };
  }

  private translate(link: LinkKey): string {
    const { prepared } = this;
    this.prepared = undefined;
    return this.attempt(() => this.translator.link(prepared ?? prepare(this.source), this.stage, link));
  }

  private announce(wgsl?: string): void {
    this.translator.options.onShader?.({ stage: this.stage, spirv: this.source.words.slice(), wgsl });
  }

  private attempt<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof ShaderError)) throw error;
      this.announce();
      throw new Failure(vk.VK_ERROR_FEATURE_NOT_PRESENT, `The ${this.name} cannot be translated: ${error.message}`);
    }
  }
}
