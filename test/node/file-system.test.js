/** The file system and a pack's layout, against plain models. */
import { expect } from 'chai';
import fc from 'fast-check';
import { layOut } from '../../cli/site/layout.ts';
import { errnoOf } from '../../dist/files/errors.js';
import { FileSystem } from '../../dist/files/file-system.js';
import { MemoryContents } from '../../dist/files/memory-contents.js';
import { treeOf } from '../../dist/files/nodes.js';
import { Journal } from '../../dist/files/saves/journal.js';

const check = (property, numRuns = 300) => fc.assert(property, { seed: 1, numRuns });
const fail = (text) => expect.fail(text);

function mount(entries, write = async () => undefined, tellVisitor = fail) {
  const journal = new Journal({ entries, write }, tellVisitor);
  const files = new FileSystem(journal, { tellVisitor, tellDeveloper: fail }, 0);
  for (const path of ['a/a', 'a/b/a', 'b']) files.provideBytes(path, Buffer.from(path));
  for (const path of ['a/c', 'tmp']) files.provide(path);
  return { files, journal };
}

function put(files, path, text) {
  const file = files.tryFind(files.root, path, true) ?? files.createFile(files.root, path);
  if (file.type !== 'file') return;
  files.beginWriting(file);
  files.write(file, Buffer.from(text), file.size);
  files.endWriting(file);
}

describe('Contents in memory', () => {
  it('are those of one array after any writes and resizes, and each snapshot stays as it was', () => {
    const place = fc.oneof(fc.nat(200_000), fc.constantFrom(0, 65_535, 65_536, 65_537, 131_072));
    const step = fc.record({ kind: fc.constantFrom('write', 'resize', 'snapshot'), at: place, length: place });
    const property = fc.property(place, fc.array(step), (size, steps) => {
      const given = Buffer.alloc(size, 255);
      const contents = MemoryContents.of(given);
      let model = Buffer.from(given);
      const snapshots = [];
      steps.forEach(({ kind, at, length }, index) => {
        if (kind === 'snapshot') return snapshots.push([contents.snapshot(), model]);
        if (kind === 'resize') contents.resize(at);
        else contents.write(Buffer.alloc(length + 1, index + 1), at);
        model = Buffer.concat([model], kind === 'resize' ? at : Math.max(model.length, at + length + 1));
        if (kind === 'write') model.fill(index + 1, at, at + length + 1);
      });
      const read = Buffer.alloc(contents.size, 77);
      contents.read(read, 0);
      return (
        model.equals(read) &&
        snapshots.every(([bytes, then]) => then.equals(bytes())) &&
        given.equals(Buffer.alloc(size, 255))
      );
    });
    check(property);
  });
});

describe('Saves', () => {
  it('give the next start the tree that a program has left, after any changes', async () => {
    const path = fc
      .array(fc.constantFrom('a', 'b', 'c', 'A', 'tmp'), { minLength: 1, maxLength: 3 })
      .map((names) => names.join('/'));
    const STEPS = {
      put,
      mkdir: (files, at) => files.createFolder(files.root, at),
      link: (files, at, to) => files.createLink(files.root, at, to),
      remove: (files, at) => files.remove(files.root, at),
      rename: (files, at, to) =>
        at === 'tmp' || to === 'tmp' || files.rename(files.find(files.root, at, false), files.root, to),
    };
    const describeTree = ({ root }) =>
      [...treeOf(root)]
        .filter((node) => !/^tmp(\/|$)/.test(node.path))
        .map((node) =>
          [node.path, node.type, node.target ?? String(Buffer.from(node.contents?.snapshot()() ?? []))].join(' '),
        )
        .sort();
    const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), path, path), {
      maxLength: 40,
      size: 'max',
    });
    const property = fc.asyncProperty(fc.array(steps, { minLength: 1, maxLength: 3 }), async (runs) => {
      const store = new Map();
      const write = async (changes) =>
        changes.forEach((entry, at) => (entry ? store.set(at, entry) : store.delete(at)));
      for (const run of runs) {
        const { files, journal } = mount(store, write);
        for (const [name, ...operands] of run) errnoOf(() => STEPS[name](files, ...operands));
        await journal.close();
        expect(describeTree(mount(store).files)).to.deep.equal(describeTree(files));
      }
    });
    await check(property, 1500);
  });

  it('never keep a removal without the write before it, and say when writes fail and when they work again', async () => {
    const told = [];
    const written = [];
    let isFull = true;
    const write = async (changes) => (isFull ? Promise.reject(new Error('Full.')) : written.push([...changes.keys()]));
    const { files, journal } = mount(new Map(), write, (text) => told.push(text));
    put(files, 'new', 'x');
    await new Promise(setImmediate);
    files.remove(files.root, 'b');
    isFull = false;
    expect(await journal.close()).to.equal(true);
    expect([written, told]).to.deep.equal([
      [['new', 'b']],
      ['The latest saves have not been kept. Full.', 'Saves are being kept again.'],
    ]);
  });
});

describe("A pack's layout", () => {
  const treeWith = (sizes) =>
    new Map(sizes.map((size, at) => [`data/${at % 7}/${at}`, { source: String(at), size, modified: 0 }]));
  const sizeOf = (piece) => piece.reduce((sum, { size }) => sum + size, 0);

  it('has each byte where its listing says, in at most 950 pieces of at most 16 MiB', () => {
    const size = fc.oneof(fc.nat(40_000), fc.nat(3e6), fc.nat(3e8), fc.constantFrom(0, 1 << 17, 1 << 18));
    const property = fc.property(fc.array(size, { maxLength: 60, size: 'max' }), (sizes) => {
      const tree = treeWith(sizes);
      const { pieces, files } = layOut(tree, false);
      expect([files.length, pieces.length <= 950, pieces.every((piece) => sizeOf(piece) <= 16 << 20)]).to.deep.equal([
        sizes.length,
        true,
        true,
      ]);
      for (const [path, length, first, offset] of files.filter(([, length]) => length)) {
        const capacity = sizeOf(pieces[first]);
        const own = pieces.slice(first, first + Math.ceil((offset + length) / capacity));
        const found = own.map((piece) => piece.findIndex(({ file }) => file === tree.get(path)));
        expect(sizeOf(own[0].slice(0, found[0]))).to.equal(offset);
        expect(own.every((piece, at) => piece[found[at]].offset === at * capacity)).to.equal(true);
        expect(sizeOf(own.map((piece, at) => piece[found[at]]))).to.equal(length);
      }
    });
    check(property, 60);
  });

  it('takes 1 GB in any shape, and 12 GB, and refuses more than it can have', () => {
    for (const [count, size] of [
      [1, 1e9],
      [1000, 1e6],
      [25_000, 4e4],
      [50_000, 2e4],
      [6, 2e9],
    ])
      expect(layOut(treeWith(Array(count).fill(size)), false).pieces.length).to.be.within(200, 950);
    expect(() => layOut(treeWith([2e10]), false)).to.throw(/more than a pack can have/);
    expect(layOut(treeWith([2e10]), true).pieces.length).to.be.above(1000);
  });
});
