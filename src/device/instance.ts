import { VulkanObject } from '../base/object.js';
import * as vk from '../vulkan.js';
import type { Client } from './client.js';
import type { Driver } from './driver.js';
import { instances, type Recipients } from './messenger.js';

/** What an instance is given from outside Vulkan. Its listeners hear only of its creation and its destruction. */
export interface InstanceSetup extends Recipients {
  driver?: Driver;
}

/** Sees each command of the instances that enable it. */
export interface Layer {
  /** The layer's name, then its aliases. */
  names: string[];
  description: string;
  /** Runs before the command. Returns whether to abort it. `setup` stands in for an instance that is not there yet. */
  intercept(command: string, args: unknown[], setup?: InstanceSetup): boolean;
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
    readonly setup: InstanceSetup,
  ) {
    super(vk.VK_OBJECT_TYPE_INSTANCE);
    instances.count++;
  }

  get client(): Client {
    return this.setup.client;
  }

  protected override onDestroy(): void {
    instances.count--;
  }
}
