/** The commands that create pipelines. */
import { Failure, refuse } from '../../base/failure.js';
import { nextTask } from '../../base/tasks.js';
import type { Device } from '../../device/device.js';
import { findInChain } from '../../dispatch/chain.js';
import type { CallContext } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import { withExtendedFlags } from '../common/extended-flags.js';
import type { PipelineCache } from './cache.js';
import { ComputePipeline } from './compute.js';
import { GraphicsPipeline } from './graphics.js';
import type { Pipeline } from './pipeline.js';
import { Shader } from './shader.js';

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

/** One command's way from a create info to a pipeline. */
interface Kind<Each extends Info> {
  stagesOf(info: Each): vk.VkPipelineShaderStageCreateInfo[];
  Pipeline: new (device: Device, info: Each, shaders: Shader[]) => Pipeline;
}

/** The pipelines of one call. One that fails is null, and has a message of its own. */
class Creation<Each extends Info> {
  private result: number = vk.VK_SUCCESS;

  constructor(
    private readonly kind: Kind<Each>,
    private readonly device: Device,
    private readonly cache: PipelineCache | null,
    private readonly call: CallContext,
  ) {}

  createSync(infos: Each[]): Outcome {
    const { kind, device } = this;
    const pipelines = infos.map((info) => {
      const start = performance.now();
      try {
        const pipeline = new kind.Pipeline(
          device,
          info,
          kind.stagesOf(info).map((stage) => Shader.read(device, stage, this.cache)),
        );
        pipeline.compileSync();
        giveFeedback(info, performance.now() - start);
        return pipeline;
      } catch (error) {
        return this.fail(info, error);
      }
    });
    return this.finish(pipelines);
  }

  /** No task works on more than one shader. The browser compiles a pipeline while the next ones are translated. */
  async createAsync(infos: Each[]): Promise<Outcome> {
    const { kind, device } = this;
    const verdicts: (Promise<Pipeline | null> | null)[] = [];
    for (const info of infos) {
      const start = performance.now();
      const fail = (error: unknown): null => this.fail(info, error);
      try {
        const shaders: Shader[] = [];
        for (const stage of kind.stagesOf(info)) {
          if (shaders.length || verdicts.length) await nextTask();
          this.refuseIfDestroyed();
          shaders.push(Shader.read(device, stage, this.cache));
        }
        const pipeline = new kind.Pipeline(device, info, shaders);
        await pipeline.translate();
        verdicts.push(
          pipeline.awaitVerdict().then(() => (giveFeedback(info, performance.now() - start), pipeline), fail),
        );
      } catch (error) {
        verdicts.push(fail(error));
      }
    }
    return this.finish(await Promise.all(verdicts));
  }

  private refuseIfDestroyed(): void {
    if (this.device.destroyed) refuse('device', 'destroyed during the call', 'Await the call first');
  }

  private finish(pipelines: (Pipeline | null)[]): Outcome {
    this.refuseIfDestroyed();
    return [this.result, pipelines.map((pipeline) => pipeline && pipeline.attach())];
  }

  private fail(info: Each, error: unknown): null {
    if (!(error instanceof Failure)) throw error;
    if (!this.device.destroyed) this.call.report(error);
    this.result ||= error.result;
    giveFeedback(info);
    return null;
  }
}

function creator<Each extends Info>(
  kind: Kind<Each>,
): (device: Device, cache: PipelineCache | null, infos: Each[], call: CallContext) => Outcome | Promise<Outcome> {
  return (device, cache, infos, call) => {
    infos.forEach(withExtendedFlags);
    const creation = new Creation(kind, device, cache, call);
    return call.canWait ? creation.createAsync(infos) : creation.createSync(infos);
  };
}

/** Creates pipelines that draw. */
export const vkCreateGraphicsPipelines = creator<vk.VkGraphicsPipelineCreateInfo>({
  stagesOf: ({ pStages }) => pStages ?? [],
  Pipeline: GraphicsPipeline,
});

/** Creates pipelines for compute. */
export const vkCreateComputePipelines = creator<vk.VkComputePipelineCreateInfo>({
  stagesOf: ({ stage }) => [stage],
  Pipeline: ComputePipeline,
});
