import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { addCanvas, addHtml } from '../support/page.js';
import { createRig, expectResult, openWindow, SURFACE_KINDS } from '../support/rig.js';
import { notSupported, test, track } from '../support/scope.js';
import { CONTINUOUS, DEMAND, EXCLUSIVE_MODES, FIFO, rect, size } from '../support/structs.js';

const { vkCheck } = vk;

describe('surface', () => {
  for (const kind of SURFACE_KINDS) {
    describe(kind, () => {
      test('reports its size, its image counts and its limits', async () => {
        const { rig, window } = await openWindow(kind, { size: [40, 24] });
        const { maxImageDimension2D } = vk.vkGetPhysicalDeviceProperties(rig.physicalDevice).limits;
        expect(vkCheck(vk.vkGetPhysicalDeviceSurfaceSupportKHR(rig.physicalDevice, 0, window.surface))).to.equal(true);
        expect(window.capabilities).to.deep.include({
          minImageCount: 2,
          maxImageCount: 8,
          currentExtent: size(40, 24),
          minImageExtent: size(1, 1),
          maxImageExtent: size(maxImageDimension2D, maxImageDimension2D),
          maxImageArrayLayers: 1,
          currentTransform: vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        });
      });

      test('gives the same answers through every form of a query', async () => {
        const {
          rig: { physicalDevice },
          window,
        } = await openWindow(kind);
        const { surface } = window;
        expect(window.capability()).to.deep.equal(window.capabilities);
        expect(vkCheck(vk.vkGetPhysicalDeviceSurfaceCapabilities2EXT(physicalDevice, surface))).to.deep.include({
          ...window.capabilities,
          supportedSurfaceCounters: 0,
        });
        expect(
          vkCheck(vk.vkGetPhysicalDeviceSurfaceFormats2KHR(physicalDevice, { surface })).map(
            (entry) => entry.surfaceFormat,
          ),
        ).to.deep.equal(window.formats);
        const modes = vkCheck(vk.vkGetPhysicalDeviceSurfacePresentModesKHR(physicalDevice, surface));
        expect(modes).to.have.members([...Object.values(EXCLUSIVE_MODES), DEMAND, CONTINUOUS]);
        expect(vkCheck(vk.vkGetPhysicalDeviceSurfacePresentModes2EXT(physicalDevice, { surface }))).to.deep.equal(
          modes,
        );
      });

      test('lists the preferred format first, and only sRGB without the colour space extension', async () => {
        const instanceExtensions = [
          'VK_KHR_surface',
          'VK_WEB_canvas_surface',
          'VK_EXT_headless_surface',
          'VK_EXT_debug_utils',
        ];
        const { window } = await openWindow(kind, {}, { instanceExtensions, deviceExtensions: [] });
        expect(vk.vkGetGPUTextureFormatWEB(window.formats[0].format)).to.equal(
          navigator.gpu.getPreferredCanvasFormat(),
        );
        expect(window.formats.map(({ colorSpace }) => colorSpace)).to.deep.equal(
          Array(6).fill(vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR),
        );
      });

      test('is 0 × 0 in all three extents while minimised', async () => {
        const { window } = await openWindow(kind);
        await window.resize(0, 0);
        expect(window.capabilities).to.deep.include({
          currentExtent: size(0, 0),
          minImageExtent: size(0, 0),
          maxImageExtent: size(0, 0),
        });
      });

      test('a wait for a change ends when the size differs from the last answer', async () => {
        const { rig, window } = await openWindow(kind);
        const wait = (timeout) => vk.vkWaitForSurfaceChangeWEB(rig.instance, window.surface, timeout);
        expect(window.capabilities.currentExtent).to.deep.equal(size(32, 16));
        expectResult(await wait(1e6), vk.VK_TIMEOUT);
        const pending = wait(vk.UINT64_MAX);
        const state = track(pending);
        await window.refreshes(3);
        expect(state.done).to.equal(false);
        await window.resize(20, 10);
        expectResult(await pending, vk.VK_SUCCESS);
        expectResult(await wait(0), vk.VK_SUCCESS);
        expect(window.capabilities.currentExtent).to.deep.equal(size(20, 10));
        const last = wait(Infinity);
        vk.vkDestroySurfaceKHR(rig.instance, window.surface);
        expectResult(await last, vk.VK_ERROR_SURFACE_LOST_KHR);
      });

      test('is presented to by a group of one device', async () => {
        const { rig, device, window } = await openWindow(kind);
        const LOCAL = vk.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
        const groups = vkCheck(await vk.vkEnumeratePhysicalDeviceGroups(rig.instance));
        expect(
          groups.map(({ physicalDevices }) => physicalDevices.map((member) => member === rig.physicalDevice)),
        ).to.deep.equal([[true]]);
        expect(vkCheck(vk.vkGetDeviceGroupPresentCapabilitiesKHR(device))).to.deep.include({
          modes: LOCAL,
          presentMask: [1, ...Array(31).fill(0)],
        });
        expect(vkCheck(vk.vkGetDeviceGroupSurfacePresentModesKHR(device, window.surface))).to.equal(LOCAL);
        expect(vkCheck(vk.vkGetDeviceGroupSurfacePresentModes2EXT(device, { surface: window.surface }))).to.equal(
          LOCAL,
        );
        expect(vkCheck(vk.vkGetPhysicalDevicePresentRectanglesKHR(rig.physicalDevice, window.surface))).to.deep.equal([
          rect(0, 0, 32, 16),
        ]);
      });

      test('reports protection and local dimming unsupported', async () => {
        const { window } = await openWindow(kind);
        expect(window.capability(vk.VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR).supportsProtected).to.equal(
          false,
        );
        expect(
          window.capability(vk.VK_STRUCTURE_TYPE_DISPLAY_NATIVE_HDR_SURFACE_CAPABILITIES_AMD).localDimmingSupport,
        ).to.equal(false);
      });
    });
  }

  /** It looks at the formats through another surface, since a query of the window's own would use up the news. */
  function moveToHdrScreen({ rig, control }) {
    const other = rig.window('headless');
    const { length } = other.formats;
    for (const each of [other.control, control]) each.setScreen({ hdr: true });
    if (other.formats.length === length) notSupported('The browser has no extended-range canvas');
  }

  const LOOPS = {
    'only the capabilities': (window) => window.capabilities,
    'only the formats': (window) => window.formats,
    nothing: () => undefined,
  };
  for (const [title, query] of Object.entries(LOOPS)) {
    test(`one change ends one wait, in a loop that reads ${title}`, async () => {
      const { rig, window } = await openWindow('headless');
      const wait = () => vk.vkWaitForSurfaceChangeWEB(rig.instance, window.surface, 1e6);
      window.swapchainInfo();
      for (const change of [({ control }) => control.minimize(), moveToHdrScreen]) {
        change(window);
        const results = [];
        for (; results.length < 3; query(window)) results.push(await wait());
        expect(results).to.deep.equal([vk.VK_SUCCESS, vk.VK_TIMEOUT, vk.VK_TIMEOUT]);
      }
    });
  }

  test('one change ends each wait that is under way, and a poll hears of it until the next query', async () => {
    const { rig, window } = await openWindow('headless');
    const wait = (timeout) => vk.vkWaitForSurfaceChangeWEB(rig.instance, window.surface, timeout);
    window.swapchainInfo();
    const waits = [wait(Infinity), wait(Infinity)];
    moveToHdrScreen(window);
    expect([...(await Promise.all(waits)), await wait(0)]).to.deep.equal(Array(3).fill(vk.VK_SUCCESS));
    window.capabilities;
    expectResult(await wait(0), vk.VK_TIMEOUT);
  });

  test('a plain headless surface has no size of its own, and presents on the page’s clock', async () => {
    const rig = await createRig();
    const window = rig.adopt(vkCheck(vk.vkCreateHeadlessSurfaceEXT(rig.instance, {})));
    expect(window.capabilities.currentExtent).to.deep.equal(size(vk.UINT32_MAX, vk.UINT32_MAX));
    const chain = window.createSwapchain();
    for (const id of [1, 2, 3, 4]) await chain.show(id);
    expectResult(chain.status, vk.VK_SUCCESS);
  });

  test('a query with no surface answers as for a canvas', async () => {
    const {
      rig: { physicalDevice },
      window,
    } = await openWindow('canvas');
    expect(vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(physicalDevice, null))).to.deep.equal(window.formats);
    expect(vkCheck(vk.vkGetPhysicalDeviceSurfacePresentModesKHR(physicalDevice, null))).to.deep.equal([
      FIFO,
      DEMAND,
      CONTINUOUS,
    ]);
    expect(
      vkCheck(vk.vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice, {})).surfaceCapabilities,
    ).to.deep.include({
      minImageCount: vk.UINT32_MAX,
      currentExtent: size(vk.UINT32_MAX, vk.UINT32_MAX),
      currentTransform: vk.VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR,
    });
  });

  test('a canvas larger than a texture can be is scaled down to fit', async () => {
    const rig = await createRig();
    const { currentExtent, maxImageExtent } = rig.window('canvas', { size: [40000, 400] }).capabilities;
    expect(currentExtent).to.deep.equal(size(maxImageExtent.width, Math.round(maxImageExtent.width / 100)));
  });

  test('a canvas outside the document reports its width and height', async () => {
    const canvas = Object.assign(document.createElement('canvas'), size(12, 7));
    expect((await createRig()).window('canvas', { canvas }).capabilities.currentExtent).to.deep.equal(size(12, 7));
  });

  test('a canvas with another kind of context is in use', async () => {
    const rig = await createRig();
    const canvas = addCanvas();
    canvas.getContext('2d');
    expectResult(vk.vkCreateCanvasSurfaceWEB(rig.instance, { canvas }), vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
    rig.expectMessage(/another kind of context/);
  });

  test('a canvas whose window is gone is lost', async () => {
    const rig = await createRig();
    const frame = addHtml('<iframe></iframe>').firstChild;
    const canvas = frame.contentDocument.body.appendChild(frame.contentDocument.createElement('canvas'));
    const window = rig.window('canvas', { canvas });
    const chain = window.createSwapchain();
    await chain.show(1);
    const wait = chain.wait(2);
    frame.remove();
    expectResult(await wait, vk.VK_ERROR_SURFACE_LOST_KHR);
    expectResult(await chain.acquire(), vk.VK_ERROR_SURFACE_LOST_KHR);
    expectResult(
      vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig.physicalDevice, window.surface),
      vk.VK_ERROR_SURFACE_LOST_KHR,
    );
  });
});
