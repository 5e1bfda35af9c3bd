/** Debian's clang, Emscripten and CMake, on Khronos's own header and the packed package. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT, startServer } from '../../tools/browser/server.ts';
import { CASE_PROGRAMS, ENDINGS, expectEnding, titlesIn } from '../support/c-cases.js';
import { layoutAssertions } from '../support/c-layouts.js';
import { pixelOf, poll } from '../support/node.js';
import { PER_VERSION, STRICT, useProject } from './project.js';

const MAGENTA = [255, 0, 255, 255];
const TOOLCHAINS = {
  wasi: { c: 'clang --target=wasm32-wasi', cpp: 'clang++ --target=wasm32-wasi', ending: 'wasm' },
  emscripten: { c: 'emcc', cpp: 'emcc', ending: 'mjs' },
};

const project = useProject('webgpu-wsi-c-');
const read = (name) => readFileSync(join(project.folder, name), 'utf8');
const page = (script) => `<!doctype html><body style="margin: 0"><canvas></canvas>${script}`;

async function compile(toolchain, source, options = '') {
  const { c, cpp, ending } = TOOLCHAINS[toolchain];
  const file = `${toolchain}-${source.split('.')[0]}.${ending}`;
  const compiler = source.endsWith('.cpp') ? `${cpp} -std=c++17` : `${c} -std=gnu11`;
  await project.shell(`${compiler} ${STRICT} ${options} ${source} $(webgpu-wsi flags ${toolchain}) -o ${file}`);
  return file;
}

describe("Khronos's header", () => {
  const header = () => read('sdk/include/vulkan/vulkan_core.h');

  it('has the sizes and offsets of the tables', async () => {
    const known = new Set([...header().matchAll(/\bVk\w+/g)].flat());
    const nameInHeader = (name) =>
      name.endsWith('WEB') ? name : [name, name.replace(/KHR$/, 'EXT')].find((spelling) => known.has(spelling));
    const { checked, source } = layoutAssertions(nameInHeader);
    expect(checked.length).to.be.above(330);
    project.write('layouts.c', source);
    await compile('wasi', 'layouts.c');
  });

  it(`has no command that does not link, or that links with another signature ${PER_VERSION}`, async () => {
    const calls = [...header().matchAll(/VKAPI_CALL (vk\w+)\(([^)]+)\)/g)].map(
      ([, name, parameters]) => `${name}(${parameters.split(',').map(() => 0)});`,
    );
    expect(calls.length).to.be.above(500);
    const body = `int main(int argc, char** argv) { if (argc > 99 && argv) { ${calls.join('\n')} } }`;
    project.write('everything.c', `#include <vulkan/vulkan.h>\n${body}\n`);
    for (const toolchain of Object.keys(TOOLCHAINS)) await compile(toolchain, 'everything.c', '-Wl,--fatal-warnings');
  });
});

describe('The guide', () => {
  const guide = readFileSync(join(ROOT, 'docs/c.md'), 'utf8');
  const block = (pattern) =>
    [...guide.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => code).find((code) => pattern.test(code));

  /** Opens one of the guide's pages, and expects 60 frames of magenta. */
  async function expectFrames(pattern) {
    project.write('guide.js', `const canvas = document.querySelector('canvas');\n${block(pattern)}`);
    project.write('guide.html', page('<script type="module" src="guide.js"></script>'));
    const [server, browser] = await Promise.all([startServer({ project: project.folder }), launchChromium()]);
    try {
      const tab = await browser.newPage({ viewport: { width: 320, height: 200 } });
      const lines = [];
      tab.on('console', (message) => message.location().url.endsWith('favicon.ico') || lines.push(message.text()));
      tab.on('pageerror', ({ message }) => lines.push(message));
      await tab.goto(`${server.origin}/guide.html`);
      expect(
        await poll(
          () => lines,
          ({ length }) => length > 1,
        ),
      ).to.deep.equal(['presented 60', 'exit code 42']);
      expect(await pixelOf(tab, await tab.screenshot(), 50, 50)).to.deep.equal(MAGENTA);
    } finally {
      await Promise.all([browser.close(), server.stop()]);
    }
  }

  const WASI_PAGE = /host\.run\(/;
  const EMSCRIPTEN_PAGE = /createModule\(/;
  before(() => cpSync(join(project.folder, 'frames.c'), join(project.folder, 'main.c')));
  beforeEach(() => project.shell('rm -rf app.* build'));

  it('builds with clang', async () => {
    await project.shell(block(/^clang /m));
    await expectFrames(WASI_PAGE);
  });

  it('builds with clang and Asyncify', async () => {
    await project.shell(`PATH="${ROOT}/node_modules/.bin:$PATH"\n${block(/^clang /m)}${block(/wasm-opt/)}`);
    expect(read('app.wasm')).to.include('asyncify_start_unwind');
    await expectFrames(WASI_PAGE);
  });

  it(`builds with emcc ${PER_VERSION}`, async () => {
    await project.shell(block(/^emcc /m));
    await expectFrames(EMSCRIPTEN_PAGE);
  });

  it('builds an unchanged CMake project with Emscripten', async () => {
    await project.shell(`${block(/emcmake/)}cp build/app.wasm . && cp build/app.js app.mjs`);
    await expectFrames(EMSCRIPTEN_PAGE);
  });

  it('builds an unchanged CMake project with clang', async () => {
    await project.shell(`${block(/CMAKE_SYSTEM_NAME/)}cp build/app app.wasm`);
    await expectFrames(WASI_PAGE);
  });
});

for (const toolchain of Object.keys(TOOLCHAINS)) {
  describe(`Programs built for ${toolchain}`, () => {
    const showsFrames = ({ outcome, lines, pixel }) =>
      expect({ outcome, last: lines?.at(-1), pixel }).to.deep.equal({
        outcome: 42,
        last: 'presented 60',
        pixel: MAGENTA,
      });
    const passes =
      (source) =>
      ({ outcome, lines }) =>
        expect([outcome, ...(lines ?? [])]).to.deep.equal([0, ...titlesIn(read(source)).map((title) => `ok ${title}`)]);
    const jobs = [
      { source: 'frames.c', args: ['tidy'], check: showsFrames, options: '-O2' },
      { source: 'through-volk.c', check: showsFrames },
      { source: 'engine.cpp', check: showsFrames },
      ...CASE_PROGRAMS.map((name) => ({ source: `${name}.c`, check: passes(`${name}.c`) })),
      ...ENDINGS.map((row) => ({
        source: 'endings.c',
        ending: row[0],
        check: (result) => expectEnding(expect, result, row),
      })),
      ...(toolchain === 'emscripten'
        ? ['canvas', 'xcb'].map((platform) => ({ source: 'glfw.c', args: [platform], check: showsFrames }))
        : [
            {
              source: 'engine.cpp',
              args: ['throw'],
              check: ({ outcome }) => expect(outcome).to.match(/C\+\+ exception/),
            },
          ]),
    ];

    before(async () => {
      const files = {};
      for (const job of jobs) job.file = files[job.source] ??= await compile(toolchain, job.source, job.options);
    });

    for (const browser of ['chromium', 'firefox']) {
      describe(`in ${browser}${toolchain === 'emscripten' && browser === 'chromium' ? ` ${PER_VERSION}` : ''}`, () => {
        let results;
        before(async () => (results = await project.runJobs(browser, jobs)));
        jobs.forEach(({ source, args, ending, check }, index) =>
          it([source, args, ending].filter(Boolean).join(' '), () => check(results[index])),
        );
      });
    }
  });
}
