/** Measures the program's own push constants, without the driver's data. */
import { Storage } from '../grammar.js';
import { extentOf } from '../layout.js';
import type { ShaderState } from '../pass.js';

/** Notes the bytes of the block that the entry point uses. */
export function measurePushConstants(shader: ShaderState): void {
  const { module } = shader;
  module.prune();
  for (const { id, args } of module.variables)
    if (args[0] === Storage.PushConstant && !shader.driverVariables.has(id))
      shader.pushConstantsSize = Math.max(shader.pushConstantsSize, extentOf(module, { type: module.pointee(id) }));
}
