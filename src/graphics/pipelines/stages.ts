import { reject } from '../../base/failure.js';
import type * as vk from '../../wasm/vulkan.js';
import type { GroupShape } from '../descriptors/groups.js';
import type { PipelineLayout } from '../descriptors/layouts.js';
import type { Device } from '../device.js';
import { Decoration } from '../spirv/grammar.js';
import type { Slot } from '../spirv/passes/interface.js';
import type { Linkage } from '../spirv/shader.js';
import { BindingMap } from './binding-map.js';
import { Shader } from './shader-module.js';

/** WebGPU matches a pipeline to its pass by the fragment stage's targets, so there always is one. */
const NO_FRAGMENT_SHADER = '@fragment fn main() {}';

/** The shaders of a pipeline that draws. */
export interface Shaders {
  vertex: Shader;
  fragment?: Shader;
}

/** Reads the stages of a pipeline that draws. */
export function readShaders(device: Device, infos: vk.VkPipelineShaderStageCreateInfo[] | null): Shaders {
  const shaders = (infos ?? []).map((info) => new Shader(device, info));
  const [vertex, fragment] = ['vertex', 'fragment'].map((name) => shaders.find(({ stage }) => stage === name));
  if (vertex && shaders.length === (fragment ? 2 : 1)) return { vertex, fragment };
  const stages = shaders.map(({ stage }) => stage).join(' and ') || 'empty';
  reject('pStages', stages, 'Pass one vertex stage, and at most one fragment stage');
}

/** Vulkan takes interpolation from the fragment shader alone, and WGSL wants both stages to say the same. */
function varyingOf(slot: Slot, isPerSample: boolean): Slot {
  const { Flat, Sample, NoPerspective, Centroid } = Decoration;
  const has = (qualifier: number): boolean => slot.qualifiers.includes(qualifier);
  if (slot.scalar !== 'float' || has(Flat)) return { ...slot, qualifiers: [Flat] };
  const sampling = isPerSample || has(Sample) ? [Sample] : has(Centroid) ? [Centroid] : [];
  return { ...slot, qualifiers: [...(has(NoPerspective) ? [NoPerspective] : []), ...sampling] };
}

/** Two shaders, linked and translated. */
export class Stages {
  readonly shapes: GroupShape[];
  readonly fragment: GPUShaderModule;
  private readonly device: Device;
  private readonly vertexShader: Shader;
  private readonly vertexLinkage: Omit<Linkage, 'negatesY' | 'reversesZ'>;
  private readonly vertexModules = new Map<string, GPUShaderModule>();
  private readonly code = new Map<Shader, string>();

  constructor({ vertex, fragment }: Shaders, layout: PipelineLayout, outputs: Slot[], isPerSample: boolean) {
    const bindingMap = new BindingMap(layout, fragment ? [vertex, fragment] : [vertex]);
    const varyings = fragment?.reflection.inputs.map((slot) => varyingOf(slot, isPerSample)) ?? [];
    const inputs = vertex.reflection.inputs.map((slot) => ({ ...slot, qualifiers: [] }));
    this.device = layout.device;
    this.vertexShader = vertex;
    this.vertexLinkage = { bindings: bindingMap.bindingsOf(vertex), inputs, outputs: varyings };
    this.vertex(false, false);
    const linkage = { inputs: varyings, outputs, negatesY: false, reversesZ: false };
    this.fragment = fragment
      ? this.compile(fragment, { ...linkage, bindings: bindingMap.bindingsOf(fragment) })
      : this.device.gpu.createShaderModule({ code: NO_FRAGMENT_SHADER });
    this.shapes = bindingMap.shapes(this.code);
  }

  /** Y points down in Vulkan and up in WebGPU, whose viewport cannot be turned over, so the shader does both. */
  vertex(isUpsideDown: boolean, reversesZ: boolean): GPUShaderModule {
    const key = `${isUpsideDown} ${reversesZ}`;
    if (!this.vertexModules.has(key)) {
      const negatesY = !isUpsideDown;
      this.vertexModules.set(key, this.compile(this.vertexShader, { ...this.vertexLinkage, negatesY, reversesZ }));
    }
    return this.vertexModules.get(key)!;
  }

  private compile(shader: Shader, linkage: Linkage): GPUShaderModule {
    const code = shader.translate(linkage);
    this.code.set(shader, code);
    return this.device.gpu.createShaderModule({ label: shader.label, code });
  }
}
