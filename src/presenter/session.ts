import * as vk from '../index.js';
import type { PresenterOptions } from './types.js';

/** An instance and a device. Presenters of one `GPUDevice` share them, so that their canvases share one submit. */
export interface Session {
  instance: vk.VkInstance;
  physicalDevice: vk.VkPhysicalDevice;
  device: vk.VkDevice;
  queue: vk.VkQueue;
  gpu: GPUDevice;
  users: number;
}

const sessions = new WeakMap<GPUDevice, Promise<Session>>();

async function createSession(adopted: GPUDevice | undefined): Promise<Session> {
  const instance = vk.vkCheck(
    vk.vkCreateInstance({
      // A program that has imported the validation layer wants it.
      ppEnabledLayerNames: vk.vkCheck(vk.vkEnumerateInstanceLayerProperties()).map(({ layerName }) => layerName),
      ppEnabledExtensionNames: [
        vk.VK_KHR_SURFACE_EXTENSION_NAME,
        vk.VK_WEB_CANVAS_SURFACE_EXTENSION_NAME,
        vk.VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME,
        vk.VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME,
        vk.VK_KHR_SURFACE_MAINTENANCE_1_EXTENSION_NAME,
      ],
    }),
  );
  try {
    const [physicalDevice] = vk.vkCheck(await vk.vkEnumeratePhysicalDevices(instance));
    const device = vk.vkCheck(
      await vk.vkCreateDevice(physicalDevice, {
        pNext: [
          { sType: vk.VK_STRUCTURE_TYPE_GPU_DEVICE_CREATE_INFO_WEB, device: adopted },
          { sType: vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES, timelineSemaphore: true },
          { sType: vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR, presentId: true },
          { sType: vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR, presentWait: true },
          {
            sType: vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_KHR,
            swapchainMaintenance1: true,
          },
          {
            sType: vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_MODE_FIFO_LATEST_READY_FEATURES_KHR,
            presentModeFifoLatestReady: true,
          },
        ],
        ppEnabledExtensionNames: [
          vk.VK_KHR_SWAPCHAIN_EXTENSION_NAME,
          vk.VK_KHR_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME,
          vk.VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME,
          vk.VK_KHR_PRESENT_MODE_FIFO_LATEST_READY_EXTENSION_NAME,
          vk.VK_KHR_PRESENT_ID_EXTENSION_NAME,
          vk.VK_KHR_PRESENT_WAIT_EXTENSION_NAME,
          vk.VK_GOOGLE_DISPLAY_TIMING_EXTENSION_NAME,
          vk.VK_NV_LOW_LATENCY_2_EXTENSION_NAME,
        ],
      }),
    );
    return {
      instance,
      physicalDevice,
      device,
      queue: vk.vkGetDeviceQueue(device, 0, 0),
      gpu: vk.vkGetGPUDeviceWEB(device),
      users: 0,
    };
  } catch (error) {
    vk.vkDestroyInstance(instance);
    throw error;
  }
}

/** Joins the session of a `GPUDevice`, or starts one. Without a device, it is one with a new device. */
export async function joinSession(gpu: GPUDevice | undefined): Promise<Session> {
  const existing = gpu && sessions.get(gpu);
  const pending = existing ?? createSession(gpu);
  if (gpu && typeof gpu === 'object') sessions.set(gpu, pending);
  const session = await pending.catch((error: unknown): never => {
    sessions.delete(gpu!);
    throw error;
  });
  // Its last user may have left in the meantime.
  if (existing && sessions.get(session.gpu) !== existing) return joinSession(gpu);
  sessions.set(session.gpu, pending);
  session.users++;
  return session;
}

/** The surface for a presenter's canvas. */
export function createSurface({ instance }: Session, options: PresenterOptions): vk.VkSurfaceKHR {
  // It lists HDR spaces on any display, so that moving the window never takes the chosen one away.
  const { canvas, hdr = 'always', whiteLevel, scRgbWhiteLevel, headroom } = options;
  return vk.vkCheck(vk.vkCreateCanvasSurfaceWEB(instance, { canvas, hdr, whiteLevel, scRgbWhiteLevel, headroom }));
}

/** Ends the session when its last user leaves. */
export function leaveSession(session: Session): void {
  if (--session.users) return;
  sessions.delete(session.gpu);
  vk.vkDestroyDevice(session.device);
  vk.vkDestroyInstance(session.instance);
}
