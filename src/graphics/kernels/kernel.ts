/** Compute shaders that make one word of their result in each invocation. */
import type { Device } from '../../device/device.js';
import { WORD } from '../common/arithmetic.js';
import { perDevice } from '../common/cache.js';

/** The invocations of each workgroup. */
export const WORKGROUP_SIZE = 64;
/** The most bytes that one piece of a transfer spans. That much can be bound, and dispatched along one axis. */
export const MAX_PIECE = 1 << 23;

/** A command that needs no more than WebGPU's encoder. */
export type EncodeOnGpu = (encoder: { gpu: GPUCommandEncoder }) => void;

/** Binds a kernel's resources, from binding 0 on, and gives the command that runs it for so many bytes. */
export type Kernel = (device: Device, resources: GPUBufferBinding[], bytes: number) => EncodeOnGpu;

/** The kernel of an entry point. It is compiled for each device when it is first used. */
export function kernel(code: string, entryPoint: string): Kernel {
  const pipelineOf = perDevice(({ gpu }) =>
    gpu.createComputePipeline({
      label: entryPoint,
      layout: 'auto',
      compute: { module: gpu.createShaderModule({ code }), entryPoint },
    }),
  );
  return (device, resources, bytes) => {
    const pipeline = pipelineOf(device);
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const group = device.gpu.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    return ({ gpu }) => {
      const pass = gpu.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(Math.ceil(bytes / WORD / WORKGROUP_SIZE));
      pass.end();
    };
  };
}

/** One command that runs what `encodePiece` gives for each piece of so many bytes. */
export function forEachPiece(bytes: number, encodePiece: (offset: number, size: number) => EncodeOnGpu): EncodeOnGpu {
  const pieces: EncodeOnGpu[] = [];
  for (let offset = 0; offset < bytes; offset += MAX_PIECE)
    pieces.push(encodePiece(offset, Math.min(MAX_PIECE, bytes - offset)));
  return (encoder) => pieces.forEach((encode) => encode(encoder));
}
