/** `VK_EXT_hdr_metadata`, with `VK_HUAWEI_hdr_vivid` and `VK_AMD_display_native_hdr`. */
import type { HdrMetadata } from '../../swapchain/present-request.js';
import * as vk from '../../vulkan.js';
import { command, NULL, warnIgnored } from '../call/command.js';
import { readDevice, readSwapchain } from '../call/handles.js';
import * as read from '../call/read.js';
import { readLocalDimming } from './swapchain-info.js';

function readMetadata(info: vk.VkHdrMetadataEXT, name: string): HdrMetadata {
  const vivid = read.chain(info, name).get(vk.VK_STRUCTURE_TYPE_HDR_VIVID_DYNAMIC_METADATA_HUAWEI);
  const point = (member: `displayPrimary${'Red' | 'Green' | 'Blue'}` | 'whitePoint'): vk.VkXYColorEXT => {
    const { x, y } = read.struct(info[member] ?? {}, `${name}.${member}`);
    return { x: read.float(x ?? 0, `${name}.${member}.x`), y: read.float(y ?? 0, `${name}.${member}.y`) };
  };
  const nits = (member: keyof HdrMetadata & `m${string}`): number => read.float(info[member] ?? 0, `${name}.${member}`);
  const byte = (value: number, at: string): number => read.integer(value, at, 0, 255);
  return {
    displayPrimaryRed: point('displayPrimaryRed'),
    displayPrimaryGreen: point('displayPrimaryGreen'),
    displayPrimaryBlue: point('displayPrimaryBlue'),
    whitePoint: point('whitePoint'),
    maxLuminance: nits('maxLuminance'),
    minLuminance: nits('minLuminance'),
    maxContentLightLevel: nits('maxContentLightLevel'),
    maxFrameAverageLightLevel: nits('maxFrameAverageLightLevel'),
    ...(vivid && {
      dynamicMetadata: Uint8Array.from(read.array(vivid.pDynamicMetadata, `${name}.pDynamicMetadata`, byte)),
    }),
  };
}

/** Sets the source peak of the tone curve, from the next present on. Zero, NaN and inverted values count as unknown. */
export const vkSetHdrMetadataEXT = command(
  'vkSetHdrMetadataEXT',
  NULL,
  (device: vk.VkDevice, pSwapchains: ArrayLike<vk.VkSwapchainKHR>, pMetadata: ArrayLike<vk.VkHdrMetadataEXT>): void => {
    const parent = readDevice(device);
    const swapchains = read.array(pSwapchains, 'pSwapchains', (value, name) => readSwapchain(parent, value, name), 1);
    const metadata = read.array(pMetadata, 'pMetadata', readMetadata, swapchains.length, swapchains.length);
    swapchains.forEach((swapchain, index) => {
      const { target } = swapchain;
      target.hdrMetadata = metadata[index];
      if (target.hdrMetadata.dynamicMetadata && target.output.describe)
        warnIgnored('vkSetHdrMetadataEXT', swapchain, 'HDR Vivid metadata');
    });
  },
);

/** Only a headless surface that a test has set up has local dimming. A canvas refuses to turn it on. */
export const vkSetLocalDimmingAMD = command(
  'vkSetLocalDimmingAMD',
  NULL,
  (device: vk.VkDevice, swapChain: vk.VkSwapchainKHR, localDimmingEnable: boolean): void => {
    const { target } = readSwapchain(readDevice(device), swapChain, 'swapChain');
    target.localDimming = readLocalDimming(target.surface, localDimmingEnable);
  },
);
