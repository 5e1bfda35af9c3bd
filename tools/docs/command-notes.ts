/** What the docs say of each command that does not simply work. */
import type { CommandName } from '../../src/dispatch/commands.js';

type Notes = [note: string, commands: CommandName[]][];

/** How some commands are emulated. */
export const EMULATED: Notes = [
  [
    "Host-visible memory is the program's own, and a submit copies the ranges that it uses",
    ['vkAllocateMemory', 'vkMapMemory'],
  ],
  [
    'Each buffer has its own `GPUBuffer`. Barriers copy between buffers that overlap',
    ['vkBindBufferMemory', 'vkBindBufferMemory2'],
  ],
  ['Each image has its own `GPUTexture`, so images do not alias', ['vkBindImageMemory', 'vkBindImageMemory2']],
  [
    'A pass of WebGPU for each subpass, split where its draws conflict. A partial render area is cleared and resolved by draws',
    ['vkCmdBeginRenderPass', 'vkCmdBeginRenderPass2', 'vkCmdBeginRendering', 'vkCmdNextSubpass', 'vkCmdNextSubpass2'],
  ],
  [
    'Picks a variant of the pipeline, which is compiled at its first draw',
    [
      'vkCmdBindVertexBuffers2',
      'vkCmdSetCullMode',
      'vkCmdSetDepthBias',
      'vkCmdSetDepthBiasEnable',
      'vkCmdSetDepthCompareOp',
      'vkCmdSetDepthTestEnable',
      'vkCmdSetDepthWriteEnable',
      'vkCmdSetFrontFace',
      'vkCmdSetPrimitiveRestartEnable',
      'vkCmdSetPrimitiveTopology',
      'vkCmdSetRasterizerDiscardEnable',
      'vkCmdSetStencilCompareMask',
      'vkCmdSetStencilOp',
      'vkCmdSetStencilTestEnable',
      'vkCmdSetStencilWriteMask',
    ],
  ],
  [
    'By a draw',
    ['vkCmdBlitImage', 'vkCmdBlitImage2', 'vkCmdClearAttachments', 'vkCmdResolveImage', 'vkCmdResolveImage2'],
  ],
  [
    'By a pass for each layer, or by a copy where the format cannot be rendered to or the colour is not finite',
    ['vkCmdClearColorImage', 'vkCmdClearDepthStencilImage'],
  ],
  ['By a compute shader where an offset or the size is no multiple of 4', ['vkCmdCopyBuffer', 'vkCmdCopyBuffer2']],
  [
    'Rows that are no multiple of 256 bytes are repacked by further copies. Depth and stencil are drawn',
    ['vkCmdCopyBufferToImage', 'vkCmdCopyBufferToImage2', 'vkCmdCopyImageToBuffer', 'vkCmdCopyImageToBuffer2'],
  ],
  [
    'By way of a buffer between formats or within a subresource. Parts of depth, stencil and samples are drawn',
    ['vkCmdCopyImage', 'vkCmdCopyImage2'],
  ],
  ['Only from a base of zero', ['vkCmdDispatchBase']],
  ['One draw of WebGPU for each of the count', ['vkCmdDrawIndexedIndirect', 'vkCmdDrawIndirect']],
  ['Encoded within the primary buffer', ['vkCmdExecuteCommands']],
  ['By a compute shader, unless the value is zero', ['vkCmdFillBuffer']],
  [
    'WebGPU orders all work and has no layouts. A barrier updates buffers that overlap',
    ['vkCmdPipelineBarrier', 'vkCmdPipelineBarrier2', 'vkCmdWaitEvents', 'vkCmdWaitEvents2'],
  ],
  ['As a uniform buffer with a dynamic offset', ['vkCmdPushConstants']],
  [
    'The host sees it once the batch is done',
    ['vkCmdResetEvent', 'vkCmdResetEvent2', 'vkCmdSetEvent', 'vkCmdSetEvent2'],
  ],
  [
    'Takes only the value that the features allow',
    ['vkCmdSetDepthBounds', 'vkCmdSetDepthBoundsTestEnable', 'vkCmdSetDeviceMask', 'vkCmdSetLineWidth'],
  ],
  [
    'A negative height or a reversed depth range picks a variant of the pipeline',
    ['vkCmdSetViewport', 'vkCmdSetViewportWithCount'],
  ],
  ['By a copy from data that is kept with the command buffer', ['vkCmdUpdateBuffer']],
  ['SPIR-V is rewritten, and translated to WGSL', ['vkCreateComputePipelines', 'vkCreateGraphicsPipelines']],
  ['As a storage buffer, whose format the shader converts', ['vkCreateBufferView', 'vkDestroyBufferView']],
  [
    'Binds a set, which is kept for the next push of the same',
    ['vkCmdPushDescriptorSet', 'vkCmdPushDescriptorSetWithTemplate'],
  ],
  ['An offset into one `GPUBuffer`, which all such buffers share', ['vkGetBufferDeviceAddress']],
  ['A linear image has a buffer of its rows beside its texture', ['vkGetImageSubresourceLayout']],
  ['Counts sets, and not descriptors', ['vkCreateDescriptorPool']],
  [
    'Holds the WGSL of shaders. The browser caches what it compiles by itself',
    ['vkCreatePipelineCache', 'vkDestroyPipelineCache', 'vkGetPipelineCacheData', 'vkMergePipelineCaches'],
  ],
  [
    'Only checked, since all mapped memory is coherent',
    ['vkFlushMappedMemoryRanges', 'vkInvalidateMappedMemoryRanges'],
  ],
  [
    'Of occlusion, and of timestamps where the adapter has them. A pool is a host-visible buffer',
    ['vkCreateQueryPool', 'vkDestroyQueryPool', 'vkResetQueryPool', 'vkCmdResetQueryPool'],
  ],
  [
    'A query of WebGPU for each pass, which says only whether any sample has passed',
    ['vkCmdBeginQuery', 'vkCmdEndQuery'],
  ],
  ['By an empty pass. Within a render pass, after its end', ['vkCmdWriteTimestamp', 'vkCmdWriteTimestamp2']],
  ['By a compute shader', ['vkCmdCopyQueryPoolResults']],
  ['Results are there once their batch is done', ['vkGetQueryPoolResults']],
];

/** Why some are absent. Such a command ends the program, unless the driver has one that refuses. */
export const ABSENT: Notes = [
  ['`drawIndirectCount` is false', ['vkCmdDrawIndexedIndirectCount', 'vkCmdDrawIndirectCount']],
  ['`samplerYcbcrConversion` is false', ['vkCreateSamplerYcbcrConversion']],
  [
    '`bufferDeviceAddressCaptureReplay` is false',
    ['vkGetBufferOpaqueCaptureAddress', 'vkGetDeviceMemoryOpaqueCaptureAddress'],
  ],
  ['A group has one device, and so no peer', ['vkGetDeviceGroupPeerMemoryFeatures']],
  ['WebGPU has no sparse resources', ['vkQueueBindSparse']],
];

/** What is special about some that work. */
export const WORKING: Notes = [['There is only the null handle to destroy', ['vkDestroySamplerYcbcrConversion']]];
