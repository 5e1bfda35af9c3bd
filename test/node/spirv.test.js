/** SPIR-V is untrusted input: each module gives WGSL or a clear error, and soon. */
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { MAX_MODULE_SIZE, parse } from '../../dist/graphics/spirv/binary.js';
import { ShaderError } from '../../dist/graphics/spirv/module.js';
import { loadNaga } from '../../dist/graphics/spirv/naga.js';
import { prepare } from '../../dist/graphics/spirv/shader.js';
import { Translator } from '../../dist/graphics/spirv/translator.js';
import { ROOT } from '../../tools/browser/server.ts';
import { readShaders } from '../../tools/c/shaders.ts';

const STAGES = { vert: 'vertex', frag: 'fragment', comp: 'compute' };
const SHADERS = readShaders(join(ROOT, 'test/scenes')).filter(
  ([name]) => name !== 'sparse.frag' && name !== 'bindless.frag',
);
const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 6000);
const HEADER_WORDS = 5;

const translator = new Translator(await loadNaga());

function translate(name, words) {
  const specialization = new Map([[0, 2]]);
  const source = { words, stage: STAGES[name.split('.')[1]], name: 'main', specialization };
  const { reflection, link } = prepare({ ...source, features: new Set(['bufferDeviceAddress']) });
  const flat = (slot) => (slot.scalar === 'float' ? slot : { ...slot, qualifiers: [14] });
  const inputs = reflection.inputs.map(flat);
  const outputs = reflection.outputs.map(flat);
  const bindings = reflection.resources.map((_, index) => [0, index]);
  return translator.toWgsl(link({ inputs, outputs, bindings, negatesY: true, reversesZ: false }));
}

function instructionsOf(words) {
  const instructions = [];
  for (let at = HEADER_WORDS; at < words.length; at += words[at] >>> 16)
    instructions.push([...words.slice(at, at + (words[at] >>> 16))]);
  return instructions;
}

/** Most keep the stream of instructions whole, so that they get past the parser. */
const MUTATIONS = [
  (list, one, at, value) => (one[at % one.length] = value % 64),
  (list, one, at, value) => (one[at % one.length] = value),
  (list, one, at, value) => (one[at % one.length] ^= 1 << (value % 32)),
  (list, one, at, value) => (one[at % one.length] = list[value % list.length].at(1 + (at % 2)) ?? 0),
  (list, one, at) => (one[one.length - 1] = [0, 0x7fffffff, 0xffffffff, 0x10000][at % 4]),
  (list, one, at, value) => (one[0] = (one[0] & 0xffff0000) | (list[value % list.length][0] % 0x10000)),
  (list, one) => one.length > 1 && one.pop() && (one[0] -= 0x10000),
  (list, one) => list.splice(list.indexOf(one), 1),
  (list, one, at) => list.splice(at % list.length, 0, [...one]),
  (list, one, at) => list.splice(at % list.length, 0, ...list.splice(list.indexOf(one), 1)),
];

const word = fc.noBias(fc.nat(0x7fffffff));
const mutation = fc.tuple(fc.noBias(fc.nat(MUTATIONS.length - 1)), word, word, word);

describe('SPIR-V', () => {
  it(`gives WGSL or a clear error, for ${RUNS} mutants of valid modules`, () => {
    const before = SHADERS.map(([name, words]) => translate(name, words));
    const outcomes = { translated: 0, refused: 0 };
    const mutant = fc.tuple(fc.noBias(fc.nat(SHADERS.length - 1)), fc.array(mutation, { minLength: 1, maxLength: 3 }));
    const check = ([index, mutations]) => {
      const [name, words] = SHADERS[index];
      const list = instructionsOf(words);
      for (const [kind, which, at, value] of mutations) MUTATIONS[kind](list, list[which % list.length], at, value);
      try {
        expect(translate(name, Uint32Array.from([...words.slice(0, HEADER_WORDS), ...list.flat()]))).to.include('fn ');
        outcomes.translated++;
      } catch (error) {
        if (!(error instanceof ShaderError)) throw error;
        outcomes.refused++;
      }
    };
    fc.assert(fc.property(mutant, check), { seed: SEED, numRuns: RUNS, endOnFailure: true });
    expect(Math.min(outcomes.translated, outcomes.refused)).to.be.above(RUNS / 20);
    // Some mutants crash the translator, which must be none the worse for that.
    expect(SHADERS.map(([name, words]) => translate(name, words))).to.deep.equal(before);
  });

  it('is refused where a type is made of itself', () => {
    const [name, words] = SHADERS.find(([each]) => each === 'uniform.frag');
    const TYPE_STRUCT = 30;
    const TYPE_INT = 21;
    const CONSTANT = 43;
    const find = (list, op) => list.find(([first]) => (first & 0xffff) === op);
    const id = words[3];
    const circles = [
      (list) => (find(list, TYPE_STRUCT)[2] = find(list, TYPE_STRUCT)[1]),
      // The member is a constant, whose value is its own id.
      (list) => {
        const struct = find(list, TYPE_STRUCT);
        const int = find(list, TYPE_INT);
        list.splice(list.indexOf(int), 1);
        list.splice(list.indexOf(struct), 0, int, [(4 << 16) | CONSTANT, int[1], id, id]);
        struct[2] = id;
      },
    ];
    for (const close of circles) {
      const list = instructionsOf(words);
      close(list);
      expect(() => translate(name, Uint32Array.from([...words.slice(0, 3), id + 1, 0, ...list.flat()]))).to.throw(
        ShaderError,
      );
    }
  });

  it('is refused wherever it is cut short', () => {
    const [name, words] = SHADERS.find(([each]) => each === 'quad.vert');
    for (let length = 0; length < words.length; length++)
      expect(() => translate(name, words.slice(0, length)), `${length} words`).to.throw(ShaderError);
  });

  it('is taken up to its size limit, and no further', () => {
    const [name, words] = SHADERS[0];
    const padded = (bytes) => {
      const all = new Uint32Array(bytes / 4).fill(0x10000);
      all.set(words);
      return all;
    };
    expect(translate(name, padded(MAX_MODULE_SIZE))).to.equal(translate(name, words));
    expect(() => parse(padded(MAX_MODULE_SIZE + 4))).to.throw(ShaderError, /16/);
  });
});
