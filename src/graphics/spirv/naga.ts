/** The default translator, and the workarounds that only it needs. */
import { TRANSLATOR_VERSION } from '../../base/build.js';
import { parse, serialize } from './binary.js';
import { Decoration } from './grammar.js';
import { ShaderError, type Module } from './module.js';

/** naga prints the largest float rounded up, which is then too large. */
const ROUNDED_FLT_MAX = /\b34028235(0{31}|e31)f/g;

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
  const attributes = (location: number, kind: string): string => `@location(${location}) @interpolate(${kind},`;
  return (wgsl) =>
    locations.reduce((text, at) => text.replace(attributes(at, 'linear'), attributes(at, 'perspective')), wgsl);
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
  return wgsl.replace(ROUNDED_FLT_MAX, '0x1.fffffep+127f');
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
