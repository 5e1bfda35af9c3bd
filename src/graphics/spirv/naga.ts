/** The default translator, and the workarounds that only it needs. */
import { TRANSLATOR_VERSION } from '../../base/build.js';
import { parse, serialize } from './binary.js';
import { Decoration } from './grammar.js';
import { ShaderError, type Module } from './module.js';
import { editWgsl } from './wgsl-edit.js';

/** naga prints the largest float rounded up, which is then too large. So each literal that may be that is judged by its value. */
const HUGE_FLOATS = /\b(\d{39}(\.\d*)?|\d[\d.]*e\+?\d+)f\b/g;
const FLT_MAX = { value: 2 ** 128 - 2 ** 104, literal: '0x1.fffffep+127f' };

/**
 * naga drops `Centroid` and `Sample` unless the interpolation is linear. So it is made linear, and the result is the
 * edit that makes it perspective again in the WGSL.
 */
function keepSampling(module: Module): (wgsl: string) => string {
  const { Centroid, Sample, NoPerspective, Flat, Location } = Decoration;
  const locations: number[] = [];
  for (const { id } of module.variables) {
    const has = (kind: number): boolean => !!module.decoration(id, kind);
    if (!(has(Centroid) || has(Sample)) || has(NoPerspective) || has(Flat)) continue;
    module.decorate(id, NoPerspective);
    locations.push(module.decoration(id, Location)![0]);
  }
  const restore = (wgsl: string, location: number): string => {
    const attributes = new RegExp(`(@location\\(${location}\\) @interpolate\\()linear,`);
    return editWgsl(wgsl, attributes, '$1perspective,', `the interpolation of location ${location}`);
  };
  return (wgsl) => locations.reduce(restore, wgsl);
}

async function start(): Promise<typeof import('naga-wasm')> {
  const naga = await import('naga-wasm');
  // Only its build for browsers has to be started.
  await (naga as { init?: () => Promise<unknown> }).init?.();
  return naga;
}

/** Translates with a `naga-wasm` that has been started. */
export function translateWithNaga(naga: Pick<typeof import('naga-wasm'), 'translate'>, spirv: Uint32Array): string {
  const module = parse(spirv);
  // naga takes the layer off a texel's coordinates, and crashes unless the type of the rest is declared.
  for (const scalar of ['sint', 'uint'] as const) module.numberType(scalar, 2);
  const restore = keepSampling(module);
  const wgsl = restore(naga.translate({ from: 'spirv', to: 'wgsl', source: serialize(module) }));
  return wgsl.replace(HUGE_FLOATS, (literal) => (parseFloat(literal) > FLT_MAX.value ? FLT_MAX.literal : literal));
}

/** Loads `naga-wasm`, and gives what translates with it. It is optional, so a failure to load is reported only at the first shader. */
export async function loadNaga(): Promise<(spirv: Uint32Array) => string> {
  const naga = await start().catch(String);
  return (spirv) => {
    if (typeof naga !== 'string') return translateWithNaga(naga, spirv);
    const remedy = `Install naga-wasm ${TRANSLATOR_VERSION}, and bundle it or name it in an import map. Or pass translate.`;
    throw new ShaderError(`the translator has not loaded (${naga}). ${remedy}`);
  };
}
