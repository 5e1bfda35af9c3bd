import { VulkanObject } from '../base/object.js';
import { Device } from '../device/device.js';
import { Instance, type InstanceSetup } from '../device/instance.js';
import { report, type Recipients } from '../device/messenger.js';
import { DEVICE_EXTENSIONS } from '../registry/tables.js';
import * as vk from '../vulkan.js';

/** One call of a command, as the rules see it. */
export class CheckedCall {
  readonly instance?: Instance;
  readonly device?: Device;
  /** Every handle found so far among the arguments. */
  readonly objects = new Set<VulkanObject>();
  /** The extensions that the call itself enables. */
  readonly enabling = new Set<unknown>();
  private readonly findings = new Map<string, [id: string, text: string]>();

  constructor(
    readonly command: string,
    readonly first: unknown,
    /** It stands in for the instance of `vkCreateInstance`. */
    private readonly setup?: InstanceSetup,
  ) {
    if (!(first instanceof VulkanObject)) return;
    this.objects.add(first);
    if (first.root instanceof Instance) this.instance = first.root;
    this.device = [first, first.parent].find((object) => object instanceof Device);
  }

  /** A driver has structs that the layer's tables lack. */
  get hasDriver(): boolean {
    return !!(this.instance?.setup ?? this.setup)?.driver;
  }

  /** Whether an extension may be used. Without a device, each one that the physical device supports may. */
  hasExtension(name: string): boolean {
    if (this.enabling.has(name) || this.instance?.extensions.has(name)) return true;
    if (!(name in DEVICE_EXTENSIONS) || this.command === 'vkCreateDevice') return false;
    return this.device?.options.extensions.has(name) ?? true;
  }

  hasFeature(name: string): boolean {
    return !!this.device?.options.features.has(name);
  }

  /** Notes a broken rule. `text` gives the values and the remedy. */
  flag(id: string, text: string): void {
    this.findings.set(id + text, [id, text]);
  }

  /** Sends what has been flagged, and says whether a callback asked to abort the call. */
  send(recipients?: Recipients): boolean {
    const objects = [...this.objects];
    const named = objects.filter(({ label }) => label);
    const aborts = [...this.findings.values()].map(([id, text]) => {
      const message = {
        severity: vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        types: vk.VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        id,
        kind: this.command + id,
        text: `${this.command}: ${text}${named.length ? ` Objects: ${named.join(', ')}.` : ''} [${id}]`,
        objects,
      };
      return report(message, recipients);
    });
    return aborts.includes(true);
  }
}
