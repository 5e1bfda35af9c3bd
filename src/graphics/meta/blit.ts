/** Transfers by drawing: whatever scales, converts or resolves, and what WebGPU cannot copy of depth and stencil. */
import { passFormats } from '../resources/pass-formats.js';
import type { Recording } from '../recording/recording.js';
import { aspectsOf, GPU_ASPECTS, scalarOf, type Aspect } from '../resources/formats.js';
import { prepareMetaDraw, packParameters, type MetaKey, type Sampling } from './pipeline.js';
import {
  colorAttachment,
  cornerOf,
  depthStencilAttachment,
  shareSubresource,
  viewOf,
  type ImageLocation,
} from './image-location.js';
import { scratchTexture } from '../kernels/scratch.js';

/** A rectangle of one layer, drawn from another image. */
export interface Blit {
  /** The origin may lie between texels. Of a 3D image, its third coordinate is where the slice is sampled. */
  source: ImageLocation;
  target: ImageLocation;
  size: number[];
  /** It applies to whichever of the two images has depth or stencil. */
  aspect: Aspect;
  sampling: Sampling;
  /** The texels of the source for each pixel. */
  scale?: [x: number, y: number];
  conversion?: string;
}

const STENCIL_BITS = [1, 2, 4, 8, 16, 32, 64, 128];

function aspectOf({ texture }: ImageLocation, aspect: Aspect): Aspect {
  return aspectsOf(texture.format)[0] === 'color' ? 'color' : aspect;
}

/** Draws directly into the target. */
function draw(
  recording: Recording,
  { source, target, size, aspect, sampling, scale = [1, 1], conversion }: Blit,
): void {
  const { device, arena } = recording;
  const from = aspectOf(source, aspect);
  const to = aspectOf(target, aspect);
  const { sampleCount, format } = target.texture;
  const [x, y] = target.origin;
  const [u, v, w] = source.origin;
  const { dimension } = source.texture;
  const parameters = arena.store(
    packParameters([u - x * scale[0], v - y * scale[1], dimension === '3d' ? w : 0.5], scale),
  );
  const image = viewOf(source, GPUTextureUsage.TEXTURE_BINDING, GPU_ASPECTS[from]);
  const plain: MetaKey = {
    formats:
      to === 'color'
        ? passFormats([target.format ?? format], null, null, sampleCount)
        : passFormats([], format, format, sampleCount),
    target: to === 'color' ? 0 : to,
  };
  const key: MetaKey = {
    ...plain,
    source: {
      dimension: source.texture.sampleCount > 1 ? 'multisampled_2d' : dimension,
      scalar: from === 'stencil' ? 'uint' : scalarOf(source.texture.format),
      ...{ sampling, conversion },
    },
  };
  // The stencil is set to zero, and then each bit to one where the source has it.
  const zero = to === 'stencil' && prepareMetaDraw(device, plain, [parameters]);
  const draws = (zero ? STENCIL_BITS : [undefined]).map((bit) =>
    prepareMetaDraw(device, { ...key, bit }, [parameters, image]),
  );
  const view = viewOf(target, GPUTextureUsage.RENDER_ATTACHMENT);
  const descriptor: GPURenderPassDescriptor =
    to === 'color'
      ? { colorAttachments: [colorAttachment(target, view)] }
      : { colorAttachments: [], depthStencilAttachment: depthStencilAttachment(format, view) };
  recording.add(({ gpu }) => {
    const pass = gpu.beginRenderPass(descriptor);
    pass.setViewport(x, y, size[0], size[1], 0, 1);
    if (zero) zero(pass);
    pass.setStencilReference(0xff);
    for (const each of draws) each(pass);
    pass.end();
  });
}

/** Records a blit. It goes through a scratch texture if the target cannot be rendered to, or is also the source. */
export function blit(recording: Recording, operation: Blit): void {
  const { source, target, size, aspect } = operation;
  const { usage } = target.texture;
  const format = target.format ?? target.texture.format;
  const isRenderable = usage & GPUTextureUsage.RENDER_ATTACHMENT;
  if (isRenderable && !shareSubresource(source, target, 1)) return draw(recording, operation);
  const scratch = cornerOf(scratchTexture(recording.device, 'blit', format, size));
  draw(recording, { ...operation, target: scratch });
  if (isRenderable) draw(recording, { source: scratch, target, size, aspect, sampling: 'nearest' });
  else recording.add(({ gpu }) => gpu.copyTextureToTexture(scratch, target, [size[0], size[1]]));
}
