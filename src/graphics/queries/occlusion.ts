/**
 * An occlusion query of WebGPU's lies within one pass, and one of Vulkan's may span several. So each stretch of draws gets
 * a query of WebGPU's, and after the pass its count is added to the program's.
 */
import { WORD } from '../common/arithmetic.js';
import { perDevice } from '../common/cache.js';
import { kernel, WORKGROUP_SIZE } from '../kernels/kernel.js';
import { MAX_QUERIES, type Encoder, type SampleCounter } from '../recording/encoder.js';
import { QUERY_SIZE, QueryWord } from './pool.js';

const RESULT_SIZE = 2 * WORD;

const addParts = kernel(
  `
@group(0) @binding(0) var<storage, read_write> queries: array<vec4u>;

@compute @workgroup_size(${WORKGROUP_SIZE}) fn addParts(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&queries)) { return; }
  var query = queries[id.x];
  query[${QueryWord.Low}] += query[${QueryWord.Part}];
  query[${QueryWord.High}] += u32(query[${QueryWord.Low}] < query[${QueryWord.Part}]);
  query[${QueryWord.Part}] = 0;
  queries[id.x] = query;
}`,
  'addParts',
);

/** A pass is done with them before the next begins, so all share them. */
const sharedBy = perDevice(({ gpu }) => ({
  querySet: gpu.createQuerySet({ type: 'occlusion', count: MAX_QUERIES }),
  counts: gpu.createBuffer({
    label: 'occlusion',
    size: MAX_QUERIES * RESULT_SIZE,
    usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC,
  }),
}));

/** One of the program's queries, in the buffer of its pool. */
interface Query {
  buffer: GPUBuffer;
  offset: number;
  hasCount?: boolean;
}

/** The occlusion queries of one command buffer, while it is encoded. */
export class Occlusion implements SampleCounter {
  readonly querySet: GPUQuerySet;
  private active?: Query;
  private isCounting = false;
  /** For each of WebGPU's queries in the open pass, the program's. */
  private readonly stretches: Query[] = [];

  constructor(private readonly encoder: Encoder) {
    this.querySet = sharedBy(encoder.device).querySet;
  }

  begin(buffer: GPUBuffer, offset: number): void {
    this.active = { buffer, offset };
  }

  end(): void {
    this.pause();
    this.active = undefined;
  }

  resume(): void {
    if (!this.active || this.isCounting) return;
    this.encoder.pass.beginOcclusionQuery(this.stretches.push(this.active) - 1);
    this.isCounting = true;
  }

  pause(): void {
    if (this.isCounting) this.encoder.pass.endOcclusionQuery();
    this.isCounting = false;
  }

  collect(): void {
    const { encoder, stretches } = this;
    if (!stretches.length) return;
    const { gpu, device } = encoder;
    const { counts } = sharedBy(device);
    gpu.resolveQuerySet(this.querySet, 0, stretches.length, counts, 0);
    stretches.splice(0).forEach((query, index) => {
      const { buffer, offset, hasCount } = query;
      query.hasCount = true;
      if (!hasCount) return gpu.copyBufferToBuffer(counts, index * RESULT_SIZE, buffer, offset, RESULT_SIZE);
      gpu.copyBufferToBuffer(counts, index * RESULT_SIZE, buffer, offset + QueryWord.Part * WORD, WORD);
      addParts(device, [{ buffer }], (buffer.size / QUERY_SIZE) * WORD)(encoder);
    });
  }
}
