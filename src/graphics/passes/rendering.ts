/** Begins and ends one pass of WebGPU's, for a subpass and for dynamic rendering alike. */
import { refuse } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import { unsupported } from '../common/checks.js';
import { NO_SNAPSHOTS } from '../descriptors/group.js';
import { reportMisuse } from '../common/messages.js';
import { blit } from '../meta/blit.js';
import { clearLayer, clearRectangles, clearValueOf, isNonFinite } from '../meta/clear.js';
import { copyImage } from '../meta/image-copy.js';
import {
  colorAttachment,
  cornerOf,
  depthStencilAttachment,
  moved,
  viewOf,
  type ImageLocation,
  type Operations,
} from '../meta/image-location.js';
import { scratchTexture } from '../kernels/scratch.js';
import type { PassShape, Rectangle } from '../recording/encoder.js';
import { PassSegments } from '../recording/pass-segments.js';
import type { Recording } from '../recording/recording.js';
import type { Attached } from '../recording/usage-scope.js';
import { aspectsOf, scalarOf, type Aspect } from '../resources/formats.js';
import type { ImageView } from '../resources/image-view.js';
import { levelSizeOf, type Size } from '../resources/subresources.js';
import { FILLER_FORMAT, passFormats, type Target } from '../resources/pass-formats.js';

/** One aspect of an attachment. With no `clear`, it is loaded. */
export interface Attachment {
  view: ImageView;
  layout: number;
  clear?: vk.VkClearValue;
  isStored: boolean;
  resolve?: ImageView;
}

/** What a pass renders to. */
export interface Rendering {
  area: vk.VkRect2D;
  colors: (Attachment | undefined)[];
  depth?: Attachment;
  stencil?: Attachment;
}

/** The layouts in which an aspect is only read, so that a shader may sample it during the pass. */
const READ_ONLY: Record<Aspect, number[]> = {
  color: [],
  depth: [vk.VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL, vk.VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL],
  stencil: [
    vk.VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL,
    vk.VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
  ],
};
const ALL_READ_ONLY: number[] = [
  vk.VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL,
  vk.VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL,
];

function placeOf({ image, subresources, format, aspect }: ImageView): ImageLocation {
  const origin: Size = [0, 0, subresources.baseArrayLayer];
  return {
    texture: image.gpu,
    mipLevel: subresources.baseMipLevel,
    origin,
    format: aspect === 'color' ? format : undefined,
  };
}

const extentOf = ({ image, subresources }: ImageView): Size => levelSizeOf(image.gpu, subresources.baseMipLevel);

/**
 * A pass of WebGPU's has attachments of one size, and clears and resolves them whole. So an attachment that is larger than
 * the others is replaced by a temporary one, and a render area that is smaller is cleared and resolved by drawing.
 */
class Pass {
  private readonly area: Rectangle;
  private readonly size: [number, number];
  /** The attachments that WebGPU counts as written. */
  private readonly written: Attached[] = [];
  /** What is recorded once it has begun, and once it has ended. */
  private readonly clears: (() => void)[] = [];
  private readonly afterwards: (() => void)[] = [];

  constructor(
    private readonly recording: Recording,
    private readonly rendering: Rendering,
  ) {
    const {
      area: { offset, extent },
      colors,
      depth,
      stencil,
    } = rendering;
    const views = [...colors, depth, stencil].flatMap((attachment) => attachment?.view ?? []);
    const reach = [offset.x + extent.width, offset.y + extent.height];
    const side = (axis: number): number =>
      views.length ? Math.min(...views.map((view) => extentOf(view)[axis])) : Math.max(reach[axis], 1);
    this.size = [side(0), side(1)];
    const width = Math.min(reach[0], this.size[0]) - offset.x;
    const height = Math.min(reach[1], this.size[1]) - offset.y;
    const given = (): string =>
      `${[offset.x, offset.y, extent.width, extent.height].join(', ')}, with attachments of ${this.size.join(' × ')}`;
    if (Math.min(offset.x, offset.y, width, height) < 0) refuse('renderArea', given(), 'Stay within them');
    // Drivers cut it. Programs rely on that when their window is smaller than they have asked for.
    if (width < extent.width || height < extent.height)
      reportMisuse(recording.device, `renderArea is ${given()}, so it is cut to them.`);
    this.area = [offset.x, offset.y, width, height];
  }

  begin(): void {
    const { colors, depth, stencil } = this.rendering;
    const samples = [...colors, depth, stencil].find(Boolean)?.view.image.gpu.sampleCount ?? 1;
    const formatOf = (attachment?: Attachment): GPUTextureFormat | null => attachment?.view.format ?? null;
    const formats = passFormats(colors.map(formatOf), formatOf(depth), formatOf(stencil), samples);
    const descriptor = {
      colorAttachments: colors.map((attachment, location) => (attachment ? this.color(attachment, location) : null)),
      depthStencilAttachment: formats.depthStencil ? this.depthStencil(depth, stencil) : undefined,
    };
    const shape: PassShape = { formats, area: this.area };
    const segments = (this.recording.segments = new PassSegments(this.recording, this.written));
    this.recording.add((encoder) => {
      for (const encode of segments.prologue) encode(encoder);
      encoder.beginPass(descriptor, shape, segments.isSplit);
    });
    for (const clear of this.clears) clear();
  }

  end(): void {
    this.recording.add((encoder) => encoder.endPass());
    this.recording.segments = undefined;
    this.recording.snapshots = NO_SNAPSHOTS;
    for (const step of this.afterwards) step();
  }

  private get isWhole(): boolean {
    return this.area[2] === this.size[0] && this.area[3] === this.size[1];
  }

  private fits(view: ImageView): boolean {
    return this.size.every((side, axis) => side === extentOf(view)[axis]);
  }

  private color(attachment: Attachment, location: number): GPURenderPassColorAttachment {
    const { view, resolve } = attachment;
    const [place, gpuView] = this.attach(view, location);
    const resolvesItself =
      resolve?.image.gpu.dimension === '2d' && this.isWhole && this.fits(resolve) && !/32/.test(view.format);
    const operations = this.operations(
      resolvesItself ? { ...attachment, resolve: undefined } : attachment,
      place,
      location,
    );
    if (resolvesItself) this.written.push({ view: resolve });
    const resolveTarget = resolvesItself ? this.use(resolve).forAttachment() : undefined;
    return { ...colorAttachment(place, gpuView, operations), resolveTarget };
  }

  private depthStencil(depth?: Attachment, stencil?: Attachment): GPURenderPassDepthStencilAttachment {
    const view = (depth ?? stencil)?.view;
    if (!view) {
      const filler = scratchTexture(this.recording.device, 'filler', FILLER_FORMAT, this.size).createView();
      return depthStencilAttachment(FILLER_FORMAT, filler, { stencil: { clear: [0], isDiscarded: true } });
    }
    if (depth && stencil && depth.view !== stencil.view)
      unsupported('depth and stencil from two views', 'Pass one for both');
    const [place, gpuView] = this.attach(view, 'depth');
    const operationsOf = (aspect: 'depth' | 'stencil', attachment?: Attachment): Operations =>
      attachment && view.format.includes(aspect) ? this.operations(attachment, place, aspect) : { isReadOnly: true };
    const operations = { depth: operationsOf('depth', depth), stencil: operationsOf('stencil', stencil) };
    return depthStencilAttachment(view.format, gpuView, operations);
  }

  private use(view: ImageView): ImageView {
    this.recording.use(view.image, 'An attachment');
    return view;
  }

  /** What is rendered to for a view: itself, or a temporary texture that is copied from it and back. */
  private attach(view: ImageView, role: number | string): [ImageLocation, GPUTextureView] {
    const { recording } = this;
    const place = placeOf(this.use(view));
    if (this.fits(view)) return [place, view.forAttachment()];
    const texture = scratchTexture(
      recording.device,
      `attachment ${role}`,
      view.format,
      this.size,
      place.texture.sampleCount,
    );
    const temporary = cornerOf(texture);
    const size = [...this.size, 1] as Size;
    const aspects = aspectsOf(view.format);
    copyImage(recording, place, temporary, size, aspects);
    this.afterwards.push(() => copyImage(recording, temporary, place, size, aspects));
    return [temporary, viewOf(temporary, GPUTextureUsage.RENDER_ATTACHMENT)];
  }

  private operations(
    { view, layout, clear, isStored, resolve }: Attachment,
    place: ImageLocation,
    target: Target,
  ): Operations {
    const { recording, area, isWhole } = this;
    const aspect = typeof target === 'number' ? 'color' : target;
    const isClearedFirst = clear && isWhole && isNonFinite(view.format, clear);
    if (isClearedFirst) clearLayer(recording, place, [aspect], clear);
    const isReadOnly = !clear && aspect !== 'color' && [...ALL_READ_ONLY, ...READ_ONLY[aspect]].includes(layout);
    if (!isReadOnly) this.written.push({ view, target });
    if (clear && !isWhole) this.clears.push(() => clearRectangles(recording, target, clear, [area]));
    if (resolve) {
      const [x, y, ...size] = area;
      const sampling = aspect === 'color' && scalarOf(view.format) === 'float' ? 'mean' : 'nearest';
      const source = moved(place, x, y, 0);
      const into = moved(placeOf(this.use(resolve)), x, y, 0);
      this.afterwards.push(() => blit(recording, { source, target: into, size, aspect, sampling }));
    }
    return {
      clear: clear && isWhole && !isClearedFirst ? clearValueOf(view.format, aspect, clear) : undefined,
      isDiscarded: !isStored && isWhole && !resolve,
      isReadOnly,
    };
  }
}

/** Records the start of a pass, and gives what records its end. */
export function beginPass(recording: Recording, rendering: Rendering): () => void {
  const pass = new Pass(recording, rendering);
  pass.begin();
  return () => pass.end();
}
