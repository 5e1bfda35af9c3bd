/** What a program's files do, whichever toolchain has built `test/c/files.c` and however it waits. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { poll } from './node.js';
import { hashOf, noise } from './site.js';

/** It begins as a text in UTF-16 would. */
export const LARGE = Buffer.concat([Buffer.of(0xff, 0xfe), noise(3e6)]);

/** Adds the cases. `tag` ends the title of those that depend on the toolchain's version. */
export function testFiles(site, tag = '') {
  it(`keeps files, folders, renames and removals over the named folders ${tag}`, async () => {
    site.write({
      'data/a': 'A',
      'data/b': 'B',
      'data/c': 'C',
      'data/d': 'DD',
      'data/old/e': 'E',
      'data/gone/f': 'F',
      'data/empty': '',
    });
    await site.pack('--dir', 'data');
    const state = [
      ['ls data', 'a d empty link moved new/ renamed'],
      ['cat data/a', 'A+'],
      ['cat data/d', 'xD'],
      ['cat data/renamed', 'B'],
      ['cat data/link', 'A+'],
      ['cat data/moved', 'fro'],
      ['cat data/empty', ''],
      ['ls data/new', 'e 日本'],
      ['cat data/new/e', 'E'],
      ['ls /made', 'void/'],
      ['cat /left', 'open'],
      ['home'],
      ['cat .config', 'mine'],
    ];
    await site.expectSteps([
      ['append data/a +'],
      ['patch data/d x'],
      ['mv data/b data/renamed'],
      ['rm data/c'],
      ['rmdir data/gone', 'ENOTEMPTY'],
      ['rm data/gone/f'],
      ['rmdir data/gone'],
      ['put data/old/日本 x'],
      ['mv data/old data/new'],
      ['mkdir made mkdir made/void'],
      ['mkdir made', 'EEXIST'],
      ['put none/x x', 'ENOENT'],
      ['put data x', 'EISDIR'],
      ['put .webgpu-wsi-saves.json x', 'EACCES'],
      ['ln a data/link'],
      ['put /tmp/kept from-tmp put /tmp/lost x mv /tmp/kept data/moved truncate data/moved 3'],
      ['truncate data/a 2000000000', 'ENOSPC'],
      ['leave left open'],
      ['home put .config mine cd /'],
      ...state,
    ]);
    await site.page.reload();
    await site.expectSteps([['ls /tmp', ''], ...state]);
  });

  it(`finds a path as Windows would, and names both of two that fit ${tag}`, async () => {
    site.write({
      'data/Hero.PNG': 'hero',
      'data/caf\u0065\u0301': 'accent',
      'twins/a': '1',
      'twins/A': '2',
      'twins/ab': '3',
      'twins/AB': '4',
      'twins/Sub/x': 'x',
      'twins/sub/y': 'y',
    });
    await site.pack('--dir', 'data', '--dir', 'twins', '--dir', 'data:dev/art');
    const messages = await site.expectSteps([
      ['cat data\\hero.png', 'hero'],
      ['cat .\\DATA\\..\\Data//HERO.png', 'hero'],
      ['size \\data\\hero.png', '4'],
      ['cat data/caf\u00e9', 'accent'],
      ['cat twins/a cat twins/A', '1', '2'],
      ['cat twins/Ab', 'ENOENT'],
      ['put twins/Ab x', 'ENOENT'],
      ['cat twins/SUB/x cat twins/sub/x cat twins\\sub\\Y', 'x', 'x', 'y'],
      ['cat dev/art/Hero.PNG', 'hero'],
      ['mkdir DATA\\Saves put data\\saves\\One 1 put DATA/SAVES/ONE 2 put data\\saves\\two 2'],
      ['mv data/saves/two data/saves/TWO'],
      ['ls data\\saves', 'One TWO'],
      ['cd data\\SAVES cat one', '2'],
      ['rm ..\\hero.png cat ../Hero.PNG', 'ENOENT'],
    ]);
    expect(messages).to.have.length(1);
    expect(messages[0]).to.match(/^developer: .*"\/twins\/AB" or "\/twins\/ab"/);
  });

  it(`fetches a file only as it is read, without blocking, and once for all visits ${tag}`, async () => {
    site.write({ 'data/large': LARGE, 'data/other': noise(1e6, 2) });
    await site.pack('--dir', 'data');
    await site.page.evaluate('delete window.XMLHttpRequest');
    await site.expectSteps([
      ['ls data', 'large other'],
      ['size data/large', String(LARGE.length)],
    ]);
    expect(site.fetched()).to.deep.equal([]);
    await site.expectSteps([
      ['byte data/large 2000000', String(LARGE[2e6])],
      ['byte data/large 4000000', '-1'],
    ]);
    expect(site.fetched()).to.have.length(1);
    await site.expectSteps([['hash data/large 4000000', hashOf(LARGE)]]);
    expect(site.fetched().reduce((sum, { size }) => sum + size, 0)).to.be.within(2.7e6, 2.8e6);
    await site.page.reload();
    await site.expectSteps([['hash data/large 1000', hashOf(LARGE)]]);
    expect(site.fetched(/webgpu-wsi/)).to.deep.equal([]);
  });

  it(`serves a read in a function that the page calls`, async () => {
    site.write({ 'data/large': LARGE });
    await site.pack('--dir', 'data');
    await site.begin(['say ready sleep'], 'ready');
    const offsets = [0, 1, 2, 1e6, LARGE.length - 1];
    expect(
      await site.page.evaluate((all) => all.map((offset) => window.program.exports.peek(offset)), offsets),
    ).to.deep.equal(offsets.map((offset) => LARGE[offset]));
  });

  it(`ends a program whose piece is another, before it gets a byte of that`, async () => {
    site.write({ 'data/a': 'right' });
    await site.pack('--dir', 'data');
    site.host.intercept = (path, response) => path.endsWith('.bin') && response.end('wrong');
    const { lines, error } = await site.play(['cat data/a say after']);
    expect(lines).to.deep.equal([]);
    expect(error).to.match(/\.bin has not loaded: the server has sent other bytes/);
  });

  it(`keeps what is closed, synced or renamed when a program fails, and no half of a file ${tag}`, async () => {
    await site.pack();
    const { error } = await site.play([
      'put old whole put closed 1 sync synced 2 leave x 3 mv x renamed leave old half leave new half trap',
    ]);
    expect(error).to.match(/^The program has failed: .*unreachable/);
    await site.expectSteps([['cat closed cat synced cat renamed cat old cat new', '1', '2', '3', 'whole', 'ENOENT']]);
  });

  it(`pauses, resumes, and stops with no error and no line in the console ${tag}`, async () => {
    await site.pack();
    await site.begin(['put a 1 tick'], 'tick');
    const count = () => site.page.evaluate('run.lines.length');
    const afterUpdates = () =>
      site.page.evaluate(async () => {
        for (let update = 0; update < 6; update++) await new Promise(requestAnimationFrame);
        return window.run.lines.length;
      });
    // A thread sleeps by itself, and is held only in its next call of Vulkan.
    if (!(await site.page.evaluate('crossOriginIsolated'))) {
      await site.page.evaluate('program.pause()');
      const held = await afterUpdates();
      expect(await afterUpdates()).to.equal(held);
      await site.page.evaluate('program.resume()');
      expect(await poll(count, (now) => now > held)).to.be.above(held);
    }
    expect(await site.page.evaluate('program.stop(), program.exited')).to.equal(null);
    const last = await afterUpdates();
    expect([await afterUpdates(), site.logged, await site.page.evaluate('run.messages')]).to.deep.equal([last, [], []]);
    await site.expectSteps([['cat a', '1']]);
  });

  it(`leaves another run of the same pack alone when it fails, and is freed once it is stopped ${tag}`, async () => {
    await site.pack();
    await site.page.evaluate(() => {
      window.instances = [];
      const { instantiate } = WebAssembly;
      WebAssembly.instantiate = async (source, imports) => {
        const result = await instantiate(source, imports);
        if (imports.wasi_snapshot_preview1) window.instances.push(new WeakRef(result.instance ?? result));
        return result;
      };
    });
    await site.begin(['tick'], 'tick');
    await site.page.evaluate('void (window.first = program)');
    expect((await site.play(['nap trap'])).error).to.match(/unreachable/);
    expect(
      await site.page.evaluate('new Promise(requestAnimationFrame).then(() => (first.stop(), first.exited))'),
    ).to.equal(null);
    await site.page.evaluate('first = program = undefined');
    const session = await site.context.newCDPSession(site.page);
    const isAlive = async () => (
      await session.send('HeapProfiler.collectGarbage'),
      site.page.evaluate('!!instances[0].deref()')
    );
    expect(await poll(isAlive, (is) => !is, 3)).to.equal(false);
  });

  it(`has under run the command's input, and its saves as plain files ${tag}`, async () => {
    site.write({ 'data/a': 'A', 'data/b': 'B' });
    const input = noise(300_000);
    const words = ['--dir', 'data', '--saves', 'my saves'];
    const first = await site.run(
      ['input append data/a + rm data/b fill-synced big 5000 redirect log say logged'],
      words,
      { input },
    );
    expect([first.code, first.bytes.equals(input)], first.stderr).to.deep.equal([0, true]);
    const read = (path) => readFileSync(join(site.folder, path), 'utf8');
    expect(['my saves/data/a', 'my saves/log', 'data/a', 'data/b'].map(read)).to.deep.equal([
      'A+',
      'logged\n',
      'A',
      'B',
    ]);
    const second = await site.run(['ls data cat data/a filled big poll'], words, { input: 'x', keepsInputOpen: true });
    expect(second.stdout).to.equal('a\nA+\n20480000 of 1\nx, and then nothing yet\n');
  });
}
