/** From vertex bindings and attributes to WebGPU's vertex buffers. */
import { reject } from '../../base/failure.js';
import { VERTEX_FORMATS } from '../../physical/format-table.js';
import * as vk from '../../wasm/vulkan.js';
import { roundDown, WORD } from '../arithmetic.js';
import { unsupported } from '../checks.js';
import type { Shader } from './shader-module.js';

/** An attribute that the shader reads. */
export interface Attribute extends GPUVertexAttribute {
  binding: number;
  size: number;
  stepMode: GPUVertexStepMode;
}

/** One of WebGPU's vertex buffers, which is a binding from `base` on. */
export interface VertexSlot extends GPUVertexBufferLayout {
  binding: number;
  base: number;
  /** How far the attributes of one element go. */
  reach: number;
  attributes: GPUVertexAttribute[];
}

function sizeOf(format: GPUVertexFormat): number {
  const [, bits, count = 1] = format.match(/(8|16|32)(?:x(\d))?/) ?? [];
  return bits ? (Number(bits) / 8) * Number(count) : WORD;
}

/** The attributes of a pipeline that its vertex shader has use for. */
export function readAttributes(info: vk.VkPipelineVertexInputStateCreateInfo | null, shader: Shader): Attribute[] {
  return shader.reflection.inputs.map(({ location }) => {
    const attribute = info?.pVertexAttributeDescriptions.find((each) => each.location === location);
    const rate = info?.pVertexBindingDescriptions.find(({ binding }) => binding === attribute?.binding)?.inputRate;
    if (!attribute || rate === undefined)
      reject('pVertexInputState', `without location ${location} of the ${shader.name}`, 'Add it, with its binding');
    const { binding, offset } = attribute;
    const format =
      VERTEX_FORMATS.get(attribute.format) ??
      unsupported(`vertex format ${attribute.format}, at location ${location}`, 'Ask for its bufferFeatures first');
    const size = sizeOf(format);
    if (offset % Math.min(size, WORD))
      unsupported(`${format} attribute at the offset ${offset}`, `Align location ${location} to its size, or to 4`);
    const stepMode = rate === vk.VK_VERTEX_INPUT_RATE_INSTANCE ? 'instance' : 'vertex';
    return { shaderLocation: location, format, offset, binding, size, stepMode };
  });
}

/** WebGPU wants an attribute within its stride, so one that is not gets a buffer of its own, further on. */
export function layOutVertices(attributes: Attribute[], strides: number[]): VertexSlot[] {
  const slots: VertexSlot[] = [];
  for (const { binding, size, stepMode, ...attribute } of attributes) {
    const arrayStride = strides[binding] ?? 0;
    if (arrayStride % WORD) unsupported(`vertex stride of ${arrayStride}`, `Pad binding ${binding} to a multiple of 4`);
    const base = arrayStride && attribute.offset + size > arrayStride ? roundDown(attribute.offset, WORD) : 0;
    let slot = slots.find((each) => each.binding === binding && each.base === base);
    if (!slot) slots.push((slot = { binding, base, arrayStride, stepMode, reach: 0, attributes: [] }));
    slot.attributes.push({ ...attribute, offset: attribute.offset - base });
    slot.reach = Math.max(slot.reach, attribute.offset - base + size);
  }
  return slots;
}
