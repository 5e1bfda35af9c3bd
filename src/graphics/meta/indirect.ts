/** Turns the commands of an indirect draw into those that draw its assembled primitives. */
import { WORD } from '../common/arithmetic.js';
import { kernel, WORKGROUP_SIZE } from '../kernels/kernel.js';
import type { Recording } from '../recording/recording.js';
import type { Assembly } from '../spirv/link-key.js';
import { countsOf } from '../spirv/vertex-counts.js';

/** The bytes of each command that results. */
export const ASSEMBLED_COMMAND_SIZE = 16;

const convert = kernel(
  `
struct Job { stride: u32, firstInstanceAt: u32, skipped: u32, step: u32, each: u32 }
@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage> source: array<u32>;
@group(0) @binding(2) var<storage, read_write> result: array<vec4u>;

@compute @workgroup_size(${WORKGROUP_SIZE}) fn convert(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&result)) { return; }
  let at = id.x * job.stride;
  let primitives = (max(source[at], job.skipped) - job.skipped) / job.step;
  result[id.x] = vec4u(primitives * job.each, source[at + 1], 0, source[at + job.firstInstanceAt]);
}`,
  'convert',
);

/** Some commands, as they lie in WebGPU's buffer. */
export interface IndirectCommands {
  buffer: GPUBuffer;
  offset: number;
  size: number;
  count: number;
  stride: number;
  isIndexed: boolean;
}

/** Converts commands before the open pass, and gives the buffer that has the results. */
export function assembleCommands(
  { device, arena, segments }: Recording,
  assembly: Assembly,
  commands: IndirectCommands,
): GPUBuffer {
  const { buffer, offset, size, count, stride, isIndexed } = commands;
  const { skipped, step, each } = countsOf(assembly);
  const job = arena.store(Uint32Array.of(stride / WORD, isIndexed ? 4 : 3, skipped, step, each));
  // The commands may lie at an offset that cannot be bound, hence the copy.
  const source = arena.createBuffer(size);
  const result = arena.createBuffer(count * ASSEMBLED_COMMAND_SIZE);
  segments!.scope.prologue.push(
    ({ gpu }) => gpu.copyBufferToBuffer(buffer, offset, source, 0, size),
    convert(device, [job, { buffer: source }, { buffer: result }], count * WORD),
  );
  return result;
}
