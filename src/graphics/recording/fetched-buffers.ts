/** Binds what an assembling shader fetches from, and tells it where in those buffers to look. */
import * as vk from '../../dispatch/vulkan.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { roundDown, WORD } from '../common/arithmetic.js';
import { perDevice } from '../common/cache.js';
import { unsupported } from '../common/checks.js';
import { driverSet } from '../descriptors/driver-sets.js';
import type { Descriptor } from '../descriptors/sets.js';
import type { GraphicsPipeline } from '../pipelines/graphics.js';
import type { State } from '../pipelines/state.js';
import { Buffer } from '../resources/buffer.js';
import { floatBits } from '../spirv/builder.js';
import { DrawWord, FETCHED_SET } from '../spirv/reflection.js';
import type { BindPoint } from './bind-point.js';
import type { BufferBinding, VertexState } from './vertex-state.js';

/** The shader has a binding for indices even in a draw that has none. */
const noIndices = perDevice((device): BufferBinding => ({
  buffer: Buffer.ofDriver(device, 'no indices', WORD, vk.VK_BUFFER_USAGE_INDEX_BUFFER_BIT),
  offset: 0,
}));

/** The whole buffer wherever that can be bound, so that all offsets in it share one bind group. */
function rangeOf({ buffer, offset }: BufferBinding): Required<Pick<Descriptor, 'buffer' | 'offset' | 'size'>> {
  const most = buffer.device.capabilities.limits.maxStorageBufferBindingSize;
  const start = buffer.footprint > most ? roundDown(offset, ALIGNMENT) : 0;
  if (buffer.footprint - start > most)
    unsupported(
      `way to draw large points, fans or wireframes from all of ${buffer.description}`,
      `Bind at most ${most} bytes`,
    );
  return { buffer, offset: start, size: buffer.footprint - start };
}

/** Comes before a draw is prepared, if its pipeline, its buffers or its viewport have changed. */
export function bindFetched(
  { bindPoint, vertices, commanded }: { bindPoint: BindPoint; vertices: VertexState; commanded: State },
  pipeline: GraphicsPipeline,
  isIndexed: boolean,
): void {
  const { device, fetchedBindings } = pipeline;
  const bindings = [
    isIndexed ? vertices.requireIndices() : noIndices(device),
    ...fetchedBindings.map((binding) => vertices.requireVertices(binding)),
  ];
  const ranges = bindings.map(rangeOf);
  const set = driverSet(device, ranges);
  if (bindPoint.setAt(FETCHED_SET) !== set) bindPoint.bindSet(FETCHED_SET, set, []);

  const [indexOffset, ...vertexOffsets] = bindings.map(({ offset }, at) => offset - ranges[at].offset);
  bindPoint.constants.setDrawWord(DrawWord.IndexSize, isIndexed ? vertices.indexSize : 0);
  bindPoint.constants.setDrawWord(DrawWord.IndexOffset, indexOffset);
  vertexOffsets.forEach((offset, at) => bindPoint.constants.setDrawWord(DrawWord.VertexOffsets + at, offset / WORD));
  const [, , width, height, minDepth, maxDepth] = pipeline.get('viewport', commanded);
  bindPoint.constants.setDrawWord(DrawWord.PixelWidth, floatBits(width && 2 / width));
  bindPoint.constants.setDrawWord(DrawWord.PixelHeight, floatBits(height && 2 / height));
  bindPoint.constants.setDrawWord(DrawWord.MinDepth, floatBits(minDepth));
  bindPoint.constants.setDrawWord(DrawWord.DepthRange, floatBits(maxDepth - minDepth));
}
