/** Tells a vertex shader about its draw. The words of an indirect draw are copied from its command, before the pass. */
import { WORD } from '../common/arithmetic.js';
import { DrawWord } from '../spirv/reflection.js';
import type { BindPoint } from './bind-point.js';
import type { Recording } from './recording.js';

/** Where each word lies in an indirect command, in words. */
const IN_COMMAND: Partial<Record<DrawWord, number>> = { [DrawWord.BaseVertex]: 2, [DrawWord.BaseInstance]: 3 };
const IN_INDEXED_COMMAND: Partial<Record<DrawWord, number>> = {
  [DrawWord.FirstIndex]: 2,
  [DrawWord.BaseVertex]: 3,
  [DrawWord.BaseInstance]: 4,
};

/** Comes before a draw is prepared. */
export function setDrawWords(
  bindPoint: BindPoint,
  baseVertex: number,
  baseInstance: number,
  firstIndex: number,
  drawIndex: number,
): void {
  bindPoint.constants.setDrawWord(DrawWord.BaseVertex, baseVertex);
  bindPoint.constants.setDrawWord(DrawWord.BaseInstance, baseInstance);
  bindPoint.constants.setDrawWord(DrawWord.FirstIndex, firstIndex);
  bindPoint.constants.setDrawWord(DrawWord.DrawIndex, drawIndex);
}

/** Comes after an indirect draw has been prepared, with push constants of its own. Its command lies at `offset`. */
export function copyDrawWords(
  { segments }: Recording,
  bindPoint: BindPoint,
  isIndexed: boolean,
  commands: GPUBuffer,
  offset: number,
): void {
  const { constants, map } = bindPoint;
  const { buffer: constantsBuffer, offset: constantsOffset } = constants;
  for (const value of map.shaders[0].reflection.driverValues) {
    const word =
      value.kind === 'draw' ? (isIndexed ? IN_INDEXED_COMMAND : IN_COMMAND)[value.binding as DrawWord] : undefined;
    if (word === undefined) continue;
    const from = offset + word * WORD;
    const to = constantsOffset + value.offset;
    segments!.scope.prologue.push(({ gpu }) => gpu.copyBufferToBuffer(commands, from, constantsBuffer!, to, WORD));
  }
  constants.isDirty = true;
}
