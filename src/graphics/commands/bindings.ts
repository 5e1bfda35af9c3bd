/** The commands that bind pipelines, descriptor sets, push constants and buffers. */
import { refuse, refuseValue } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import { INDEX_FORMATS } from '../../physical/format-table.js';
import { PUSH_CONSTANTS_SIZE } from '../../physical/limits.js';
import { WORD } from '../common/arithmetic.js';
import { lengthWithin, lookUp, needed, unsupported } from '../common/checks.js';
import type { PipelineLayout } from '../descriptors/layouts.js';
import type { DescriptorSet } from '../descriptors/sets.js';
import { ComputePipeline } from '../pipelines/compute.js';
import { GraphicsPipeline } from '../pipelines/graphics.js';
import type { Pipeline } from '../pipelines/pipeline.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import type { Buffer } from '../resources/buffer.js';

/** Binds a pipeline. */
export function vkCmdBindPipeline(buffer: CommandBuffer, point: number, pipeline: Pipeline): void {
  buffer.requireRecording();
  if (point === vk.VK_PIPELINE_BIND_POINT_GRAPHICS && pipeline instanceof GraphicsPipeline)
    buffer.draws.bindPipeline(pipeline);
  else if (point === vk.VK_PIPELINE_BIND_POINT_COMPUTE && pipeline instanceof ComputePipeline)
    buffer.dispatches.pipeline = pipeline;
  else refuseValue('pipelineBindPoint', point, "Pass the pipeline's own");
}

/** Binds sets. Each takes as many of the dynamic offsets as its layout has dynamic descriptors. */
export function vkCmdBindDescriptorSets(
  buffer: CommandBuffer,
  point: number,
  layout: PipelineLayout,
  firstSet: number,
  pDescriptorSets: (DescriptorSet | null)[] | null,
  offsets: number[],
): void {
  buffer.requireRecording();
  const bindPoint = buffer.bindPointOf(point) ?? refuseValue('pipelineBindPoint', point, 'Pass graphics or compute');
  const sets = needed(pDescriptorSets, 'pDescriptorSets').map((set) => needed(set, 'A descriptor set'));
  if (firstSet + sets.length > layout.sets.length)
    refuse('pDescriptorSets', `${sets.length} sets from ${firstSet}`, `Stay within the layout's ${layout.sets.length}`);
  const count = sets.reduce((all, set) => all + set.layout.dynamicCount, 0);
  if (offsets.length !== count)
    refuseValue('dynamicOffsetCount', offsets.length, `Pass the ${count} that the sets have`);
  sets.forEach((set, index) => bindPoint.bindSet(firstSet + index, set, offsets.splice(0, set.layout.dynamicCount)));
}

/** Sets push constants. */
export function vkCmdPushConstants(
  buffer: CommandBuffer,
  _layout: PipelineLayout,
  stages: number,
  offset: number,
  values: Uint8Array,
): void {
  buffer.requireRecording();
  const size = lengthWithin(PUSH_CONSTANTS_SIZE, offset, values.length, 'The range of push constants');
  if ((offset | size) % WORD)
    refuse('The range of push constants', `${size} bytes from ${offset}`, 'Pass multiples of 4');
  buffer.pushConstants(stages, offset, size, new Int32Array(values.slice().buffer), 0);
}

function offsetIn(buffer: Buffer, offset: bigint, alignment: number, name: string): number {
  lengthWithin(buffer.size, offset, 0, name);
  if (Number(offset) % alignment) unsupported(`${name} at the offset ${offset}`, `Pass a multiple of ${alignment}`);
  return Number(offset);
}

/** Binds the buffer of indices. */
export function vkCmdBindIndexBuffer(
  buffer: CommandBuffer,
  indices: Buffer | null,
  offset: bigint,
  type: number,
): void {
  buffer.requireRecording();
  const format = lookUp(INDEX_FORMATS, type, 'indexType');
  const source = needed(indices, 'buffer').requireUsage('INDEX_BUFFER', 'buffer');
  buffer.draws.bindIndices(source, offsetIn(source, offset, format === 'uint16' ? 2 : 4, 'index buffer'), format);
}

/** Binds buffers of vertices. Sizes are not needed, since WebGPU keeps a draw within its buffers. */
export function vkCmdBindVertexBuffers(
  buffer: CommandBuffer,
  firstBinding: number,
  sources: (Buffer | null)[] | null,
  offsets: bigint[],
  _sizes?: unknown,
  strides?: bigint[] | null,
): void {
  buffer.requireRecording();
  const { maxVertexBuffers } = buffer;
  if (firstBinding + offsets.length > maxVertexBuffers)
    refuseValue('firstBinding', firstBinding, `Stay within maxVertexInputBindings, ${maxVertexBuffers}`);
  const starts = needed(sources, 'pBuffers').map((source, index) =>
    source ? offsetIn(source.requireUsage('VERTEX_BUFFER', 'pBuffers'), offsets[index], 1, 'vertex buffer') : 0,
  );
  const { draws } = buffer;
  sources!.forEach((source, index) => draws.bindVertices(firstBinding + index, source ?? undefined, starts[index]));
  if (!strides) return;
  const all = [...draws.commanded.strides];
  strides.forEach((stride, index) => (all[firstBinding + index] = Number(stride)));
  draws.set('strides', all);
}

/** Binds vertex buffers, with their strides if those are given. */
export const vkCmdBindVertexBuffers2 = vkCmdBindVertexBuffers;
