/**
 * Every feature that can be true, and what it depends on. Any other is false. The lists are separate exports so that a
 * bundle without graphics gets only the first three.
 */

/** Features that every WebGPU device has, or that the library itself provides. */
export const BUILT_IN_FEATURES: string[] = [
  'robustBufferAccess',
  'fullDrawIndexUint32',
  'samplerAnisotropy',
  'fragmentStoresAndAtomics',
  'timelineSemaphore',
  'synchronization2',
];

/** Features that a device in compatibility mode lacks. */
export const CORE_LEVEL_FEATURES: string[] = [
  'imageCubeArray',
  'independentBlend',
  'sampleRateShading',
  'depthBiasClamp',
];

/** Features that stand for an optional one of WebGPU. */
export const GPU_FEATURES: Record<string, GPUFeatureName | undefined> = {
  textureCompressionBC: 'texture-compression-bc',
  textureCompressionETC2: 'texture-compression-etc2',
  textureCompressionASTC_LDR: 'texture-compression-astc',
  dualSrcBlend: 'dual-source-blending',
  depthClamp: 'depth-clip-control',
  drawIndirectFirstInstance: 'indirect-first-instance',
  shaderClipDistance: 'clip-distances',
};

/** Features that `webgpu-wsi/graphics` adds. */
export const GRAPHICS_FEATURES: string[] = [
  'dynamicRendering',
  'events',
  'extendedDynamicState',
  'extendedDynamicState2',
  'extendedFlags',
  'hostQueryReset',
  'imageView2DOn3DImage',
  'imageViewFormatSwizzle',
  'imagelessFramebuffer',
  'inlineUniformBlock',
  'maintenance4',
  'multiDrawIndirect',
  'mutableComparisonSamplers',
  'privateData',
  'samplerMipLodBias',
  'scalarBlockLayout',
  'separateDepthStencilLayouts',
  'shaderDemoteToHelperInvocation',
  'shaderDrawParameters',
  'shaderSampledImageArrayDynamicIndexing',
  'shaderStorageBufferArrayDynamicIndexing',
  'shaderStorageImageArrayDynamicIndexing',
  'shaderStorageImageWriteWithoutFormat',
  'shaderTerminateInvocation',
  'shaderUniformBufferArrayDynamicIndexing',
  'uniformBufferStandardLayout',
  'vertexAttributeAccessBeyondStride',
];

/** More of them, which need storage buffers in vertex shaders. A device in compatibility mode may have none. */
export const VERTEX_STORAGE_FEATURES: string[] = [
  'bufferDeviceAddress',
  'fillModeNonSolid',
  'largePoints',
  'pointPolygons',
  'triangleFans',
];

/** Optional features of WebGPU that Vulkan has no feature for. They show in a format or a limit, if at all. */
export const FORMAT_FEATURES: GPUFeatureName[] = [
  'bgra8unorm-storage',
  'depth32float-stencil8',
  'float32-blendable',
  'float32-filterable',
  'rg11b10ufloat-renderable',
  'texture-component-swizzle' as GPUFeatureName,
  'timestamp-query',
];
