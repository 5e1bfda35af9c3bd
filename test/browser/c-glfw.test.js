import { expect } from 'chai';
import { runProgram, startProgram, SUSPENSIONS } from '../support/c-page.js';
import { addCanvas, addHtml, screenshot, setPixelRatio } from '../support/page.js';
import { range, replace, test, until } from '../support/scope.js';

const FILE = 'glfw-cases.wasm';

/** Sends a key as a page would, and says whether the browser may act on it. */
const send = (type, init) =>
  document.activeElement.dispatchEvent(new KeyboardEvent(type, { bubbles: true, cancelable: true, ...init }));
const tap = (init) => ['keydown', 'keyup'].map((type) => send(type, init))[0];
/** Runs a case, and takes each of `steps` when the program prints its name. */
const run = (name, steps = {}, options = {}, file = FILE) =>
  runProgram(file, { args: [name], onLine: (words, host) => steps[words.join(' ')]?.(host), ...options });

async function startIdle(options) {
  const program = await startProgram(FILE, { args: ['stay'], ...options });
  await until(() => program.lines.includes('ready'));
  return program;
}

describe('GLFW', () => {
  for (const [waits, ending] of Object.entries(SUSPENSIONS)) {
    const file = `glfw-cases${ending}`;
    test(`calls back only from the calls that process events, under ${waits}`, () =>
      run('asked', { press: () => tap({ code: 'KeyA', key: 'q' }) }, {}, file));
    test(`waits for its time, an empty event or a real one, under ${waits}`, () =>
      run('wakes', { 'press later': () => setTimeout(tap, 50, { code: 'KeyA' }) }, {}, file));
  }

  test('keeps a bounded part of a million events, with every release and the whole turn of the wheel', async () => {
    const canvas = addCanvas();
    const burst = () => {
      const events = [
        ...['keydown', 'keyup'].map((type) => new KeyboardEvent(type, { code: 'KeyA', key: 'a', bubbles: true })),
        ...[1, 2].map((clientX) => new PointerEvent('pointermove', { clientX })),
        new WheelEvent('wheel', { deltaY: -100 }),
      ];
      for (let turn = 0; turn < 200_000; turn++) for (const event of events) canvas.dispatchEvent(event);
    };
    const { lines } = await run('burst', { burst }, { canvas });
    const [presses, releases, moves, scrolled] = lines[1].split(' ').map(Number);
    expect(presses + releases + moves).to.be.within(100, 1100);
    expect([releases, scrolled]).to.deep.equal([presses, 200_000]);
  });

  test("counts a notch of Firefox's wheel about once", async () => {
    const canvas = addCanvas();
    const event = new WheelEvent('wheel');
    // As Firefox does, it has 6 lines if its mode is read first, and else 114 pixels.
    let mode;
    Object.defineProperties(event, {
      deltaMode: { get: () => (mode ??= WheelEvent.DOM_DELTA_LINE) },
      deltaY: { get: () => [-114, -6][(mode ??= WheelEvent.DOM_DELTA_PIXEL)] },
    });
    const { lines } = await run('burst', { burst: () => canvas.dispatchEvent(event) }, { canvas });
    expect(lines[1]).to.equal('0 0 0 1');
  });

  test("has GLFW's key and X's code for each place on the keyboard", async () => {
    const KEYS = {
      ...{ KeyQ: '81:24', KeyM: '77:58', Digit1: '49:10', Digit0: '48:19', Enter: '257:36', Escape: '256:9' },
      ...{ Backspace: '259:22', Tab: '258:23', Backquote: '96:49', Backslash: '92:51', Period: '46:60', F1: '290:67' },
      ...{ F12: '301:96', F13: '302:191', Insert: '260:118', Delete: '261:119', Home: '268:110', PageDown: '267:117' },
      ...{ ArrowUp: '265:111', ArrowLeft: '263:113', Numpad0: '320:90', Numpad9: '329:81', NumpadAdd: '334:86' },
      ...{ ControlLeft: '341:37', ShiftRight: '344:62', AltRight: '346:108', MetaLeft: '343:133', IntlRo: '-1:97' },
    };
    const press = () => [...Object.keys(KEYS).map((code) => ({ code })), { keyCode: 38 }].forEach(tap);
    expect((await run('keys', { press })).lines.slice(1)).to.deep.equal([...Object.values(KEYS), KEYS.ArrowUp]);
  });

  test('leaves the browser its shortcuts, and no key that scrolls', async () => {
    await startIdle();
    const isLeft = (chord) => {
      const [code, ...held] = chord.split('+').reverse();
      const key = { Space: ' ' }[code] ?? code.replace(/^Key(.)/, (_, letter) => letter.toLowerCase());
      return tap({ code, key, ...Object.fromEntries(held.map((name) => [`${name}Key`, true])) });
    };
    const LEFT = 'F5 F11 F12 ctrl+KeyR meta+KeyL ctrl+shift+KeyI alt+ArrowLeft alt+KeyD ctrl+PageDown MediaPlayPause';
    const TAKEN = 'Space shift+Space ArrowUp PageDown End Tab Slash F1 ctrl+End ctrl+ArrowDown meta+ArrowDown';
    expect(`${LEFT} ${TAKEN}`.split(' ').filter(isLeft)).to.deep.equal(LEFT.split(' '));
  });

  test('takes neither the focus nor the keys of a field that the user is in', async () => {
    const field = addHtml('<input>', 'top: 40px').firstChild;
    field.focus();
    await startIdle();
    expect([document.activeElement, tap({ code: 'Space', key: ' ' })]).to.deep.equal([field, true]);
  });

  test('takes the focus from the button that has started it, once its canvas is shown', async () => {
    const canvas = addCanvas();
    const button = addHtml('<button>Start</button>', 'top: 40px').firstChild;
    canvas.style.display = 'none';
    button.focus();
    await startIdle({ canvas });
    expect(document.activeElement).to.equal(button);
    canvas.style.display = '';
    await until(() => document.activeElement === canvas);
  });

  test('takes the mouse events that a page makes up', () => {
    const canvas = addCanvas();
    const EVENTS = [
      ['mousedown', 0],
      ['mousedown', 2],
      ['mousemove', 0],
      ['mouseup', 0],
    ];
    const click = () => EVENTS.forEach(([type, button]) => canvas.dispatchEvent(new MouseEvent(type, { button })));
    return run('click', { click }, { canvas });
  });

  test('gives each window its own canvas, size, surface and focus', async () => {
    const canvas = addHtml('<canvas style="display: block"></canvas>').firstChild;
    const { lines, exited } = await startProgram(FILE, { args: ['two'], canvas });
    await until(() => lines.includes('shown'));
    expect(lines).to.deep.equal(['24 12 24 12', '40 20 40 20', 'shown']);
    const picture = await screenshot();
    const { top } = canvas.nextSibling.getBoundingClientRect();
    expect([picture.at(38, 18), picture.at(22, Math.ceil(top) + 4)].map(String)).to.deep.equal([
      '255,0,0,255',
      '0,255,0,255',
    ]);
    expect([document.activeElement, document.title]).to.deep.equal([canvas.nextSibling, 'first']);
    canvas.focus();
    tap({ code: 'KeyA' });
    expect(await exited, lines.join('\n')).to.equal(0);
  });

  test("has the surface's size in a window that is larger than any image", async () => {
    const { lines } = await startProgram(FILE, { args: ['two'], canvas: addCanvas(40_000, 40) });
    await until(() => lines.includes('shown'));
    const [width, height, ...extent] = lines[1].split(' ').map(Number);
    expect(extent).to.deep.equal([width, height]);
    expect(width).to.be.within(4096, 16384);
  });

  test('hears of a new pixel ratio in a loop that only polls', async () => {
    const { lines, exited } = await startProgram(FILE, { args: ['poll'] });
    await setPixelRatio(2);
    expect([await exited, ...lines]).to.deep.equal([0, 'ready', 'scale 2 2', '64 32']);
  });

  test('sizes a canvas that is no element', async () => {
    const { lines } = await startProgram(FILE, { args: ['two'], canvas: new OffscreenCanvas(8, 8) });
    await until(() => lines.includes('shown'));
    expect(lines.slice(0, 2)).to.deep.equal(['24 12 24 12', '40 20 40 20']);
  });

  test('reports misuse as errors of its own', () => run('misuse'));

  test('opens no window without a canvas, and says why', async () => {
    const { exited, complaints } = await startProgram(FILE, { canvas: undefined, mayComplain: true });
    expect(await exited).to.equal(3);
    expect(complaints.join()).to.match(/The host has no canvas/);
  });

  test('shows, names and dresses its window, and leaves the page as it was', async () => {
    const canvas = addCanvas();
    const seen = [];
    const copied = [];
    replace(navigator.clipboard, 'writeText', async (text) => void copied.push(text));
    const before = [canvas.outerHTML, document.title];
    const look = () => seen.push([canvas.style.visibility, canvas.style.cursor.slice(0, 19), document.title].join());
    await run('dress', { hidden: look, shown: look, drawn: look }, { canvas });
    expect(seen).to.deep.equal(['hidden,,named', ',pointer,named', ',url("data:image/png,named']);
    expect([canvas.outerHTML, document.title, ...copied]).to.deep.equal([...before, 'copied']);
  });

  test('gives the page its title back, in whichever order two programs end', async () => {
    const { title } = document;
    for (const order of [
      [0, 1],
      [1, 0],
    ]) {
      const programs = [await startIdle(), await startIdle()];
      for (const { exited } of programs) exited.catch(() => undefined);
      programs[order[0]].host.destroy();
      expect(document.title).to.not.equal(title);
      programs[order[1]].host.destroy();
      expect(document.title).to.equal(title);
    }
  });

  test('gives the page its keys back when its host is destroyed', async () => {
    const { host, canvas } = await startIdle();
    host.destroy();
    canvas.tabIndex = 0;
    canvas.focus();
    expect(tap({ code: 'Space', key: ' ' })).to.equal(true);
  });

  test('hands dropped files to the callback', async () => {
    const canvas = addCanvas();
    const dataTransfer = new DataTransfer();
    for (const name of ['a.txt', 'é b']) dataTransfer.items.add(new File([`in ${name}`], name));
    const ready = () => canvas.dispatchEvent(new DragEvent('drop', { dataTransfer }));
    const { lines } = await run('close', { ready }, { canvas, hasFiles: true });
    expect(lines.slice(1)).to.deep.equal(['/a.txt in a.txt', '/é b in é b']);
  });

  test('is asked to close when its frame is removed', async () => {
    const frame = addHtml('<iframe></iframe>').firstChild;
    const canvas = frame.contentDocument.body.appendChild(frame.contentDocument.createElement('canvas'));
    await run('close', { ready: () => setTimeout(() => frame.remove()) }, { canvas });
  });

  test("maps the browser's standard gamepad", () => {
    const buttons = range(17).map((index) => ({ value: Number(index === 15 || index === 7) }));
    replace(navigator, 'getGamepads', () => [null, { id: 'pad', mapping: 'standard', axes: [0, -0.5, 0, 0], buttons }]);
    return run('gamepad');
  });
});
