/** The formats that Vulkan and WebGPU share, and what each can do. */
import { FORMATS } from '../registry/c/layouts.js';
import * as vk from '../registry/c/constants.js';
import type { Capabilities } from './capabilities.js';
import * as swapchain from './swapchain-formats.js';

const SAMPLED = vk.VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT;
const FILTER = vk.VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT;
const STORAGE = vk.VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT;
const RENDER = vk.VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT;
const BLEND = vk.VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT;
const COPY = vk.VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | vk.VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
const TEXTURE = SAMPLED | FILTER | COPY;
const COLOR = TEXTURE | RENDER | BLEND;
const EXACT = SAMPLED | COPY | RENDER;
const ATTACHMENT = RENDER | vk.VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
const DEPTH = SAMPLED | COPY | vk.VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;

/** A format of images. */
export interface ImageFormat {
  texture: GPUTextureFormat;
  /** The bytes of a texel, or of a compressed block. */
  bytes: number;
  block: [width: number, height: number];
  /** Its `VkFormatFeatureFlags` on any device that has it. */
  features: number;
  needs?: GPUFeatureName;
  /** WebGPU has the format only with alpha, which must read as one. */
  lacksAlpha?: boolean;
}

type Row = [name: string, texture: string, bytes: number, features: number, needs?: GPUFeatureName];

/** The formats of one, two and four channels of this width and kind. */
function channels(bits: number, kind: string, features: number, storableFrom = Infinity): Row[] {
  return ['R', 'RG', 'RGBA'].map((letters) => [
    `${letters.replace(/./g, `$&${bits}`)}_${kind}`,
    `${letters}${bits}${kind.replace('SFLOAT', 'FLOAT')}`.toLowerCase(),
    (letters.length * bits) / 8,
    features | (letters.length >= storableFrom ? STORAGE : 0),
  ]);
}

/** A compressed format under each of its kinds. */
function compressed(name: string, texture: string, bytes: number, ...kinds: string[]): Row[] {
  const family = texture.match(/^(bc|astc)/)?.[0] ?? 'etc2';
  const spellings: Record<string, string> = { SRGB: 'unorm-srgb', SFLOAT: 'float' };
  return kinds.map((kind) => [
    `${name}_${kind}_BLOCK`,
    texture + (spellings[kind] ?? kind.toLowerCase()),
    bytes,
    TEXTURE,
    `texture-compression-${family}` as GPUFeatureName,
  ]);
}

const ASTC_BLOCKS = '4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12'.split(' ');

/** The formats that no swapchain has. */
const ROWS: Row[] = [
  ...channels(8, 'UNORM', COLOR).slice(0, 2),
  ...channels(8, 'SNORM', TEXTURE, 4),
  ...channels(16, 'SFLOAT', COLOR).slice(0, 2),
  ...['UINT', 'SINT'].flatMap((kind) => [...channels(8, kind, EXACT, 4), ...channels(16, kind, EXACT, 4)]),
  ...['UINT', 'SINT', 'SFLOAT'].flatMap((kind) => channels(32, kind, EXACT, 1)),
  ['A8B8G8R8_UNORM_PACK32', 'rgba8unorm', 4, COLOR | STORAGE],
  ['A8B8G8R8_SNORM_PACK32', 'rgba8snorm', 4, TEXTURE | STORAGE],
  ['A8B8G8R8_UINT_PACK32', 'rgba8uint', 4, EXACT | STORAGE],
  ['A8B8G8R8_SINT_PACK32', 'rgba8sint', 4, EXACT | STORAGE],
  ['A8B8G8R8_SRGB_PACK32', 'rgba8unorm-srgb', 4, COLOR],
  ['A2B10G10R10_UINT_PACK32', 'rgb10a2uint', 4, EXACT],
  ['B10G11R11_UFLOAT_PACK32', 'rg11b10ufloat', 4, TEXTURE],
  ['E5B9G9R9_UFLOAT_PACK32', 'rgb9e5ufloat', 4, TEXTURE],
  ['D16_UNORM', 'depth16unorm', 2, DEPTH],
  ['X8_D24_UNORM_PACK32', 'depth24plus', 4, DEPTH],
  ['D32_SFLOAT', 'depth32float', 4, DEPTH],
  ['S8_UINT', 'stencil8', 1, DEPTH],
  ['D24_UNORM_S8_UINT', 'depth24plus-stencil8', 4, DEPTH],
  ['D32_SFLOAT_S8_UINT', 'depth32float-stencil8', 8, DEPTH, 'depth32float-stencil8'],
  ...compressed('BC1_RGB', 'bc1-rgba-', 8, 'UNORM', 'SRGB'),
  ...compressed('BC1_RGBA', 'bc1-rgba-', 8, 'UNORM', 'SRGB'),
  ...compressed('BC2', 'bc2-rgba-', 16, 'UNORM', 'SRGB'),
  ...compressed('BC3', 'bc3-rgba-', 16, 'UNORM', 'SRGB'),
  ...compressed('BC4', 'bc4-r-', 8, 'UNORM', 'SNORM'),
  ...compressed('BC5', 'bc5-rg-', 16, 'UNORM', 'SNORM'),
  ...compressed('BC6H', 'bc6h-rgb-', 16, 'UFLOAT', 'SFLOAT'),
  ...compressed('BC7', 'bc7-rgba-', 16, 'UNORM', 'SRGB'),
  ...compressed('ETC2_R8G8B8', 'etc2-rgb8', 8, 'UNORM', 'SRGB'),
  ...compressed('ETC2_R8G8B8A1', 'etc2-rgb8a1', 8, 'UNORM', 'SRGB'),
  ...compressed('ETC2_R8G8B8A8', 'etc2-rgba8', 16, 'UNORM', 'SRGB'),
  ...compressed('EAC_R11', 'eac-r11', 8, 'UNORM', 'SNORM'),
  ...compressed('EAC_R11G11', 'eac-rg11', 16, 'UNORM', 'SNORM'),
  ...ASTC_BLOCKS.flatMap((block) => compressed(`ASTC_${block}`, `astc-${block}-`, 16, 'UNORM', 'SRGB')),
];

/** What an optional feature of WebGPU adds to some formats. */
const GAINS: [feature: GPUFeatureName, textures: RegExp, features: number][] = [
  ['float32-filterable', /^[rgba]+32float$/, FILTER],
  ['float32-blendable', /^[rgba]+32float$/, BLEND],
  ['rg11b10ufloat-renderable', /^rg11b10ufloat$/, RENDER | BLEND],
];

/** What compatibility mode takes from some. */
const LOSSES: [textures: RegExp, features: number][] = [
  [/^rg32/, STORAGE],
  [/^(bc|etc2|eac|astc)/, vk.VK_FORMAT_FEATURE_TRANSFER_SRC_BIT],
];

function blockOf(texture: string, needs?: string): [number, number] {
  const side = needs?.startsWith('texture-compression') ? 4 : 1;
  const [, width = side, height = side] = texture.match(/(\d+)x(\d+)/) ?? [];
  return [Number(width), Number(height)];
}

/** Each format of images, by its `VkFormat`. */
export const IMAGE_FORMATS: ReadonlyMap<number, ImageFormat> = new Map([
  ...swapchain.SWAPCHAIN_FORMATS.map(({ format, texture, bits }): [number, ImageFormat] => [
    format,
    { texture, bytes: bits === 16 ? 8 : 4, block: [1, 1], features: COLOR },
  ]),
  ...ROWS.map(([name, texture, bytes, features, needs]): [number, ImageFormat] => [
    FORMATS[name],
    {
      texture: texture as GPUTextureFormat,
      bytes,
      block: blockOf(texture, needs),
      features,
      needs,
      lacksAlpha: name.startsWith('BC1_RGB_'),
    },
  ]),
]);

/** Each format of vertex attributes, by its `VkFormat`. */
export const VERTEX_FORMATS: ReadonlyMap<number, GPUVertexFormat> = new Map([
  [vk.VK_FORMAT_B8G8R8A8_UNORM, 'unorm8x4-bgra'],
  [vk.VK_FORMAT_A8B8G8R8_UNORM_PACK32, 'unorm8x4'],
  [vk.VK_FORMAT_A8B8G8R8_SNORM_PACK32, 'snorm8x4'],
  [vk.VK_FORMAT_A8B8G8R8_UINT_PACK32, 'uint8x4'],
  [vk.VK_FORMAT_A8B8G8R8_SINT_PACK32, 'sint8x4'],
  [vk.VK_FORMAT_A2B10G10R10_UNORM_PACK32, 'unorm10-10-10-2'],
  ...Object.entries(FORMATS).flatMap(([name, format]): [number, GPUVertexFormat][] => {
    const [, letters, bits, kind] = name.match(/^(R(8|16|32)(?:[GBA]\2)*)_([US]NORM|[US]INT|SFLOAT)$/) ?? [];
    const count = letters?.replace(/\d/g, '').length;
    if (!kind || (count === 3 && bits !== '32')) return [];
    const type = kind.replace('SFLOAT', 'FLOAT').toLowerCase() + bits;
    return [[format, (count > 1 ? `${type}x${count}` : type) as GPUVertexFormat]];
  }),
]);

/** By `VkIndexType`. */
export const INDEX_FORMATS: GPUIndexFormat[] = ['uint16', 'uint32'];

/** A format of a buffer's elements, named as WebGPU names those of vertices. */
export type BufferFormat = GPUVertexFormat | 'uint10-10-10-2' | 'ufloat11-11-10';

/** Each format of texel buffers, by its `VkFormat`. Shaders convert them. */
export const TEXEL_FORMATS: ReadonlyMap<number, BufferFormat> = new Map<number, BufferFormat>([
  ...VERTEX_FORMATS,
  [vk.VK_FORMAT_A2B10G10R10_UINT_PACK32, 'uint10-10-10-2'],
  [vk.VK_FORMAT_B10G11R11_UFLOAT_PACK32, 'ufloat11-11-10'],
]);

/** The `VkFormatFeatureFlags` of buffers with this format. */
export function bufferFeatures(format: number): number {
  const texel = TEXEL_FORMATS.get(format);
  if (!texel) return 0;
  // A store of less than a word would race with its neighbours.
  const isStored = /(8x4|16x[24]|32(x[24])?)$/.test(texel);
  return (
    vk.VK_FORMAT_FEATURE_UNIFORM_TEXEL_BUFFER_BIT |
    (VERTEX_FORMATS.has(format) ? vk.VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT : 0) |
    (isStored ? vk.VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_BIT : 0) |
    (texel.endsWith('int32') ? vk.VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_ATOMIC_BIT : 0)
  );
}

/** The format with the same bits, and no sRGB encoding. */
export function withoutSrgb(texture: GPUTextureFormat): GPUTextureFormat {
  return texture.replace('-srgb', '') as GPUTextureFormat;
}

/** The `VkFormatFeatureFlags` of images with this format. */
export function imageFeatures({ gpuFeatures, isCore }: Capabilities, format: number): number {
  const known = IMAGE_FORMATS.get(format);
  if (!known || (known.needs && !gpuFeatures.has(known.needs))) return 0;
  if (!swapchain.hasFormat(format as never, isCore)) return 0;
  const presentable = swapchain.swapchainFormat(format as never);
  const usage = presentable ? swapchain.supportedUsage(presentable, gpuFeatures) : 0;
  let flags = known.features | (usage & vk.VK_IMAGE_USAGE_STORAGE_BIT ? STORAGE : 0);
  for (const [feature, textures, gain] of GAINS)
    if (gpuFeatures.has(feature) && textures.test(known.texture)) flags |= gain;
  for (const [textures, loss] of LOSSES) if (!isCore && textures.test(known.texture)) flags &= ~loss;
  // A blit is a draw.
  if (flags & SAMPLED) flags |= vk.VK_FORMAT_FEATURE_BLIT_SRC_BIT;
  return flags & ATTACHMENT ? flags | vk.VK_FORMAT_FEATURE_BLIT_DST_BIT : flags;
}

/** Those of linear images, which the host sees. As on desktop drivers, nothing is rendered or stored to one. */
export function linearFeatures(capabilities: Capabilities, format: number): number {
  const features = imageFeatures(capabilities, format);
  const isPlain =
    features &&
    IMAGE_FORMATS.get(format)!.block[0] === 1 &&
    !(features & vk.VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT);
  return isPlain ? features & ~(RENDER | BLEND | STORAGE) : 0;
}

/** Whether images of a format can have four samples. */
export function isMultisampled(capabilities: Capabilities, format: number): boolean {
  const isAttachment = imageFeatures(capabilities, format) & ATTACHMENT;
  const singleSampled = capabilities.isCore ? /int$|^(rg|rgba)32/ : /int$|^[rgba]+32|^rgba16/;
  return !!isAttachment && !singleSampled.test(IMAGE_FORMATS.get(format)!.texture);
}
