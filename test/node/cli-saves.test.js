/** The saves of `run`, and what its server refuses to write. */
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { WebSocket } from 'ws';
import { decodeMessage, encodeMessage } from '../../cli/protocol.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { expectComplaint, startCommand } from '../support/command.js';
import { SAMPLE } from '../support/saves-sample.js';
import { useSite, wasiProgram } from '../support/site.js';

describe('The saves of run', () => {
  const site = useSite(wasiProgram('test/c/files.c'));
  const pathOf = (path) => join(site.folder, path);
  const listing = (path) => readdirSync(pathOf(path), { recursive: true }).sort();
  const read = (path) => readFileSync(pathOf(path), 'utf8');

  /** Starts the server, and gives what opens a socket as its page does. */
  async function withServer(work) {
    const command = await startCommand(['run', 'app.wasm'], { cwd: site.folder });
    try {
      const { origin } = new URL(await command.until('stdout', /http:\S+/));
      await work(async () => {
        const socket = new WebSocket(`${origin}/webgpu-wsi/socket`, { origin });
        await once(socket, 'open');
        const ask = async (request, text = '') => {
          socket.send(encodeMessage({ ...request, id: 1 }, [Buffer.from(text)]));
          return decodeMessage((await once(socket, 'message'))[0])[0];
        };
        return { socket, ask, save: async (changes, text) => (await ask({ type: 'save', changes }, text)).error };
      });
    } finally {
      await command.stop();
    }
  }

  it('open as format 1 has them', async () => {
    site.write(SAMPLE.given);
    cpSync(join(ROOT, 'test/saves/format-1'), pathOf('app.saves'), { recursive: true });
    mkdirSync(pathOf('app.saves/home/web_user/empty'));
    const { stdout, stderr } = await site.run(
      SAMPLE.steps.map(([step]) => step),
      ['--dir', 'data'],
    );
    expect(stdout.split('\n'), stderr).to.deep.equal([...SAMPLE.steps.map(([, line]) => line), '']);
  });

  it('lie beside the program once it writes, and are neither read nor written with --no-saves', async () => {
    await site.run(['put /tmp/a x']);
    expect(existsSync(pathOf('app.saves'))).to.equal(false);
    await site.run(['mkdir b put b/c 1 mv b a put file 2 mkdir folder']);
    expect(listing('app.saves')).to.deep.equal(['.webgpu-wsi-saves.json', 'a', 'a/c', 'file', 'folder']);
    expect((await site.run(['cat a/c put other x'], ['--no-saves'])).stdout).to.equal('ENOENT\n');
    // Each path changes its kind.
    await site.run(['mv a x mv file a mv x file rmdir folder mv file/c folder']);
    expect([listing('app.saves').slice(1), read('app.saves/a'), read('app.saves/folder')]).to.deep.equal([
      ['a', 'file', 'folder'],
      '2',
      '1',
    ]);
  });

  it('are not among the named files, and cannot hold those', async () => {
    site.write({ 'data/slots/a': 'saved', 'data/b': '' });
    const { stdout, stderr } = await site.run(['ls data cat a'], ['--dir', 'data', '--saves', 'data/slots']);
    expect([stdout, stderr]).to.satisfy(([out, error]) => out === 'b\nsaved\n' && error.includes('"data/slots"'));
    for (const words of [
      ['--saves', '.'],
      ['--saves', 'data', '--dir', 'data/b'],
    ])
      expectComplaint(await site.run([], words), /The folder of saves, .* has .* in it/);
    expectComplaint(await site.run([], ['--saves', 'data/b']), /is no folder/);
    expectComplaint(await site.run([], ['--saves', 'x', '--no-saves']), /cannot be used with/, 2);
    truncateSync(pathOf('data/slots/a'), 2e9);
    expectComplaint(await site.run([], ['--saves', 'data/slots']), /has more than 1 GiB/);
  });

  it('keep their files when the index is damaged, and are left alone when it is a later one', async () => {
    site.write({ 'app.saves/a': 'whole', 'app.saves/.webgpu-wsi-saves.json': '{"form' });
    const damaged = await site.run(['cat a put b new']);
    expect(damaged.stderr).to.match(/saves\.json" is damaged/);
    expect([damaged.stdout, read('app.saves/b'), read('app.saves/.webgpu-wsi-saves.json.damaged')]).to.deep.equal([
      'whole\n',
      'new',
      '{"form',
    ]);
    site.write({ 'app.saves/.webgpu-wsi-saves.json': '\ufeff{\r\n"format": 2 }' });
    expect((await site.run(['put a lost'])).stderr).to.match(/nothing will be kept.*later version/);
    expect(read('app.saves/a')).to.equal('whole');
  });

  it('follow no link, and the command fails if that loses a write', async () => {
    site.write({ 'outside/secret': 'SECRET', 'app.saves/a': '' });
    symlinkSync('../outside', pathOf('app.saves/folder'));
    symlinkSync('../outside/secret', pathOf('app.saves/file'));
    const { code, stdout, stderr } = await site.run([
      'cat file cat folder/secret put file x mkdir folder put folder/secret x',
    ]);
    expect([code, stdout, listing('outside'), read('outside/secret')]).to.deep.equal([
      1,
      'ENOENT\nENOENT\n',
      ['secret'],
      'SECRET',
    ]);
    expect(stderr).to.match(/file" is left out.*have not been kept.*symbolic link.*has exited, but its saves/s);
  });

  it('are written only within their folder, by the one page that has them', () =>
    withServer(async (connect) => {
      const FILE = { type: 'file', size: 1, modified: 0 };
      const first = await connect();
      const second = await connect();
      expect(await first.save([['a', FILE]], 'x')).to.match(/does not have the saves/);
      expect((await first.ask({ type: 'openSaves' })).saves.isWritable).to.equal(true);
      const before = listing('.');
      for (const path of [
        '../a',
        '/a',
        'b/../../a',
        '',
        '.',
        'a//b',
        'a\0',
        '.webgpu-wsi-saves.json',
        'a'.repeat(256),
        7,
      ])
        for (const entry of [FILE, null, { type: 'folder' }])
          expect(
            await first.save(
              [
                ['fine', FILE],
                [path, entry],
              ],
              'xx',
            ),
          ).to.match(/cannot be a save/);
      for (const entry of [
        { ...FILE, size: 2e9 },
        { ...FILE, size: -1 },
        { type: 'moved', from: '../a' },
        { type: 'socket' },
      ])
        expect(await first.save([['a', entry]], 'x')).to.match(/cannot be a save/);
      expect(await first.save(Array.from({ length: 100_001 }, (_, at) => [`f${at}`, { type: 'removed' }]))).to.match(
        /more than 1 GiB or 100,000 files/,
      );
      expect(listing('.')).to.deep.equal(before);

      // A link of the program's is only a line of the index.
      expect(
        await first.save(
          [
            ['up', { type: 'link', target: '..' }],
            ['up/a', FILE],
          ],
          'x',
        ),
      ).to.equal(undefined);
      expect([read('app.saves/up/a'), existsSync(pathOf('a'))]).to.deep.equal(['x', false]);

      const { saves } = await second.ask({ type: 'openSaves' });
      expect([saves.isWritable, saves.problems.join()]).to.satisfy(
        ([isWritable, text]) => !isWritable && /another tab/.test(text),
      );
      expect(await second.save([['b', FILE]], 'x')).to.match(/does not have the saves/);
      first.socket.close();
      expect((await second.ask({ type: 'openSaves' })).saves.isWritable).to.equal(true);
    }));
});
