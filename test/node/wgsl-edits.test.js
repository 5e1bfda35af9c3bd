/** Each edit of a translator's WGSL, given text that it knows and text that it does not. */
import { expect } from 'chai';
import * as naga from 'naga-wasm';
import { serialize, wordsOf } from '../../dist/graphics/spirv/binary.js';
import { restoreBgra } from '../../dist/graphics/spirv/bgra-storage.js';
import { Decoration, Op, Storage } from '../../dist/graphics/spirv/grammar.js';
import { Module } from '../../dist/graphics/spirv/module.js';
import { translateWithNaga } from '../../dist/graphics/spirv/naga.js';
import { Translator } from '../../dist/graphics/spirv/translator.js';

/** A module with an empty function and one variable, to which `describe` adds. */
function moduleWith(describe) {
  const module = new Module(0x10000, 1);
  describe(module, module.addVariable(Storage.Input, module.numberType('float')));
  module.emitFunction(() => module.emit(Op.Return, 0, []));
  return serialize(module);
}

const PLAIN = moduleWith(() => undefined);
const giving = (wgsl) => ({ translate: () => wgsl });

describe('An edit of WGSL', () => {
  it('renames a storage format, or fails', () => {
    const restore = (wgsl) => restoreBgra(wgsl, [{ declared: { storageTexture: { format: 'bgra8unorm' } } }], [[1, 2]]);
    const declaration = 'var image: texture_storage_2d<rgba8unorm, write>;';
    expect(restore(`@group(1) @binding(2) ${declaration}`)).to.include('<bgra8unorm');
    expect(() => restore(`@binding(2) @group(1) ${declaration}`)).to.throw('storage texture at group 1, binding 2');
  });

  it('restores the interpolation that naga would drop, or fails', () => {
    const spirv = moduleWith((module, input) => {
      module.decorate(input, Decoration.Centroid);
      module.decorate(input, Decoration.Location, 3);
    });
    const translate = (attributes) => translateWithNaga(giving(`@location(3) ${attributes}`), spirv);
    expect(translate('@interpolate(linear, centroid)')).to.include('(perspective, centroid)');
    expect(() => translate('@interpolate( linear, centroid)')).to.throw('interpolation of location 3');
  });

  it('mends the largest float however it is spelt, and no other', () => {
    const spellings = [`34028235${'0'.repeat(31)}f`, '34028235e31f', '3.4028235e38f', '3.4028235e+38f'];
    for (const literal of spellings)
      expect(translateWithNaga(giving(`-${literal}`), PLAIN)).to.equal('-0x1.fffffep+127f');
    expect(translateWithNaga(giving('3.4028233e38f 1e5f'), PLAIN)).to.equal('3.4028233e38f 1e5f');
  });

  it("loads a workgroup's vote uniformly, or fails", () => {
    const spirv = moduleWith((module, id) => module.names.push({ op: Op.Name, args: [id, ...wordsOf('wsi_vote')] }));
    expect(new Translator(() => 'let a = wsi_vote;').toWgsl(spirv)).to.include('workgroupUniformLoad(&wsi_vote)');
    expect(() => new Translator(() => 'let a = renamed;').toWgsl(spirv)).to.throw('the variable wsi_vote');
  });

  it('turns the check of derivatives off, unless the translator has', () => {
    const count = (wgsl) => new Translator(() => wgsl).toWgsl(PLAIN).match(/^diagnostic/gm).length;
    expect(['diagnostic(off, derivative_uniformity);', 'var derivative_uniformity_1: f32;'].map(count)).to.eql([1, 1]);
  });

  it('finds out whether the translator negates Y, or fails', () => {
    expect(new Translator((spirv) => translateWithNaga(naga, spirv)).negatesY).to.equal(true);
    expect(new Translator(() => '// by-hand\nfn main() -> vec4f { return p; }').negatesY).to.equal(false);
    expect(() => new Translator(() => 'p.y *= -1.0;').negatesY).to.throw('changes positions');
  });
});
