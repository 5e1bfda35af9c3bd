/** WGSL has none of the built-ins of `shaderDrawParameters`, so the driver passes them. Slang reads them for each vertex's id. */
import { define } from '../builder.js';
import { loadDrawWord } from '../driver-data.js';
import { BuiltIn, Decoration, Op } from '../grammar.js';
import { tracePointer, type ShaderState } from '../pass.js';
import { DrawWord } from '../reflection.js';

const WORDS: Record<number, DrawWord | undefined> = {
  [BuiltIn.BaseVertex]: DrawWord.BaseVertex,
  [BuiltIn.BaseInstance]: DrawWord.BaseInstance,
  [BuiltIn.DrawIndex]: DrawWord.DrawIndex,
};

/** Replaces each load of such a built-in. */
export function lowerDrawParameters(shader: ShaderState): void {
  const { module, source } = shader;
  if (source.stage !== 'vertex') return;
  module.rewrite((instruction) => {
    if (instruction.op !== Op.Load) return false;
    const [builtIn = -1] = module.decoration(tracePointer(module, instruction.args[0]).root, Decoration.BuiltIn) ?? [];
    const word = WORDS[builtIn];
    if (word !== undefined) define(module, instruction, loadDrawWord(shader, word));
    return word !== undefined;
  });
}
