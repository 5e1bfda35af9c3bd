/** What is bound where WebGPU needs something and the shader uses nothing. */
import type { Device } from '../../device/device.js';
import { WORD } from '../common/arithmetic.js';
import type { GroupEntry } from './group-shape.js';

/** The format of a placeholder, by the type of its samples. */
const PLACEHOLDER_FORMATS: Record<string, GPUTextureFormat> = { depth: 'depth16unorm', sint: 'r8sint', uint: 'r8uint' };

function placeholderView({ gpu }: Device, { texture, storageTexture }: GPUBindGroupLayoutEntry): GPUTextureView {
  const dimension = (texture ?? storageTexture)!.viewDimension!;
  const { STORAGE_BINDING, TEXTURE_BINDING, RENDER_ATTACHMENT } = GPUTextureUsage;
  const placeholder = gpu.createTexture({
    label: 'placeholder',
    size: [1, 1, dimension.startsWith('cube') ? 6 : 1],
    dimension: dimension === '1d' || dimension === '3d' ? dimension : '2d',
    format: storageTexture?.format ?? PLACEHOLDER_FORMATS[texture!.sampleType!] ?? 'r8unorm',
    sampleCount: texture?.multisampled ? 4 : 1,
    usage: texture ? TEXTURE_BINDING | (texture.multisampled ? RENDER_ATTACHMENT : 0) : STORAGE_BINDING,
  });
  return placeholder.createView({ dimension });
}

/** A resource that fits an entry. It is left to the garbage collector. */
export function placeholderFor(device: Device, { layout, size }: GroupEntry): GPUBindingResource {
  const { gpu } = device;
  if (layout.sampler)
    return gpu.createSampler({ compare: layout.sampler.type === 'comparison' ? 'always' : undefined });
  if (!layout.buffer) return placeholderView(device, layout);
  const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.STORAGE;
  return { buffer: gpu.createBuffer({ label: 'placeholder', size: Math.max(size, WORD), usage }) };
}
