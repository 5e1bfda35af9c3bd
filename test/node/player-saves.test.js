/** A packed program's saves, in the browser's storage. */
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { chromiumOptions } from '../../tools/browser/launch.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { expectStatus } from '../support/command.js';
import { poll } from '../support/node.js';
import { SAMPLE } from '../support/saves-sample.js';
import { SRC, toArgs, useSite, wasiProgram } from '../support/site.js';

const INDEX = { '.webgpu-wsi-saves.json': '{"format":1,"entries":{}}' };

async function zip(files) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { level: 0, useWebWorkers: false });
  for (const [name, text] of Object.entries(files)) await writer.add(name, new Uint8ArrayReader(Buffer.from(text)));
  return Buffer.from(await writer.close());
}

describe("A packed program's saves", () => {
  const site = useSite(wasiProgram('test/c/files.c'));
  const databaseName = () => `webgpu-wsi saves ${site.host.origin}${encodeURI(SRC)}`;
  /** Puts records into the store, as a page of another version would. `bytes` are given as text. */
  const putRecords = (records, version = 1) =>
    site.page.evaluate(
      ([name, version, records]) =>
        new Promise((resolve) => {
          const request = Object.assign(indexedDB.open(name, version), {
            onupgradeneeded: ({ oldVersion }) => oldVersion || request.result.createObjectStore('entries'),
          });
          request.onsuccess = () => {
            const transaction = request.result.transaction('entries', 'readwrite');
            for (const [path, record] of Object.entries(records))
              transaction
                .objectStore('entries')
                .put(
                  record?.bytes === undefined ? record : { ...record, bytes: new TextEncoder().encode(record.bytes) },
                  path,
                );
            transaction.oncomplete = () => resolve(request.result.close());
          };
        }),
      [databaseName(), version, records],
    );
  const importArchive = (bytes) =>
    site.page.evaluate(
      (all) =>
        window.program.importSaves(new Blob([new Uint8Array(all)])).then(
          () => 'imported',
          ({ message }) => message,
        ),
      [...bytes],
    );

  it('open as format 1 has them, in a browser and in an archive', async () => {
    site.write(SAMPLE.given);
    await site.pack('--dir', 'data');
    await putRecords(JSON.parse(readFileSync(join(ROOT, 'test/saves/format-1.json'))));
    expect(await site.expectSteps(SAMPLE.steps)).to.deep.equal([]);
    await site.pack('--dir', 'data', '--id', 'another');
    await site.expectSteps([['cat data/kept', 'given']]);
    expect(await importArchive(readFileSync(join(ROOT, 'test/saves/format-1.zip')))).to.equal('imported');
    await site.expectSteps(SAMPLE.steps);
  });

  it("lie under the pack's address, or under its id wherever it is", async () => {
    const playAt = (src, ...steps) =>
      site.page.evaluate(
        ([src, args]) => window.finish({ src, args }).then(({ lines }) => lines),
        [src, toArgs(steps)],
      );
    for (const [words, found] of [
      [[], 'ENOENT'],
      [['--id', 'my game'], 'mine'],
    ]) {
      await site.pack(...words);
      cpSync(site.out, join(site.folder, 'www/moved'), { recursive: true });
      expect(await playAt(SRC, 'cat a put a mine')).to.deep.equal(['ENOENT']);
      for (const src of [SRC.slice(1, -1), `${SRC}index.html?x#y`])
        expect(await playAt(src, 'cat a')).to.deep.equal(['mine']);
      expect(await playAt('moved', 'cat a')).to.deep.equal([found]);
    }
  });

  it('are whole after a tab is closed in the middle of a write, and are kept although the program blocks its page', async () => {
    await site.pack();
    const page = await site.openPage();
    await site.begin(['churn save'], 'wrote 60', page);
    await page.waitForFunction('run.lines.length > 150');
    await page.close();
    expect((await site.play(['filled save'])).lines[0]).to.match(/^1048576 of \d+$/);

    const blocked = await site.openPage();
    const said = blocked.waitForEvent('console');
    blocked
      .evaluate(
        (args) => window.begin({ args, onOutput: undefined }),
        toArgs(['fill new 500 mv new last say ready spin']),
      )
      .catch(() => undefined);
    await said;
    await new Promise((resolve) => setTimeout(resolve, 1000));
    await blocked.close();
    await poll(
      () => site.page.evaluate('navigator.locks.query()'),
      ({ held }) => !held.length,
    );
    await site.expectSteps([['filled last cat new', '2048000 of 1', 'ENOENT']]);
  });

  it('are whole after the browser is killed in the middle of a write, and the program is packed again', async () => {
    const profile = join(site.folder, 'profile');
    const launch = async () => chromium.launchPersistentContext(profile, await chromiumOptions());
    site.write({ 'data/a': 'first' });
    await site.pack('--dir', 'data');
    const first = await launch();
    await site.begin(['put settled yes churn save'], 'wrote 1', await site.openPage(first));
    await new Promise((resolve) => setTimeout(resolve, 1000));
    const closed = first.waitForEvent('close');
    const processes = execFileSync('ps', ['-Aww', '-o', 'pid,args'], { encoding: 'utf8' }).split('\n');
    for (const line of processes.filter((each) => each.includes(`--user-data-dir=${profile}`)))
      process.kill(parseInt(line), 'SIGKILL');
    await closed;

    site.write({ 'data/a': 'later' });
    await site.pack('--dir', 'data');
    const second = await launch();
    try {
      const { lines, messages } = await site.play(['cat settled cat data/a filled save'], await site.openPage(second));
      expect([lines.slice(0, 2), messages]).to.deep.equal([['yes', 'later'], []]);
      expect(lines[2]).to.match(/^1048576 of \d+$/);
    } finally {
      await second.close();
    }
  });

  describe('with a quota of 4 MB, of which the cache takes 3', () => {
    /** Chromium compresses a record, so a save needs bytes that do not repeat. */
    const save = (size, ...steps) =>
      site.page.evaluate(
        ([length, args]) =>
          window.finish({ files: { noise: Uint8Array.from({ length }, () => Math.random() * 256) }, args }),
        [size, toArgs(['append noise +', ...steps])],
      );
    beforeEach(async () => {
      await site.pack();
      const session = await site.context.newCDPSession(site.page);
      await session.send('Storage.overrideQuotaForOrigin', { origin: site.host.origin, quotaSize: 4e6 });
    });

    it('take the room of the cache', async () => {
      // A write that has failed may still count, so there must be room for two.
      expect((await save(1.3e6)).messages).to.deep.equal([]);
      expect(await site.page.evaluate(async () => (await caches.open((await caches.keys())[0])).keys())).to.deep.equal(
        [],
      );
      await site.expectSteps([['size noise', '1300001']]);
    });

    it('stay as they were if that is not enough, and the visitor is told and can export them', async () => {
      await site.expectSteps([['put old whole']]);
      expect((await save(8e6, 'mv noise new rm old')).messages).to.deep.equal([
        "visitor: The latest saves have not been kept. The browser's storage is full. Export them before you leave.",
      ]);
      expect(await site.page.evaluate('program.exportSaves().then(({ size }) => size)')).to.be.above(7e6);
      await site.expectSteps([['cat old size new', 'whole', 'ENOENT']]);
    });
  });

  it('belong to the first of two tabs, and the second says so before it starts', async () => {
    await site.pack('--', ...toArgs(['cat a put a second put b second']));
    await site.begin(['put a first say ready sleep'], 'ready');
    const second = await site.openPage(site.context, SRC);
    await expectStatus(second, /exited with code 0/);
    expect(await second.innerText('[role=alert]')).to.match(/Nothing that you save here will be kept.*another tab/);
    expect(site.logged.slice(0, 2).join()).to.match(/another tab.*,first$/);
    await site.page.evaluate('program.stop()');
    await site.expectSteps([['cat a cat b', 'first', 'ENOENT']]);
  });

  it('lose only the records that are damaged, which the visitor is told of', async () => {
    await site.pack();
    await site.expectSteps([['put whole yes put flipped yes']]);
    await putRecords({
      flipped: { type: 'file', modified: 0, bytes: 'yez', digest: 'x' },
      junk: 7,
      '../out': { type: 'folder' },
    });
    expect(await site.expectSteps([['cat whole cat flipped put flipped anew', 'yes', 'ENOENT']])).to.deep.equal([
      'visitor: Some saves are damaged, and are left out: ../out, flipped, junk.',
    ]);
    await site.expectSteps([['cat flipped', 'anew']]);
  });

  it('are left alone if a later version has written them, and are done without where there is no storage', async () => {
    await site.pack();
    await putRecords({ a: 'later' }, 2);
    expect((await site.expectSteps([['put a mine cat a', 'mine']]))[0]).to.match(
      /will be kept\. The saves in this browser are those of a later version/,
    );
    expect(await site.page.evaluate('indexedDB.databases()')).to.deep.equal([{ name: databaseName(), version: 2 }]);
    await site.page.evaluate(() => {
      for (const name of ['indexedDB', 'caches'])
        Object.defineProperty(window, name, {
          get: () => {
            throw new DOMException('No.', 'SecurityError');
          },
        });
    });
    expect((await site.expectSteps([['put a mine cat a', 'mine']]))[0]).to.match(/storage cannot be opened/);
  });

  it('are exported and imported by the buttons of the page', async () => {
    site.write({ 'data/a': 'A' });
    await site.pack('--dir', 'data', '--', ...toArgs(['append count + cat count cat data/a rm data/a']));
    const openMenu = async (context) => {
      const page = await site.openPage(context, SRC);
      await expectStatus(page, /exited/);
      await page.getByText('Saves', { exact: true }).click();
      return page;
    };
    const first = await openMenu(site.context);
    const [download] = await Promise.all([first.waitForEvent('download'), first.getByText('Export saves').click()]);
    renameSync(await download.path(), join(site.folder, 'saves.zip'));

    const context = await site.context.browser().newContext();
    const second = await openMenu(context);
    site.logged.length = 0;
    const [chooser] = await Promise.all([second.waitForEvent('filechooser'), second.getByText('Import saves').click()]);
    await chooser.setFiles(join(site.folder, 'saves.zip'));
    expect(
      await poll(
        () => site.logged,
        ({ length }) => length === 3,
      ),
    ).to.deep.equal(['++', 'ENOENT', 'ENOENT']);
    await context.close();
  });

  it('take an archive as a file manager makes it, beside what is there', async () => {
    await site.pack();
    await site.expectSteps([['put stays 1 put file 2 mkdir folder put folder/inner 3']]);
    const files = { ...INDEX, 'file\\now': 'folder', folder: 'file', '.DS_Store': '' };
    const archive = await zip({
      ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`app.saves/${name}`, text])),
      '__MACOSX/x': '',
    });
    expect(await importArchive(archive)).to.equal('imported');
    await site.expectSteps([['cat stays cat file/now cat folder cat .DS_Store', '1', 'folder', 'file', 'ENOENT']]);
  });

  it('refuse an archive that is wrong in any way, and the program runs on', async () => {
    await site.pack();
    await site.begin(['put a mine say ready sleep'], 'ready');
    const good = await zip({ ...INDEX, a: 'theirs' });
    const huge = Buffer.from(good);
    huge.writeUInt32LE(2e9, huge.lastIndexOf('PK\x01\x02') + 24);
    const archives = [
      Buffer.from('no archive'),
      good.subarray(0, -30),
      Buffer.from(good.toString('latin1').replace('theirs', 'THEIRS'), 'latin1'),
      huge,
      await zip({ a: 'theirs' }),
      await zip({ '.webgpu-wsi-saves.json': '{"format":2}', a: 'theirs' }),
      await zip({ '.webgpu-wsi-saves.json': '{"format":1,"entries":{"../a":{"type":"removed"}}}' }),
      ...(await Promise.all(
        ['../a', '/a', 'b/../../a', '..\\a'].map((name) => zip({ ...INDEX, a: 'theirs', [name]: 'x' })),
      )),
    ];
    for (const archive of archives) expect(await importArchive(archive)).to.match(/^The file cannot be imported\. \S/);
    expect(
      await site.page.evaluate(
        "Promise.race([program.exited, new Promise(requestAnimationFrame).then(() => 'running')])",
      ),
    ).to.equal('running');
    await site.page.evaluate('program.stop()');
    await site.expectSteps([['cat a', 'mine']]);
  });
});
