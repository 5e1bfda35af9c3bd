/** How a pass gets a value from the driver: it is written for each draw or dispatch, behind the push constants. */
import { PUSH_CONSTANTS_SIZE } from '../../physical/limits.js';
import { Decoration, Op, Storage } from './grammar.js';
import { WORD_SIZE } from './layout.js';
import { ShaderError } from './module.js';
import type { ShaderState } from './pass.js';
import {
  DRIVER_DATA_SIZE,
  nameOf,
  PUSH_CONSTANTS,
  type DescriptorId,
  type DrawWord,
  type DriverValue,
} from './reflection.js';

/** Emits the load of a word of driver data. A pass that calls this must come before `findBuffers`. */
export function loadDriverValue(
  { module, source, driverValues, driverVariables }: ShaderState,
  kind: DriverValue['kind'],
  { set, binding, element }: DescriptorId,
): number {
  const uint = module.numberType('uint');
  const value = { kind, set, binding, element };
  // Each value is one more block of push constants. `layOutBlocks` merges them with the program's own.
  const variable = module.helper(`driver ${kind} ${nameOf(value)}`, () => {
    const used = WORD_SIZE * driverValues.length;
    if (used === DRIVER_DATA_SIZE)
      throw new ShaderError(`it needs more than ${driverValues.length} values from the driver, such as array lengths`);
    const offset = PUSH_CONSTANTS_SIZE + (source.stage === 'fragment' ? DRIVER_DATA_SIZE : 0) + used;
    driverValues.push({ ...value, offset });
    const block = module.declare({ op: Op.TypeStruct, type: 0, id: module.bound++, args: [uint] });
    module.annotations.set(block, [{ kind: Decoration.Offset, member: 0, args: [offset] }]);
    module.decorate(block, Decoration.Block);
    return module.addVariable(Storage.PushConstant, block);
  });
  driverVariables.add(variable);
  const pointer = module.emit(Op.AccessChain, module.pointerType(Storage.PushConstant, uint), [
    variable,
    module.constant(0),
  ]);
  return module.emit(Op.Load, uint, [pointer]);
}

/** Emits the load of a word that describes the draw. */
export function loadDrawWord(shader: ShaderState, word: DrawWord): number {
  return loadDriverValue(shader, 'draw', { set: PUSH_CONSTANTS, binding: word, element: 0 });
}
