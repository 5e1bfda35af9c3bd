/** The scenes' shaders in the other forms in which programs ship them. This needs `spirv-opt`, `spirv-cross` and glslang. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readShaders } from '../c/shaders.js';

/** Turns the file of a shader's SPIR-V, or its source, into the file `output`. */
type Convert = (files: { spirv: string; source: string; stage: string; output: string }) => void;

const BUILD = join(import.meta.dirname, '../../build/forms');

/** Shaders that HLSL cannot express, or that SPIRV-Cross and glslang do not turn into valid SPIR-V with the same meaning. */
// prettier-ignore
const NOT_IN_HLSL: string[] = [
  'arithmetic.comp', 'compare.frag', 'constants.comp', 'counters.comp', 'cubes.comp', 'five.frag', 'shading.frag',
  'sparse.frag', 'sums.comp', 'varyings.frag', 'varyings.vert', 'mesh.vert', 'subpass.frag', 'lengths.comp', 'gathered.frag', 'derivatives.frag',
  'beyond.frag', 'chosen.comp', 'linked.comp', 'lit.frag', 'mixed.comp', 'parameters.vert', 'particle.vert', 'pulled.vert',
  'sized.vert', 'sprite.frag', 'stepped.comp.spvasm', 'ways.frag',
];

const run = (tool: string, ...args: string[]): unknown => execFileSync(tool, args, { stdio: 'pipe', encoding: 'utf8' });

interface Form {
  convert: Convert;
  /** Whether it leaves a shader as it is. */
  keeps?: (name: string) => boolean;
  /** It changes what some shaders do, so the kept pictures do not hold for it. */
  isInexact?: boolean;
}

/** Each form, by its name. */
export const FORMS: Record<string, Form> = {
  'after spirv-opt -O': {
    convert: ({ spirv, output }) => run('spirv-opt', '-O', '--scalar-block-layout', spirv, '-o', output),
  },
  'as SPIR-V 1.6': {
    convert: ({ source, output }) => run('glslangValidator', '--target-env', 'vulkan1.3', '-o', output, source),
    keeps: (name) => name.endsWith('.spvasm'),
  },
  'from HLSL': {
    convert: ({ spirv, stage, output }) => {
      const hlsl = `${output}.hlsl`;
      run('spirv-cross', spirv, '--hlsl', '--shader-model', '60', '--output', hlsl);
      writeFileSync(hlsl, forVulkan(readFileSync(hlsl, 'utf8')));
      run('glslangValidator', '-V', '-D', '-e', 'main', '-S', stage, '-o', output, hlsl);
    },
    keeps: (name) => NOT_IN_HLSL.includes(name),
    isInexact: true,
  },
};

/** SPIRV-Cross writes for Direct3D, where push constants are a buffer with no register, and locations are semantics. */
function forVulkan(hlsl: string): string {
  return hlsl
    .replace(/^cbuffer \w+$/gm, '[[vk::push_constant]] $&')
    .replace(/^( +)(.* : TEXCOORD(\d+);)$/gm, '$1[[vk::location($3)]] $2');
}

/** The shaders of a folder in one form. */
export function shadersIn(form: string, home: string): [name: string, words: Uint32Array][] {
  const { convert, keeps } = FORMS[form];
  mkdirSync(BUILD, { recursive: true });
  return readShaders(home).map(([name, words]) => {
    if (keeps?.(name)) return [name, words];
    const [spirv, output] = ['given', 'converted'].map((role) => join(BUILD, `${name}.${role}.spv`));
    writeFileSync(spirv, words);
    convert({ spirv, output, source: join(home, 'shaders', name), stage: name.split('.')[1] });
    return [name, new Uint32Array(new Uint8Array(readFileSync(output)).buffer)];
  });
}
