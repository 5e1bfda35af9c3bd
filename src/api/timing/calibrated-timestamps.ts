/** `VK_KHR_calibrated_timestamps`. */
import { refuse } from '../../base/failure.js';
import { hostTimers, MILLISECOND, toUint64, type Timers } from '../../base/time.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../vulkan.js';
import { command, TUPLE } from '../call/command.js';
import { readDevice, readPhysicalDevice, readSwapchain } from '../call/handles.js';
import { readTimeDomainId } from '../swapchain/present-info.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

/** WebGPU cannot read the GPU's clock from the host, so there is no device domain. */
const TIME_DOMAINS: vk.VkTimeDomainKHR[] = [
  vk.VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR,
  vk.VK_TIME_DOMAIN_SWAPCHAIN_LOCAL_EXT,
  vk.VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT,
];

function readClock(device: Device, info: vk.VkCalibratedTimestampInfoKHR, name: string): Timers {
  const local = read.chain(info, name).get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_CALIBRATED_TIMESTAMP_INFO_EXT);
  if (read.oneOf(info.timeDomain, `${name}.timeDomain`, TIME_DOMAINS) === vk.VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR)
    return hostTimers;
  if (!local) refuse(`${name}.timeDomain`, 'local to a swapchain', 'Chain a VkSwapchainCalibratedTimestampInfoEXT');
  const swapchain = readSwapchain(device, local.swapchain);
  readTimeDomainId(swapchain, local.timeDomainId, 'timeDomainId');
  return swapchain.queue.clock.source;
}

/** The time domains. `VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR` is `performance.now()`. */
export const vkGetPhysicalDeviceCalibrateableTimeDomainsKHR = command(
  'vkGetPhysicalDeviceCalibrateableTimeDomainsKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice): VkOutcome<[vk.VkTimeDomainKHR[]]> => {
    readPhysicalDevice(physicalDevice);
    return [vk.VK_SUCCESS, [...TIME_DOMAINS]];
  },
);

/** The time in each domain. The deviation includes the coarsest timer that browsers give a page like this one. */
export const vkGetCalibratedTimestampsKHR = command(
  'vkGetCalibratedTimestampsKHR',
  TUPLE,
  (
    device: vk.VkDevice,
    pTimestampInfos: ArrayLike<vk.VkCalibratedTimestampInfoKHR>,
  ): VkOutcome<[timestamps: bigint[], maxDeviation: bigint]> => {
    const parent = readDevice(device);
    const clocks = read.array(pTimestampInfos, 'pTimestampInfos', (info, name) => readClock(parent, info, name), 1);
    const began = hostTimers.now();
    const timestamps = clocks.map((clock) => toUint64(clock.now()));
    const resolution = (globalThis.crossOriginIsolated ? 0.02 : 1) * MILLISECOND;
    return [vk.VK_SUCCESS, timestamps, toUint64(hostTimers.now() - began + resolution)];
  },
);
