/** From vertex bindings and attributes to WebGPU's vertex buffers. */
import { refuse } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import { VERTEX_FORMATS } from '../../physical/format-table.js';
import { roundDown, roundUp, WORD } from '../common/arithmetic.js';
import { unsupported } from '../common/checks.js';
import type { AssemblyKey, LinkKey } from '../spirv/link-key.js';
import { sizeOfFormat } from '../spirv/packing.js';
import type { InterfaceSlot } from '../spirv/reflection.js';
import type { Shader } from './shader.js';

/** An attribute that the shader reads. */
export interface Attribute extends GPUVertexAttribute {
  binding: number;
  size: number;
  scalar: InterfaceSlot['scalar'];
  stepMode: GPUVertexStepMode;
}

/** One of WebGPU's vertex buffers, which is a binding from `base` on. */
export interface VertexSlot extends GPUVertexBufferLayout {
  binding: number;
  base: number;
  /** The bytes from the start of an element to the end of its last attribute. */
  reach: number;
  attributes: GPUVertexAttribute[];
  /** The shader fetches from it, and WebGPU does not. Such slots come last. */
  isFetched?: boolean;
}

/** What Vulkan aligns an attribute to: one of its components, or all of a packed format. */
function alignmentOf(format: GPUVertexFormat): number {
  return Number(format.match(/^[a-z]+(8|16)/)?.[1] ?? 32) / 8;
}

/** The attributes of a pipeline that its vertex shader reads. */
export function readAttributes(info: vk.VkPipelineVertexInputStateCreateInfo | null, shader: Shader): Attribute[] {
  return shader.reflection.inputs.map(({ location }) => {
    const attribute = info?.pVertexAttributeDescriptions.find((each) => each.location === location);
    const rate = info?.pVertexBindingDescriptions.find(({ binding }) => binding === attribute?.binding)?.inputRate;
    if (!attribute || rate === undefined)
      refuse('pVertexInputState', `without location ${location} of the ${shader.name}`, 'Add it, with its binding');
    const { binding, offset } = attribute;
    const format =
      VERTEX_FORMATS.get(attribute.format) ??
      unsupported(`vertex format ${attribute.format}, at location ${location}`, 'Ask for its bufferFeatures first');
    const size = sizeOfFormat(format);
    const stepMode = rate === vk.VK_VERTEX_INPUT_RATE_INSTANCE ? 'instance' : 'vertex';
    const scalar = (format.match(/^[su]int/)?.[0] ?? 'float') as InterfaceSlot['scalar'];
    return { shaderLocation: location, format, offset, binding, size, scalar, stepMode };
  });
}

/**
 * WebGPU's vertex buffers for some attributes, and what the shader has to unpack. `shifts` are added to the offsets. The
 * shader fetches from the bindings of `fetched` by itself.
 */
export function layOutVertices(
  attributes: Attribute[],
  strides: number[],
  shifts: number[],
  fetched: number[],
): Pick<LinkKey, 'packedAttributes'> & { slots: VertexSlot[]; fetchedAttributes: AssemblyKey['attributes'] } {
  const slots: VertexSlot[] = [];
  const fetchedSlots = fetched.map((binding): VertexSlot => ({
    binding,
    base: 0,
    arrayStride: strides[binding] ?? 0,
    stepMode: 'vertex',
    reach: 0,
    attributes: [],
    isFetched: true,
  }));
  const fetchedAttributes: AssemblyKey['attributes'] = {};
  const packedAttributes: LinkKey['packedAttributes'] = {};
  for (const attribute of attributes) {
    const { binding, stepMode, shaderLocation } = attribute;
    const arrayStride = strides[binding] ?? 0;
    if (arrayStride % WORD) unsupported(`vertex stride of ${arrayStride}`, `Pad binding ${binding} to a multiple of 4`);
    let { format, size, offset } = attribute;
    offset += shifts[binding] ?? 0;
    if (offset % alignmentOf(format))
      unsupported(`${format} attribute at the offset ${offset}`, `Align location ${shaderLocation} to its components`);
    const buffer = fetched.indexOf(binding);
    if (buffer >= 0) {
      fetchedAttributes[shaderLocation] = { buffer, offset, stride: arrayStride, format };
      fetchedSlots[buffer].reach = Math.max(fetchedSlots[buffer].reach, offset + size);
      continue;
    }
    // WebGPU aligns an attribute to its whole size, up to a word. One that is not so aligned is fetched as words.
    if (offset % Math.min(size, WORD)) {
      packedAttributes[shaderLocation] = { shift: offset % WORD, format };
      size = roundUp((offset % WORD) + size, WORD);
      offset = roundDown(offset, WORD);
      format = size > WORD ? (`uint32x${size / WORD}` as GPUVertexFormat) : 'uint32';
    }
    if (arrayStride && size > arrayStride)
      unsupported(`attribute that spans more words than its stride of ${arrayStride} has`, `Widen binding ${binding}`);
    // It also wants an attribute within its stride, so one that is not gets a buffer of its own, further on.
    const base = arrayStride && offset + size > arrayStride ? roundDown(offset, WORD) : 0;
    let slot = slots.find((each) => each.binding === binding && each.base === base);
    if (!slot) slots.push((slot = { binding, base, arrayStride, stepMode, reach: 0, attributes: [] }));
    slot.attributes.push({ shaderLocation, format, offset: offset - base });
    slot.reach = Math.max(slot.reach, offset - base + size);
  }
  return { slots: [...slots, ...fetchedSlots], packedAttributes, fetchedAttributes };
}
