/**
 * WebGPU lets a dispatch write a buffer through one binding only, and all buffers with addresses are one. So a compute
 * shader that follows addresses also writes such a buffer at its address, and not through its descriptor.
 */
import { Builder } from '../builder.js';
import { loadDriverValue } from '../driver-data.js';
import { Glsl, Op, Storage } from '../grammar.js';
import { WORD_SIZE } from '../layout.js';
import type { ShaderState } from '../pass.js';
import { nameOf } from '../reflection.js';
import { WordAccess } from '../word-access.js';

/** Rewrites each access to a descriptor whose key says so. */
export function addressDescriptors(shader: ShaderState): void {
  const { module, source, addressSpace } = shader;
  if (!addressSpace || !source.descriptors) return;
  const isAddressed = ({ id, args: [storage] }: (typeof module.variables)[number]): boolean =>
    (storage === Storage.Uniform || storage === Storage.StorageBuffer) &&
    !!source.descriptors![nameOf(shader.descriptorOf(id))]?.isAddressed;
  const uint = new Builder(module, 'uint');
  const access = new WordAccess(module);
  for (const { id } of module.variables.filter(isAddressed)) {
    const descriptor = shader.descriptorOf(id);
    // An index that is out of bounds must not reach the next buffer.
    const locate = (word: number): number => {
      const words = uint.with(Op.UDiv, loadDriverValue(shader, 'range', descriptor), WORD_SIZE);
      const last = uint.with(Op.ISub, uint.glsl(Glsl.UMax, words, uint.splat(1)), 1);
      const first = uint.with(Op.UDiv, loadDriverValue(shader, 'address', descriptor), WORD_SIZE);
      return uint.do(Op.IAdd, first, uint.glsl(Glsl.UMin, word, last));
    };
    access.point(id, addressSpace, { type: module.pointee(id) }, 0, locate);
  }
  module.rewrite((instruction) => access.replace(instruction));
}
