import { inspect } from 'node:util';
import { expect } from 'chai';
import * as vk from 'webgpu-wsi';

describe('A handle', () => {
  it('prints and serialises as its type', () => {
    const instance = vk.vkCheck(vk.vkCreateInstance({ ppEnabledExtensionNames: ['VK_EXT_headless_surface'] }));
    const surface = vk.vkCheck(vk.vkCreateHeadlessSurfaceEXT(instance, {}));
    expect([`${instance}`, inspect({ surface }), JSON.stringify([instance, surface])]).to.deep.equal([
      'VkInstance',
      '{ surface: VkSurfaceKHR }',
      '["VkInstance","VkSurfaceKHR"]',
    ]);
    vk.vkDestroyInstance(instance);
  });
});
