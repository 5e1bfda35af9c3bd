/**
 * The shaders of the demo and the tests. Each folder `shaders` has their GLSL or assembly, and their SPIR-V in one generated file,
 * so that only someone who changes a shader needs `glslangValidator`.
 */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { exitCases } from '../shaders/exits.js';
import { generateExits, generateShaders } from '../shaders/generate.js';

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
  const names = readdirSync(join(home, 'shaders')).filter((name) => /\.(vert|frag|comp|spvasm)$/.test(name));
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

/** What a header is made of, where that is not the usual. */
export interface HeaderOptions {
  shaders?: [name: string, words: Uint32Array][];
  generated?: Uint32Array[];
}

/** The generated shaders whose results on lavapipe are kept. */
export function keptShaders(): Uint32Array[] {
  return [...generateShaders(1, 12), ...generateExits(exitCases(2, 0))];
}

/**
 * A header in which `quad.vert` is the array `quad_vert`. A program that defines `WANTS_GENERATED` also gets the
 * generated shaders, as `GENERATED`.
 */
export function shaderHeader(home: string, options: HeaderOptions = {}): string {
  const { shaders = readShaders(home), generated = home === SHADER_HOMES[1] ? keptShaders() : [] } = options;
  const arrayOf = (name: string, words: Uint32Array): string =>
    `static const uint32_t ${name}[] = {${words.join('u,')}u};`;
  const rows = generated.map((_, index) => `{generated${index}, sizeof(generated${index})}`);
  return [
    '#pragma once',
    '#include <stdint.h>',
    ...shaders.map(([name, words]) => arrayOf(name.replace(/\W/g, '_'), words)),
    '#ifdef WANTS_GENERATED',
    ...generated.map((words, index) => arrayOf(`generated${index}`, words)),
    `static const struct { const uint32_t* code; uint32_t size; } GENERATED[] = {${rows.join(', ')}};`,
    '#endif\n',
  ].join('\n');
}
