/** Programs that are built with `--threads`. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT, startServer } from '../../tools/browser/server.ts';
import { CASE_PROGRAMS, LIVES, titlesIn } from '../support/c-cases.js';
import { writeFiles } from '../support/command.js';
import { pixelOf, poll } from '../support/node.js';
import { startStaticHost } from '../support/static-host.js';
import { EMSCRIPTEN_MAJOR, STRICT, useProject } from './project.js';

const HEADERS = /Cross-Origin-Opener-Policy: same-origin.*Cross-Origin-Embedder-Policy: require-corp/s;
const MAGENTA = [255, 0, 255, 255];
/** These want the message of a `vkCmd` before that returns, or have a callback abort a command. */
const DIFFERENT = [
  'refuses a wild, mistyped, null or stale handle',
  'submits no buffer in which a command was refused, or whose image has gone',
  "calls the callbacks of an instance's create info, which can abort it",
];
const titlesOf = (path) => titlesIn(readFileSync(join(ROOT, 'test', path), 'utf8'));

describe('With --threads', () => {
  const project = useProject();

  const build = (words, file = 'app.mjs', options = '--threads') =>
    project.shell(`emcc ${STRICT} ${words} $(webgpu-wsi flags emscripten ${options}) -o "${file}"`);
  const failureOf = (promise) => promise.then(String, ({ message }) => message);

  if (EMSCRIPTEN_MAJOR < 4) return;

  describe('in a page,', () => {
    let server, browser, page, errors;
    before(async () => {
      await Promise.all([build('threads.c', 'threads.mjs'), build('thread-endings.c', 'endings.mjs')]);
      project.write('blank.html', '<!doctype html><body style="margin: 0">');
      [server, browser] = await Promise.all([startServer({ project: project.folder }), launchChromium()]);
    });
    after(() => Promise.all([browser.close(), server.stop()]));
    beforeEach(async () => {
      page = await browser.newPage();
      errors = [];
      page.on('pageerror', ({ message }) => errors.push(message));
      await page.goto(`${server.origin}/blank.html`);
    });
    afterEach(() => page.close());

    const run = (...args) =>
      page.evaluate(`import('/threads-page.js').then(({ run }) => run(...${JSON.stringify(args)}))`);
    async function expectSuccess(...args) {
      const report = await run(...args);
      expect([report.endings, errors], report.lines.join('\n')).to.deep.equal([[0], []]);
      return report;
    }

    const titles = titlesOf('toolchains/threads.c');
    const recording = titles.pop();
    for (const title of titles) it(title, () => expectSuccess('threads.mjs', [title]));

    it(`${recording}, except under the validation layer`, async () => {
      // Of over 15,000 commands, only the first with an update template is a call. The other creates a layout.
      expect((await expectSuccess('threads.mjs', [recording])).calls).to.equal(2);
      const layers = ['VK_LAYER_KHRONOS_validation'];
      expect((await expectSuccess('threads.mjs', [recording], { layers })).calls).to.be.above(15_000);
    });

    const ENDINGS = [
      ['return', 'a return from main', 42],
      ['exit', 'exit() on a thread', 3],
      ['trap', 'a trap on a thread', /unreachable/],
      ['assert', 'a failed assertion on a thread', /^Assertion failed: strcmp/],
      ['unimplemented', 'a command that is not implemented', /vkQueueBindSparse, which is not implemented/],
      ['destroy', 'host.destroy()', /The host was destroyed/],
      ['lose', 'a lost device ends every wait, and then main', 5],
    ];
    for (const [how, title, expected] of ENDINGS) {
      it(`${title} ends every thread, and frees the workers`, async () => {
        let workers = 0;
        page.on('worker', () => workers++);
        const { endings, lines, isFreed } = await run('endings.mjs', [how]);
        const isExit = typeof expected === 'number';
        expect(endings, lines.join('\n')).to.have.length(1);
        if (isExit) expect(endings[0]).to.equal(expected);
        else expect(endings[0]).to.match(expected);
        expect([lines[0], lines.includes('atexit'), isFreed, errors]).to.deep.equal(['presented 60', isExit, true, []]);
        expect(workers).to.be.at.least(5);
        expect(
          await poll(
            () => page.workers().length,
            (count) => !count,
            60,
          ),
        ).to.equal(0);
      });
    }

    it('a program that has ended leaves no memory behind', async () => {
      // With assertions on, Emscripten ties its first module to the window.
      await build('thread-endings.c -O1', 'optimised.mjs');
      for (const how of ['destroy', 'exit', 'trap']) await run('optimised.mjs', [how]);
      const session = await page.context().newCDPSession(page);
      const survivors = async () => {
        await session.send('HeapProfiler.collectGarbage');
        return page.evaluate(
          `import('/threads-page.js').then(({ memories }) => memories.map((memory) => !!memory.deref()))`,
        );
      };
      expect(await poll(survivors, (alive) => !alive.includes(true), 5)).to.deep.equal([false, false, false]);
    });

    it('a loop that waits for each present shows one in each refresh', async () => {
      await build('frames.c', 'presents.mjs');
      await page.evaluate(`import('/threads-page.js').then(({ slowDownUpdates }) => slowDownUpdates())`);
      expect((await run('presents.mjs', [])).endings).to.deep.equal([42]);
      const latches = (await page.evaluate(`import('/threads-page.js').then(({ latches }) => latches)`)).slice(-51);
      // A thread that answered in a later task would miss a refresh each time.
      const onTime = latches.filter((refresh, at) => refresh === latches[at - 1] + 1);
      expect(onTime.length, String(latches)).to.be.at.least(45);
    });

    it('a function that the page calls can call Vulkan, and cannot wait', async () => {
      const { answers } = await run('endings.mjs', ['page']);
      expect(answers[1]).to.include('vkWaitForFences waits, which a function that the page calls cannot');
      expect([answers[0], answers[2]]).to.deep.equal([1, 1]);
    });

    it('a page that is not isolated is told which headers it lacks', async () => {
      await page.route('**/blank.html', (route) => route.fulfill({ contentType: 'text/html', body: '<body>' }));
      await page.reload();
      expect((await run('endings.mjs', [])).endings[0]).to.match(HEADERS);
    });

    it('pack names the headers, and its page runs with them, and holds its threads while it is paused', async () => {
      const { stdout } = await project.shell('webgpu-wsi pack endings.mjs --out site -- destroy');
      expect(stdout).to.match(HEADERS);
      const headers = Object.fromEntries(stdout.match(/Cross.*/g).map((line) => line.split(': ')));
      const host = await startStaticHost(join(project.folder, 'site'), headers);
      try {
        const presented = page.waitForEvent('console', (line) => line.text() === 'presented 60');
        await page.setViewportSize({ width: 64, height: 64 });
        await page.addInitScript(() => addEventListener('ready', ({ target }) => target.program.pause(), true));
        await page.goto(`${host.origin}/index.html`);
        await page.waitForFunction("document.querySelector('vulkan-program').program");
        await page.evaluate(async () => {
          for (let update = 0; update < 30; update++) await new Promise(requestAnimationFrame);
        });
        expect(await pixelOf(page, await page.screenshot(), 8, 8)).to.deep.equal([0, 0, 0, 255]);
        await page.evaluate("document.querySelector('vulkan-program').program.resume()");
        await presented;
        expect(await pixelOf(page, await page.screenshot(), 8, 8)).to.deep.equal(MAGENTA);
        expect(host.requests.map(({ path }) => path)).to.not.include('/service-worker.js');
      } finally {
        host.close();
      }
    });

    it('Firefox runs loaders, recorders, waiters and a render thread', async () => {
      const jobs = titlesOf('toolchains/threads.c')
        .slice(0, 7)
        .map((title) => ({ file: 'threads.mjs', args: [title] }));
      const results = await project.runJobs('firefox', [...jobs, { file: 'endings.mjs' }]);
      expect(
        results.map(({ outcome }) => outcome),
        JSON.stringify(results),
      ).to.deep.equal([...jobs.map(() => 0), 42]);
    });

    for (const name of CASE_PROGRAMS) {
      describe(`${name}.c`, () => {
        before(() => build(`${name}.c`, `${name}.mjs`));
        const titles = titlesOf(`c/${name}.c`);
        it('passes as it does without threads', async () => {
          for (const title of titles) if (!DIFFERENT.includes(title)) await expectSuccess(`${name}.mjs`, [title]);
        });
        for (const title of titles) if (DIFFERENT.includes(title)) it.skip(title);
      });
    }
  });

  describe('constructors, main and exit handlers wait:', () => {
    before(() => build('life.c -sMAXIMUM_MEMORY=64MB'));
    const OTHERS = ['loop', 'loop-exit', 'loop-force'].map((how) => [how, LIVES.return]);
    for (const [how, lines] of [...Object.entries(LIVES), ...OTHERS]) {
      it(how, async () =>
        expect(await project.run('app.mjs', '--', how)).to.include({
          code: 7,
          stdout: `${lines.join('\n')}\n`,
          stderr: '',
        }),
      );
    }
    it('also once memory has run out', async () =>
      expect(await project.run('app.mjs', '--', 'memory')).to.include({
        code: 7,
        stdout: `${LIVES.return.join('\n')}\n`,
      }));
  });

  const BUILDS = [
    ['-O3 --closure 1 -sINCOMING_MODULE_JS_API=[]', 'app.mjs', '--threads'],
    ['-O2 -sPTHREAD_POOL_SIZE=2', 'my #1 прог.js', '--threads --jspi'],
    ['-Os -sMODULARIZE -sEXPORT_NAME=make', 'factory.js', '--threads --desktop'],
  ];
  for (const [flags, file, options] of BUILDS) {
    it(`run gives a program its arguments, environment, files and output: ${flags} ${options}`, async () => {
      writeFiles(project.folder, { 'assets/a': 'asset\n' });
      await build(`process.c ${flags}`, file, options);
      const steps = ['env', 'A', 'cat', 'assets/a', 'draw', 'complain', 'no end', '9'];
      const output = await project.run(file, '--dir', 'assets', '--env', 'A=b', '--', ...steps);
      expect(output).to.include({ code: 9, stdout: 'b\nasset\npresented 3\n' });
      expect(output.stderr).to.match(/^webgpu-wsi: --dir takes 1 file.*\nno end$/);
    });
  }

  it('CMake compiles every source for threads', async () => {
    project.write('helper.c', '_Thread_local int own = 42;\nint helper(void) { return own; }');
    project.write('main.c', 'int helper(void);\nint main(void) { return helper(); }');
    const lines = ['cmake_minimum_required(VERSION 3.10)', 'project(app C)', 'find_package(Vulkan REQUIRED)'];
    lines.push(
      'add_library(helper helper.c)',
      'add_executable(app main.c)',
      'target_link_libraries(app helper Vulkan::Vulkan)',
    );
    project.write('CMakeLists.txt', lines.join('\n'));
    const folder = '"$PWD/node_modules/webgpu-wsi/native/cmake"';
    await project.shell(
      `emcmake cmake -B build -DCMAKE_MODULE_PATH=${folder} -DWEBGPU_WSI_OPTIONS=threads; cmake --build build`,
    );
    expect(await project.run('build/app.js')).to.include({ code: 42 });
  });

  it('an allocator that needs a constructor is refused by name', async () =>
    expect(await failureOf(build('frames.c -sMALLOC=emmalloc'))).to.include(
      '--threads cannot go with -sMALLOC=emmalloc',
    ));

  it('a program with -pthread alone ends while its threads run, and one that calls Vulkan is told of the option', async () => {
    project.write(
      'own.c',
      `#include <pthread.h>
      #include <stdlib.h>
      #include <unistd.h>
      #include <vulkan/vulkan.h>
      static _Atomic uint32_t version;
      static void* run(void* calls) { uint32_t own = 1; if (calls) vkEnumerateInstanceVersion(&own); version = own; for (;;); }
      int main(int argc, char** argv) {
          pthread_create(&(pthread_t){0}, 0, run, argv[argc - 1][0] == '!' ? argv : 0);
          while (!version) usleep(1000);
          if (argv[argc - 1][0] == '?') exit(43);
          return 42;
      }`,
    );
    await build('own.c -pthread -Wno-pthreads-mem-growth', 'app.mjs', '');
    expect(await project.run('app.mjs')).to.include({ code: 42 });
    expect(await project.run('app.mjs', '--', '?')).to.include({ code: 43 });
    const { code, stderr } = await project.run('app.mjs', '--', '!');
    expect(stderr).to.match(/has called vkEnumerateInstanceVersion.*--threads/);
    expect(code).to.equal(1);
  });

  it('a program without the option has nothing of threads, and pack asks for no headers', async () => {
    await build('frames.c', 'app.mjs', '');
    expect(readFileSync(join(project.folder, 'app.mjs'), 'utf8')).not.to.match(
      /new Worker|Atomics|crossOriginIsolated/,
    );
    expect((await project.shell('webgpu-wsi pack app.mjs --out plain')).stdout).not.to.include('Cross');
  });
});
