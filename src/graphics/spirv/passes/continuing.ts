/**
 * Firefox hands WGSL to naga's HLSL and MSL writers. They put a loop's `continuing` block before its body, and evaluate there
 * again each `let` of the body that it names, although the variables behind that have changed by then. Optimisers write most
 * loops in this way.
 */
import { editFunctions, structuredOrder } from '../functions.js';
import { Op } from '../grammar.js';
import type { ShaderState } from '../pass.js';
import { spillValues } from '../spill.js';

/** Passes each value from a loop's body to its continue construct through a variable. */
export function spillIntoContinuing({ module }: ShaderState): void {
  editFunctions(module, (code) => {
    const order = structuredOrder(code);
    const positions = new Map(order.map(({ label }, at) => [label, at]));
    order.forEach(({ merge }, header) => {
      if (merge?.op !== Op.LoopMerge) return;
      const [end, start] = merge.args.map((label) => positions.get(label));
      spillValues(module, code, order.slice(header, start), order.slice(start, end));
    });
  });
}
