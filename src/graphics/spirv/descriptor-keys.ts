/** The part of a variant's key that comes from the descriptors which are bound. */
import type { BufferFormat } from '../../physical/format-table.js';

/** How a sampler filters. Each flag is true for linear. */
export interface Filter {
  mag: boolean;
  min: boolean;
  mip: boolean;
  minLod: number;
  maxLod: number;
}

/** What `CLAMP_TO_BORDER` reads beyond an image. */
export interface Border {
  /** Whether each axis has the border. */
  axes: boolean[];
  color: number[];
  /** The sampler's `VkCompareOp`. */
  compareOp: number;
}

/** The state of a sampler that WebGPU's lack. */
export interface SamplerState {
  /** It has one if it has a border or coordinates in texels. */
  filter?: Filter;
  border?: Border;
  bias?: number;
  isUnnormalized?: boolean;
}

/** What a shader needs to know of a view, to give it a border. */
export interface BorderedView {
  /** What each component reads: a channel that the format has, or `0` or `1`. */
  swizzle: string;
  hasLevels: boolean;
  /** Its depth is a fixed-point number, so references are clamped. */
  clampsReference: boolean;
}

/** What a bound descriptor has that WebGPU cannot give the shader as it was written. */
export interface DescriptorKey {
  /** A buffer of so many bytes, which is fewer than the shader's block has. */
  range?: number;
  /** An image that WebGPU cannot filter, and whose sampler may ask for that. */
  unfilterable?: { format: string; levels: number };
  /** A sampler that filters. It has this key only beside an image that has the one above. */
  filter?: Filter;
  /** A sampler with state that the shader has to apply. */
  sampler?: SamplerState;
  /** An image that may be sampled with a border. It has this key only beside a sampler that has one. */
  bordered?: BorderedView;
  /** A storage image of this format, which the shader does not declare. HLSL compilers guess one, and Slang gives none. */
  storageFormat?: GPUTextureFormat;
  /** A storage buffer with a device address, which a shader that follows addresses writes. */
  isAddressed?: boolean;
  /** A texel buffer with this format. */
  texelFormat?: BufferFormat;
  /** A view with this swizzle, where the browser has none. */
  swizzle?: string;
}

/** The key of each descriptor that has one, by its `nameOf`. Most draws have none. */
export type DescriptorKeys = Record<string, DescriptorKey | undefined>;
