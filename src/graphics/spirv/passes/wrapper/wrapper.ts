/** Writes a new entry point, which fills the shader's inputs, calls it and hands on its outputs. */
import { wordsOf } from '../../binary.js';
import { BuiltIn, Capability, Mode, MODELS, Op } from '../../grammar.js';
import type { LinkKey } from '../../link-key.js';
import type { ShaderState } from '../../pass.js';
import { emitAssembling } from './assembly.js';
import { giveFragmentBuiltIns, giveVertexBuiltIns, takeBuiltIns } from './built-ins.js';
import { giveSlot, partsAt, takeSlot } from './locations.js';
import { Variables } from './variables.js';

const SPIRV_1_4 = 0x10400;

function emitPlain(
  { module, source: { stage }, entry, inputs, outputs }: ShaderState,
  variables: Variables,
  key: LinkKey,
): number {
  const isDualSource = key.outputs.some(({ index }) => index);
  return module.emitFunction(() => {
    for (const slot of key.inputs)
      takeSlot(variables, slot, partsAt(inputs, slot), key.packedAttributes?.[slot.location]);
    takeBuiltIns(variables, inputs, key);
    module.call(entry);
    for (const slot of key.outputs) giveSlot(variables, slot, partsAt(outputs, slot), isDualSource);
    if (stage === 'vertex') giveVertexBuiltIns(variables, outputs, key);
    if (stage === 'fragment') giveFragmentBuiltIns(variables, outputs, key);
    module.emit(Op.Return, 0, []);
  });
}

/** Makes the module's one entry point, `main`, around the program's. */
export function wrapEntryPoint(shader: ShaderState, key: LinkKey): void {
  const {
    module,
    source: { stage },
    entry,
    outputs,
  } = shader;
  const variables = new Variables(module);
  const main = (key.assembly ? emitAssembling : emitPlain)(shader, variables, key);
  module.prune();

  // From SPIR-V 1.4, an entry point lists every variable that it uses.
  const listed = module.version >= SPIRV_1_4 ? module.variables.map(({ id }) => id) : variables.all;
  module.entryPoints = [
    { op: Op.EntryPoint, type: 0, id: 0, args: [MODELS[stage], main, ...wordsOf('main'), ...listed] },
  ];
  if (key.lacksDepth || !outputs.some(({ builtIn }) => builtIn === BuiltIn.FragDepth))
    module.modes = module.modes.filter(({ args }) => args[1] !== Mode.DepthReplacing);
  if (key.isPerSample && !module.capabilities.includes(Capability.SampleRateShading))
    module.capabilities.push(Capability.SampleRateShading);
  for (const { args } of module.modes) args[0] = main;
  module.names = module.names.filter(({ args }) => args[0] !== entry);
}
