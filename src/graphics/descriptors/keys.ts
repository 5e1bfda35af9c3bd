/** From the descriptors that are bound to the keys that choose a variant of the shaders. */
import { WeakTree } from '../common/cache.js';
import type { DescriptorKeys } from '../spirv/descriptor-keys.js';
import type { Group } from './group.js';

/** Some keys, and the same as text. */
export interface BoundKeys {
  keys: DescriptorKeys;
  text: string;
}

const known = new WeakTree<BoundKeys>();

function merge(all: Group[]): BoundKeys {
  const keys: DescriptorKeys = Object.assign({}, ...all.map((group) => group.keys));
  const add = (more: DescriptorKeys): void =>
    Object.entries(more).forEach(([name, key]) => (keys[name] = { ...keys[name], ...key }));
  const found = Object.values(keys);
  if (found.some((key) => key!.unfilterable)) for (const { samplerKeys } of all) add(samplerKeys);
  if (found.some((key) => key!.sampler?.border)) for (const { imageKeys } of all) add(imageKeys);
  return { keys, text: JSON.stringify(keys) };
}

/** The keys of all the groups that a draw or a dispatch has. */
export function keysOf(all: Group[]): BoundKeys {
  return (all.reduce((node, group) => node.at(group), known).value ??= merge(all));
}
