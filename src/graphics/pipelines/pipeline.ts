/** What graphics and compute pipelines have in common. */
import { Failure } from '../../base/failure.js';
import * as vk from '../../wasm/vulkan.js';
import type { GroupLayout, GroupShape } from '../descriptors/groups.js';
import { destructor, Device, DeviceObject } from '../device.js';
import type { Shader } from './shader-module.js';

/**
 * A `VkPipeline`. WebGPU fixes in a pipeline some things that Vulkan leaves to the draw, so it is a family of variants.
 * The likeliest is made at once, and any other when a command needs it.
 */
export abstract class Pipeline extends DeviceObject {
  abstract readonly shapes: GroupShape[];

  /** A program can name a pipeline only once it exists, so until then it goes by its shaders' names. */
  protected nameAfter(shaders: Shader[]): void {
    this.label = shaders.flatMap(({ label }) => label || []).join(', ');
  }

  protected createLayout(layouts: GroupLayout[]): GPUPipelineLayout {
    return this.device.gpu.createPipelineLayout({ label: this.label, bindGroupLayouts: layouts.map(({ gpu }) => gpu) });
  }
}

/** What tells the layouts of one pipeline's variants apart. */
export function keyOf(layouts: GroupLayout[]): string {
  let key = '';
  for (const layout of layouts) key += `${layout.key};`;
  return key;
}

/** Creates what it can of some pipelines. One that fails is null, and has a message of its own. */
export function createEach<Info extends { flags: number }>(
  command: string,
  handle: object,
  infos: Info[],
  create: (device: Device, info: Info) => Pipeline,
): [number, (Pipeline | null)[]] {
  const device = Device.of(handle);
  const { reporter, handles } = device.program;
  let result: number = vk.VK_SUCCESS;
  const pipelines = infos.map((info) => {
    try {
      return create(device, info);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      reporter.refusal(command, error, handles.entryOf(handle));
      result ||= error.result;
      return null;
    }
  });
  return [result, pipelines];
}

/** Destroys a pipeline. */
export const vkDestroyPipeline = destructor('pipeline');
