import { extent } from '../base/extent.js';
import type { Rect } from '../swapchain/present-request.js';
import * as vk from '../vulkan.js';

/** How a swapchain's images sit in their window. */
export interface Placement {
  preTransform: vk.VkSurfaceTransformFlagBitsKHR;
  scaling: vk.VkPresentScalingFlagsKHR;
  gravityX: vk.VkPresentGravityFlagsKHR;
  gravityY: vk.VkPresentGravityFlagsKHR;
}

/** The eight transforms are the low bits: four clockwise quarter turns, then the same after a mirror. */
export const ALL_TRANSFORMS: vk.VkSurfaceTransformFlagsKHR = 0xff;

/** One to one, stretched with the aspect ratio kept, and stretched. */
export const ALL_SCALINGS: vk.VkPresentScalingFlagsKHR = 0b111;
/** To the start, to the end, and centred. */
export const ALL_GRAVITIES: vk.VkPresentGravityFlagsKHR = 0b111;

/** An extent as it is once the image's transform has been undone. */
export function uprightExtent(
  { width, height }: vk.VkExtent2D,
  transform: vk.VkSurfaceTransformFlagBitsKHR,
): vk.VkExtent2D {
  return Math.log2(transform) % 2 ? extent(height, width) : extent(width, height);
}

/** Whether the image is stretched over the whole window, which a browser does by itself. */
export function fillsWindow({ scaling }: Placement): boolean {
  return !scaling || scaling === vk.VK_PRESENT_SCALING_STRETCH_BIT_KHR;
}

/** Where an upright image goes in a window. It may reach beyond the edges. */
export function place(image: vk.VkExtent2D, window: vk.VkExtent2D, placement: Placement): Rect {
  if (fillsWindow(placement)) return { x: 0, y: 0, ...window };
  const keepsSize = placement.scaling === vk.VK_PRESENT_SCALING_ONE_TO_ONE_BIT_KHR;
  const scale = keepsSize ? 1 : Math.min(window.width / image.width, window.height / image.height);
  const [width, height] = [image.width, image.height].map((side) => Math.max(1, Math.round(side * scale)));
  const offset = (slack: number, gravity: number): number => {
    if (gravity === vk.VK_PRESENT_GRAVITY_MIN_BIT_KHR) return 0;
    return gravity === vk.VK_PRESENT_GRAVITY_MAX_BIT_KHR ? slack : Math.trunc(slack / 2);
  };
  return {
    x: offset(window.width - width, placement.gravityX),
    y: offset(window.height - height, placement.gravityY),
    width,
    height,
  };
}

/**
 * The affine map from a point of `destination` to its texel in `source`: the origin, the step in x and the step in
 * y. The application has applied the transform to its picture, so looking through the same transform undoes it.
 */
export function texelMap(source: Rect, destination: Rect, transform: vk.VkSurfaceTransformFlagBitsKHR): number[] {
  const index = Math.log2(transform);
  const texel = (x: number, y: number): number[] => {
    let u = (x - destination.x) / destination.width;
    let v = (y - destination.y) / destination.height;
    if (index >= 4) u = 1 - u;
    for (let turn = 0; turn < index % 4; turn++) [u, v] = [1 - v, u];
    return [source.x + u * source.width, source.y + v * source.height];
  };
  const origin = texel(0, 0);
  return [...origin, ...[texel(1, 0), texel(0, 1)].flatMap(([x, y]) => [x - origin[0], y - origin[1]])];
}
