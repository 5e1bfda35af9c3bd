/** What `--dir` gives a page, and what it keeps private. */
import { readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { createFolder, expectComplaint, runCommand, startCommand, writeFiles } from '../support/command.js';
import { readPack } from '../support/site.js';

const PRIVATE = [
  '.env',
  '.git/config',
  'node_modules/a/index.js',
  'app.saves/slot',
  'data/.DS_Store',
  'data/deep/.ssh/key',
  'data/deep/Node_Modules/b',
];
const PUBLIC = ['data/a.saves', 'data/deep/a..b', 'my_node_modules/c'];

describe('--dir', () => {
  let cwd;
  beforeEach(async () => {
    const files = [...PRIVATE.map((name) => [name, 'SECRET']), ...PUBLIC.map((name) => [name, 'public'])];
    cwd = await createFolder(Object.fromEntries(files));
  });
  afterEach(() => rmSync(cwd, { recursive: true }));

  /** Packs some folders, and gives the program's files, what the command has said, and whether a secret is in the pack. */
  async function pack(folders, out = 'site') {
    const words = folders.flatMap((folder) => ['--dir', folder]);
    const { code, stderr } = await runCommand(['pack', 'app.wasm', '--out', out, ...words], { cwd });
    expect(code, stderr).to.equal(0);
    const support = join(cwd, out, 'webgpu-wsi');
    const { files, folders: made } = readPack(join(cwd, out)).listing;
    const hasSecret = readdirSync(support, { recursive: true })
      .map((name) => join(support, name))
      .some((path) => statSync(path).isFile() && readFileSync(path).includes('SECRET'));
    return { mounts: files.map(([path]) => path).sort(), folders: made, stderr, hasSecret };
  }

  it('leaves out dot names, node_modules and saves at any depth, and says so', async () => {
    const { mounts, folders, stderr, hasSecret } = await pack(['.']);
    expect([mounts, folders, hasSecret]).to.deep.equal([
      ['app.wasm', ...PUBLIC],
      ['data', 'data/deep', 'my_node_modules'],
      false,
    ]);
    const kilobytes = ((statSync(join(cwd, 'app.wasm')).size + 6 * PUBLIC.length) / 1000).toFixed(1);
    expect(stderr.split('\n')).to.deep.equal([
      `webgpu-wsi: --dir takes 4 files, ${kilobytes} kB in all.`,
      'webgpu-wsi: Left out as private, unless --dir names it: ".env", ".git", "app.saves", "node_modules", ' +
        '"data/.DS_Store", "data/deep/.ssh", "data/deep/Node_Modules".',
      '',
    ]);
  });

  it('serves none of that under run, also once the page is loaded again', async () => {
    const command = await startCommand(['run', 'app.wasm', '--dir', '.'], { cwd });
    try {
      const address = await command.until('stdout', /http:\S+/);
      writeFiles(cwd, { '.later': 'SECRET' });
      const { start } = await (await fetch(`${address}manifest.json`)).json();
      const { files } = await (await fetch(`${address}webgpu-wsi/${start.listing[0][0]}`)).json();
      expect(files.map(([path]) => path)).to.have.members(['app.wasm', ...PUBLIC]);
      for (const path of ['.env', 'webgpu-wsi/.env']) expect((await fetch(address + path)).status).to.equal(404);
      await command.until('stderr', /takes 4 files.*\n.*Left out as private.*"\.env"/);
    } finally {
      await command.stop();
    }
  });

  it('leaves out a link to what is private, and a private link to what is not', async () => {
    const links = { env: '../.env', config: '../.git/config', library: '../node_modules/a', '.link': 'a.saves' };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, 'data', name));
    const { mounts, stderr, hasSecret } = await pack(['.']);
    expect([mounts, hasSecret]).to.deep.equal([['app.wasm', ...PUBLIC], false]);
    for (const name of Object.keys(links)) expect(stderr).to.include(`"data/${name}"`);
    expect((await pack(['.', 'node_modules/a'])).mounts).to.include('data/library/index.js');
  });

  it('takes a folder or a file that it names itself, less what is private within that', async () => {
    writeFiles(cwd, { '.git/.inner': '' });
    const { mounts, folders, stderr } = await pack([
      'data',
      '.git',
      'data/.DS_Store',
      '.env:etc/env',
      'node_modules/a',
    ]);
    expect(mounts).to.have.members([
      ...PUBLIC.slice(0, 2),
      ...['.git/config', 'data/.DS_Store', 'etc/env', 'node_modules/a/index.js'],
    ]);
    expect(folders).to.include('etc');
    expect(stderr).to.include('".git/.inner"').and.not.include('DS_Store');
    expectComplaint(await runCommand(['run', 'app.wasm', '--dir', '.env:/'], { cwd }), /both a file and a folder/);
  });

  it('leaves out saves of any name, and an earlier pack of any version, wherever it lies, unless it names that', async () => {
    await pack(['.env'], 'old/site');
    const [[piece]] = readPack(join(cwd, 'old/site')).listing.pieces;
    symlinkSync(`../old/site/webgpu-wsi/${piece}`, join(cwd, 'data/link'));
    writeFiles(cwd, { 'first/webgpu-wsi/manifest.json': '{}', 'first/webgpu-wsi/files/0.bin': 'SECRET' });
    writeFiles(cwd, { 'progress/.webgpu-wsi-saves.json': '{}', 'progress/slot': 'SECRET' });
    const { mounts, stderr, hasSecret } = await pack(['.']);
    expect([mounts, hasSecret]).to.deep.equal([['app.wasm', ...PUBLIC], false]);
    expect(stderr).to.include('"old/site"');
    expect((await pack(['old/site:copy'])).mounts).to.include('copy/index.html');
  });

  it('does not pack a pack into itself, and takes from it what an earlier one had', async () => {
    expect((await pack(['.', '.env'], '.')).hasSecret).to.equal(true);
    const { mounts, hasSecret } = await pack(['.'], '.');
    expect([mounts, hasSecret]).to.deep.equal([['app.wasm', ...PUBLIC], false]);
  });

  it('lists the first of many paths, and counts the others', async () => {
    writeFiles(cwd, Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`data/deep/${at}/.keep`, ''])));
    expect((await pack(['data'])).stderr).to.match(
      /takes 2 files, 12 bytes.*\n.*: "data\/.DS_Store", .* and 33 more\.\n$/,
    );
  });
});
