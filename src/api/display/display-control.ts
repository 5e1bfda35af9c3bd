/** `VK_EXT_display_control` and `VK_EXT_display_surface_counter`. */
import { Failure, refuse } from '../../base/failure.js';
import { Fence } from '../../device/fence.js';
import { DisplaySet } from '../../display/display-set.js';
import * as vk from '../../vulkan.js';
import { command, RESULT, TUPLE } from '../call/command.js';
import { readDisplay } from './display.js';
import { readDevice, readPhysicalDevice, readSurface, readSwapchain } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

/** A surface's capabilities and counters. The surface of a display plane counts vertical blanks. */
export const vkGetPhysicalDeviceSurfaceCapabilities2EXT = command(
  'vkGetPhysicalDeviceSurfaceCapabilities2EXT',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, surface: vk.VkSurfaceKHR): VkOutcome<[vk.VkSurfaceCapabilities2EXT]> => {
    const device = readPhysicalDevice(physicalDevice);
    const target = readSurface(device, surface);
    const sType = vk.VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_EXT;
    return [
      vk.VK_SUCCESS,
      { sType, pNext: [], ...target.answer('capabilities', device), supportedSurfaceCounters: target.counters() },
    ];
  },
);

/** Off and suspended black out the viewport, which is all of a screen that a page controls. */
export const vkDisplayPowerControlEXT = command(
  'vkDisplayPowerControlEXT',
  RESULT,
  (device: vk.VkDevice, display: vk.VkDisplayKHR, pDisplayPowerInfo: vk.VkDisplayPowerInfoEXT): vk.VkResult => {
    const target = readDisplay(readDevice(device), display);
    const { powerState } = read.struct(pDisplayPowerInfo, 'pDisplayPowerInfo');
    const state = read.integer(powerState ?? 0, 'pDisplayPowerInfo.powerState', 0, vk.VK_DISPLAY_POWER_STATE_ON_EXT);
    if (!target.isUsable())
      throw new Failure(
        vk.VK_ERROR_UNKNOWN,
        "The display is out of this page's reach. Pass one that a plane supports.",
      );
    target.setPower(state);
    return vk.VK_SUCCESS;
  },
);

/** A fence that signals when a display comes or goes. Of screens, a page hears only with the Window Management permission. */
export const vkRegisterDeviceEventEXT = command(
  'vkRegisterDeviceEventEXT',
  TUPLE,
  (device: vk.VkDevice, pDeviceEventInfo: vk.VkDeviceEventInfoEXT): VkOutcome<[vk.VkFence]> => {
    const parent = readDevice(device);
    read.integer(
      read.struct(pDeviceEventInfo, 'pDeviceEventInfo').deviceEvent ?? 0,
      'pDeviceEventInfo.deviceEvent',
      0,
      0,
    );
    const displays = DisplaySet.of(parent.physicalDevice);
    const fence = new Fence(parent, false);
    const signal = fence.arm();
    const onHotplug = (): void => {
      fence.unsubscribe!();
      signal();
    };
    fence.unsubscribe = (): void => void displays.hotplugListeners.delete(onHotplug);
    displays.list();
    displays.hotplugListeners.add(onHotplug);
    return [vk.VK_SUCCESS, fence.handle];
  },
);

/** A fence that signals when the display's next refresh begins. */
export const vkRegisterDisplayEventEXT = command(
  'vkRegisterDisplayEventEXT',
  TUPLE,
  (
    device: vk.VkDevice,
    display: vk.VkDisplayKHR,
    pDisplayEventInfo: vk.VkDisplayEventInfoEXT,
  ): VkOutcome<[vk.VkFence]> => {
    const parent = readDevice(device);
    const target = readDisplay(parent, display);
    read.integer(
      read.struct(pDisplayEventInfo, 'pDisplayEventInfo').displayEvent ?? 0,
      'pDisplayEventInfo.displayEvent',
      0,
      0,
    );
    if (!target.isUsable())
      throw new Failure(
        vk.VK_ERROR_UNKNOWN,
        "This page cannot see the display's refreshes. Pass one that a plane supports.",
      );
    const fence = new Fence(parent, false);
    let signal: (() => void) | undefined = fence.arm();
    fence.unsubscribe = (): void => (signal = undefined);
    target.monitor.clock.drive({
      tick(): void {
        signal?.();
        signal = undefined;
      },
      isActive: (): boolean => !!signal,
    });
    return [vk.VK_SUCCESS, fence.handle];
  },
);

/** The number of refreshes since the swapchain's first present. Those that pass while it is idle are estimated. */
export const vkGetSwapchainCounterEXT = command(
  'vkGetSwapchainCounterEXT',
  TUPLE,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR, counter: vk.VkSurfaceCounterFlagBitsEXT): VkOutcome<[bigint]> => {
    const target = readSwapchain(readDevice(device), swapchain);
    const { surface, countVerticalBlanks } = target.target;
    read.bit(counter, 'counter', vk.VK_SURFACE_COUNTER_VBLANK_BIT_EXT);
    if (!surface.traits.plane) refuse('swapchain', 'of a surface without counters', 'Pass one of a display plane');
    if (target.report(target.status()) >= 0) return [vk.VK_SUCCESS, BigInt(countVerticalBlanks?.() ?? 0)];
    // The command has no other errors, not even for a lost surface.
    return [target.target.device.lostResult ?? vk.VK_ERROR_OUT_OF_DATE_KHR];
  },
);
