import { HISTORY_LENGTH } from '../base/limits.js';
import { toUint64 } from '../base/time.js';
import * as vk from '../vulkan.js';
import type { PresentRequest } from './present-request.js';

/** What is known of one frame. */
interface Frame {
  markers: Map<vk.VkLatencyMarkerNV, number>;
  firstSubmitAt?: number;
  lastSubmitAt?: number;
  request?: PresentRequest;
}

/** The markers, submits and presents of a swapchain's latest frames, by present id. */
export class LatencyLog {
  private readonly frames = new Map<bigint, Frame>();

  mark(presentId: bigint, marker: vk.VkLatencyMarkerNV, time: number): void {
    this.#frame(presentId).markers.set(marker, time);
  }

  submitted(presentId: bigint, time: number): void {
    const frame = this.#frame(presentId);
    frame.firstSubmitAt ??= time;
    frame.lastSubmitAt = time;
  }

  presented(request: PresentRequest): void {
    if (request.options.presentId) this.#frame(request.options.presentId).request = request;
  }

  /** The frames that are over, oldest first. The GPU is taken to start a frame when it has finished the last. */
  reports(): vk.VkLatencyTimingsFrameReportNV[] {
    const microseconds = (time = 0): bigint => toUint64(time / 1000);
    let gpuFreeAt = 0;
    return [...this.frames].flatMap(
      ([presentID, { markers, request, firstSubmitAt = request?.queuedAt, lastSubmitAt = firstSubmitAt }]) => {
        if (request ? !request.renderedAt : !markers.has(vk.VK_LATENCY_MARKER_PRESENT_END_NV)) return [];
        const marked = (marker: vk.VkLatencyMarkerNV): bigint => microseconds(markers.get(marker));
        const gpuStart = microseconds(request && Math.max(lastSubmitAt!, gpuFreeAt));
        gpuFreeAt = request?.renderedAt ?? gpuFreeAt;
        return {
          sType: vk.VK_STRUCTURE_TYPE_LATENCY_TIMINGS_FRAME_REPORT_NV,
          pNext: [],
          presentID,
          inputSampleTimeUs: marked(vk.VK_LATENCY_MARKER_INPUT_SAMPLE_NV),
          simStartTimeUs: marked(vk.VK_LATENCY_MARKER_SIMULATION_START_NV),
          simEndTimeUs: marked(vk.VK_LATENCY_MARKER_SIMULATION_END_NV),
          renderSubmitStartTimeUs: marked(vk.VK_LATENCY_MARKER_RENDERSUBMIT_START_NV),
          renderSubmitEndTimeUs: marked(vk.VK_LATENCY_MARKER_RENDERSUBMIT_END_NV),
          presentStartTimeUs: marked(vk.VK_LATENCY_MARKER_PRESENT_START_NV),
          presentEndTimeUs: marked(vk.VK_LATENCY_MARKER_PRESENT_END_NV),
          driverStartTimeUs: microseconds(firstSubmitAt),
          driverEndTimeUs: microseconds(lastSubmitAt),
          osRenderQueueStartTimeUs: microseconds(lastSubmitAt),
          osRenderQueueEndTimeUs: gpuStart,
          gpuRenderStartTimeUs: gpuStart,
          gpuRenderEndTimeUs: microseconds(request?.renderedAt),
        };
      },
    );
  }

  #frame(presentId: bigint): Frame {
    const { frames } = this;
    if (!frames.has(presentId)) frames.set(presentId, { markers: new Map() });
    if (frames.size > HISTORY_LENGTH) frames.delete(frames.keys().next().value!);
    return frames.get(presentId)!;
  }
}
