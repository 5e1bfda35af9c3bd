/** One stage of a pipeline, and the cache of its variants. */
import { Failure } from '../../base/failure.js';
import { findInChain } from '../../wasm/commands/layer.js';
import * as vk from '../../wasm/vulkan.js';
import { WORD } from '../arithmetic.js';
import { Cache } from '../cache.js';
import { lengthWithin, named, needed, unsupported } from '../checks.js';
import { perDevice, type Device } from '../device.js';
import { restoreBgra } from '../spirv/bgra-storage.js';
import type { Stage } from '../spirv/grammar.js';
import { ShaderError } from '../spirv/module.js';
import type { ShaderSource } from '../spirv/pass.js';
import { nameOf, type DescriptorKeys, type LinkKey, type Reflection } from '../spirv/reflection.js';
import { prepare, type Prepared } from '../spirv/shader.js';
import { ShaderModule } from './shader-module.js';

/** A shader as it is compiled for one key. */
export interface ShaderVariant {
  gpu: GPUShaderModule;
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
  reflections: new Cache<Reflection>(MAX_CACHED),
  variants: new Cache<ShaderVariant>(MAX_CACHED),
}));

function readSpecialization(info: vk.VkSpecializationInfo | null): ShaderSource['specialization'] {
  return new Map(
    info?.pMapEntries.map(({ constantID, offset, size }) => {
      lengthWithin(info.dataSize, offset, size, 'pSpecializationInfo.pMapEntries');
      const bytes = info.pData.subarray(offset, offset + Math.min(size, WORD));
      return [constantID, bytes.reduceRight((bits, byte) => bits * 256 + byte, 0)];
    }),
  );
}

/** One stage of a pipeline, for one set of descriptor keys. It outlives its module. */
export class Shader {
  readonly stage: Stage;
  readonly reflection: Reflection;
  /** All of a variant's key but its {@link LinkKey}. */
  private readonly key: string;
  /** What is left from working out the reflection, which the first variant can go on from. */
  private prepared?: Prepared;

  private constructor(
    private readonly device: Device,
    readonly label: string,
    private readonly digest: string,
    private readonly source: ShaderSource,
  ) {
    const { stage, name, specialization, descriptors, fetchedBuffers } = source;
    this.stage = stage;
    this.key = JSON.stringify([digest, stage, name, [...specialization], descriptors, fetchedBuffers]);
    const reflect = (): Reflection => (this.prepared = this.attempt(() => prepare(source))).reflection;
    this.reflection = caches(device).reflections.get(this.key, reflect);
  }

  static read(device: Device, info: vk.VkPipelineShaderStageCreateInfo): Shader {
    const stage = STAGES[info.stage] ?? unsupported('geometry or tessellation shaders', 'Leave those stages out');
    const inline = findInChain(info, vk.VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    const { label, code } = inline
      ? new ShaderModule(device, inline)
      : device.own(needed(info.module, 'module'), 'module');
    const specialization = readSpecialization(info.pSpecializationInfo);
    const { features } = device.capabilities;
    return new Shader(device, label, code.digest, {
      words: code.words,
      stage,
      name: info.pName,
      specialization,
      features,
    });
  }

  /** The shader in a message. */
  get name(): string {
    return named(`${this.stage} shader`, this);
  }

  /** The same shader, for descriptors with these keys. */
  with(keys: DescriptorKeys): Shader {
    const own = this.reflection.resources.map(nameOf).filter((name) => keys[name]);
    const descriptors = Object.fromEntries(own.map((name) => [name, keys[name]]));
    return own.length ? new Shader(this.device, this.label, this.digest, { ...this.source, descriptors }) : this;
  }

  /** The same vertex shader, as one that assembles primitives and fetches from so many vertex buffers. */
  fetching(fetchedBuffers: number): Shader {
    return new Shader(this.device, this.label, this.digest, { ...this.source, fetchedBuffers });
  }

  /** The variant for a key, in which the only entry point is the shader's own. */
  variant(key: LinkKey): ShaderVariant {
    const { device, prepared } = this;
    this.prepared = undefined;
    return caches(device).variants.get(this.key + JSON.stringify(key), () => {
      const code = this.attempt(() => {
        const negatesY = this.stage === 'vertex' && !!key.negatesY !== device.translator.negatesY;
        const wgsl = device.translator.toWgsl((prepared ?? prepare(this.source)).link({ ...key, negatesY }));
        return restoreBgra(wgsl, this.reflection.resources, key.bindings);
      });
      this.announce(code);
      const [gpu, verdict] = device.tryOut(() => device.gpu.createShaderModule({ label: this.label, code }));
      return { gpu, verdict };
    });
  }

  private announce(wgsl?: string): void {
    this.device.translator.onShader?.({ stage: this.stage, spirv: this.source.words.slice(), wgsl });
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
