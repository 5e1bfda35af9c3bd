/** Render passes of both generations, and framebuffers. Each subpass becomes a pass of WebGPU's. */
import { refuse, refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import { findInChain } from '../../dispatch/chain.js';
import * as vk from '../../dispatch/vulkan.js';
import { needed, unsupported } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import type { ImageView } from '../resources/image-view.js';
import { checkColors, passFormats, textureFormat, type PassFormats } from '../resources/pass-formats.js';

type Info = vk.VkRenderPassCreateInfo | vk.VkRenderPassCreateInfo2;
type Reference = vk.VkAttachmentReference | vk.VkAttachmentReference2;

/** An attachment that a subpass renders to. */
export interface AttachmentUse {
  index: number;
  layout: number;
  /** The attachment that it is resolved into. */
  resolve?: number;
}

/** One subpass. Depth and stencil are of one attachment. */
export interface Subpass {
  colors: (AttachmentUse | undefined)[];
  depth?: AttachmentUse;
  stencil?: AttachmentUse;
  /** Every attachment that it uses in any way. */
  touched: number[];
  formats: PassFormats;
}

function readSubpass({ pAttachments }: Info, info: Info['pSubpasses'][number]): Subpass {
  const chained = 'pNext' in info ? info : { pNext: [], viewMask: 0 };
  if (chained.viewMask) unsupported('multiview', 'Pass 0 as viewMask');
  const touched: number[] = [];
  const indexOf = (reference?: Reference | null): number | undefined => {
    const { attachment = vk.VK_ATTACHMENT_UNUSED } = reference ?? {};
    if (attachment === vk.VK_ATTACHMENT_UNUSED) return undefined;
    if (attachment >= pAttachments.length) refuseValue('A reference', attachment, 'Pass an index into pAttachments');
    touched.push(attachment);
    return attachment;
  };
  const useOf = (reference: Reference | null, resolve?: Reference | null | false): AttachmentUse | undefined => {
    const index = indexOf(reference);
    return index === undefined ? index : { index, layout: reference!.layout, resolve: indexOf(resolve || null) };
  };

  const colors = info.pColorAttachments.map((reference, at) => useOf(reference, info.pResolveAttachments?.[at]));
  if (info.pInputAttachments.map(indexOf).some((input) => colors.some((use) => use && use.index === input)))
    unsupported('input attachment that is also a colour attachment', 'Write to another, or blend');
  const reference = info.pDepthStencilAttachment;
  const resolve = findInChain(chained, vk.VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE);
  const [depth, stencil] = [resolve?.depthResolveMode, resolve?.stencilResolveMode].map((mode) =>
    useOf(reference, isResolved(mode) && resolve!.pDepthStencilResolveAttachment),
  );
  const separate =
    reference &&
    'pNext' in reference &&
    findInChain(reference, vk.VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_STENCIL_LAYOUT);
  if (stencil && separate) stencil.layout = separate.stencilLayout;

  const formatOf = (use?: AttachmentUse): GPUTextureFormat | null =>
    use ? textureFormat(pAttachments[use.index].format) : null;
  const first = [...colors, depth].find(Boolean);
  const formats = passFormats(
    colors.map(formatOf),
    formatOf(depth),
    formatOf(stencil),
    first ? pAttachments[first.index].samples : 1,
  );
  return { colors, depth, stencil, touched, formats };
}

/** Whether depth or stencil is resolved. Any mode but sample zero is refused. */
export function isResolved(mode = 0): boolean {
  if (mode > vk.VK_RESOLVE_MODE_SAMPLE_ZERO_BIT)
    unsupported(`depth or stencil resolve mode ${mode}`, 'Take sample zero');
  return !!mode;
}

/** A `VkRenderPass`. WebGPU finds the dependencies by itself. */
export class RenderPass extends DeviceObject {
  static readonly typeName = 'VkRenderPass';
  readonly attachments: vk.VkAttachmentDescription[];
  readonly subpasses: Subpass[];

  constructor(device: Device, info: Info) {
    super(device);
    if (findInChain(info, vk.VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO)?.pViewMasks.some(Boolean))
      unsupported('multiview', 'Pass no view masks');
    if (!info.subpassCount) refuseValue('pCreateInfo.subpassCount', 0, 'Pass at least 1');
    for (const { samples } of info.pAttachments)
      if (samples !== 1 && samples !== 4) unsupported(`attachment of ${samples} samples`, 'Pass 1 or 4');
    this.attachments = info.pAttachments;
    this.subpasses = info.pSubpasses.map((subpass) => readSubpass(info, subpass));
    for (const { formats } of this.subpasses) checkColors(device, formats.colors);
  }

  /** Refuses views that are not the attachments which it describes. */
  checkViews(views: (ImageView | null)[] | null, name: string): ImageView[] {
    if (needed(views, name).length !== this.attachments.length)
      refuse(name, `${views!.length} long`, `Pass the ${this.attachments.length} that the render pass has`);
    return this.attachments.map(({ format, samples }, index) => {
      const view = needed(views![index], name);
      if (view.format === textureFormat(format) && view.image.gpu.sampleCount === samples) return view;
      refuse(`${name}[${index}]`, 'not as the render pass describes it', 'Pass a view of its format and samples');
    });
  }
}

/** A `VkFramebuffer`. An imageless one has no views. */
export class Framebuffer extends DeviceObject {
  static readonly typeName = 'VkFramebuffer';
  readonly views?: ImageView[];

  constructor(device: Device, info: vk.VkFramebufferCreateInfo) {
    super(device);
    if (info.layers > 1) unsupported('framebuffers of several layers', 'Render to each layer by itself');
    if (info.flags & vk.VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) return;
    this.views = info.renderPass.checkViews(info.pAttachments, 'pAttachments');
  }
}

/** Creates a render pass. */
export function vkCreateRenderPass(device: Device, info: Info): [number, RenderPass] {
  return created(new RenderPass(device, info));
}

/** Creates a render pass from the structs of Vulkan 1.2. */
export const vkCreateRenderPass2 = vkCreateRenderPass;

/** Destroys a render pass. */
export const vkDestroyRenderPass = destroyObject;

/** Any area will do. */
export function vkGetRenderAreaGranularity(): vk.VkExtent2D {
  return { width: 1, height: 1 };
}

/** Creates a framebuffer. */
export function vkCreateFramebuffer(device: Device, info: vk.VkFramebufferCreateInfo): [number, Framebuffer] {
  return created(new Framebuffer(device, info));
}

/** Destroys a framebuffer. */
export const vkDestroyFramebuffer = destroyObject;
