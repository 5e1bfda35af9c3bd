import * as read from '../api/call/read.js';
import { extent } from '../base/extent.js';
import { refuse, refuseValue } from '../base/failure.js';
import { MAX_IMAGE_COUNT } from '../base/limits.js';
import { listFormats } from '../color/spaces.js';
import type { Instance } from '../device/instance.js';
import { defaultTraits, type SurfaceTraits } from '../surface/backend.js';
import { bindingsOf } from '../surface/binding.js';
import { HeadlessBackend } from '../surface/headless-backend.js';
import { updateScreenColor } from '../canvas/screen-color.js';
import { Surface } from '../surface/surface.js';
import * as vk from '../vulkan.js';
import { loggedOutput, type DisplayedImage } from './logged-output.js';
import { readClock, type SteppedClock } from './stepped-clock.js';

/** What a headless surface offers. Whatever is left out stays as it is, which at first is as for a canvas. */
export interface HeadlessCapabilities {
  minImageCount?: number;
  maxImageCount?: number;
  /** They must include FIFO. */
  presentModes?: readonly vk.VkPresentModeKHR[];
  formats?: readonly vk.VkSurfaceFormatKHR[];
  supportedTransforms?: vk.VkSurfaceTransformFlagsKHR;
  currentTransform?: vk.VkSurfaceTransformFlagBitsKHR;
  supportedCompositeAlpha?: vk.VkCompositeAlphaFlagsKHR;
  supportedUsageFlags?: vk.VkImageUsageFlags;
  supportsProtected?: boolean;
  localDimmingSupport?: boolean;
}

/** How a controlled surface starts. */
export interface HeadlessOptions extends HeadlessCapabilities {
  /** Default: a new one at 60 Hz. */
  clock?: SteppedClock;
  /** Without one, the surface has no size of its own until it is resized. */
  currentExtent?: vk.VkExtent2D;
  /** Makes the instance's physical device report the `hdrVivid` feature from now on. */
  hdrVivid?: boolean;
}

/** A test's hold on a headless surface. */
export interface HeadlessControl {
  readonly clock: SteppedClock;
  /** What has been displayed, oldest first. Set its length to zero to start again. */
  readonly log: DisplayedImage[];
  setCapabilities(capabilities: HeadlessCapabilities): void;
  /** Moves the window to a display with or without HDR and a wide gamut. */
  setScreen(screen: { hdr?: boolean; wideGamut?: boolean }): void;
  /** Gives the window a size. A swapchain made for another turns suboptimal. */
  resize(width: number, height: number): void;
  /** Makes the window 0 × 0 until {@link restore} or {@link resize}. */
  minimize(): void;
  restore(): void;
  /** Makes the present swapchain out of date for good. The next one works. */
  makeOutOfDate(): void;
  /** Loses the surface for good. */
  lose(): void;
}

function readFormat(pair: vk.VkSurfaceFormatKHR, name: string): vk.VkSurfaceFormatKHR {
  const { format, colorSpace } = read.struct(pair, name);
  const known = listFormats('bgra8unorm', true, true).find(
    (other) => other.format === format && other.colorSpace === colorSpace,
  );
  return known ?? refuseValue(name, pair, 'Pass a pair that a canvas can have');
}

function readCapabilities(current: SurfaceTraits, changes: HeadlessCapabilities): SurfaceTraits {
  const all = defaultTraits();
  const wanted = { ...current, ...read.struct(changes, 'capabilities') };
  const minImageCount = read.integer(wanted.minImageCount, 'minImageCount', 2, MAX_IMAGE_COUNT);
  const supportedTransforms = read.flags(wanted.supportedTransforms, 'supportedTransforms', all.supportedTransforms);
  const presentModes = read.array(wanted.presentModes, 'presentModes', (mode, name) =>
    read.oneOf(mode, name, all.presentModes),
  );
  if (!presentModes.includes(vk.VK_PRESENT_MODE_FIFO_KHR))
    refuse('presentModes', 'without FIFO', 'Include it, as every surface must');
  return {
    sizing: current.sizing,
    minImageCount,
    maxImageCount: read.integer(wanted.maxImageCount, 'maxImageCount', minImageCount, MAX_IMAGE_COUNT),
    presentModes,
    formats: wanted.formats && read.array(wanted.formats, 'formats', readFormat, 1),
    supportedTransforms,
    currentTransform: read.bit(wanted.currentTransform, 'currentTransform', supportedTransforms),
    supportedCompositeAlpha: read.flags(
      wanted.supportedCompositeAlpha,
      'supportedCompositeAlpha',
      all.supportedCompositeAlpha,
    ),
    supportedUsageFlags: read.flags(wanted.supportedUsageFlags, 'supportedUsageFlags', all.supportedUsageFlags),
    supportsProtected: read.bool(wanted.supportsProtected ?? false, 'supportsProtected'),
    localDimmingSupport: read.bool(wanted.localDimmingSupport ?? false, 'localDimmingSupport'),
  };
}

/** Puts a headless surface on a stepped clock, and gives control of it. Call it before creating a swapchain. */
export function controlHeadlessSurface(surface: vk.VkSurfaceKHR, options: HeadlessOptions = {}): HeadlessControl {
  const target = read.handle(surface, 'surface', Surface);
  const { backend, traits, swapchains } = target;
  if (!(backend instanceof HeadlessBackend) || traits.plane)
    refuse('surface', 'not headless', 'Pass one from vkCreateHeadlessSurfaceEXT');
  if (swapchains.size) refuse('surface', 'in use by a swapchain', 'Take control first');
  const clock = readClock(read.struct(options, 'options').clock);
  const firstExtent = options.currentExtent && read.extent2D(options.currentExtent, 'currentExtent', 0);
  const hdrVivid = read.bool(options.hdrVivid ?? false, 'hdrVivid');
  const log: DisplayedImage[] = [];
  let beforeMinimizing: [SurfaceTraits['sizing'], vk.VkExtent2D] | undefined;

  const setSize = (sizing: SurfaceTraits['sizing'], size: vk.VkExtent2D): void => {
    traits.sizing = sizing;
    backend.windowSize = size;
    beforeMinimizing = undefined;
    target.revalidate();
  };
  const control: HeadlessControl = {
    clock,
    log,
    setCapabilities(capabilities): void {
      Object.assign(traits, readCapabilities(traits, capabilities));
      for (const binding of bindingsOf(target)) binding.checkScreen();
      target.revalidate();
    },
    setScreen(screen): void {
      const { hdr = false, wideGamut = false } = read.struct(screen, 'screen');
      backend.screenColor = updateScreenColor(backend.screenColor, {
        hdr: read.bool(hdr, 'hdr'),
        wideGamut: read.bool(wideGamut, 'wideGamut'),
      });
      target.revalidate();
    },
    resize: (width, height): void => setSize('scaled', read.extent2D({ width, height }, 'size', 0)),
    minimize(): void {
      const before = beforeMinimizing ?? [traits.sizing, backend.windowSize];
      setSize('scaled', extent(0));
      beforeMinimizing = before;
    },
    restore: (): void => beforeMinimizing && setSize(...beforeMinimizing),
    makeOutOfDate(): void {
      for (const binding of bindingsOf(target)) binding.fault = vk.VK_ERROR_OUT_OF_DATE_KHR;
      target.revalidate();
    },
    lose(): void {
      backend.lost = true;
      target.revalidate();
    },
  };

  control.setCapabilities(options);
  (target.root as Instance).offersHdrVivid ||= hdrVivid;
  backend.clock = clock.frameClock;
  backend.createOutput = (source): ReturnType<typeof loggedOutput> => loggedOutput(clock, source, log);
  setSize(firstExtent ? 'scaled' : traits.sizing, firstExtent ?? backend.windowSize);
  return control;
}
