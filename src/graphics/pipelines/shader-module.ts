import { Failure, reject } from '../../base/failure.js';
import { findInChain } from '../../wasm/commands/layer.js';
import * as vk from '../../wasm/vulkan.js';
import { WORD } from '../arithmetic.js';
import { lengthWithin, named, needed, unsupported } from '../checks.js';
import { destructor, Device, DeviceObject } from '../device.js';
import { parse } from '../spirv/binary.js';
import type { Stage } from '../spirv/grammar.js';
import { ShaderError } from '../spirv/module.js';
import { prepare, type Linkage, type Reflection, type ShaderSource } from '../spirv/shader.js';
import type { Specialization } from '../spirv/passes/specialization.js';

declare module '../../registry/c/types.js' {
  interface HandleObjects {
    VkShaderModule: ShaderModule;
  }
}

const STAGES: Record<number, Stage | undefined> = {
  [vk.VK_SHADER_STAGE_VERTEX_BIT]: 'vertex',
  [vk.VK_SHADER_STAGE_FRAGMENT_BIT]: 'fragment',
  [vk.VK_SHADER_STAGE_COMPUTE_BIT]: 'compute',
};

/** A `VkShaderModule`. It is translated for each pipeline, which decides much of what it means. */
export class ShaderModule extends DeviceObject {
  readonly words: Uint32Array;

  constructor(device: Device, { codeSize, pCode }: vk.VkShaderModuleCreateInfo) {
    super(device);
    if (codeSize % WORD) reject('pCreateInfo.codeSize', String(codeSize), 'Pass the bytes, a multiple of 4');
    try {
      parse(pCode);
    } catch (error) {
      if (!(error instanceof ShaderError)) throw error;
      reject('pCreateInfo.pCode', `not a SPIR-V module that can be read: ${error.message}`, 'Check it with spirv-val');
    }
    this.words = pCode;
  }
}

function readSpecialization(info: vk.VkSpecializationInfo | null): Specialization {
  return new Map(
    info?.pMapEntries.map(({ constantID, offset, size }) => {
      lengthWithin(info.dataSize, offset, size, 'pSpecializationInfo.pMapEntries');
      const bytes = info.pData.subarray(offset, offset + Math.min(size, WORD));
      return [constantID, bytes.reduceRight((bits, byte) => bits * 256 + byte, 0)];
    }),
  );
}

/** One stage of a pipeline. It outlives its module. */
export class Shader {
  readonly stage: Stage;
  readonly label: string;
  readonly reflection: Reflection;
  private readonly source: ShaderSource;
  /** Good for one link. */
  private prepared?: ReturnType<typeof prepare>;

  constructor(
    private readonly device: Device,
    info: vk.VkPipelineShaderStageCreateInfo,
  ) {
    this.stage = STAGES[info.stage] ?? unsupported('geometry or tessellation shaders', 'Leave those stages out');
    const inline = findInChain(info, vk.VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    const module = inline ? new ShaderModule(device, inline) : device.own(needed(info.module, 'module'), 'module');
    const specialization = readSpecialization(info.pSpecializationInfo);
    this.label = module.label;
    this.source = { words: module.words, stage: this.stage, name: info.pName, specialization };
    this.prepared = this.attempt(() => prepare(this.source));
    this.reflection = this.prepared.reflection;
  }

  /** The shader in a message. */
  get name(): string {
    return named(`${this.stage} shader`, this);
  }

  /** Its WGSL, in which the only entry point is its own. */
  translate(linkage: Linkage): string {
    const { prepared } = this;
    this.prepared = undefined;
    const wgsl = this.attempt(() => {
      const { translator } = this.device;
      const negatesY = this.stage === 'vertex' && linkage.negatesY !== translator.negatesY;
      return translator.toWgsl((prepared ?? prepare(this.source)).link({ ...linkage, negatesY }));
    });
    this.announce(wgsl);
    return wgsl;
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

/** Creates a module, if its code is well formed. */
export function vkCreateShaderModule(device: object, info: vk.VkShaderModuleCreateInfo): [number, ShaderModule] {
  return [vk.VK_SUCCESS, new ShaderModule(Device.of(device), info)];
}

/** Destroys a module. */
export const vkDestroyShaderModule = destructor('shaderModule');
