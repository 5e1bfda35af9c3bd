/** Sets that no pool has, and that never change: those of push descriptors, and the driver's own. */
import { Cache, perDevice } from '../common/cache.js';
import type { SetLayout } from './layouts.js';
import { DESCRIPTOR_PARTS, DescriptorSet, type Descriptor } from './sets.js';

/** More than a frame is likely to push. */
const MAX_KEPT = 8192;

const kept = perDevice(() => new Cache<DescriptorSet>(MAX_KEPT));
const ids = new WeakMap<object, number>();
let latestId = 0;

function idOf(part: object | string | number | undefined): string | number | undefined {
  if (typeof part !== 'object') return part;
  return ids.get(part) ?? ids.set(part, ++latestId).get(part);
}

/** The set with these descriptors, by slot. The same ones give the same set, so that each frame finds its bind groups again. */
export function transientSet(layout: SetLayout, descriptors: Descriptor[]): DescriptorSet {
  let key = `${idOf(layout)}`;
  for (const descriptor of descriptors) for (const part of DESCRIPTOR_PARTS) key += `,${idOf(descriptor[part]) ?? ''}`;
  return kept(layout.device).get(key, () => {
    const set = new DescriptorSet(layout);
    descriptors.forEach((descriptor, index) => set.write(index, descriptor));
    return set;
  });
}
