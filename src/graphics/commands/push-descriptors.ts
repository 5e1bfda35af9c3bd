/** Push descriptors. Each push binds a set that has the new descriptors, and the others as they were. */
import { refuse, refuseValue } from '../../base/failure.js';
import type * as vk from '../../dispatch/vulkan.js';
import type { PipelineLayout } from '../descriptors/layouts.js';
import { transientSet } from '../descriptors/transient-sets.js';
import { readWrite, writeOf, type Template, type Write } from '../descriptors/updates.js';
import type { CommandBuffer } from '../recording/command-buffer.js';

function push(buffer: CommandBuffer, point: number, { sets }: PipelineLayout, index: number, writes: Write[]): void {
  const bindPoint = buffer.bindPointOf(point) ?? refuseValue('pipelineBindPoint', point, 'Pass graphics or compute');
  const layout = sets[index];
  if (!layout?.isPushed) refuseValue('set', index, 'Pass the set whose layout is for push descriptors');
  const latest = bindPoint.setAt(index);
  const isKept = (at: number): boolean =>
    !!latest?.layout.isPushed && latest.layout.slots[at]?.type === layout.slots[at].type;
  const descriptors = layout.slots.map((_, at) => (isKept(at) ? latest!.descriptors[at] : {}));
  for (const [first, written] of writes.map((write) => readWrite(layout, write)))
    descriptors.splice(first, written.length, ...written);
  bindPoint.bindSet(index, transientSet(layout, descriptors), []);
}

/** Pushes descriptors. */
export function vkCmdPushDescriptorSet(
  buffer: CommandBuffer,
  point: number,
  layout: PipelineLayout,
  index: number,
  infos: vk.VkWriteDescriptorSet[],
): void {
  buffer.requireRecording();
  push(buffer, point, layout, index, infos.map(writeOf));
}

/** Pushes the descriptors that lie in some data as the template says. */
export function vkCmdPushDescriptorSetWithTemplate(
  buffer: CommandBuffer,
  template: Template,
  layout: PipelineLayout,
  index: number,
  data: vk.TemplateData,
): void {
  buffer.requireRecording();
  const point =
    template.bindPoint ?? refuse('descriptorUpdateTemplate', 'for a descriptor set', 'Create it for push descriptors');
  push(buffer, point, layout, index, template.writesIn(data));
}
