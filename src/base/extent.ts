import type * as vk from '../vulkan.js';

/** An extent, as a new object. */
export function extent(width: number, height: number = width): vk.VkExtent2D {
  return { width, height };
}

/** Whether two extents are equal. */
export function sameExtent(a: vk.VkExtent2D, b: vk.VkExtent2D): boolean {
  return a.width === b.width && a.height === b.height;
}

/** Scales an extent down, keeping its shape, until no side exceeds `limit`. Without area it becomes 0 × 0. */
export function fitExtent({ width, height }: vk.VkExtent2D, limit: number): vk.VkExtent2D {
  if (!width || !height) return extent(0);
  const scale = Math.min(1, limit / Math.max(width, height));
  return extent(Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale)));
}

/** An extent in a message. */
export function showExtent({ width, height }: vk.VkExtent2D): string {
  return `${width} × ${height}`;
}
