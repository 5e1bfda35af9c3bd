/** Gives each resource the group and the binding that the pipeline has chosen for it. */
import { Decoration } from '../grammar.js';
import type { LinkKey } from '../link-key.js';
import type { ShaderState } from '../pass.js';

/** Decorates the variable of each resource. */
export function assignBindings({ module, resources }: ShaderState, { bindings }: LinkKey): void {
  bindings.forEach(([group, binding], index) => {
    module.decorate(resources[index].variable, Decoration.DescriptorSet, group);
    module.decorate(resources[index].variable, Decoration.Binding, binding);
  });
}
