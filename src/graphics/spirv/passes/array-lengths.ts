/**
 * WebGPU binds whole words, and at least one element of a runtime array, so WGSL's `arrayLength` can be too large. The
 * length is computed from the descriptor's own range instead.
 */
import { Builder, define } from '../builder.js';
import { loadDriverValue } from '../driver-data.js';
import { Glsl, Op } from '../grammar.js';
import { elementOf, memberOf } from '../layout.js';
import { tracePointer, type ShaderState } from '../pass.js';

/** Replaces each `OpArrayLength`. */
export function lowerArrayLengths(shader: ShaderState): void {
  const { module } = shader;
  const uint = new Builder(module, 'uint');
  module.rewrite((instruction) => {
    if (instruction.op !== Op.ArrayLength) return false;
    const [block, member] = instruction.args;
    const [offset, array] = memberOf(module, module.pointee(block), member);
    const range = loadDriverValue(shader, { kind: 'range', ...shader.descriptorOf(tracePointer(module, block).root) });
    const bytes = uint.with(Op.ISub, uint.glsl(Glsl.UMax, range, uint.splat(offset)), offset);
    define(module, instruction, uint.with(Op.UDiv, bytes, elementOf(module, array)[0]));
    return true;
  });
}
