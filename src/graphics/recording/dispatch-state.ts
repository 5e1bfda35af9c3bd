import { reject } from '../../base/failure.js';
import type { ComputePipeline } from '../pipelines/compute.js';
import { BindPoint } from './bind-point.js';
import type { Recording } from './recording.js';
import { StreamOp } from './command-stream.js';

/** All that is bound for dispatches. Those in a row share a pass, in which WebGPU orders them by itself. */
export class DispatchState {
  readonly bindPoint: BindPoint;
  pipeline?: ComputePipeline;
  private variant?: GPUComputePipeline;

  constructor(private readonly recording: Recording) {
    this.bindPoint = new BindPoint(recording);
  }

  /** Adds the steps that a dispatch needs before it. */
  prepare(): void {
    const { recording, bindPoint } = this;
    const pipeline = this.pipeline ?? reject('The compute pipeline', 'not bound', 'Call vkCmdBindPipeline first');
    if (recording.enterBatch(this, true)) {
      bindPoint.forget();
      this.variant = undefined;
    }
    bindPoint.flush(pipeline.shapes);
    const variant = pipeline.variant(bindPoint.layouts);
    if (variant !== this.variant) recording.stream.add(StreamOp.SetPipeline, variant);
    this.variant = variant;
    recording.batchOwner = this;
  }
}
