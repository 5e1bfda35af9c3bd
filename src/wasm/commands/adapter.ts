/** Finds out once what each physical device can do, since the queries cannot wait for the browser. */
import { Failure } from '../../base/failure.js';
import * as wsi from '../../index.js';
import { describeAdapter, type Capabilities } from '../../physical/capabilities.js';

const known = new WeakMap<object, Capabilities>();

/** The names of the members that are true in some feature structs. */
export function featuresIn(structs: (object | null | undefined)[]): string[] {
  return structs.flatMap((struct) =>
    Object.entries(struct ?? {}).flatMap(([name, value]) =>
      name === 'features' ? featuresIn([value]) : value === true ? [name] : [],
    ),
  );
}

/** Records the capabilities of a physical device that has just been enumerated. */
export async function learnCapabilities(physicalDevice: wsi.VkPhysicalDevice, hasGraphics: boolean): Promise<void> {
  if (known.has(physicalDevice)) return;
  const { features, pNext } = wsi.vkGetPhysicalDeviceFeatures2(physicalDevice);
  const options = features.imageCubeArray ? undefined : { featureLevel: 'compatibility' };
  const adapter = await navigator.gpu.requestAdapter(options);
  if (!adapter) throw new Failure(wsi.VK_ERROR_INITIALIZATION_FAILED, 'WebGPU offers no adapter any more.');
  known.set(physicalDevice, describeAdapter(adapter, featuresIn([features, ...Array.from(pNext!)]), hasGraphics));
}

/** The capabilities of a physical device that has been enumerated. */
export function capabilitiesOf(physicalDevice: object): Capabilities {
  return known.get(physicalDevice)!;
}
