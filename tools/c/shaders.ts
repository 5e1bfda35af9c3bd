/**
 * The shaders of the demo and the tests. Each folder `shaders` has their GLSL, and their SPIR-V in one generated file,
 * so that only someone who changes a shader needs `glslangValidator`.
 */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folders that have a folder `shaders`. */
export const SHADER_HOMES: string[] = ['demo', 'test/scenes'].map((path) => join(import.meta.dirname, '../..', path));

/** What the generated file has for each shader, under its file's name. */
export interface Compiled {
  /** The hash of the source that it was compiled from. */
  source: string;
  /** In base 64. */
  spirv: string;
}

/** The generated file. */
export function compiledPath(home: string): string {
  return join(home, 'shaders/compiled.json');
}

/** The name of each source, with its hash. */
export function hashSources(home: string): [name: string, hash: string][] {
  const hashOf = (name: string): string =>
    createHash('sha256')
      .update(readFileSync(join(home, 'shaders', name), 'utf8').replaceAll('\r', ''))
      .digest('hex')
      .slice(0, 16);
  const names = readdirSync(join(home, 'shaders')).filter((name) => /\.(vert|frag|comp)$/.test(name));
  return names.sort().map((name) => [name, hashOf(name)]);
}

/** The SPIR-V of each shader. It throws if one has changed since it was compiled. */
export function readShaders(home: string): [name: string, words: Uint32Array][] {
  if (!existsSync(compiledPath(home))) return [];
  const compiled: Record<string, Compiled | undefined> = JSON.parse(readFileSync(compiledPath(home), 'utf8'));
  return hashSources(home).map(([name, hash]) => {
    if (compiled[name]?.source !== hash) throw new Error(`${name} has changed. Run npm run shaders.`);
    return [name, new Uint32Array(new Uint8Array(Buffer.from(compiled[name].spirv, 'base64')).buffer)];
  });
}

/** A header in which `quad.vert` is the array `quad_vert`. */
export function shaderHeader(home: string): string {
  const arrays = readShaders(home).map(
    ([name, words]) => `static const uint32_t ${name.replace(/\W/g, '_')}[] = {${words.join('u,')}u};\n`,
  );
  return `#pragma once\n#include <stdint.h>\n${arrays.join('')}`;
}
