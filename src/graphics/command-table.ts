/** Every command of the driver that draws, and the class behind each of its handles. */
import { Failure } from '../base/failure.js';
import type { Commands } from '../dispatch/commands.js';
import { PRESENTING_DRIVER } from '../dispatch/driver.js';
import * as vk from '../dispatch/vulkan.js';
import * as addresses from './recording/addresses.js';
import * as layouts from './descriptors/layouts.js';
import * as sets from './descriptors/sets.js';
import * as updates from './descriptors/updates.js';
import * as memory from './memory/memory.js';
import * as renderPasses from './passes/render-pass.js';
import * as caches from './pipelines/cache.js';
import * as creation from './pipelines/creation.js';
import * as pipelines from './pipelines/pipeline.js';
import * as shaders from './pipelines/shader-module.js';
import * as privateData from './commands/private-data.js';
import * as queries from './queries/commands.js';
import * as queryPools from './queries/pool.js';
import * as queryResults from './queries/results.js';
import type { CommandBuffer } from './recording/command-buffer.js';
import * as binding from './resources/binding.js';
import * as buffers from './resources/buffer.js';
import * as bufferViews from './resources/buffer-view.js';
import * as images from './resources/image.js';
import * as imageViews from './resources/image-view.js';
import * as samplers from './resources/sampler.js';
import * as swapchainImages from './resources/swapchain-images.js';
import * as barriers from './commands/barriers.js';
import * as bindings from './commands/bindings.js';
import * as blits from './commands/blits.js';
import * as clears from './commands/clears.js';
import * as copies from './commands/copies.js';
import * as draws from './commands/draws.js';
import { DYNAMIC_STATE } from './commands/dynamic-state.js';
import * as events from './commands/events.js';
import * as labels from './commands/labels.js';
import { OVERRIDES } from './commands/overrides.js';
import * as passes from './commands/passes.js';
import * as pools from './commands/pools.js';
import * as pushDescriptors from './commands/push-descriptors.js';

declare module '../registry/c/types.js' {
  interface HandleObjects {
    VkBuffer: buffers.Buffer;
    VkBufferView: bufferViews.BufferView;
    VkCommandBuffer: CommandBuffer;
    VkCommandPool: pools.CommandPool;
    VkDescriptorPool: sets.DescriptorPool;
    VkDescriptorSet: sets.DescriptorSet;
    VkDescriptorSetLayout: layouts.SetLayout;
    VkDescriptorUpdateTemplate: updates.Template;
    VkDeviceMemory: memory.Memory;
    VkEvent: events.Event;
    VkFramebuffer: renderPasses.Framebuffer;
    VkImage: images.Image;
    VkImageView: imageViews.ImageView;
    VkPipeline: pipelines.Pipeline;
    VkPipelineCache: caches.PipelineCache;
    VkPipelineLayout: layouts.PipelineLayout;
    VkPrivateDataSlot: privateData.PrivateDataSlot;
    VkQueryPool: queryPools.QueryPool;
    VkRenderPass: renderPasses.RenderPass;
    VkSampler: samplers.Sampler;
    VkShaderModule: shaders.ShaderModule;
  }
}

/** Vulkan requires such objects. Their creation is refused by name, so that a program can do without. */
const YCBCR_CONVERSIONS: Partial<Commands> = {
  vkCreateSamplerYcbcrConversion(): never {
    throw new Failure(vk.VK_ERROR_FEATURE_NOT_PRESENT, '`samplerYcbcrConversion` is false. Convert in the shader.');
  },
  // There is only the null handle to destroy.
  vkDestroySamplerYcbcrConversion: () => undefined,
};

/** The commands by their newest names. The compiler checks each against the registry. Other exports come along unused. */
export const GRAPHICS_COMMANDS: Partial<Commands> = {
  ...{ ...PRESENTING_DRIVER.commands, ...OVERRIDES, ...YCBCR_CONVERSIONS },
  ...{ ...memory, ...binding, ...buffers, ...bufferViews, ...images, ...swapchainImages, ...imageViews, ...samplers },
  ...{ ...addresses, ...privateData, ...queryPools, ...queries, ...queryResults },
  ...{ ...layouts, ...sets, ...updates, ...shaders, ...caches, ...pipelines, ...creation, ...renderPasses },
  ...{ ...pools, ...passes, ...bindings, ...pushDescriptors, ...DYNAMIC_STATE, ...draws },
  ...{ ...copies, ...blits, ...clears, ...labels, ...barriers, ...events, ...events.EVENT_SETTERS },
};
