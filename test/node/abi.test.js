/** A program that was linked for another version of the host is refused, in words that say what to do. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { createHost } from 'webgpu-wsi/wasm';
import { ABI_MARK } from '../../dist/wasm/abi.js';
import { ROOT } from '../../tools/browser/server.ts';
import { createFolder, expectComplaint, runCommand, writeFiles } from '../support/command.js';

const LINK_AGAIN = /was linked for another version of webgpu-wsi\. Link it again/;
const OTHER_MARK = ABI_MARK.replace(/\d/, '0');

describe('A program with another ABI', () => {
  let cwd;
  before(async () => {
    cwd = await createFolder();
    const wasm = readFileSync(join(cwd, 'app.wasm'), 'latin1');
    expect(wasm).to.include(ABI_MARK);
    writeFiles(cwd, {
      'other.wasm': Buffer.from(wasm.replace(ABI_MARK, OTHER_MARK), 'latin1'),
      'other.mjs': `Symbol.for('webgpu-wsi.attach'); '${OTHER_MARK}';`,
      'unmarked.js': `Symbol.for('webgpu-wsi.attach');`,
    });
  });
  after(() => rmSync(cwd, { recursive: true }));

  it('is refused by run and by pack, which writes nothing', async () => {
    for (const file of ['other.wasm', 'other.mjs', 'unmarked.js'])
      for (const [command, ...options] of [['run'], ['pack', '--out', 'site']])
        expectComplaint(await runCommand([command, file, ...options], { cwd }), LINK_AGAIN);
    expect(existsSync(join(cwd, 'site'))).to.equal(false);
  });

  it("is refused by the host when Emscripten's glue attaches", async () => {
    const attach = (await createHost())[Symbol.for('webgpu-wsi.attach')];
    for (const runtime of [{ abi: OTHER_MARK }, {}]) expect(() => attach(runtime)).to.throw(LINK_AGAIN);
  });
});

describe('The ABI', () => {
  it('has a new version whenever the imports change, or which of them wait', () => {
    const imports = ['wasi.a', 'asyncify-imports.js'].map((name) => readFileSync(join(ROOT, 'native/lib', name)));
    const digest = createHash('sha256').update(Buffer.concat(imports)).digest('hex').slice(0, 12);
    // If only the digest differs, raise the version, unless imports have only been added.
    expect([ABI_MARK, digest]).to.deep.equal(['webgpu-wsi.abi(2)', '95d09f9bf9ab']);
  });
});
