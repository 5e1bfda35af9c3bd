/** A presenter's options as a canvas's own configuration, where a canvas can take them as they are. */
import * as vk from '../../index.js';
import { ALPHA_MODES, COLOR_SPACES, DEFAULT_USAGE, CONFIGURABLE_FORMATS } from '../configuration.js';
import type { PresenterOptions } from '../types.js';

const EXTENDED_SRGB = vk.VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT;
/** The usages that WebGPU has, with the same bits. */
const GPU_USAGES = DEFAULT_USAGE | vk.VK_IMAGE_USAGE_STORAGE_BIT;

/** The options that only a swapchain can honour. */
const SWAPCHAIN_OPTIONS = ['imageCount', 'whiteLevel', 'scRgbWhiteLevel', 'headroom'] as const;

function refuse(result: vk.VkResult, problem: string, remedy: string): never {
  throw new vk.VkError(result, `createPresenter: With direct, ${problem}. ${remedy}, or leave out direct.`);
}

function keyOf<Key extends string>(table: Partial<Record<Key, number>>, value: number): Key | undefined {
  return (Object.keys(table) as Key[]).find((key) => table[key] === value);
}

function chooseFormat({ format, colorSpace }: PresenterOptions): GPUTextureFormat {
  const preferred = navigator.gpu.getPreferredCanvasFormat();
  // Firefox accepts rgba8unorm, which it does not prefer, and then crashes.
  const taken = new Set<GPUTextureFormat>(
    colorSpace === EXTENDED_SRGB ? ['rgba16float'] : [preferred, 'bgra8unorm', 'rgba16float'],
  );
  return (
    [...taken].find((name) => format === undefined || CONFIGURABLE_FORMATS[name] === format) ??
    refuse(vk.VK_ERROR_FORMAT_NOT_SUPPORTED, `format is ${String(format)}`, `Pass that of ${[...taken].join(' or ')}`)
  );
}

/** The configuration that the options ask for. `pairs` are those that the surface lists. */
export function directConfiguration(
  options: PresenterOptions,
  device: GPUDevice,
  pairs: vk.VkSurfaceFormatKHR[],
): GPUCanvasConfiguration {
  const {
    presentMode = vk.VK_PRESENT_MODE_FIFO_KHR,
    colorSpace = vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
    compositeAlpha = vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
    usage = DEFAULT_USAGE,
  } = options;
  const invalid = (name: keyof PresenterOptions, remedy: string): never =>
    refuse(vk.VK_ERROR_VALIDATION_FAILED, `${name} is ${String(options[name])}`, remedy);
  for (const name of SWAPCHAIN_OPTIONS) if (options[name] !== undefined) invalid(name, 'Leave it out');
  if (presentMode !== vk.VK_PRESENT_MODE_FIFO_KHR) invalid('presentMode', 'Pass FIFO');
  if (!Number.isInteger(usage) || !usage || usage & ~GPU_USAGES)
    invalid('usage', 'Pass colour attachment, sampled, storage or transfer bits');

  const isExtended = colorSpace === EXTENDED_SRGB;
  const space = isExtended ? 'srgb' : keyOf(COLOR_SPACES, colorSpace);
  if (!space || !pairs.some((pair) => pair.colorSpace === colorSpace)) {
    const remedy = 'Pass nonlinear sRGB, extended sRGB or Display P3, as far as the surface lists them';
    refuse(vk.VK_ERROR_FORMAT_NOT_SUPPORTED, `colorSpace is ${String(colorSpace)}`, remedy);
  }
  return {
    device,
    format: chooseFormat(options),
    usage,
    colorSpace: space,
    toneMapping: { mode: isExtended ? 'extended' : 'standard' },
    alphaMode: keyOf(ALPHA_MODES, compositeAlpha) ?? invalid('compositeAlpha', 'Pass opaque or premultiplied'),
  };
}

/** Checks on a scratch canvas that the browser takes a configuration, so that a refusal leaves the real one alone. */
export async function tryConfiguration(configuration: GPUCanvasConfiguration): Promise<void> {
  const { device, colorSpace, toneMapping } = configuration;
  const context = new OffscreenCanvas(1, 1).getContext('webgpu')!;
  let problem: string | undefined;
  device.pushErrorScope('validation');
  try {
    context.configure(configuration);
    // A browser ignores the options that it does not know.
    const taken = context.getConfiguration?.();
    if ((taken?.colorSpace ?? 'srgb') !== colorSpace || (taken?.toneMapping?.mode ?? 'standard') !== toneMapping!.mode)
      problem = 'it lacks the colour space';
    context.unconfigure();
  } catch (error) {
    problem = (error as Error).message;
  }
  const invalid = await device.popErrorScope().catch(() => null);
  problem ??= invalid?.message.split('\n')[0];
  if (problem)
    refuse(
      vk.VK_ERROR_FORMAT_NOT_SUPPORTED,
      `a canvas refuses the options (${problem})`,
      'Change format, colorSpace or usage',
    );
}
