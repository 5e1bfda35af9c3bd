/**
 * Every command that a C program has, and each of core Vulkan that it lacks. The loader, the link libraries and the docs
 * are derived from this table. A command goes by its newest name.
 */

/** How a command may suspend its program. */
export type Waits =
  | 'always'
  /** It waits for the browser's verdict wherever the program can be suspended. Elsewhere a failure is reported later. */
  | 'ifAble'
  /** A loop may call it until it returns `VK_SUCCESS`, so it sometimes lets the page run a task. */
  | 'pollsResult'
  /** The same, for a loop that looks at its output. */
  | 'pollsOutput';

/** The ways in which a frequent command can skip the marshaller. */
export type FastPathName = 'draw' | 'drawIndexed' | 'push' | 'bindSets' | 'bindVertices' | 'bindIndices';

/** How far a command is supported. */
export interface CommandSupport {
  status: 'working' | 'emulated' | 'absent';
  /** How it is emulated, or why it is absent. */
  note?: string;
  /** An absent command with a remedy returns `VK_ERROR_FEATURE_NOT_PRESENT`. Any other ends the program. */
  remedy?: string;
  waits?: Waits;
  fastPath?: FastPathName;
}

const ROWS: [support: CommandSupport, names: string][] = [
  [
    { status: 'working' },
    `
    vkAcquireDrmDisplayEXT vkAcquireWinrtDisplayNV vkAcquireXlibDisplayEXT vkAllocateCommandBuffers
    vkAllocateDescriptorSets vkBeginCommandBuffer vkCmdBeginDebugUtilsLabelEXT vkCmdBindPipeline
    vkCmdDispatch vkCmdDispatchIndirect vkCmdEndDebugUtilsLabelEXT vkCmdEndRenderPass
    vkCmdEndRenderPass2 vkCmdEndRendering vkCmdInsertDebugUtilsLabelEXT vkCmdSetBlendConstants vkCmdSetScissor
    vkCmdSetScissorWithCount vkCmdSetStencilReference vkCreateAndroidSurfaceKHR vkCreateBuffer
    vkCreateCanvasSurfaceWEB vkCreateCommandPool vkCreateDebugReportCallbackEXT vkCreateDebugUtilsMessengerEXT
    vkCreateDescriptorSetLayout vkCreateDescriptorUpdateTemplate vkCreateDirectFBSurfaceEXT vkCreateDisplayModeKHR
    vkCreateDisplayPlaneSurfaceKHR vkCreateEvent vkCreateFence vkCreateFramebuffer vkCreateHeadlessSurfaceEXT
    vkCreateIOSSurfaceMVK vkCreateImage vkCreateImagePipeSurfaceFUCHSIA vkCreateImageView vkCreateInstance
    vkCreateMacOSSurfaceMVK vkCreateMetalSurfaceEXT vkCreatePipelineLayout vkCreatePrivateDataSlot vkCreateRenderPass
    vkCreateRenderPass2 vkCreateSampler vkCreateScreenSurfaceQNX vkCreateSemaphore vkCreateShaderModule
    vkCreateSharedSwapchainsKHR vkCreateStreamDescriptorSurfaceGGP vkCreateSurfaceOHOS vkCreateSwapchainKHR
    vkCreateUbmSurfaceSEC vkCreateViSurfaceNN vkCreateWaylandSurfaceKHR vkCreateWin32SurfaceKHR vkCreateXcbSurfaceKHR
    vkCreateXlibSurfaceKHR vkDebugReportMessageEXT vkDestroyBuffer vkDestroyCommandPool
    vkDestroyDebugReportCallbackEXT vkDestroyDebugUtilsMessengerEXT vkDestroyDescriptorPool
    vkDestroyDescriptorSetLayout vkDestroyDescriptorUpdateTemplate vkDestroyDevice vkDestroyEvent vkDestroyFence
    vkDestroyFramebuffer vkDestroyImage vkDestroyImageView vkDestroyInstance vkDestroyPipeline vkDestroyPipelineLayout
    vkDestroyPrivateDataSlot vkDestroyRenderPass vkDestroySampler vkDestroySemaphore vkDestroyShaderModule
    vkDestroySurfaceKHR vkDestroySwapchainKHR vkDisplayPowerControlEXT vkEndCommandBuffer
    vkEnumerateDeviceExtensionProperties vkEnumerateDeviceLayerProperties vkEnumerateInstanceExtensionProperties
    vkEnumerateInstanceLayerProperties vkEnumerateInstanceVersion vkFreeCommandBuffers vkFreeDescriptorSets
    vkFreeMemory vkGetBufferMemoryRequirements vkGetBufferMemoryRequirements2 vkGetCalibratedTimestampsKHR
    vkGetDescriptorSetLayoutSupport vkGetDeviceBufferMemoryRequirements vkGetDeviceGroupPresentCapabilitiesKHR
    vkGetDeviceGroupSurfacePresentModes2EXT vkGetDeviceGroupSurfacePresentModesKHR vkGetDeviceImageMemoryRequirements
    vkGetDeviceImageSparseMemoryRequirements vkGetDeviceMemoryCommitment vkGetDeviceProcAddr vkGetDeviceQueue
    vkGetDeviceQueue2 vkGetDisplayModeProperties2KHR vkGetDisplayModePropertiesKHR vkGetDisplayPlaneCapabilities2KHR
    vkGetDisplayPlaneCapabilitiesKHR vkGetDisplayPlaneSupportedDisplaysKHR vkGetDrmDisplayEXT
    vkGetImageMemoryRequirements vkGetImageMemoryRequirements2 vkGetImageSparseMemoryRequirements
    vkGetImageSparseMemoryRequirements2 vkGetInstanceProcAddr vkGetPhysicalDeviceCalibrateableTimeDomainsKHR
    vkGetPhysicalDeviceDirectFBPresentationSupportEXT vkGetPhysicalDeviceDisplayPlaneProperties2KHR
    vkGetPhysicalDeviceDisplayPlanePropertiesKHR vkGetPhysicalDeviceDisplayProperties2KHR
    vkGetPhysicalDeviceDisplayPropertiesKHR vkGetPhysicalDeviceExternalBufferProperties
    vkGetPhysicalDeviceExternalFenceProperties vkGetPhysicalDeviceExternalSemaphoreProperties
    vkGetPhysicalDeviceFeatures vkGetPhysicalDeviceFeatures2 vkGetPhysicalDeviceFormatProperties
    vkGetPhysicalDeviceFormatProperties2 vkGetPhysicalDeviceImageFormatProperties
    vkGetPhysicalDeviceImageFormatProperties2 vkGetPhysicalDeviceMemoryProperties vkGetPhysicalDeviceMemoryProperties2
    vkGetPhysicalDevicePresentRectanglesKHR vkGetPhysicalDeviceProperties vkGetPhysicalDeviceProperties2
    vkGetPhysicalDeviceQueueFamilyProperties vkGetPhysicalDeviceQueueFamilyProperties2
    vkGetPhysicalDeviceScreenPresentationSupportQNX vkGetPhysicalDeviceSparseImageFormatProperties
    vkGetPhysicalDeviceSparseImageFormatProperties2 vkGetPhysicalDeviceSurfaceFormats2KHR
    vkGetPhysicalDeviceSurfaceFormatsKHR vkGetPhysicalDeviceSurfacePresentModes2EXT
    vkGetPhysicalDeviceSurfacePresentModesKHR vkGetPhysicalDeviceSurfaceSupportKHR vkGetPhysicalDeviceToolProperties
    vkGetPhysicalDeviceUbmPresentationSupportSEC vkGetPhysicalDeviceWaylandPresentationSupportKHR
    vkGetPhysicalDeviceWin32PresentationSupportKHR vkGetPhysicalDeviceXcbPresentationSupportKHR
    vkGetPhysicalDeviceXlibPresentationSupportKHR vkGetPrivateData vkGetRandROutputDisplayEXT
    vkGetRefreshCycleDurationGOOGLE vkGetRenderAreaGranularity vkGetSwapchainCanvasConfigurationWEB
    vkGetSwapchainImagesKHR vkGetSwapchainTimeDomainPropertiesEXT vkGetWinrtDisplayNV vkLatencySleepNV
    vkQueueBeginDebugUtilsLabelEXT vkQueueEndDebugUtilsLabelEXT vkQueueInsertDebugUtilsLabelEXT
    vkQueueNotifyOutOfBandNV vkQueueSubmit vkQueueSubmit2 vkRegisterDeviceEventEXT vkRegisterDisplayEventEXT
    vkReleaseDisplayEXT vkReleaseFullScreenExclusiveModeEXT vkReleaseSwapchainImagesKHR vkResetCommandBuffer
    vkResetCommandPool vkResetDescriptorPool vkResetEvent vkResetFences vkSetDebugUtilsObjectNameEXT
    vkSetDebugUtilsObjectTagEXT vkSetEvent vkSetHdrMetadataEXT vkSetLatencyMarkerNV vkSetLatencySleepModeNV
    vkSetLocalDimmingAMD vkSetPrivateData vkSignalSemaphore vkSubmitDebugUtilsMessageEXT vkTrimCommandPool
    vkUnmapMemory vkUpdateDescriptorSetWithTemplate vkUpdateDescriptorSets
  `,
  ],
  [{ status: 'working', fastPath: 'bindSets' }, `vkCmdBindDescriptorSets`],
  [{ status: 'working', fastPath: 'bindVertices' }, `vkCmdBindVertexBuffers`],
  [{ status: 'working', fastPath: 'bindIndices' }, `vkCmdBindIndexBuffer`],
  [{ status: 'working', fastPath: 'draw' }, `vkCmdDraw`],
  [{ status: 'working', fastPath: 'drawIndexed' }, `vkCmdDrawIndexed`],
  [
    { status: 'working', waits: 'always' },
    `
    vkAcquireFullScreenExclusiveModeEXT vkAcquireNextImage2KHR vkAcquireNextImageKHR vkAntiLagUpdateAMD vkCreateDevice
    vkDeviceWaitIdle vkEnumeratePhysicalDeviceGroups vkEnumeratePhysicalDevices vkQueueWaitIdle vkWaitForFences
    vkWaitForPresent2KHR vkWaitForPresentKHR vkWaitForSurfaceChangeWEB vkWaitSemaphores
  `,
  ],
  [{ status: 'working', note: 'There is only the null handle to destroy' }, `vkDestroySamplerYcbcrConversion`],
  [
    { status: 'working', waits: 'pollsOutput' },
    `
    vkGetCanvasRequestedExtentWEB vkGetEventStatus vkGetLatencyTimingsNV vkGetPastPresentationTimingEXT
    vkGetPastPresentationTimingGOOGLE vkGetPhysicalDeviceSurfaceCapabilities2EXT
    vkGetPhysicalDeviceSurfaceCapabilities2KHR vkGetPhysicalDeviceSurfaceCapabilitiesKHR vkGetSemaphoreCounterValue
    vkGetSwapchainCounterEXT vkGetSwapchainStatusKHR
  `,
  ],
  [
    { status: 'working', waits: 'pollsResult' },
    `
    vkGetFenceStatus vkGetSwapchainTimingPropertiesEXT vkQueuePresentKHR vkSetSwapchainPresentTimingQueueSizeEXT
    vkTryAcquireNextImageWEB
  `,
  ],
  [
    { status: 'emulated', note: 'Host-visible memory is wasm memory, and a submit copies the ranges that it uses' },
    `vkAllocateMemory vkMapMemory`,
  ],
  [
    {
      status: 'emulated',
      note: 'Each buffer has its own `GPUBuffer`. Barriers copy between buffers that overlap',
      waits: 'ifAble',
    },
    `vkBindBufferMemory vkBindBufferMemory2`,
  ],
  [
    { status: 'emulated', note: 'Each image has its own `GPUTexture`, so images do not alias', waits: 'ifAble' },
    `vkBindImageMemory vkBindImageMemory2`,
  ],
  [
    {
      status: 'emulated',
      note: 'A pass of WebGPU for each subpass, split where its draws conflict. A partial render area is cleared and resolved by draws',
    },
    `vkCmdBeginRenderPass vkCmdBeginRenderPass2 vkCmdBeginRendering vkCmdNextSubpass vkCmdNextSubpass2`,
  ],
  [
    { status: 'emulated', note: 'Picks a variant of the pipeline, which is compiled at its first draw' },
    `
    vkCmdBindVertexBuffers2 vkCmdSetCullMode vkCmdSetDepthBias vkCmdSetDepthBiasEnable vkCmdSetDepthCompareOp
    vkCmdSetDepthTestEnable vkCmdSetDepthWriteEnable vkCmdSetFrontFace vkCmdSetPrimitiveRestartEnable
    vkCmdSetPrimitiveTopology vkCmdSetRasterizerDiscardEnable vkCmdSetStencilCompareMask vkCmdSetStencilOp
    vkCmdSetStencilTestEnable vkCmdSetStencilWriteMask
  `,
  ],
  [
    { status: 'emulated', note: 'By a draw' },
    `vkCmdBlitImage vkCmdBlitImage2 vkCmdClearAttachments vkCmdResolveImage vkCmdResolveImage2`,
  ],
  [
    {
      status: 'emulated',
      note: 'By a pass for each layer, or by a copy where the format cannot be rendered to or the colour is not finite',
    },
    `vkCmdClearColorImage vkCmdClearDepthStencilImage`,
  ],
  [
    { status: 'emulated', note: 'By a compute shader where an offset or the size is no multiple of 4' },
    `vkCmdCopyBuffer vkCmdCopyBuffer2`,
  ],
  [
    {
      status: 'emulated',
      note: 'Rows that are no multiple of 256 bytes are repacked by further copies. Depth and stencil are drawn',
    },
    `vkCmdCopyBufferToImage vkCmdCopyBufferToImage2 vkCmdCopyImageToBuffer vkCmdCopyImageToBuffer2`,
  ],
  [
    {
      status: 'emulated',
      note: 'By way of a buffer between formats or within a subresource. Parts of depth, stencil and samples are drawn',
    },
    `vkCmdCopyImage vkCmdCopyImage2`,
  ],
  [{ status: 'emulated', note: 'Only from a base of zero' }, `vkCmdDispatchBase`],
  [
    { status: 'emulated', note: 'One draw of WebGPU for each of the count' },
    `vkCmdDrawIndexedIndirect vkCmdDrawIndirect`,
  ],
  [{ status: 'emulated', note: 'Encoded within the primary buffer' }, `vkCmdExecuteCommands`],
  [{ status: 'emulated', note: 'By a compute shader, unless the value is zero' }, `vkCmdFillBuffer`],
  [
    { status: 'emulated', note: 'WebGPU orders all work and has no layouts. A barrier updates buffers that overlap' },
    `vkCmdPipelineBarrier vkCmdPipelineBarrier2 vkCmdWaitEvents vkCmdWaitEvents2`,
  ],
  [{ status: 'emulated', note: 'As a uniform buffer with a dynamic offset', fastPath: 'push' }, `vkCmdPushConstants`],
  [
    { status: 'emulated', note: 'The host sees it once the batch is done' },
    `vkCmdResetEvent vkCmdResetEvent2 vkCmdSetEvent vkCmdSetEvent2`,
  ],
  [
    { status: 'emulated', note: 'Takes only the value that the features allow' },
    `vkCmdSetDepthBounds vkCmdSetDepthBoundsTestEnable vkCmdSetDeviceMask vkCmdSetLineWidth`,
  ],
  [
    { status: 'emulated', note: 'A negative height or a reversed depth range picks a variant of the pipeline' },
    `vkCmdSetViewport vkCmdSetViewportWithCount`,
  ],
  [{ status: 'emulated', note: 'By a copy from data that is kept with the command buffer' }, `vkCmdUpdateBuffer`],
  [
    { status: 'emulated', note: 'SPIR-V is rewritten, and translated to WGSL', waits: 'ifAble' },
    `vkCreateComputePipelines vkCreateGraphicsPipelines`,
  ],
  [
    { status: 'emulated', note: 'As a storage buffer, whose format the shader converts' },
    `vkCreateBufferView vkDestroyBufferView`,
  ],
  [
    { status: 'emulated', note: 'Binds a set, which is kept for the next push of the same' },
    `vkCmdPushDescriptorSet vkCmdPushDescriptorSetWithTemplate`,
  ],
  [
    { status: 'emulated', note: 'An offset into one `GPUBuffer`, which all such buffers share' },
    `vkGetBufferDeviceAddress`,
  ],
  [
    { status: 'emulated', note: 'A linear image has a buffer of its rows beside its texture' },
    `vkGetImageSubresourceLayout`,
  ],
  [{ status: 'emulated', note: 'Counts sets, and not descriptors' }, `vkCreateDescriptorPool`],
  [
    { status: 'emulated', note: 'Holds the WGSL of shaders. The browser caches what it compiles by itself' },
    `vkCreatePipelineCache vkDestroyPipelineCache vkGetPipelineCacheData vkMergePipelineCaches`,
  ],
  [
    { status: 'emulated', note: 'Only checked, since all mapped memory is coherent' },
    `vkFlushMappedMemoryRanges vkInvalidateMappedMemoryRanges`,
  ],
  [
    {
      status: 'emulated',
      note: 'Of occlusion, and of timestamps where the adapter has them. A pool is a host-visible buffer',
    },
    `vkCreateQueryPool vkDestroyQueryPool vkResetQueryPool vkCmdResetQueryPool`,
  ],
  [
    { status: 'emulated', note: 'A query of WebGPU for each pass, which says only whether any sample has passed' },
    `vkCmdBeginQuery vkCmdEndQuery`,
  ],
  [
    { status: 'emulated', note: 'By an empty pass. Within a render pass, after its end' },
    `vkCmdWriteTimestamp vkCmdWriteTimestamp2`,
  ],
  [{ status: 'emulated', note: 'By a compute shader' }, `vkCmdCopyQueryPoolResults`],
  [
    { status: 'emulated', note: 'Results are there once their batch is done', waits: 'pollsResult' },
    `vkGetQueryPoolResults`,
  ],
  [{ status: 'absent', note: '`drawIndirectCount` is false' }, `vkCmdDrawIndexedIndirectCount vkCmdDrawIndirectCount`],
  [
    { status: 'absent', note: '`samplerYcbcrConversion` is false', remedy: 'Convert in the shader' },
    `vkCreateSamplerYcbcrConversion`,
  ],
  [
    { status: 'absent', note: '`bufferDeviceAddressCaptureReplay` is false' },
    `vkGetBufferOpaqueCaptureAddress vkGetDeviceMemoryOpaqueCaptureAddress`,
  ],
  [{ status: 'absent', note: 'A group has one device, and so no peer' }, `vkGetDeviceGroupPeerMemoryFeatures`],
  [{ status: 'absent', note: 'WebGPU has no sparse resources' }, `vkQueueBindSparse`],
];

/** The support of each command. */
export const COMMAND_SUPPORT: ReadonlyMap<string, CommandSupport> = new Map(
  ROWS.flatMap(([support, names]) => names.match(/\w+/g)!.map((name) => [name, support] as const)),
);
