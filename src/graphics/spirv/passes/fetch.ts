/** Gives an assembling shader the buffers and the driver data that its entry point will need, while resources can still be added. */
import { Builder } from '../builder.js';
import { loadDrawWord } from '../driver-data.js';
import { Op } from '../grammar.js';
import type { ShaderState } from '../pass.js';
import { DrawWord, FETCHED_SET } from '../reflection.js';
import { addWordBuffer, wordIn } from '../word-access.js';

// prettier-ignore
const WORDS = [
  DrawWord.BaseVertex, DrawWord.FirstIndex, DrawWord.IndexSize, DrawWord.IndexOffset,
  DrawWord.PixelWidth, DrawWord.PixelHeight, DrawWord.MinDepth, DrawWord.DepthRange,
];

/** Adds the functions that read them. */
export function addFetchFunctions(shader: ShaderState): void {
  const { module, source } = shader;
  if (source.fetchedBuffers === undefined) return;
  const uint = new Builder(module, 'uint');
  const returning = (value: (parameter: number) => number, ...types: number[]): number =>
    module.emitFunction((parameter) => module.emit(Op.ReturnValue, 0, [value(parameter)]), uint.type, ...types);
  const reader = (binding: number, shift: (index: number) => number): number => {
    const variable = addWordBuffer(module, FETCHED_SET, binding);
    return returning((index) => uint.do(Op.Load, wordIn(module, variable, shift(index))), uint.type);
  };
  shader.fetchFunctions = {
    indexWord: reader(0, (index) => index),
    vertexWords: Array.from({ length: source.fetchedBuffers }, (_, at) =>
      reader(1 + at, (index) => uint.do(Op.IAdd, index, loadDrawWord(shader, DrawWord.VertexOffsets + at))),
    ),
    drawWords: new Map(WORDS.map((word) => [word, returning(() => loadDrawWord(shader, word))])),
  };
}
