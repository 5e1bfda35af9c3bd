import { refuse } from '../../base/failure.js';
import { NO_SNAPSHOTS, type BufferUse } from '../descriptors/group.js';
import type { ComputePipeline } from '../pipelines/compute.js';
import { BindPoint } from './bind-point.js';
import { StreamOp } from './command-stream.js';
import type { Recording } from './recording.js';
import { planScope, UsageScope } from './usage-scope.js';

/** All that is bound for dispatches. Consecutive ones share a pass, in which WebGPU orders them by itself. */
export class DispatchState {
  readonly bindPoint: BindPoint;
  pipeline?: ComputePipeline;
  private variant?: GPUComputePipeline;

  constructor(private readonly recording: Recording) {
    this.bindPoint = new BindPoint(recording);
  }

  /** Records a dispatch: all that it needs before it, and then what `add` adds. `commands` are those of an indirect one. */
  dispatch(add: () => void, commands?: BufferUse): void {
    const { recording, bindPoint } = this;
    const pipeline = this.pipeline ?? refuse('The compute pipeline', 'not bound', 'Call vkCmdBindPipeline first');
    this.flush(pipeline);
    const uses = bindPoint.uses();
    if (commands) uses.buffers.push(commands);
    const plan = planScope(uses);
    if (!plan.snapshots.size) {
      add();
      recording.batchOwner = this;
      return;
    }
    // It gets a batch of its own, after the snapshots have been taken.
    const scope = new UsageScope(plan);
    scope.add(uses);
    for (const encode of scope.prologue) recording.add(encode);
    recording.snapshots = plan.snapshots;
    try {
      this.flush(pipeline);
      add();
    } finally {
      recording.snapshots = NO_SNAPSHOTS;
    }
  }

  private flush(pipeline: ComputePipeline): void {
    const { recording, bindPoint } = this;
    const isOpen = recording.batchOwner === this;
    recording.batchOwner = undefined;
    if (!isOpen) {
      recording.openBatch(true);
      bindPoint.forget();
      this.variant = undefined;
    }
    bindPoint.flush(pipeline.maps);
    const variant = pipeline.variant(bindPoint);
    if (variant !== this.variant) recording.stream.add(StreamOp.SetPipeline, variant);
    this.variant = variant;
  }
}
