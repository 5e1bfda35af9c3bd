/** The commands that begin and end render passes and dynamic rendering. */
import { refuse } from '../../base/failure.js';
import { findInChain } from '../../dispatch/chain.js';
import * as vk from '../../dispatch/vulkan.js';
import { needed, unsupported } from '../common/checks.js';
import { checkColors } from '../resources/pass-formats.js';
import { isResolved, type RenderPass, type AttachmentUse } from '../passes/render-pass.js';
import { beginPass, type Attachment, type Rendering } from '../passes/rendering.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import type { ImageView } from '../resources/image-view.js';

/** An attachment is loaded or cleared by the first subpass that uses it, and stored or not by the last. */
function renderingOf(
  { subpasses, attachments }: RenderPass,
  index: number,
  views: ImageView[],
  clears: vk.VkClearValue[],
  area: vk.VkRect2D,
): Rendering {
  const attachmentOf = (use: AttachmentUse | undefined, isStencil = false): Attachment | undefined => {
    if (!use) return undefined;
    const { loadOp, storeOp, stencilLoadOp, stencilStoreOp } = attachments[use.index];
    const [load, store] = isStencil ? [stencilLoadOp, stencilStoreOp] : [loadOp, storeOp];
    const users = subpasses.map(({ touched }) => touched.includes(use.index));
    const isCleared = load === vk.VK_ATTACHMENT_LOAD_OP_CLEAR && users.indexOf(true) === index;
    return {
      view: views[use.index],
      layout: use.layout,
      clear: isCleared ? clears[use.index] : undefined,
      isStored: store !== vk.VK_ATTACHMENT_STORE_OP_DONT_CARE || users.lastIndexOf(true) > index,
      resolve: views[use.resolve ?? -1],
    };
  };
  const { colors, depth, stencil } = subpasses[index];
  return {
    area,
    colors: colors.map((use) => attachmentOf(use)),
    depth: attachmentOf(depth),
    stencil: attachmentOf(stencil, true),
  };
}

function readClears({ attachments }: RenderPass, info: vk.VkRenderPassBeginInfo): vk.VkClearValue[] {
  const isCleared = attachments.map(({ format, loadOp, stencilLoadOp }) => {
    const hasStencil = format >= vk.VK_FORMAT_S8_UINT && format <= vk.VK_FORMAT_D32_SFLOAT_S8_UINT;
    return (hasStencil ? [loadOp, stencilLoadOp] : [loadOp]).includes(vk.VK_ATTACHMENT_LOAD_OP_CLEAR);
  });
  const count = isCleared.lastIndexOf(true) + 1;
  if (info.clearValueCount < count) refuse('clearValueCount', String(info.clearValueCount), `Pass at least ${count}`);
  return count ? needed(info.pClearValues, 'pClearValues') : [];
}

/** Begins the first subpass. Any may have both commands of its own and secondary buffers. */
export function vkCmdBeginRenderPass(buffer: CommandBuffer, info: vk.VkRenderPassBeginInfo): void {
  buffer.requireOutsidePass();
  const { renderPass } = info;
  const imageless = findInChain(info, vk.VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO)?.pAttachments;
  const views = renderPass.checkViews(info.framebuffer.views ?? imageless ?? [], 'The attachments');
  const clears = readClears(renderPass, info);
  const enter = (index: number): void => {
    const end = beginPass(buffer.recording, renderingOf(renderPass, index, views, clears, info.renderArea));
    const next = (): void => {
      end();
      enter(index + 1);
    };
    const early = (): never => refuse('commandBuffer', `in subpass ${index}, which is not the last`, 'Go through each');
    buffer.pass = index + 1 < renderPass.subpasses.length ? { next, end: early } : { end };
  };
  enter(0);
}

/** Goes on to the next subpass. */
export function vkCmdNextSubpass(buffer: CommandBuffer): void {
  buffer.requireInPass();
  (buffer.pass!.next ?? refuse('commandBuffer', 'in a pass that has no further subpass', 'End it'))();
}

/** Ends a pass of either kind. */
export function vkCmdEndRenderPass(buffer: CommandBuffer): void {
  buffer.requireInPass();
  (buffer.pass!.end ?? refuse('commandBuffer', 'continuing the pass of another', 'End it there'))();
  buffer.pass = undefined;
}

/** Begins dynamic rendering. One that is suspended and resumed is two passes, with everything stored between them. */
export function vkCmdBeginRendering(buffer: CommandBuffer, info: vk.VkRenderingInfo): void {
  const { device } = buffer.requireOutsidePass();
  if (info.viewMask || info.layerCount > 1) unsupported('rendering to several layers', 'Render to each by itself');
  const [resumes, suspends] = [vk.VK_RENDERING_RESUMING_BIT, vk.VK_RENDERING_SUSPENDING_BIT].map(
    (bit) => info.flags & bit,
  );
  const attachmentOf = (each: vk.VkRenderingAttachmentInfo | null, isColor = false): Attachment | undefined => {
    if (!each?.imageView) return undefined;
    const resolves = !suspends && (isColor ? each.resolveMode : isResolved(each.resolveMode));
    return {
      view: each.imageView,
      layout: each.imageLayout,
      clear: each.loadOp === vk.VK_ATTACHMENT_LOAD_OP_CLEAR && !resumes ? each.clearValue : undefined,
      isStored: each.storeOp !== vk.VK_ATTACHMENT_STORE_OP_DONT_CARE || !!suspends,
      resolve: (resolves && each.resolveImageView) || undefined,
    };
  };
  const colors = info.pColorAttachments.map((each) => attachmentOf(each, true));
  checkColors(
    device,
    colors.map((each) => each?.view.format ?? null),
  );
  const depth = attachmentOf(info.pDepthAttachment);
  const stencil = attachmentOf(info.pStencilAttachment);
  buffer.pass = { end: beginPass(buffer.recording, { area: info.renderArea, colors, depth, stencil }) };
}

export {
  vkCmdBeginRenderPass as vkCmdBeginRenderPass2,
  vkCmdEndRenderPass as vkCmdEndRendering,
  vkCmdEndRenderPass as vkCmdEndRenderPass2,
  vkCmdNextSubpass as vkCmdNextSubpass2,
};

/** Executes secondary buffers. Each sets all its own state, so its commands are encoded unchanged. */
export function vkCmdExecuteCommands(buffer: CommandBuffer, secondaries: CommandBuffer[]): void {
  const recording = buffer.requireRecording();
  for (const secondary of secondaries) {
    recording.use(secondary, 'pCommandBuffers').checkExecutable('pCommandBuffers', false);
    if (!secondary.pass !== !buffer.pass) {
      const remedy = 'Begin it with VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT just if it is executed in a pass';
      refuse('pCommandBuffers', `for use ${secondary.pass ? 'within' : 'outside'} a render pass`, remedy);
    }
  }
  for (const secondary of secondaries) recording.include(secondary.recording);
  buffer.draws.forgetPass();
}
