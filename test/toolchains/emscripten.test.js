/** The flags under the `emcc` on the path, beside a program's own, in a project with a space in its path. */
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { collectReport } from '../../tools/browser/report.ts';
import { startServer } from '../../tools/browser/server.ts';
import { CASE_PROGRAMS, ENDINGS, expectEnding, LIVES } from '../support/c-cases.js';
import { MARKUP, writeFiles } from '../support/command.js';
import { countSurvivors } from '../support/lifetimes.js';
import { EMSCRIPTEN_MAJOR, PER_VERSION, STRICT, useProject } from './project.js';

const WAITS = { Asyncify: '', ...(EMSCRIPTEN_MAJOR >= 4 && { JSPI: '--jspi' }) };
/** Emscripten 3 asks for a language that newer Closures do not know. Debian's has none but that of `EM_CLOSURE_COMPILER`. */
const CLOSURE = `--closure 1${EMSCRIPTEN_MAJOR < 4 ? ' --closure-args=--language_in=ECMASCRIPT_NEXT' : ''}`;

describe(`Emscripten ${EMSCRIPTEN_MAJOR}`, () => {
  const project = useProject();

  const build = (words, option = '', after = '-o app.mjs') =>
    project.shell(
      `${words.includes('.cpp') ? 'em++' : 'emcc'} ${STRICT} ${words} $(webgpu-wsi flags emscripten ${option}) ${after}`,
    );
  async function expectRun(words, code, lines) {
    const { code: actual, stdout, stderr } = await project.run(...words);
    expect([actual, ...stdout.split('\n')], stderr).to.deep.equal([code, ...lines, '']);
    return stderr;
  }

  describe(`says which of its internals is gone, if the glue replaces that ${PER_VERSION}`, () => {
    const without = async (name) => {
      project.write('without.js', `delete LibraryManager.library.${name};`);
      await build('frames.c --js-library=without.js');
    };

    it('when it links', async () =>
      expect(await without('$FS__postset').catch(String)).to.include('has no $FS__postset, which the glue replaces'));

    it('or else when the program starts', async () => {
      await without('$Asyncify.allocateData');
      expect(await expectRun(['app.mjs'], 1, [])).to.include('has no Asyncify.allocateData, which webgpu-wsi replaces');
    });
  });

  for (const [waits, option] of Object.entries(WAITS)) {
    describe(`with ${waits}`, () => {
      it(`waits for the browser's verdict on a pipeline, except in a function that the page calls ${PER_VERSION}`, async () => {
        await build('verdict.c -Wno-unused-parameter', option);
        await expectRun(['app.mjs'], 0, [
          'main -8',
          'the page 100',
          'after a sleep -8',
          'the main loop -8',
          'the page 100',
        ]);
      });

      describe(`lets constructors, main and exit handlers wait ${PER_VERSION}:`, () => {
        before(() => build('life.c -sMAXIMUM_MEMORY=64MB', option));
        const LOOPS = { loop: LIVES.return, 'loop-exit': LIVES.return, 'loop-force': LIVES.return };
        for (const [how, lines] of Object.entries({ ...LIVES, ...LOOPS }))
          it(how, async () => expect(await expectRun(['app.mjs', '--', how], 7, lines)).to.equal(''));
        it('also once memory has run out', () => expectRun(['app.mjs', '--', 'memory'], 7, LIVES.return));
        it('and not after abort', async () =>
          expect(await expectRun(['app.mjs', '--', 'abort'], 1, LIVES._Exit)).to.match(/has failed: .*abort/));
      });

      const BUILDS = {
        'app.mjs': ['-O0 -sINCOMING_MODULE_JS_API=[]', '-O1', '-O2 -sSINGLE_FILE', `-O3 ${CLOSURE}`],
        'my #1 прог.js': ['-O3'],
        'factory.js': ['-Os -sMODULARIZE -sEXPORT_NAME=make -sINCOMING_MODULE_JS_API=locateFile'],
      };
      for (const [file, flags] of Object.entries(BUILDS).flatMap(([file, all]) => all.map((flags) => [file, flags]))) {
        const tag = /-O0|--closure|MODULARIZE/.test(flags) ? ` ${PER_VERSION}` : '';
        it(`gives a program its arguments, environment, files and output: ${flags} -o ${file}${tag}`, async () => {
          writeFiles(project.folder, { 'my assets/sub/日本': 'asset\n' });
          await build(`process.c ${flags}`, option, `-o "${file}"`);
          const steps = ['say', MARKUP, 'env', 'A', 'cat', 'data/sub/日本', 'draw', 'complain', 'no end', '9'];
          const words = [file, '--dir', 'my assets:data', '--env', 'A=b c', '--', ...steps];
          expect(await expectRun(words, 9, [MARKUP, 'b c', 'asset', 'presented 3'])).to.match(
            /^webgpu-wsi: --dir takes 1 file.*\nno end$/,
          );
        });
      }

      it(`leaves the list of a program's own waits to the program, wherever that stands ${PER_VERSION}`, async () => {
        const wait = 'Asyncify.handleSleep(function (wakeUp) { setTimeout(function () { wakeUp(42); }); })';
        project.write('own.js', `mergeInto(LibraryManager.library, { own_wait: function () { return ${wait}; } });`);
        const own = `--js-library=own.js -s${option ? 'JSPI' : 'ASYNCIFY'}_IMPORTS=own_wait`;
        for (const [before, after] of [
          [own, ''],
          ['-O2', own],
        ]) {
          await build(`own-import.c ${before}`, option, `${after} -o app.mjs`);
          await expectRun(['app.mjs'], 42, ['presented 3']);
        }
      });

      it(`catches exceptions across waits, between the waits of a global object ${PER_VERSION}`, async () => {
        await build(`exceptions.cpp -O1 ${option ? '-fwasm-exceptions' : '-fexceptions'}`, option);
        await expectRun(['app.mjs'], 42, ['presented 1', 'presented 2', 'caught', 'destroyed']);
      });

      it(`says nothing when its host is destroyed, and refuses that host a second time ${PER_VERSION}`, async () => {
        await build('files.c', option);
        project.write(
          'twice.html',
          `<script type="module">
          import { createHost } from 'webgpu-wsi/wasm';
          import createModule from './app.mjs';
          const said = [];
          const hear = (text) => said.push(String(text));
          for (const type of ['error', 'unhandledrejection']) addEventListener(type, () => hear(type));
          const vulkan = await createHost();
          await new Promise((print) => createModule({ vulkan, arguments: ['tick'], print, printErr: hear, onAbort: () => hear('onAbort') }).catch(() => {}));
          await new Promise(requestAnimationFrame);
          vulkan.destroy();
          await new Promise(requestAnimationFrame);
          const heard = [...said];
          const second = await createModule({ vulkan, printErr: hear }).catch(({ message }) => message);
          await fetch('/report', { method: 'POST', body: JSON.stringify([heard, second]) });
        </script>`,
        );
        const [heard, second] = await collectReport('chromium', '/twice.html', 1, [], project.folder);
        expect([heard, second]).to.deep.equal([
          ['onAbort'],
          'This host has a program already, or has had one. Create a host for each.',
        ]);
      });

      it(`frees a program whose host is destroyed during a wait ${PER_VERSION}`, async () => {
        // With assertions on, Emscripten ties its first module to the window.
        await build('endings.c -O1', option);
        project.write('blank.html', '<!doctype html>');
        const [server, browser] = await Promise.all([startServer({ project: project.folder }), launchChromium()]);
        try {
          const page = await browser.newPage();
          await page.goto(`${server.origin}/blank.html`);
          const starter = `Promise.all([import('/c-program.js'), import('/app.mjs'), import('/jobs.js')]).then(
            ([{ startEmscripten }, app]) => (options) => startEmscripten(app.default, options))`;
          expect(await countSurvivors(page, starter)).to.deep.equal({ started: 6, alive: 0 });
        } finally {
          await Promise.all([browser.close(), server.stop()]);
        }
      });
    });
  }

  it('gives a headless program an empty input, and closes the dialogs that it opens', async () => {
    project.write('ask.js', 'alert("a"); confirm("b");');
    await build('process.c -O1', '', '--pre-js ask.js -o app.mjs');
    await expectRun(['app.mjs', '--', 'read', 'read', '9'], 9, ['end of input', 'end of input']);
  });

  it(`links a module that calls no command, which then needs no host ${PER_VERSION}`, async () => {
    project.write('tool.c', '#include <stdio.h>\nint main(void) { fgetc(fopen("/dev/null", "r")), puts("tool"); }');
    await build('tool.c', '', '-sEXPORT_ES6=0 -sMODULARIZE=0 -o tool.js && mv tool.js tool.cjs');
    expect((await project.shell('node --no-experimental-fetch tool.cjs')).stdout).to.equal('tool\n');
  });

  if (EMSCRIPTEN_MAJOR < 4) {
    it(`refuses --jspi and --threads by name ${PER_VERSION}`, async () => {
      const failureWith = (option) => build('frames.c', option).then(String, ({ message }) => message);
      expect(await failureWith('--jspi')).to.match(/setting: .JSPI/);
      expect(await failureWith('--threads')).to.include('--threads needs Emscripten 4');
    });
    return;
  }

  describe('with JSPI, passes the programs of the other suite', () => {
    const jobs = [
      ...CASE_PROGRAMS.map((name) => ({ name })),
      ...ENDINGS.map(([ending]) => ({ name: 'endings', ending })),
      ...['glfw', 'through-volk'].map((name) => ({ name, code: 42, flags: `-O3 ${CLOSURE}` })),
    ].map((job) => ({ ...job, file: `jspi-${job.name}.mjs` }));
    let results;
    before(async () => {
      for (const { name, file, flags = '' } of new Map(jobs.map((job) => [job.file, job])).values())
        await build(`${name}.c ${flags}`, '--jspi', `-o ${file}`);
      results = await project.runJobs('chromium', jobs);
    });
    jobs.forEach(({ name, ending, code = 0 }, index) =>
      it([name, ending].join(' '), () => {
        const result = results[index];
        if (ending)
          expectEnding(
            expect,
            result,
            ENDINGS.find(([how]) => how === ending),
          );
        else expect(result.outcome, result.lines?.join('\n')).to.equal(code);
      }),
    );
  });
});
