import type * as vk from '../vulkan.js';

/** What stands behind a handle. Destroying an object destroys what was created from it. */
export abstract class VulkanObject<Name extends string = string> {
  /** The name given through `VK_EXT_debug_utils`. */
  debugName = '';
  destroyed = false;
  readonly children = new Set<VulkanObject>();
  /** The instance, or for an instance itself. */
  readonly root: VulkanObject;

  constructor(
    readonly objectType: vk.VkObjectType,
    readonly parent?: VulkanObject,
  ) {
    this.root = parent?.root ?? this;
    parent?.children.add(this);
  }

  /** This object as the application sees it. */
  get handle(): vk.VkHandle<Name> {
    return this as unknown as vk.VkHandle<Name>;
  }

  get [Symbol.toStringTag](): string {
    return (this.constructor as ObjectClass).typeName;
  }

  destroy(): void {
    this.destroyed = true;
    this.onDestroy?.();
    for (const child of this.children) child.destroy();
    this.parent?.children.delete(this);
  }

  protected onDestroy?(): void;
}

/** A class of objects, with the name of its handle type. */
export type ObjectClass<T extends VulkanObject = VulkanObject> = (abstract new (...args: never[]) => T) & {
  typeName: string;
};
