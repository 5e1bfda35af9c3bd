import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { clear } from '../support/chain.js';
import { createRig, expectResult, getSharedGpu, openStepped } from '../support/rig.js';
import { delay, range, replace, spy, test, track } from '../support/scope.js';
import { link } from '../support/structs.js';

const { vkCheck } = vk;

describe('Results', () => {
  it('vkCheck returns the output, a tuple for several, and the result for none', () => {
    expect([
      vkCheck([0, 'a']),
      vkCheck([0, 'a', 'b']),
      vkCheck(vk.VK_TIMEOUT),
      vkCheck([vk.VK_SUBOPTIMAL_KHR, 0]),
      vkCheck([0, null]),
    ]).to.deep.equal(['a', ['a', 'b'], vk.VK_TIMEOUT, 0, null]);
  });

  it('vkCheck throws for an error, a missing output and a missing await', () => {
    expect(() => vkCheck(vk.VK_ERROR_UNKNOWN))
      .to.throw(vk.VkError, 'VK_ERROR_UNKNOWN')
      .with.property('result', vk.VK_ERROR_UNKNOWN);
    expect(() => vkCheck([vk.VK_TIMEOUT])).to.throw(vk.VkError, 'VK_TIMEOUT');
    expect(() => vkCheck(Promise.resolve(0))).to.throw(TypeError, /await/);
  });

  it('constants have the registry’s values, under each of their names', () => {
    expect([
      vk.VK_ERROR_OUT_OF_DATE_KHR,
      vk.VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
      vk.VK_TRUE,
      vk.VK_NULL_HANDLE,
      vk.UINT64_MAX,
    ]).to.deep.equal([-1000001004, 1000001001, true, null, 2n ** 64n - 1n]);
    expect(vk.VK_PRESENT_MODE_FIFO_LATEST_READY_EXT).to.equal(vk.VK_PRESENT_MODE_FIFO_LATEST_READY_KHR);
    expect(vkCheck(vk.vkEnumerateInstanceVersion())).to.equal(vk.VK_MAKE_API_VERSION(0, 1, 3, 0));
  });
});

describe('Instances and devices', () => {
  test('an unknown extension, layer or feature is not present', async () => {
    const rig = await createRig();
    const printed = spy(console, 'error');
    expectResult(vk.vkCreateInstance({ ppEnabledExtensionNames: ['toString'] }), vk.VK_ERROR_EXTENSION_NOT_PRESENT);
    expectResult(vk.vkCreateInstance({ ppEnabledLayerNames: ['VK_LAYER_none'] }), vk.VK_ERROR_LAYER_NOT_PRESENT);
    expectResult(
      await vk.vkCreateDevice(rig.physicalDevice, { ppEnabledExtensionNames: ['VK_EXT_frame_boundary'] }),
      vk.VK_ERROR_EXTENSION_NOT_PRESENT,
    );
    expectResult(
      await vk.vkCreateDevice(rig.physicalDevice, { pEnabledFeatures: { geometryShader: true } }),
      vk.VK_ERROR_FEATURE_NOT_PRESENT,
    );
    rig.expectMessage(/frame_boundary/, /geometryShader/);
    expect(printed.join()).to.include('"toString"').and.to.include('VK_LAYER_none');
  });

  test('a message reaches no instance that it does not concern', async () => {
    const first = await createRig();
    const second = await createRig();
    const printed = spy(console, 'error');
    const looks = [
      vk.vkEnumerateInstanceExtensionProperties('VK_LAYER_absent'),
      vk.vkEnumerateDeviceExtensionProperties(first.physicalDevice, 'VK_LAYER_absent'),
    ];
    for (const look of looks) expect(() => vkCheck(look)).to.throw(/LAYER_NOT_PRESENT.*webgpu-wsi\/validation/);
    expect(printed).to.deep.equal([]);
    vk.vkEnumerateInstanceExtensionProperties(7);
    vk.vkDestroyInstance(vk.vkCreateInstance({ ppEnabledLayerNames: ['VK_LAYER_WEB_validation'], flags: 0x40 })[1]);
    vk.vkGetFenceStatus('no device', null);
    expect(printed.join()).to.match(/pLayerName.*VUID-VkInstanceCreateInfo-flags.*no device/);
    expect([first.messages, second.messages]).to.deep.equal([[], []]);
    second.expectRefusal(vk.vkGetFenceStatus(second.device, null), /fence is null/);
    expect(first.messages).to.deep.equal([]);
  });

  test('a second device works, and every reported feature can be enabled', async () => {
    const rig = await createRig({ ownGpu: true });
    const features = vk.vkGetPhysicalDeviceFeatures2KHR(rig.physicalDevice);
    expect(
      vk.vkFindStruct(features, vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR).presentWait,
    ).to.equal(true);
    expect(features.features).to.deep.equal(vk.vkGetPhysicalDeviceFeatures(rig.physicalDevice));
    const second = vkCheck(await vk.vkCreateDevice(rig.physicalDevice, { pNext: [features] }));
    expect(vk.vkGetGPUDeviceWEB(second)).to.not.equal(rig.gpu);
    for (const device of [rig.device, second]) expectResult(await vk.vkDeviceWaitIdle(device), vk.VK_SUCCESS);
    expect(
      vk
        .vkGetPhysicalDeviceQueueFamilyProperties2(rig.physicalDevice)
        .map((family) => family.queueFamilyProperties.queueCount),
    ).to.deep.equal([1]);
  });

  test('an adopted GPUDevice outlives its device, and one of the library’s own does not', async () => {
    const { physicalDevice } = await createRig();
    const destroyed = spy(GPUDevice.prototype, 'destroy');
    const create = async (members) =>
      vkCheck(await vk.vkCreateDevice(physicalDevice, { pNext: [link('GPU_DEVICE_CREATE_INFO_WEB', members)] }));
    vk.vkDestroyDevice(await create({ device: await getSharedGpu() }));
    expect(destroyed).to.have.length(0);
    const { maxBufferSize } = (await navigator.gpu.requestAdapter()).limits;
    const own = await create({ descriptor: { label: 'mine', requiredLimits: { maxBufferSize } } });
    expect([vk.vkGetGPUDeviceWEB(own).label, vk.vkGetGPUDeviceWEB(own).limits.maxBufferSize]).to.deep.equal([
      'mine',
      maxBufferSize,
    ]);
    vk.vkDestroyDevice(own);
    expect(destroyed).to.have.length(1);
  });

  test('inputs are not kept, and outputs are the caller’s own', async () => {
    const rig = await createRig();
    const window = rig.window('headless');
    const imageExtent = { width: 8, height: 8 };
    const chain = window.createSwapchain({
      imageExtent,
      flags: vk.VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR,
    });
    imageExtent.width = window.capabilities.currentExtent.width = window.formats.length = chain.images.length = 1;
    expect([chain.images.length, chain.images[0].width, window.capabilities.currentExtent.width]).to.deep.equal([
      3, 8, 32,
    ]);
  });
});

describe('Fences and semaphores', () => {
  test('a fence signals in a later task, is waited for with all or any, and is reset', async () => {
    const rig = await createRig();
    const fences = [rig.fence(), rig.fence()];
    vkCheck(vk.vkQueueSubmit(rig.queue, [], fences[0]));
    expectResult(vk.vkGetFenceStatus(rig.device, fences[0]), vk.VK_NOT_READY);
    expectResult(await vk.vkWaitForFences(rig.device, fences, false, Infinity), vk.VK_SUCCESS);
    expectResult(await vk.vkWaitForFences(rig.device, fences, true, 1e6), vk.VK_TIMEOUT);
    vkCheck(vk.vkResetFences(rig.device, fences));
    expectResult(await vk.vkWaitForFences(rig.device, fences, false, 0), vk.VK_TIMEOUT);
  });

  test('a submit that waits before its signal holds up those behind it', async () => {
    const rig = await createRig();
    const submits = spy(rig.gpu.queue, 'submit');
    const texture = rig.gpu.createTexture({
      size: [1, 1],
      format: 'r8unorm',
      usage: GPUTextureUsage.RENDER_ATTACHMENT,
    });
    const buffers = range(2).map(() => clear(rig.gpu, texture, [0, 0, 0, 0]));
    const gate = rig.timeline(1);
    const done = rig.timeline();
    rig.submitTimeline({ waits: [[gate, 5]], pCommandBuffers: [buffers[0]] });
    vkCheck(
      vk.vkQueueSubmit2(
        rig.queue,
        [
          {
            pCommandBufferInfos: [{ commandBuffer: buffers[1] }],
            pSignalSemaphoreInfos: [{ semaphore: done, value: vk.UINT64_MAX }],
          },
        ],
        null,
      ),
    );
    const idle = track(vk.vkQueueWaitIdle(rig.queue));
    vk.vkSignalSemaphore(rig.device, { semaphore: gate, value: 4 });
    await delay(20);
    expect([idle.done, submits.flat(2)]).to.deep.equal([false, []]);
    vk.vkSignalSemaphoreKHR(rig.device, { semaphore: gate, value: 5n });
    expect(submits.flat(2)).to.have.ordered.members(buffers);
    expectResult(
      await vk.vkWaitSemaphores(
        rig.device,
        { pSemaphores: [done, gate], pValues: [vk.UINT64_MAX, 9], flags: vk.VK_SEMAPHORE_WAIT_ANY_BIT },
        Infinity,
      ),
      vk.VK_SUCCESS,
    );
    expect(vkCheck(vk.vkGetSemaphoreCounterValue(rig.device, done))).to.equal(vk.UINT64_MAX);
    rig.expectRefusal(vk.vkQueueSubmit(rig.queue, [{ pCommandBuffers: buffers }], null), /submitted twice/);
  });

  test('a wait ends when its fence or its device is destroyed', async () => {
    const rig = await createRig({ layers: [] });
    const fences = [rig.fence(), rig.fence()];
    const waits = fences.map((fence) => vk.vkWaitForFences(rig.device, [fence], true, Infinity));
    vk.vkDestroyFence(rig.device, fences[0]);
    rig.expectRefusal(await waits[0], /destroyed/);
    vk.vkDestroyDevice(rig.device);
    expectResult(await waits[1], vk.VK_ERROR_DEVICE_LOST);
  });
});

describe('Debug messages', () => {
  test('carry the names of objects and the labels of the queue', async () => {
    const { rig, device, chain } = await openStepped({}, {}, { layers: [] });
    const name = (objectHandle, pObjectName) =>
      vkCheck(vk.vkSetDebugUtilsObjectNameEXT(device, { objectHandle, pObjectName }));
    name(rig.queue, 'graphics');
    name(chain.images[0], 'back buffer');
    vk.vkQueueBeginDebugUtilsLabelEXT(rig.queue, { pLabelName: 'frame' });
    chain.present(2);
    vk.vkQueueEndDebugUtilsLabelEXT(rig.queue);
    const [{ pObjects, pQueueLabels }] = rig.messages;
    expect([pObjects[0].pObjectName, pQueueLabels[0].pLabelName, chain.images[0].label]).to.deep.equal([
      'graphics',
      'frame',
      'back buffer',
    ]);
    rig.expectMessage(/pImageIndices\[0\] is 2. Pass the index of an image that is acquired/);
  });

  test('go only to the messengers that want them', async () => {
    const rig = await createRig();
    const heard = [];
    const pfnUserCallback = (severity, types, data, user) => void heard.push([data.pMessage, user]);
    vkCheck(
      vk.vkCreateDebugUtilsMessengerEXT(rig.instance, {
        messageSeverity: vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
        messageType: 1,
        pfnUserCallback,
        pUserData: 7,
      }),
    );
    vk.vkSubmitDebugUtilsMessageEXT(rig.instance, vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT, 1, {
      pMessage: 'quiet',
    });
    vk.vkSubmitDebugUtilsMessageEXT(rig.instance, vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT, 1, {
      pMessage: 'loud',
    });
    expect(heard).to.deep.equal([['loud', 7]]);
    rig.expectMessage(/quiet/, /loud/);
  });

  test('go to the console, once for each kind, when there is no messenger', async () => {
    const { rig, chain } = await openStepped({}, {}, { layers: [] });
    const printed = [];
    replace(console, 'error', (text) => printed.push(text));
    vk.vkDestroyDebugUtilsMessengerEXT(rig.instance, rig.messenger);
    for (const index of [0, 1, 2]) chain.present(index);
    chain.release(5);
    expect(printed.map((text) => text.split(':')[1].trim())).to.deep.equal([
      'vkQueuePresentKHR',
      'vkReleaseSwapchainImagesKHR',
    ]);
  });

  test('a callback that throws, or misuses the library itself, does no harm', async () => {
    const { rig, chain, clock, timeline } = await openStepped();
    const printed = [];
    replace(console, 'error', (text) => printed.push(text));
    const careless = rig.listen(() => {
      chain.present(7);
      throw new Error('A careless callback');
    });
    rig.expectRefusal(chain.present(1));
    chain.push(1);
    await clock.step(2);
    expect(timeline()).to.deep.equal([[1, 2]]);
    expect(printed[0]).to.match(/callback threw/);
    vk.vkDestroyDebugUtilsMessengerEXT(rig.instance, careless);
  });

  test('harmless misuse goes through in silence without the layer', async () => {
    const { device, chain, clock, timeline } = await openStepped(
      {},
      {},
      { layers: [], features: false, deviceExtensions: [] },
    );
    const unknown = { sType: 1000375001, frameID: 1 };
    for (const id of [5, 3])
      expectResult(
        chain.present(vkCheck(await vk.vkAcquireNextImageKHR(device, chain.handle, Infinity, null, null)), id, unknown),
        vk.VK_SUCCESS,
      );
    await clock.step(3);
    expect(timeline()).to.deep.equal([
      [5, 2],
      [3, 3],
    ]);
    expectResult(await chain.wait(5, 0), vk.VK_SUCCESS);
  });
});

describe('The testing tools', () => {
  test('set a surface’s capabilities, and refuse bad ones whole', async () => {
    const rig = await createRig();
    const formats = [{ format: vk.VK_FORMAT_R8G8B8A8_SRGB, colorSpace: 0 }];
    const window = rig.window('headless', {
      minImageCount: 3,
      presentModes: [vk.VK_PRESENT_MODE_FIFO_KHR],
      formats,
      currentTransform: 2,
    });
    expect(() => window.control.setCapabilities({ minImageCount: 4, presentModes: [] })).to.throw(/FIFO/);
    expect(() => window.control.resize(-1, 1)).to.throw(/size.width is -1/);
    expect(() => (window.clock.refreshRate = NaN)).to.throw(/refreshRate is NaN/);
    expect(window.capabilities).to.include({ minImageCount: 3, currentTransform: 2 });
    expect(window.formats).to.deep.equal(formats);
    rig.expectRefusal(
      vk.vkCreateSwapchainKHR(rig.device, window.swapchainInfo({ presentMode: vk.VK_PRESENT_MODE_MAILBOX_KHR })),
      /presentMode is 1/,
    );
  });

  test('restore a minimised window, and move it to an HDR screen', async () => {
    const { window, control, chain } = await openStepped();
    control.minimize();
    expectResult(chain.status, vk.VK_ERROR_OUT_OF_DATE_KHR);
    control.restore();
    expectResult(window.createSwapchain({ oldSwapchain: chain.handle }).status, vk.VK_SUCCESS);
    const { length } = window.formats;
    control.setScreen({ hdr: true });
    expect(window.formats).to.have.length(length + 7);
  });

  test('offer HDR Vivid, which a canvas reports unsupported and, like a frame token, ignores with a warning', async () => {
    const rig = await createRig();
    const hasVivid = () =>
      vk.vkFindStruct(
        vk.vkGetPhysicalDeviceFeatures2(rig.physicalDevice),
        vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_HDR_VIVID_FEATURES_HUAWEI,
      ).hdrVivid;
    const chain = rig.window('canvas').createSwapchain();
    vk.vkSetHdrMetadataEXT(
      rig.device,
      [chain.handle],
      [{ pNext: [link('HDR_VIVID_DYNAMIC_METADATA_HUAWEI', { pDynamicMetadata: [1] })] }],
    );
    await chain.show(1, link('PRESENT_FRAME_TOKEN_GGP', { frameToken: 1 }));
    rig.expectMessage(/does not support HDR Vivid/, /does not support a frame token/);
    expect(hasVivid()).to.equal(false);
    rig.window('headless', { hdrVivid: true });
    expect(hasVivid()).to.equal(true);
  });

  test('offer what a browser lacks, and log what was given', async () => {
    const { device, chain, clock, control } = await openStepped(
      { flags: vk.VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR },
      { supportsProtected: true, localDimmingSupport: true },
    );
    chain.push(1);
    vk.vkSetLocalDimmingAMD(device, chain.handle, false);
    vk.vkSetHdrMetadataEXT(
      device,
      [chain.handle],
      [
        {
          maxLuminance: 600,
          pNext: [link('HDR_VIVID_DYNAMIC_METADATA_HUAWEI', { pDynamicMetadata: Uint8Array.of(1, 2) })],
        },
      ],
    );
    chain.push(2, link('PRESENT_FRAME_TOKEN_GGP', { frameToken: 77 }));
    await clock.step(3);
    expect(control.log[0]).to.include({ protected: true, localDimming: true, hdrMetadata: undefined });
    expect(control.log[1]).to.include({ localDimming: false, frameToken: 77n });
    expect(control.log[1].hdrMetadata).to.deep.include({ maxLuminance: 600, dynamicMetadata: Uint8Array.of(1, 2) });
  });
});
