import { SUBMIT_HOOK, type Hookable } from '../../base/submit-hook.js';
import type * as wsi from '../../index.js';
import { featuresIn } from '../../wasm/commands/adapter.js';
import { commandsOf, type Layer } from '../../wasm/commands/layer.js';
import type * as vk from '../../dispatch/vulkan.js';
import { ABSENT_OBJECTS } from '../absent.js';
import * as addresses from '../addresses/commands.js';
import * as barriers from './barriers.js';
import * as bindings from './bindings.js';
import * as blits from './blits.js';
import * as clears from './clears.js';
import * as copies from './copies.js';
import * as draws from './draws.js';
import { DYNAMIC_STATE } from './dynamic-state.js';
import * as labels from './labels.js';
import * as passes from './passes.js';
import * as pools from './pools.js';
import * as pushDescriptors from './push-descriptors.js';
import { submitLayer } from './submit.js';
import * as layouts from '../descriptors/layouts.js';
import * as sets from '../descriptors/sets.js';
import * as updates from '../descriptors/updates.js';
import { Device } from '../object.js';
import { featureLayer } from '../features.js';
import * as memory from '../memory/memory.js';
import { HostSync } from '../memory/host-sync.js';
import * as renderPasses from '../passes/render-pass.js';
import * as caches from '../pipelines/cache.js';
import * as creation from '../pipelines/creation.js';
import * as pipelines from '../pipelines/pipeline.js';
import * as shaders from '../pipelines/shader-module.js';
import * as privateData from '../private-data.js';
import * as queries from '../queries/commands.js';
import * as queryPools from '../queries/pool.js';
import * as queryResults from '../queries/results.js';
import * as binding from '../resources/binding.js';
import * as bufferViews from '../resources/buffer-view.js';
import * as buffers from '../resources/buffer.js';
import * as imageViews from '../resources/image-view.js';
import * as images from '../resources/image.js';
import * as samplers from '../resources/sampler.js';
import * as swapchainImages from '../resources/swapchain-images.js';
import type { Translator } from '../spirv/translator.js';

/** Every command of the graphics entry point. */
export function graphicsLayer(translator: Translator, claim: string[] = []): Layer {
  return (program, next) => {
    const features = featureLayer(claim)(program, next) as typeof next;
    return {
      ...commandsOf(memory, binding, buffers, bufferViews, images, swapchainImages, imageViews, samplers),
      ...commandsOf(addresses, privateData, ABSENT_OBJECTS),
      ...commandsOf(queryPools, queries, queryResults),
      ...commandsOf(layouts, sets, updates, shaders, caches, pipelines, creation, renderPasses),
      ...commandsOf(pools, passes, bindings, pushDescriptors, DYNAMIC_STATE, draws, copies, blits, clears, labels),
      ...commandsOf(barriers, barriers.EVENT_SETTERS, submitLayer(program, next), features),
      ...caches.cacheUuidLayer(translator)(program, next),
      async vkCreateDevice(physicalDevice: wsi.VkPhysicalDevice, info: vk.VkDeviceCreateInfo): Promise<unknown> {
        const enabled = featuresIn([info.pEnabledFeatures, ...info.pNext]);
        const outcome = await features.vkCreateDevice(physicalDevice, info as wsi.VkDeviceCreateInfo);
        if (!outcome[1]) return outcome;
        const { gpu } = Device.start(program, physicalDevice, outcome[1], enabled, translator);
        (outcome[1] as Hookable)[SUBMIT_HOOK] = new HostSync(gpu);
        return outcome;
      },
    };
  };
}
