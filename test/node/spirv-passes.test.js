/** What each pass writes, and what the allow-list lets through. `UPDATE=1` writes the snapshots anew. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { parse, serialize } from '../../dist/graphics/spirv/binary.js';
import { digestOf } from '../../dist/base/digest.js';
import { Decoration, ImageOperand, Mode, Op } from '../../dist/graphics/spirv/grammar.js';
import { ShaderError } from '../../dist/graphics/spirv/module.js';
import { loadNaga } from '../../dist/graphics/spirv/naga.js';
import { ALLOWED, constructsOf } from '../../dist/graphics/spirv/passes/allow-list.js';
import { prepare } from '../../dist/graphics/spirv/shader.js';
import { ROOT } from '../../tools/browser/server.ts';
import { keptShaders, readShaders } from '../../tools/c/shaders.ts';
import { exitCases } from '../../tools/shaders/exits.ts';
import { generateExits } from '../../tools/shaders/generate.ts';
import { changes, linesOf } from '../support/spirv-text.js';

const STAGES = { vert: 'vertex', frag: 'fragment', comp: 'compute' };
const SCENES = join(ROOT, 'test/scenes');
const SNAPSHOTS = join(ROOT, 'test/snapshots');
const SHADERS = new Map(readShaders(SCENES));

function rewrite(name, { words = SHADERS.get(name), descriptors, fetchedBuffers, ...key } = {}, afterPass) {
  const source = { words, stage: STAGES[name.split('.')[1]], name: 'main', specialization: new Map(), descriptors };
  const { reflection, link } = prepare(
    { ...source, fetchedBuffers, features: new Set(['bufferDeviceAddress']) },
    afterPass,
  );
  const { inputs, outputs, resources } = reflection;
  return link({ inputs, outputs, bindings: resources.map((_, index) => [1, index]), ...key });
}

const LINEAR = { mag: true, min: true, mip: false, minLod: 0, maxLod: 32 };
const sampledWith = (sampler, more) => ({
  descriptors: { '0 0 0': { sampler: { filter: LINEAR, ...sampler }, ...more } },
});

/** For each pass, a shader that it changes, and any keys that it needs for that. */
const EXAMPLES = {
  selectEntryPoint: ['hints.frag'],
  specialize: ['constants.comp'],
  lowerPhis: ['pointer.comp.spvasm'],
  lowerInstructions: ['hints.frag'],
  lowerArithmetic: ['constants.comp'],
  lowerAddresses: ['stepped.comp.spvasm'],
  lowerDynamicIndexing: ['chosen.comp'],
  specializeFunctions: ['textured.frag'],
  splitDescriptorArrays: ['arrays.frag'],
  lowerTexelBuffers: ['stored.comp', { descriptors: { '0 0 0': { texelFormat: 'unorm8x4' } } }],
  splitImages: ['shadow.frag'],
  lowerImageInstructions: ['coordinates.frag'],
  normalizeCoordinates: ['texels.frag', sampledWith({ isUnnormalized: true })],
  applyLodBias: ['ways.frag', sampledWith({ bias: 1.5 })],
  applyBorders: [
    'texels.frag',
    sampledWith({ border: { axes: [true, false], color: [1, 1, 1, 1] } }, { bordered: { swizzle: 'rg01' } }),
  ],
  filterInShader: [
    'textured.frag',
    { descriptors: { '0 0 0': { unfilterable: { format: 'depth32float', levels: 1 }, filter: LINEAR } } },
  ],
  applySwizzles: ['textured.frag', { descriptors: { '0 0 0': { swizzle: 'bg01' } } }],
  measurePushConstants: ['hints.frag'],
  lowerSizes: ['cubes.comp'],
  lowerDrawParameters: ['parameters.vert'],
  addFetchFunctions: ['sized.vert', { fetchedBuffers: 1 }],
  addressDescriptors: ['mixed.comp', { descriptors: { '0 0 0': { isAddressed: true } } }],
  findBuffers: ['lengths.comp'],
  layOutBlocks: ['twice.comp'],
  lowerAtomics: ['counters.comp'],
  matchSignedness: ['coordinates.frag'],
  rematerializePointers: ['pointer.comp.spvasm'],
  detachInterface: ['place.frag'],
  lowerEarlyTests: ['hints.frag'],
  assignBindings: ['ranges.comp'],
  removeDeadBlocks: ['dead.comp.spvasm'],
  dropDefaultCases: ['cases.comp'],
  lowerNestedBreaks: ['find.comp'],
  flattenControlFlow: ['roomy.comp', { isFlat: true }],
  lowerDiscards: ['endless.frag'],
  spillIntoContinuing: ['loops.comp'],
  hideConstants: ['constants.comp'],
  limitExpressionDepth: ['chains.comp'],
  wrapEntryPoint: ['deep.frag', { lacksDepth: true, isMultisampled: true, isPerSample: true, coversByAlpha: true }],
};

describe('The passes', () => {
  it('each have a snapshot, and end in the allow-list', () => {
    const names = [];
    rewrite('plain.frag', {}, (pass) => names.push(pass));
    expect(names).to.deep.equal([...Object.keys(EXAMPLES), 'checkAllowList']);
  });

  for (const [pass, [name, options]] of Object.entries(EXAMPLES)) {
    it(`${pass} writes what is kept for ${name}`, () => {
      let before = linesOf(parse(SHADERS.get(name)));
      let written;
      rewrite(name, options, (latest, module) => {
        const after = linesOf(module);
        if (latest === pass) written = changes(before, after);
        before = after;
      });
      expect(written).not.to.be.empty;
      const path = join(SNAPSHOTS, `${pass}.txt`);
      const text = `${name}\n\n${written.join('\n')}\n`;
      if (process.env.UPDATE) writeFileSync(path, text);
      expect(text).to.equal(readFileSync(path, 'utf8').replaceAll('\r', ''));
    });
  }
});

describe('Control flow', () => {
  const isFlattened = (name, words) => {
    let length = 0;
    let hasChanged = false;
    rewrite(name, { words }, (pass, { code }) => {
      if (pass === 'flattenControlFlow') hasChanged = code.length !== length;
      length = code.length;
    });
    return hasChanged;
  };

  it('is made flat, which is slower, only for a case that falls through or seems to', () => {
    const flattened = exitCases(2, 2).filter((each) => isFlattened('exit.comp', generateExits([each])[0]));
    expect(flattened).not.to.be.empty;
    const mayBeFlat = ({ levels, form }) =>
      levels.at(-1).kind === 'switch' && !['inOwnBlock', 'fromHeader'].includes(form);
    expect(flattened.filter((each) => !mayBeFlat(each))).to.deep.equal([]);
    expect(['find.comp', 'loops.comp'].filter((name) => isFlattened(name))).to.deep.equal([]);
  });
});

describe('A digest', () => {
  it('differs for each change of one bit, and for each swap of two neighbours', () => {
    const words = SHADERS.get('plain.frag');
    const variants = [...words.keys()].flatMap((at) => [
      ...Array.from({ length: 32 }, (_, bit) => words.with(at, words[at] ^ (1 << bit))),
      ...(at && words[at] !== words[at - 1] ? [words.with(at, words[at - 1]).with(at - 1, words[at])] : []),
    ]);
    const digests = [words, ...variants].map(digestOf);
    // Each lane is a hash of its own.
    for (const lane of [0, 1, 2, 3])
      expect(new Set(digests.map((digest) => digest.split('-')[lane])).size).to.equal(digests.length);
    expect(digestOf(words.slice())).to.equal(digests[0]);
  });
});

describe('Pruning', () => {
  it('drops a type whose id is the same number as a literal', () => {
    const module = parse(SHADERS.get('plain.frag'));
    const id = module.bound++;
    module.declarations.push({ op: Op.TypeSampler, type: 0, id, args: [] });
    for (const op of [Op.ExtInst, Op.CompositeExtract]) module.code.push({ op, type: 0, id: 0, args: [0, id] });
    module.prune();
    expect(module.declarations.map((each) => each.id)).not.to.include(id);
  });
});

describe('A vertex shader', () => {
  it('assembles its points only if they may be larger than a pixel', () => {
    const sizesPoints = (name) =>
      prepare({ words: SHADERS.get(name), stage: 'vertex', name: 'main', specialization: new Map() }).reflection
        .sizesPoints;
    expect(['quad.vert', 'mesh.vert', 'particle.vert', 'sized.vert'].map(sizesPoints)).to.deep.equal([
      false,
      false,
      true,
      true,
    ]);
  });
});

describe('The allow-list', () => {
  it('has only what a scene or a generated shader brings to the translator', () => {
    const compared = Object.keys(JSON.parse(readFileSync(join(SCENES, 'lavapipe.json'), 'utf8'))).map(
      (each) => `${each}.c`,
    );
    const sources = readdirSync(SCENES).filter((file) => compared.includes(file) || file.endsWith('.h'));
    const text = sources.map((file) => readFileSync(join(SCENES, file), 'utf8')).join();
    const inScenes = [...SHADERS.keys()].filter((name) => text.includes(`SHADER(${name.replace(/\W/g, '_')})`));
    const modules = [
      ...inScenes.map((name) => rewrite(name, { isMultisampled: name === 'shading.frag' })),
      ...keptShaders().map((words) => rewrite('generated.comp', { words })),
    ];
    const tested = new Set(modules.flatMap((words) => [...constructsOf(parse(words))]));
    expect([...ALLOWED].filter((construct) => !tested.has(construct))).to.deep.equal([]);
  });

  // In a shader that runs for each sample, SwiftShader shows the same picture without them.
  it('has qualifiers of sampling that reach the WGSL', async () => {
    const wgsl = (await loadNaga())(rewrite('shading.frag', { isMultisampled: true }));
    expect(wgsl).to.include('@location(0) @interpolate(perspective, centroid)');
    expect(wgsl).to.include('@location(1) @interpolate(perspective, sample)');
  });

  const sampling = (module) => module.code.find(({ op }) => op === Op.ImageSampleExplicitLod);
  const REFUSED = {
    OpImageQueryLod: (module) =>
      Object.assign(sampling(module), { op: Op.ImageQueryLod, args: sampling(module).args.slice(0, 2) }),
    'OpImageSampleExplicitLod with MinLod': (module) => {
      const { args } = sampling(module);
      args[2] |= ImageOperand.MinLod;
      args.push(args.at(-1));
    },
    OpSDot: (module) => (module.code.find(({ op }) => op === Op.FSub).op = Op.SDot),
    'the opcode 4000': (module) => (module.code.find(({ op }) => op === Op.FSub).op = 4000),
    'the function InterpolateAtCentroid': (module) => (module.code.find(({ op }) => op === Op.ExtInst).args[1] = 76),
    'the decoration Patch': (module) => module.decorate(module.variables.at(-1).id, Decoration.Patch),
    'the execution mode PixelCenterInteger': ({ modes }) =>
      modes.push({ ...modes[0], args: [modes[0].args[0], Mode.PixelCenterInteger] }),
  };
  for (const [construct, edit] of Object.entries(REFUSED)) {
    it(`refuses ${construct} by name`, () => {
      const module = parse(SHADERS.get('textured.frag'));
      edit(module);
      expect(() => rewrite('textured.frag', { words: serialize(module) })).to.throw(
        ShaderError,
        `it uses ${construct},`,
      );
    });
  }
});
