/** What a pipeline or a bundle must know of the pass that it is for. */
import { IMAGE_FORMATS } from '../../physical/format-table.js';
import { unsupported } from '../checks.js';

/** The formats of a pass. `hasDepth` and `hasStencil` say which aspects of `depthStencil` the program has given it. */
export interface PassFormats {
  colors: (GPUTextureFormat | null)[];
  depthStencil: GPUTextureFormat | null;
  hasDepth: boolean;
  hasStencil: boolean;
  samples: number;
}

/** WebGPU has no pass without an attachment, so such a pass gets one of the smallest format. */
export const FILLER_FORMAT: GPUTextureFormat = 'stencil8';

/** WebGPU's name for the format of an attachment, which is null for `VK_FORMAT_UNDEFINED`. */
export function textureFormat(format: number): GPUTextureFormat | null {
  if (!format) return null;
  return (
    IMAGE_FORMATS.get(format)?.texture ?? unsupported(`attachment of format ${format}`, 'Ask for its features first')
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
