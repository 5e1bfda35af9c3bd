import { VulkanObject } from '../base/object.js';
import type { PhysicalDevice } from '../device/physical-device.js';
import * as vk from '../vulkan.js';
import type { Monitor } from './monitor.js';

/** A `VkDisplayModeKHR`. */
export class DisplayMode extends VulkanObject<'VkDisplayModeKHR'> {
  static readonly typeName = 'VkDisplayModeKHR';

  constructor(
    readonly display: Display,
    readonly parameters: () => vk.VkDisplayModeParametersKHR,
  ) {
    super(vk.VK_OBJECT_TYPE_DISPLAY_MODE_KHR, display);
  }
}

/** A `VkDisplayKHR`: a monitor as one instance sees it. */
export class Display extends VulkanObject<'VkDisplayKHR'> {
  static readonly typeName = 'VkDisplayKHR';
  readonly builtInModes: DisplayMode[];
  isPluggedIn = true;
  private isSwitchedOff = false;

  constructor(
    physicalDevice: PhysicalDevice,
    readonly monitor: Monitor,
  ) {
    super(vk.VK_OBJECT_TYPE_DISPLAY_KHR, physicalDevice);
    this.builtInModes = monitor.modes().map((_, index) => new DisplayMode(this, () => monitor.modes()[index]));
  }

  /** Whether this instance can present to it now. */
  isUsable(): boolean {
    return this.isPluggedIn && this.monitor.isReachable() && (this.monitor.owner ?? this.root) === this.root;
  }

  setPower(state: vk.VkDisplayPowerStateEXT): void {
    this.isSwitchedOff = state !== vk.VK_DISPLAY_POWER_STATE_ON_EXT;
    this.monitor.setPower(state);
  }

  release(): void {
    if (this.monitor.owner === this.root) this.monitor.owner = undefined;
  }

  protected override onDestroy(): void {
    this.release();
    if (this.isSwitchedOff) this.setPower(vk.VK_DISPLAY_POWER_STATE_ON_EXT);
  }
}
