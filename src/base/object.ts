import type * as vk from '../vulkan.js';

/** What stands behind a handle. Destroying an object destroys what was created from it. */
export abstract class VulkanObject<Name extends string = string> {
  /** The name given through `VK_EXT_debug_utils`. */
  label = '';
  destroyed = false;
  /** The instance, or for an instance itself. */
  readonly root: VulkanObject;
  #children?: Set<VulkanObject>;
  #listeners?: (() => void)[];

  /** With `isChild` false, it is not destroyed with its parent until it is added to the parent's children. */
  constructor(
    readonly objectType: vk.VkObjectType,
    readonly parent?: VulkanObject,
    isChild = true,
  ) {
    this.root = parent?.root ?? this;
    if (isChild) parent?.children.add(this);
  }

  /** The set is made at its first use: a program may have tens of thousands of objects, and few have children. */
  get children(): Set<VulkanObject> {
    return (this.#children ??= new Set());
  }

  /** This object as the application sees it. */
  get handle(): vk.VkHandle<Name> {
    return this as unknown as vk.VkHandle<Name>;
  }

  get [Symbol.toStringTag](): string {
    return (this.constructor as ObjectClass).typeName;
  }

  /** Its type, and its name if it has one. That is all that messages, logs and snapshots show of a handle. */
  toString(): string {
    return this[Symbol.toStringTag] + (this.label && ` ${JSON.stringify(this.label)}`);
  }

  toJSON(): string {
    return `${this}`;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this}`;
  }

  /** Calls back once it and its children are destroyed. */
  whenDestroyed(listener: () => void): void {
    // Most objects get one listener, and a push to an empty array reserves room for many.
    if (this.#listeners) this.#listeners.push(listener);
    else this.#listeners = [listener];
  }

  destroy(): void {
    this.destroyed = true;
    this.onDestroy?.();
    for (const child of this.#children ?? []) child.destroy();
    this.parent?.children.delete(this);
    for (const listener of this.#listeners?.splice(0) ?? []) listener();
  }

  /** Called once the application has set {@link label}. */
  onName?(): void;

  protected onDestroy?(): void;
}

/** A class of objects, with the name of its handle type. */
export type ObjectClass<T extends VulkanObject = VulkanObject> = (abstract new (...args: never[]) => T) & {
  typeName: string;
};
