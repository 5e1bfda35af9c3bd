/**
 * The way that a shader takes in Firefox on Windows: our passes, WGSL, and naga's HLSL. glslang then stands in for Direct3D's
 * compiler, so that lavapipe can run the result.
 */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { translate } from 'naga-wasm';
import { loadNaga } from '../../src/graphics/spirv/naga.js';
import { prepare } from '../../src/graphics/spirv/shader.js';
import { Translator } from '../../src/graphics/spirv/translator.js';

const BUILD = join(import.meta.dirname, '../../build/hlsl');
const translator = new Translator(await loadNaga());

/** The WGSL of a compute shader that has only buffers of set 0. They keep their bindings. */
function wgslOf(words: Uint32Array): string {
  const { reflection, link } = prepare({ words, stage: 'compute', name: 'main', specialization: new Map() });
  const bindings = reflection.resources.map(({ binding }): [number, number] => [0, binding]);
  return translator.toWgsl(link({ inputs: [], outputs: [], bindings }));
}

/** Rewrites what glslang does not compile: a zero that is cast to an array, a call that initialises a global, and `ldexp`. */
function forGlslang(hlsl: string): string {
  const declarations = new Set(['#define ldexp(value, exponent) ((value) * asfloat(((exponent) + 127) << 23))']);
  const code = hlsl
    .replace(/^(static (\w+) \w+ =) ZeroValue\2\(\);/gm, '$1 ($2)0;')
    .replace(/\((\w+)\[(\d+)\]\)0\b/g, (_, type, length) => {
      const name = `zero_${type}_${length}`;
      declarations.add(`static const ${type} ${name}[${length}] = { ${Array(Number(length)).fill(`(${type})0`)} };`);
      return name;
    });
  return [...declarations, code].join('\n');
}

/** The SPIR-V that comes of such a shader by way of WGSL and HLSL. */
export function throughHlsl(words: Uint32Array): Uint32Array {
  const hlsl = forGlslang(translate({ from: 'wgsl', to: 'hlsl', source: wgslOf(words) }));
  const output = join(BUILD, `${process.pid}.spv`);
  const [, entry] = hlsl.match(/\[numthreads.*\nvoid (\w+)/)!;
  mkdirSync(BUILD, { recursive: true });
  const args = ['--stdin', '-V', '-D', '-S', 'comp', '-e', 'main', '--source-entrypoint', entry, '-o', output];
  execFileSync('glslangValidator', args, { input: hlsl, stdio: 'pipe', encoding: 'utf8' });
  return new Uint32Array(new Uint8Array(readFileSync(output)).buffer);
}
