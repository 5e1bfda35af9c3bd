/** The default translator, with what it takes to get round its gaps. */
import { parse, serialize } from './binary.js';
import { Op } from './grammar.js';
import { ShaderError, type Module } from './module.js';

/** It prints the largest float rounded up, which is then too large. */
const ROUNDED_FLT_MAX = /\b34028235(0{31}|e31)f/g;
/** The operand of `OpTypeImage`. */
const ARRAYED = 3;

/**
 * It gives the size of an array of images without the layers, and no instruction of SPIR-V's asks for those alone. So
 * they are asked for as levels, which the caller puts right in the WGSL. It returns whether any were.
 */
function askLayersAsLevels(module: Module): boolean {
  const asksLevels = module.code.some(({ op }) => op === Op.ImageQueryLevels);
  let asksLayers = false;
  module.rewrite(({ op, type, id, args }) => {
    if (op !== Op.ImageQuerySizeLod || !module.get(module.get(args[0]).type).args[ARRAYED]) return false;
    const [scalar] = module.get(type).args;
    const size = module.emit(op, module.intern(Op.TypeVector, 0, scalar, 2), args);
    module.emit(Op.CompositeConstruct, type, [size, module.emit(Op.ImageQueryLevels, scalar, [args[0]])], id);
    return (asksLayers = true);
  });
  if (asksLayers && asksLevels)
    throw new ShaderError('it asks for both the levels of an image and the size of an array');
  return asksLayers;
}

async function start(): Promise<typeof import('naga-wasm')> {
  const naga = await import('naga-wasm');
  // Only its build for browsers has to be started.
  await (naga as { init?: () => Promise<unknown> }).init?.();
  return naga;
}

/** Loads `naga-wasm`, and gives what translates with it. It is optional, so only a shader finds out that it is missing. */
export async function loadNaga(): Promise<(spirv: Uint32Array) => string> {
  const naga = await start().catch(String);
  return (spirv) => {
    if (typeof naga === 'string') {
      const remedy = 'Install naga-wasm 30.1.0, and bundle it or name it in an import map. Or pass translate.';
      throw new ShaderError(`the translator has not loaded (${naga}). ${remedy}`);
    }
    const module = parse(spirv);
    // It takes the layer off a texel's coordinates, and crashes unless the type of the rest is declared.
    for (const scalar of ['sint', 'uint'] as const) module.numberType(scalar, 2);
    const asksLayers = askLayersAsLevels(module);
    const wgsl = naga.translate({ from: 'spirv', to: 'wgsl', source: serialize(module) });
    const exact = wgsl.replace(ROUNDED_FLT_MAX, '0x1.fffffep+127f');
    return asksLayers ? exact.replaceAll('textureNumLevels(', 'textureNumLayers(') : exact;
  };
}
