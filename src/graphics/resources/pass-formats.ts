/** What a pipeline or a bundle must know of the pass that it is for. */
import type { Device } from '../../device/device.js';
import { IMAGE_FORMATS } from '../../physical/format-table.js';
import { roundUp } from '../common/arithmetic.js';
import { unsupported } from '../common/checks.js';
import { blocksOf } from './formats.js';

/** The formats of a pass. `hasDepth` and `hasStencil` say which aspects of `depthStencil` the program has given it. */
export interface PassFormats {
  colors: (GPUTextureFormat | null)[];
  depthStencil: GPUTextureFormat | null;
  hasDepth: boolean;
  hasStencil: boolean;
  samples: number;
}

/** What a draw can write: the colour attachment of a location, depth or stencil. */
export type Target = number | 'depth' | 'stencil';

/** WebGPU has no pass without an attachment, so such a pass gets one of the smallest format. */
export const FILLER_FORMAT: GPUTextureFormat = 'stencil8';

/** WebGPU's name for the format of an attachment, which is null for `VK_FORMAT_UNDEFINED`. */
export function textureFormat(format: number): GPUTextureFormat | null {
  if (!format) return null;
  return (
    IMAGE_FORMATS.get(format)?.texture ?? unsupported(`attachment of format ${format}`, 'Ask for its features first')
  );
}

/** Refuses colour attachments that take more of a tile's memory than WebGPU has for each sample. */
export function checkColors({ capabilities: { limits } }: Device, colors: (GPUTextureFormat | null)[]): void {
  if (colors.length > limits.maxColorAttachments)
    unsupported(`pass with ${colors.length} colour attachments`, 'Stay within maxColorAttachments');
  let bytes = 0;
  for (const format of colors.filter((each) => each !== null)) {
    const alignment = Number(format.match(/^[rgba]+(8|16)/)?.[1] ?? 32) / 8;
    // WebGPU counts these as if they were kept as 16-bit floats.
    bytes =
      roundUp(bytes, alignment) + (/^((rgba|bgra)8unorm|rgb10a2|rg11b10)/.test(format) ? 8 : blocksOf(format).bytes);
  }
  const most = limits.maxColorAttachmentBytesPerSample;
  if (bytes > most)
    unsupported(
      `room for ${bytes} bytes of colour attachments, as ${colors.join(', ')} take`,
      `Stay within this device's ${most}, or use two passes`,
    );
}

/** The formats of a pass with these attachments. */
export function passFormats(
  colors: (GPUTextureFormat | null)[],
  depth: GPUTextureFormat | null,
  stencil: GPUTextureFormat | null,
  samples: number,
): PassFormats {
  const depthStencil = depth ?? stencil ?? (colors.some(Boolean) ? null : FILLER_FORMAT);
  return {
    colors,
    depthStencil,
    samples,
    hasDepth: !!depth?.includes('depth'),
    hasStencil: !!stencil?.includes('stencil'),
  };
}
