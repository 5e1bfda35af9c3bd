/** Lists the buffers that a shader uses. */
import { Decoration, isAtomic, Op, Storage } from '../grammar.js';
import { BOUND_STORAGE, tracePointer, type ShaderState } from '../pass.js';
import { nameOf, type ShaderResource } from '../reflection.js';

/**
 * Each descriptor is one resource, however many variables the shader declares for it. It is marked with the access that
 * the code has, whatever was declared: WebGPU allows more to a buffer that is only read.
 */
export function findBuffers(shader: ShaderState): void {
  const { module } = shader;
  module.prune();
  // WGSL has atomics only in what can be written, so even an atomic load counts.
  const writes = module.code.filter(({ op }) => op === Op.Store || isAtomic(op));
  const written = new Set(writes.map(({ args }) => tracePointer(module, args[0]).root));
  const found = new Map<string, ShaderResource>();
  for (const { id, args } of module.variables) {
    if (!BOUND_STORAGE.includes(args[0]) || args[0] === Storage.UniformConstant) continue;
    const block = module.pointee(id).id;
    const descriptor = shader.descriptorOf(id);
    const isStorage = args[0] === Storage.StorageBuffer || module.decoration(block, Decoration.BufferBlock);
    const kind = isStorage ? 'storage' : 'uniform';
    const resource =
      found.get(nameOf(descriptor)) ??
      shader.addResource({ ...descriptor, variable: id, kind, isWritten: false, size: 0 });
    resource.isWritten ||= resource.kind === 'storage' && written.has(id);
    found.set(nameOf(descriptor), resource);
    shader.resourceOf.set(id, resource);
    for (const target of [id, block]) module.undecorate(target, [Decoration.NonReadable, Decoration.NonWritable]);
  }
  if (shader.source.stage === 'compute' && shader.resourceOf.has(shader.addressSpace!))
    for (const resource of found.values()) resource.isBesideAddresses = resource.isWritten && resource.set >= 0;
  for (const { variable, kind, isWritten } of found.values())
    if (kind === 'storage' && !isWritten) module.decorate(variable, Decoration.NonWritable);
  module.moveStorage(Storage.PushConstant, Storage.Uniform);
}
