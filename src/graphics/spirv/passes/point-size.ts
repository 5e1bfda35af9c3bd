import { floatBits } from '../builder.js';
import { BuiltIn, isChain, Op } from '../grammar.js';
import { pointersOf } from '../module.js';
import { tracePointer, type ShaderState } from '../pass.js';

/** Whether a shader may give its points another size than one pixel. If it does not, WebGPU can draw them itself. */
export function sizesPoints({ module, outputs }: ShaderState): boolean {
  const size = outputs.find(({ builtIn }) => builtIn === BuiltIn.PointSize);
  if (!size) return false;
  const reaches = (pointer: number): boolean => {
    const { root, indices } = tracePointer(module, pointer);
    return root === size.variable && (!indices.length || module.valueOf(indices[0]) === size.path[0]);
  };
  const uses = module.code.filter((each) => !isChain(each.op) && each.op !== Op.Load && pointersOf(each).some(reaches));
  return uses.some(({ op, args }) => op !== Op.Store || module.valueOf(args[1]) !== floatBits(1));
}
