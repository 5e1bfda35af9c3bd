/** What is taken from the registry, and the few facts that the registry does not record. */
import type { FieldRow } from '../../src/registry/c/rows.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Extensions taken whole, apart from {@link OMITTED}. */
export const EXTENSIONS: string[] = words(`
  KHR_surface KHR_get_surface_capabilities2 KHR_surface_maintenance1 EXT_surface_maintenance1 EXT_swapchain_colorspace
  KHR_surface_protected_capabilities GOOGLE_surfaceless_query EXT_headless_surface WEB_canvas_surface
  KHR_display KHR_get_display_properties2 EXT_direct_mode_display EXT_acquire_xlib_display EXT_acquire_drm_display
  EXT_display_surface_counter NV_display_stereo
  EXT_debug_utils KHR_get_physical_device_properties2 KHR_device_group_creation KHR_portability_enumeration
  KHR_android_surface KHR_wayland_surface KHR_win32_surface KHR_xcb_surface KHR_xlib_surface EXT_directfb_surface
  FUCHSIA_imagepipe_surface GGP_stream_descriptor_surface MVK_ios_surface MVK_macos_surface NN_vi_surface
  EXT_metal_surface QNX_screen_surface OHOS_surface SEC_ubm_surface
  KHR_swapchain KHR_swapchain_maintenance1 EXT_swapchain_maintenance1 KHR_swapchain_mutable_format
  KHR_image_format_list KHR_incremental_present KHR_shared_presentable_image KHR_present_mode_fifo_latest_ready
  EXT_present_mode_fifo_latest_ready KHR_present_id KHR_present_id2 KHR_present_wait KHR_present_wait2
  GOOGLE_display_timing EXT_present_timing KHR_calibrated_timestamps EXT_calibrated_timestamps
  NV_low_latency2 AMD_anti_lag NV_present_barrier EXT_hdr_metadata AMD_display_native_hdr HUAWEI_hdr_vivid
  EXT_full_screen_exclusive KHR_display_swapchain EXT_display_control NV_acquire_winrt_display GGP_frame_token
  KHR_device_group KHR_timeline_semaphore KHR_synchronization2
`).map((name: string): string => `VK_${name}`);

/** Extensions that reach beyond WSI: only their aliases of what is taken anyway are kept. */
export const ALIASES_ONLY: string[] = words(`
  VK_KHR_get_physical_device_properties2 VK_KHR_device_group VK_KHR_synchronization2
`);

/** The commands of core Vulkan that WSI needs, and this project's own that belong to no extension. */
export const CORE_COMMANDS: string[] = words(`
  vkCreateInstance vkDestroyInstance vkEnumerateInstanceVersion vkEnumerateInstanceExtensionProperties
  vkEnumerateInstanceLayerProperties vkEnumeratePhysicalDevices vkEnumeratePhysicalDeviceGroups
  vkEnumerateDeviceExtensionProperties vkGetPhysicalDeviceProperties vkGetPhysicalDeviceProperties2
  vkGetPhysicalDeviceFeatures vkGetPhysicalDeviceFeatures2 vkGetPhysicalDeviceQueueFamilyProperties
  vkGetPhysicalDeviceQueueFamilyProperties2 vkGetPhysicalDeviceImageFormatProperties
  vkCreateDevice vkDestroyDevice vkGetDeviceQueue vkDeviceWaitIdle vkQueueWaitIdle vkQueueSubmit vkQueueSubmit2
  vkCreateFence vkDestroyFence vkResetFences vkGetFenceStatus vkWaitForFences
  vkCreateSemaphore vkDestroySemaphore vkGetSemaphoreCounterValue vkSignalSemaphore vkWaitSemaphores
  vkGetGPUDeviceWEB vkTryAcquireNextImageWEB vkWaitForSurfaceChangeWEB vkGetSwapchainCanvasConfigurationWEB
`);

/** This project's structs that belong to no extension. */
export const CORE_STRUCTS: string[] = ['VkGPUDeviceCreateInfoWEB'];

/** Parts of the extensions above that have no meaning on WebGPU. */
export const OMITTED: string[] = words(`
  VkImageSwapchainCreateInfoKHR VkBindImageMemorySwapchainInfoKHR VkPhysicalDeviceSparseProperties
  VkAllocationCallbacks vkCmdBeginDebugUtilsLabelEXT vkCmdEndDebugUtilsLabelEXT vkCmdInsertDebugUtilsLabelEXT
`);

/** Large enums and structs, cut down to the members that match. */
export const KEPT_MEMBERS: Record<string, RegExp> = {
  VkFormat: /_(UNDEFINED|(B8G8R8A8|R8G8B8A8)_(UNORM|SRGB)|A2B10G10R10_UNORM_PACK32|R16G16B16A16_SFLOAT)$/,
  VkObjectType: /TYPE_(UNKNOWN|INSTANCE|(PHYSICAL_)?DEVICE|QUEUE|SEMAPHORE|FENCE|IMAGE|COMMAND_BUFFER|\w+_(KHR|EXT))$/,
  VkPhysicalDeviceLimits: /^maxImage(Dimension|ArrayLayers)/,
};

/** Members that must be given although zero is among their values. */
export const REQUIRED_MEMBERS: string[] = words(`
  presentMode imageFormat imageColorSpace width height minImageCount imageArrayLayers refreshRate
  VkAcquireNextImageInfoKHR.deviceMask
  size range allocationSize mipLevels arrayLayers levelCount layerCount layers queryCount maxSets commandBufferCount
  lineWidth VkExtent3D.depth VkDescriptorSetLayoutBinding.descriptorCount VkDescriptorPoolSize.descriptorCount
  VkImageCreateInfo.format VkImageCreateInfo.imageType VkImageViewCreateInfo.format VkImageViewCreateInfo.viewType
  VkBufferViewCreateInfo.format VkVertexInputAttributeDescription.format VkAttachmentDescription.format
  VkAttachmentDescription2.format VkGraphicsPipelineCreateInfo.layout
`);

/** Members that may be left out although the registry asks for them. */
export const OPTIONAL_MEMBERS: string[] = words(`
  pWaitDstStageMask pQueueCreateInfos pQueuePriorities features offset
  imageOffset srcOffset dstOffset components front back clearValue pImageInfo pBufferInfo pTexelBufferView VkPipelineCreationFeedback.flags
  displayPrimaryRed displayPrimaryGreen displayPrimaryBlue whitePoint
`);

/** The member of each platform's create info that takes the canvas. */
export const WINDOW_MEMBER = /^(window|hwnd|surface|imagePipeHandle|streamDescriptor|pView|pLayer|canvas)$/;

/** Extensions that only a C program gets. */
export const C_EXTENSIONS: string[] = ['VK_EXT_debug_report'];

/** Device extensions that `webgpu-wsi/graphics` adds. Vulkan 1.3 has all but those of the last line in its core too. */
export const GRAPHICS_EXTENSIONS: string[] = words(`
  KHR_maintenance1 KHR_maintenance2 KHR_maintenance3 KHR_maintenance4 KHR_bind_memory2 KHR_get_memory_requirements2
  KHR_dedicated_allocation KHR_multiview KHR_create_renderpass2 KHR_depth_stencil_resolve KHR_dynamic_rendering
  KHR_imageless_framebuffer KHR_separate_depth_stencil_layouts KHR_copy_commands2 KHR_format_feature_flags2
  EXT_extended_dynamic_state EXT_extended_dynamic_state2 KHR_descriptor_update_template EXT_private_data
  KHR_storage_buffer_storage_class KHR_relaxed_block_layout EXT_scalar_block_layout KHR_uniform_buffer_standard_layout
  KHR_shader_non_semantic_info KHR_shader_terminate_invocation EXT_shader_demote_to_helper_invocation
  KHR_spirv_1_4 KHR_shader_float_controls KHR_shader_draw_parameters EXT_host_query_reset EXT_inline_uniform_block
  KHR_buffer_device_address
  KHR_extended_flags KHR_push_descriptor KHR_portability_subset
`).map((name: string): string => `VK_${name}`);

/** The commands of core Vulkan and of those extensions that TypeScript does not get: a loader's, and those that need a feature which is never there. */
export const ABSENT_COMMANDS: string[] = words(`
  vkGetInstanceProcAddr vkGetDeviceProcAddr vkEnumerateDeviceLayerProperties vkQueueBindSparse
  vkGetDeviceGroupPeerMemoryFeatures vkGetBufferOpaqueCaptureAddress vkGetDeviceMemoryOpaqueCaptureAddress
  vkCmdDrawIndirectCount vkCmdDrawIndexedIndirectCount vkCmdSetPatchControlPointsEXT vkCmdSetLogicOpEXT
`);

/** The counts that TypeScript keeps, because they also count where there is no array. */
export const KEPT_COUNTS: string[] = words(`
  VkDescriptorSetLayoutBinding.descriptorCount VkWriteDescriptorSet.descriptorCount VkFramebufferCreateInfo.attachmentCount
  VkPipelineViewportStateCreateInfo.viewportCount VkPipelineViewportStateCreateInfo.scissorCount
`);

/** The function of `src/graphics/api/expose.ts` that makes a command, where that is not `expose` or the core has the command too. */
export const EXPOSED_BY: Record<string, string | undefined> = {
  vkCreateComputePipelines: 'exposePipelineCreation',
  vkCreateGraphicsPipelines: 'exposePipelineCreation',
  vkCreateSharedSwapchainsKHR: 'exposeUnread',
  vkCreateSwapchainKHR: 'exposeUnread',
  vkGetPhysicalDeviceFeatures2: 'expose',
  vkGetPhysicalDeviceImageFormatProperties: 'expose',
  vkGetPhysicalDeviceProperties: 'expose',
  vkGetPhysicalDeviceProperties2: 'expose',
  vkGetPhysicalDeviceSurfaceCapabilities2KHR: 'exposeUnread',
  vkGetSwapchainImagesKHR: 'expose',
};

/** The commands of `webgpu-wsi/graphics` whose parameters do not follow from the registry. */
export const HANDWRITTEN_COMMANDS: string[] = ['vkCreateInstance', 'vkGetQueryPoolResults'];

/** The parameters that C has as bare numbers, with what they stand for. */
export const BARE_PARAMETERS: Record<string, FieldRow['as']> = {
  'vkSetPrivateData.objectHandle': 'object',
  'vkGetPrivateData.objectHandle': 'object',
  'vkMapMemory.ppData': 'mapping',
  'vkUpdateDescriptorSetWithTemplate.pData': 'templateData',
  'vkCmdPushDescriptorSetWithTemplate.pData': 'templateData',
};

/** Pointers that may be null by the specification's text, which the registry does not record. */
export const NULLABLE_IN_C: string[] = ['pSleepModeInfo'];
