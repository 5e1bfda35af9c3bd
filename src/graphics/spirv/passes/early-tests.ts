/** WebGPU cannot ask for early fragment tests. They change nothing for a shader that has no effects of its own. */
import { BuiltIn, Mode, Op } from '../grammar.js';
import { ShaderError } from '../module.js';
import type { ShaderState } from '../pass.js';

/** Drops the mode, with any depth that the shader writes, or refuses a shader for which it matters. */
export function lowerEarlyTests(shader: ShaderState): void {
  const { module, resources } = shader;
  if (!shader.mode(Mode.EarlyFragmentTests)) return;
  const discards = module.code.some(({ op }) => op === Op.Kill || op === Op.DemoteToHelperInvocation);
  if (discards || resources.some(({ isWritten }) => isWritten))
    throw new ShaderError('it stores or discards after early fragment tests, which WebGPU cannot ask for');
  module.modes = module.modes.filter(({ args }) => args[1] !== Mode.EarlyFragmentTests);
  shader.outputs = shader.outputs.filter(({ builtIn }) => builtIn !== BuiltIn.FragDepth);
}
