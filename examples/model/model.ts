/** The mesh and its texture, in the GPU's own memory. */
import * as vk from 'webgpu-wsi/graphics';
import type { Buffer, Context, Image } from './context.js';
import { buildMesh, paintTexture } from './scene.js';

const { vkCheck } = vk;
const aspectMask = vk.VK_IMAGE_ASPECT_COLOR_BIT;

/** What a draw binds. */
export interface Model {
  vertices: Buffer;
  indices: Buffer;
  indexCount: number;
  texture: Image;
  sampler: vk.VkSampler;
}

async function createFilledBuffer(
  context: Context,
  data: ArrayBufferView,
  usage: vk.VkBufferUsageFlags,
): Promise<Buffer> {
  const size = data.byteLength;
  const target = context.createBuffer(
    size,
    usage | vk.VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    vk.VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
  );
  await context.upload(data, (commands, staging) => vk.vkCmdCopyBuffer(commands, staging, target.buffer, [{ size }]));
  return target;
}

/** What each layout of the texture is used for. */
const ACCESSES: Record<number, vk.VkAccessFlags | undefined> = {
  [vk.VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL]: vk.VK_ACCESS_TRANSFER_WRITE_BIT,
  [vk.VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL]: vk.VK_ACCESS_TRANSFER_READ_BIT,
  [vk.VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL]: vk.VK_ACCESS_SHADER_READ_BIT,
};

/** Changes the layout of one mip level. */
export function transition(
  commands: vk.VkCommandBuffer,
  image: vk.VkImage,
  baseMipLevel: number,
  oldLayout: vk.VkImageLayout,
  newLayout: vk.VkImageLayout,
): void {
  const stages = vk.VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  vk.vkCmdPipelineBarrier(commands, stages, stages, 0, null, null, [
    {
      srcAccessMask: ACCESSES[oldLayout],
      dstAccessMask: ACCESSES[newLayout],
      oldLayout,
      newLayout,
      srcQueueFamilyIndex: vk.VK_QUEUE_FAMILY_IGNORED,
      dstQueueFamilyIndex: vk.VK_QUEUE_FAMILY_IGNORED,
      image,
      subresourceRange: { aspectMask, baseMipLevel, levelCount: 1, layerCount: 1 },
    },
  ]);
}

async function createTexture(context: Context): Promise<Image> {
  const { size, pixels } = paintTexture();
  const mipLevels = Math.log2(size) + 1;
  const usage = vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT | vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT | vk.VK_IMAGE_USAGE_SAMPLED_BIT;
  const texture = context.createImage(
    { width: size, height: size },
    { format: vk.VK_FORMAT_R8G8B8A8_SRGB, usage, mipLevels, samples: vk.VK_SAMPLE_COUNT_1_BIT },
    aspectMask,
  );
  const { image } = texture;
  const asSource = vk.VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
  const asTarget = vk.VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
  const layersOf = (mipLevel: number): vk.VkImageSubresourceLayers => ({ aspectMask, mipLevel, layerCount: 1 });
  const cornersOf = (level: number): vk.VkOffset3D[] => [{}, { x: size >> level, y: size >> level, z: 1 }];

  await context.upload(pixels, (commands, staging) => {
    for (let level = 0; level < mipLevels; level++) {
      transition(commands, image, level, vk.VK_IMAGE_LAYOUT_UNDEFINED, asTarget);
      if (level === 0) {
        const region = { imageSubresource: layersOf(0), imageExtent: { width: size, height: size, depth: 1 } };
        vk.vkCmdCopyBufferToImage(commands, staging, image, asTarget, [region]);
      } else {
        const blit: vk.VkImageBlit = {
          srcSubresource: layersOf(level - 1),
          srcOffsets: cornersOf(level - 1),
          dstSubresource: layersOf(level),
          dstOffsets: cornersOf(level),
        };
        vk.vkCmdBlitImage(commands, image, asSource, image, asTarget, [blit], vk.VK_FILTER_LINEAR);
      }
      transition(commands, image, level, asTarget, asSource);
    }
    for (let level = 0; level < mipLevels; level++)
      transition(commands, image, level, asSource, vk.VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
  });
  return texture;
}

/** Uploads the model. */
export async function createModel(context: Context): Promise<Model> {
  const { vertices, indices } = buildMesh();
  const { limits } = vk.vkGetPhysicalDeviceProperties(context.physicalDevice);
  return {
    vertices: await createFilledBuffer(context, vertices, vk.VK_BUFFER_USAGE_VERTEX_BUFFER_BIT),
    indices: await createFilledBuffer(context, indices, vk.VK_BUFFER_USAGE_INDEX_BUFFER_BIT),
    indexCount: indices.length,
    texture: await createTexture(context),
    sampler: vkCheck(
      vk.vkCreateSampler(context.device, {
        magFilter: vk.VK_FILTER_LINEAR,
        minFilter: vk.VK_FILTER_LINEAR,
        mipmapMode: vk.VK_SAMPLER_MIPMAP_MODE_LINEAR,
        addressModeU: vk.VK_SAMPLER_ADDRESS_MODE_REPEAT,
        addressModeV: vk.VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
        anisotropyEnable: true,
        maxAnisotropy: limits.maxSamplerAnisotropy,
        maxLod: vk.VK_LOD_CLAMP_NONE,
      }),
    ),
  };
}

/** Frees it. */
export function destroyModel(context: Context, { vertices, indices, texture, sampler }: Model): void {
  vk.vkDestroySampler(context.device, sampler);
  context.destroyImage(texture);
  context.destroyBuffer(indices);
  context.destroyBuffer(vertices);
}
