import { toUint64 } from '../base/time.js';
import type { Output, OutputSource } from '../surface/backend.js';
import type { PresentRequest } from '../swapchain/present-request.js';
import * as vk from '../vulkan.js';
import type { ManualClock } from './stepped-clock.js';

/** An image that reached the screen, with all that the application attached to it. */
export interface DisplayedImage {
  /** The clock's refresh in which it was displayed. */
  refresh: number;
  /** When it was displayed, in nanoseconds. */
  time: bigint;
  swapchain: vk.VkSwapchainKHR;
  imageIndex: number;
  /** Zero means none. */
  presentId: bigint;
  presentMode: vk.VkPresentModeKHR;
  /** Whether the swapchain was created protected. */
  protected: boolean;
  localDimming: boolean;
  /** `dynamicMetadata` has the bytes of HDR Vivid. */
  hdrMetadata?: vk.VkHdrMetadataEXT & { dynamicMetadata?: Uint8Array };
  regions?: vk.VkRectLayerKHR[];
  frameToken?: bigint;
  /** The remaining members are there for a display plane only. */
  stereoType?: vk.VkDisplaySurfaceStereoTypeNV;
  srcRect?: vk.VkRect2D;
  dstRect?: vk.VkRect2D;
}

/** By log. Of two pictures that are latched in one refresh, a window displays the later. */
const latestLatches = new WeakMap<DisplayedImage[], { refresh: number; isOverwritten: boolean }>();

/** JSON has no 64-bit integers, so they are given as decimal strings. */
function toJSON(this: DisplayedImage): object {
  const entries = Object.entries(this).map(([name, value]) => [name, typeof value === 'bigint' ? `${value}` : value]);
  return Object.fromEntries(entries);
}

function describe(
  { swapchain, mode, options }: PresentRequest,
  { config, surface }: OutputSource,
  refresh: number,
  time: number,
): DisplayedImage {
  const { srcRect, dstRect, localDimming, ...hints } = options.hints;
  const rect = ({ x, y, ...extent }: NonNullable<typeof srcRect>): vk.VkRect2D => ({ offset: { x, y }, extent });
  const image = {
    refresh,
    time: toUint64(time),
    swapchain: swapchain.handle,
    imageIndex: options.imageIndex,
    presentId: options.presentId,
    presentMode: mode,
    protected: !!(config.flags & vk.VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR),
    localDimming: !!localDimming,
    ...hints,
    ...(surface.traits.plane && { stereoType: surface.traits.plane.stereoType }),
    ...(srcRect && dstRect && { srcRect: rect(srcRect), dstRect: rect(dstRect) }),
  };
  return Object.defineProperty(image, 'toJSON', { value: toJSON });
}

/** An output on the simulated GPU of `clock`, which writes what it displays into `log`. */
export function loggedOutput(clock: ManualClock, source: OutputSource, log: DisplayedImage[]): Output {
  clock.devices.add(source.device);
  return {
    afterRendering: (callback): void => clock.afterGpu(clock.gpuTime, callback),
    latch(request, done): void {
      const previous = latestLatches.get(log);
      const latch = { refresh: clock.refresh, isOverwritten: false };
      if (previous?.refresh === clock.refresh) previous.isOverwritten = true;
      latestLatches.set(log, latch);
      if (done) clock.afterGpu(0, done);
      // Only a continuously refreshed image is latched with nobody waiting for it.
      else if (!clock.frameClock.stalled)
        clock.requestFrame((time) => latch.isOverwritten || log.push(describe(request, source, clock.refresh, time)));
    },
    flush: (): void => undefined,
    finished(request): void {
      if (request.displayedAt) log.push(describe(request, source, clock.refresh, request.displayedAt));
    },
  };
}
