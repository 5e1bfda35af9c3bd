/** The commands that create pipelines. */
import { Failure } from '../../base/failure.js';
import { findInChain } from '../../wasm/commands/layer.js';
import * as vk from '../../wasm/vulkan.js';
import { Device } from '../device.js';
import { ComputePipeline } from './compute.js';
import { GraphicsPipeline } from './graphics.js';
import type { Pipeline } from './pipeline.js';

type Info = vk.VkGraphicsPipelineCreateInfo | vk.VkComputePipelineCreateInfo;
type Outcome = [result: number, pipelines: (Pipeline | null)[]];

const NANOSECONDS_PER_MILLISECOND = 1e6;

/** Writes any `VkPipelineCreationFeedbackCreateInfo`. Stages are not timed apart, so theirs is marked as not valid. */
function giveFeedback(info: Info, milliseconds?: number): void {
  const feedback = findInChain(info, vk.VK_STRUCTURE_TYPE_PIPELINE_CREATION_FEEDBACK_CREATE_INFO);
  if (!feedback) return;
  const duration = BigInt(Math.round((milliseconds ?? 0) * NANOSECONDS_PER_MILLISECOND));
  const flags = milliseconds === undefined ? 0 : vk.VK_PIPELINE_CREATION_FEEDBACK_VALID_BIT;
  Object.assign(feedback.pPipelineCreationFeedback, { flags, duration });
  for (let stage = 0; stage < feedback.pipelineStageCreationFeedbackCount; stage++)
    feedback.pPipelineStageCreationFeedbacks.push({ flags: 0, duration: 0n });
}

/** Creates what it can of some pipelines. One that fails is null, and has a message of its own. */
function createEach<Each extends Info>(
  command: string,
  handle: object,
  infos: Each[],
  read: (device: Device, info: Each) => Pipeline,
): Outcome | Promise<Outcome> {
  const device = Device.of(handle);
  const { program } = device;
  const { canWait } = program;
  let result: number = vk.VK_SUCCESS;
  const pipelines = infos.map((info) => {
    const start = performance.now();
    const succeed = (pipeline: Pipeline): Pipeline => {
      giveFeedback(info, performance.now() - start);
      return pipeline;
    };
    const fail = (error: unknown): null => {
      if (!(error instanceof Failure)) throw error;
      if (!program.hasEnded) program.reporter.refusal(command, error, program.handles.entryOf(handle));
      result ||= error.result;
      giveFeedback(info);
      return null;
    };
    try {
      const pipeline = read(device, info);
      if (canWait) return pipeline.createAndWait().then(() => succeed(pipeline), fail);
      pipeline.createAtOnce();
      return succeed(pipeline);
    } catch (error) {
      return fail(error);
    }
  });
  return canWait ? Promise.all(pipelines).then((all) => [result, all]) : [result, pipelines as Outcome[1]];
}

/** Creates pipelines that draw. */
export function vkCreateGraphicsPipelines(
  device: object,
  _cache: unknown,
  infos: vk.VkGraphicsPipelineCreateInfo[],
): unknown {
  return createEach('vkCreateGraphicsPipelines', device, infos, (owner, info) => new GraphicsPipeline(owner, info));
}

/** Creates pipelines for compute. */
export function vkCreateComputePipelines(
  device: object,
  _cache: unknown,
  infos: vk.VkComputePipelineCreateInfo[],
): unknown {
  return createEach('vkCreateComputePipelines', device, infos, (owner, info) => new ComputePipeline(owner, info));
}
