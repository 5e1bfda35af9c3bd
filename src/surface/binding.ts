import { fitExtent, sameExtent } from '../base/extent.js';
import { uprightExtent } from '../color/geometry.js';
import { planColor, type ColorPlan, type ScreenColor } from '../color/plan.js';
import { colorSpaceOf } from '../color/spaces.js';
import type { Device } from '../device/device.js';
import type { HdrMetadata, PresentRequest, PresentTarget } from '../swapchain/present-request.js';
import { isShared } from '../swapchain/present-modes.js';
import { Swapchain } from '../swapchain/swapchain.js';
import * as vk from '../vulkan.js';
import type { Output, OutputSource } from './backend.js';
import { Images } from './images.js';
import type { Surface } from './surface.js';
import type { SwapchainConfig } from './swapchain-config.js';

/** A swapchain with its device and surface. */
export type BoundSwapchain = Swapchain<Binding>;

/** Exclusive full-screen access, which passes from a swapchain to its successor. */
export interface ExclusiveAccess {
  lost: boolean;
  release(): void;
}

/** The swapchains that a window has had, through whichever surface. */
interface WindowSwapchains {
  latest?: BoundSwapchain;
  count: number;
  /** The number of the latest one from which an image has been acquired. */
  acquiredFrom: number;
}

const swapchainsByWindow = new WeakMap<object, WindowSwapchains>();

function swapchainsOf({ backend: { window } }: Surface): WindowSwapchains {
  if (!swapchainsByWindow.has(window)) swapchainsByWindow.set(window, { count: 0, acquiredFrom: 0 });
  return swapchainsByWindow.get(window)!;
}

/** The swapchain that presents to a surface's window, through whichever surface. */
export function activeSwapchainOf(surface: Surface): BoundSwapchain | undefined {
  const { latest } = swapchainsOf(surface);
  return latest && !latest.retired && !latest.target.lossResult() ? latest : undefined;
}

/** The bindings of all swapchains that a surface has. */
export function bindingsOf({ swapchains }: Surface): Binding[] {
  return [...swapchains].map(({ target }) => target as Binding);
}

/** Ties the scheduler's swapchain to a device and a surface: it owns the images, and judges how well they fit. */
export class Binding implements PresentTarget, OutputSource {
  readonly swapchain: BoundSwapchain;
  readonly plan: ColorPlan;
  readonly output: Output;
  /** An error that lasts until the swapchain is recreated. */
  fault?: vk.VkResult;
  exclusive?: ExclusiveAccess;
  /** Full screen resizes the window on the way in and out. That must not end the swapchain that has asked for it. */
  usesFullScreen = false;
  /** What the next present takes with it. */
  hdrMetadata?: HdrMetadata;
  localDimming: boolean;
  /** On a display plane, it counts from the first image that is ready to be shown. */
  countVerticalBlanks?: () => number;
  /** What extensions have to undo when the swapchain is destroyed. */
  readonly cleanups: (() => void)[] = [];

  readonly #ofWindow: WindowSwapchains;
  /** Its number among the window's swapchains. */
  readonly #ordinal: number;
  /** The window's size for which the swapchain was made. */
  readonly #madeFor: vk.VkExtent2D;
  /** The surface's transform when the swapchain was made. */
  readonly #firstTransform: vk.VkSurfaceTransformFlagBitsKHR;
  #screen: ScreenColor;
  #isSuboptimal = false;
  readonly #revalidate = (): void => this.swapchain.revalidate();

  constructor(
    readonly device: Device,
    readonly surface: Surface,
    readonly config: SwapchainConfig,
    readonly images: Images = new Images(device, config),
  ) {
    const { backend, traits } = surface;
    this.#ofWindow = swapchainsOf(surface);
    this.#ordinal = ++this.#ofWindow.count;
    this.#madeFor = traits.sizing === 'scaled' ? this.windowExtent() : config.extent;
    this.#firstTransform = traits.currentTransform;
    this.#screen = backend.screen();
    this.localDimming = config.localDimming;
    this.plan = this.#planColor();
    this.output = backend.createOutput(this);
    this.swapchain = new Swapchain(
      device,
      this,
      surface.queue,
      config.imageCount,
      config.presentMode,
      config.presentBarrier,
    );
    this.#ofWindow.latest = this.swapchain;
    surface.swapchains.add(this.swapchain);
    device.lossListeners.add(this.#revalidate);
    images.users.add(this.#revalidate);
    if (!(config.flags & vk.VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR)) images.allocate();
  }

  get presentStages(): vk.VkPresentStageFlagsEXT {
    return this.surface.backend.presentStages;
  }

  windowExtent(): vk.VkExtent2D {
    return fitExtent(this.surface.backend.size(), this.device.physicalDevice.level.maxSide);
  }

  lossResult(): vk.VkResult | undefined {
    return this.device.lostResult ?? (this.surface.isLost() ? vk.VK_ERROR_SURFACE_LOST_KHR : undefined);
  }

  status(): vk.VkResult {
    // A shared image outlasts its swapchain's retirement, but only until the next swapchain is used.
    if (isShared(this.config.presentMode) && this.#ofWindow.acquiredFrom > this.#ordinal)
      this.fault ??= vk.VK_ERROR_OUT_OF_DATE_KHR;
    const error = this.lossResult() ?? this.images.failure ?? this.fault ?? this.#checkSize();
    if (error) return error;
    if (this.#controlsFullScreen && this.exclusive?.lost) return vk.VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT;
    if (this.#screen !== this.surface.backend.screen()) this.checkScreen();
    this.#isSuboptimal ||= this.#hasOtherTransform();
    return this.#isSuboptimal ? vk.VK_SUBOPTIMAL_KHR : vk.VK_SUCCESS;
  }

  presentResult(): vk.VkResult {
    const status = this.status();
    const lacksAccess = status >= 0 && this.#controlsFullScreen && !this.exclusive;
    return lacksAccess ? vk.VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT : status;
  }

  outdate(): void {
    if (this.status() === vk.VK_ERROR_OUT_OF_DATE_KHR) this.fault = vk.VK_ERROR_OUT_OF_DATE_KHR;
  }

  acquired(): void {
    this.images.allocate();
    this.#ofWindow.acquiredFrom = this.#ordinal;
  }

  /** Takes full-screen access, new or from its predecessor. */
  takeFullScreen(access: ExclusiveAccess): void {
    this.exclusive = access;
    this.usesFullScreen = true;
    this.#revalidate();
  }

  /** Gives up full-screen access, if the swapchain has it. */
  releaseFullScreen(): void {
    this.exclusive?.release();
    this.exclusive = undefined;
    this.#revalidate();
  }

  /** Checks that the surface still lists the swapchain's format, and would still map it in the same way. */
  checkScreen(): void {
    const { format, colorSpace } = this.config;
    this.#screen = this.surface.backend.screen();
    const pairs = this.surface.formats(this.device.physicalDevice);
    this.#isSuboptimal ||=
      !pairs.some((pair) => pair.format === format.format && pair.colorSpace === colorSpace) ||
      this.#planColor().canvas.colorSpace !== this.plan.canvas.colorSpace;
  }

  afterRendering(callback: () => void): void {
    this.output.afterRendering(callback);
  }

  rendered(): void {
    this.countVerticalBlanks ??= this.surface.traits.plane?.startCounter();
  }

  latch(request: PresentRequest, done?: () => void): void {
    this.output.latch(request, done);
    if (!this.lossResult()) this.surface.watcher?.latched();
  }

  flush(): void {
    this.output.flush();
  }

  finished(request: PresentRequest): void {
    this.output.finished?.(request);
  }

  detach(): void {
    this.releaseFullScreen();
    for (const cleanup of this.cleanups) cleanup();
  }

  dispose(): void {
    if (!this.surface.swapchains.delete(this.swapchain)) return;
    this.device.lossListeners.delete(this.#revalidate);
    this.output.dispose?.();
    this.surface.watcher?.vacated();
    this.images.release(this.#revalidate);
  }

  get #controlsFullScreen(): boolean {
    return this.config.fullScreenExclusive === vk.VK_FULL_SCREEN_EXCLUSIVE_APPLICATION_CONTROLLED_EXT;
  }

  #checkSize(): vk.VkResult | undefined {
    const { sizing } = this.surface.traits;
    if (sizing === 'swapchain') return undefined;
    const { extent, preTransform, scaling } = this.config;
    const size = this.windowExtent();
    const fits = scaling || sameExtent(size, this.#madeFor) || sameExtent(size, uprightExtent(extent, preTransform));
    const isUsable = size.width && (fits || this.usesFullScreen || this.surface.backend.isManaged?.());
    if (sizing === 'fixed' && !isUsable) return (this.fault = vk.VK_ERROR_OUT_OF_DATE_KHR);
    if (!size.width) return vk.VK_ERROR_OUT_OF_DATE_KHR;
    this.#isSuboptimal ||= !fits;
    return undefined;
  }

  /** Whether the surface has changed to a transform that is not the swapchain's. */
  #hasOtherTransform(): boolean {
    const { currentTransform } = this.surface.traits;
    return currentTransform !== this.#firstTransform && currentTransform !== this.config.preTransform;
  }

  #planColor(): ColorPlan {
    const { format, colorSpace, extendedRange, compositeAlpha } = this.config;
    const { backend, colorOptions, traits } = this.surface;
    const alphas: Record<number, ColorPlan['alpha']> = {
      [vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR]: 'opaque',
      [vk.VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR]: 'premultiplied',
      [vk.VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR]: 'straight',
      [vk.VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR]: backend.inheritsAlpha ? 'premultiplied' : 'opaque',
    };
    return planColor({
      format,
      space: colorSpaceOf(colorSpace),
      extendedRange,
      alpha: traits.plane?.alpha ?? alphas[compositeAlpha],
      options: colorOptions,
      screen: this.#screen,
      support: this.device.physicalDevice.probe.canvas,
      hasSrgbViews: this.device.level.isCore,
    });
  }
}
