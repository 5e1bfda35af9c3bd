import { VulkanObject } from '../base/object.js';
import * as vk from '../vulkan.js';
import { instances, type MessengerOptions } from './messenger.js';

/** Sees each command of the instances that enable it. */
export interface Layer {
  /** The layer's name, then its aliases. */
  names: string[];
  description: string;
  /** Runs before the command. Returns whether to abort it. `listeners` stand in for an instance that is not there yet. */
  intercept(command: string, args: unknown[], listeners?: MessengerOptions[]): boolean;
  /** Runs after a command that was neither aborted nor refused. */
  observe(command: string, args: unknown[], outcome: unknown): void;
}

/** The layers that an import has installed. */
export const installedLayers: Layer[] = [];

/** A `VkInstance`. */
export class Instance extends VulkanObject<'VkInstance'> {
  static readonly typeName = 'VkInstance';
  /** No browser has HDR Vivid, but a test can set up a headless surface that does. */
  offersHdrVivid = false;

  constructor(
    readonly extensions: ReadonlySet<string>,
    readonly layer: Layer | undefined,
    /** Callbacks from the create info's chain, which hear only of the instance's creation and destruction. */
    readonly lifetimeListeners: MessengerOptions[],
  ) {
    super(vk.VK_OBJECT_TYPE_INSTANCE);
    instances.count++;
  }

  protected override onDestroy(): void {
    instances.count--;
  }
}
