/** What every window library must do. It drives a program that has `test/c/echo.h` with real input, under `run`. */
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { startCommand } from './command.js';
import { pixelOf, poll } from './node.js';

/** Each library's numbers for some keys, and what sets it apart. */
export const LIBRARIES = {
  glfw: { keys: { KeyA: 65, ArrowDown: 264, Space: 32, ShiftLeft: 340, F5: 294, NumpadEnter: 335, Slash: 47 } },
  sdl: {
    keys: { KeyA: 4, ArrowDown: 81, Space: 44, ShiftLeft: 225, F5: 62, NumpadEnter: 88, Slash: 56 },
    isConfined: true,
  },
  xcb: { keys: { KeyA: 38, ArrowDown: 116, Space: 65, ShiftLeft: 50, F5: 71, NumpadEnter: 104, Slash: 61 }, isX: true },
};

/** A page that scrolls, and leaves the canvas's size to the program. */
const LOOSE = `html { overflow: auto; scrollbar-width: none }
  body { margin: 0; height: 3000px }
  vulkan-program, .wsi-view { all: unset !important }
  canvas { display: block; min-width: 0 !important; min-height: 0 !important; max-width: none !important;
    max-height: none !important; padding: 4px !important; border: 6px solid !important }`;
const INSET = 10;

/** `program` gives the file, and the options of `startCommand`. `tag` ends the title of the case that waits in the most ways. */
export function windowSuite({ keys, isX, isConfined }, program, tag = '') {
  let browser, command, page, seen;
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());
  afterEach(() => Promise.all([page?.close(), command?.stop()]));

  const unseen = () => command.output.stdout.split('\n').slice(0, -1).slice(seen);
  /** Waits until the program has printed these lines in this order, perhaps with others between. */
  async function expectLines(...expected) {
    const endOf = (lines) =>
      expected.reduce((at, line) => (at < 0 || !lines.includes(line, at) ? -1 : lines.indexOf(line, at) + 1), 0);
    const lines = await poll(unseen, (lines) => endOf(lines) >= 0, 30);
    expect(endOf(lines), `${expected} in ${lines}\n${command.output.stderr}`).to.be.above(0);
    seen += endOf(lines);
  }
  const pixels = (width, height) => `pixels ${width} ${height} surface ${width} ${height}`;
  const style = (values) => page.evaluate((all) => Object.assign(document.querySelector('canvas').style, all), values);
  const expectPage = async (read, value) =>
    expect(
      await poll(
        () => page.evaluate(read),
        (actual) => actual === value,
      ),
    ).to.equal(value);

  /** Puts the canvas into a frame, at 90 × 70 and in the same place. */
  const moveToFrame = () =>
    page.evaluate(() => {
      const canvas = document.querySelector('canvas');
      canvas.style.cssText = 'width: 90px; height: 70px';
      const frame = document.body.appendChild(document.createElement('iframe'));
      frame.style.border = frame.contentDocument.body.style.margin = '0';
      frame.contentDocument.body.append(canvas);
    });

  async function open({ ratio = 1, css = '', args = [] } = {}) {
    const [file, options] = program();
    command = await startCommand(['run', file, '--', ...args], options);
    seen = 0;
    const address = await command.until('stdout', /http:\S+/);
    page = await browser.newPage({ viewport: { width: 320, height: 240 }, deviceScaleFactor: ratio });
    await page.addInitScript((text) => {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(text);
      document.adoptedStyleSheets = [sheet];
    }, css);
    await page.goto(address);
  }

  for (const ratio of [1, 2]) {
    /** X has only device pixels. */
    const [toPixels, toOwn] = isX ? [1, ratio] : [ratio, 1];

    it(`has one size at a pixel ratio of ${ratio}, which is the page's or else the program's`, async () => {
      await open({ ratio, css: LOOSE });
      await expectLines(pixels(160 * toPixels, 120 * toPixels));
      await page.keyboard.press('KeyR');
      await expectLines(pixels(200 * toPixels, 100 * toPixels));
      await style({ width: '90px', height: '70px' });
      await expectLines(pixels(90 * ratio, 70 * ratio));
      const picture = await page.screenshot({ scale: 'css' });
      expect(await pixelOf(page, picture, INSET + 88, INSET + 68)).to.deep.equal([255, 0, 255, 255]);
      if (!isX) expect(command.output.stdout).to.match(/window 200 100\n.*window 90 70\n/s);
      await style({ display: 'none' });
      await expectLines('minimised 1');
      await style({ display: '', width: '', height: '' });
      await expectLines('minimised 0', pixels(200 * toPixels, 100 * toPixels));
      expect(await page.title()).to.equal('echo <b>é');
    });

    it(`takes the mouse at a pixel ratio of ${ratio}, and keeps the page still`, async () => {
      await open({ ratio, css: LOOSE });
      await expectLines('focus 1');
      await page.mouse.move(INSET + 30, INSET + 20);
      await page.mouse.down();
      await page.mouse.down({ button: 'right' });
      await page.mouse.up({ button: 'right' });
      await page.mouse.move(INSET + 40, INSET + 25);
      await expectLines(`motion ${30 * toOwn} ${20 * toOwn}`, 'button left 1', 'button right 1', 'button right 0');
      await expectLines(`motion ${40 * toOwn} ${25 * toOwn}`);
      // A drag ends beyond the window.
      await page.mouse.move(300, 200);
      await page.mouse.up();
      const [x, y] = isConfined ? [159, 119] : [(300 - INSET) * toOwn, (200 - INSET) * toOwn];
      await expectLines(`motion ${x} ${y}`, 'button left 0');
      await page.keyboard.down('Shift');
      await page.mouse.click(INSET + 5, INSET + 5, { button: 'middle' });
      await page.keyboard.up('Shift');
      await expectLines('button middle 1 shift', 'button middle 0 shift');
      for (const [right, down, line] of [
        [0, 100, 'wheel 0 -1'],
        [100, 0, 'wheel 1 0'],
      ]) {
        await page.mouse.wheel(right * ratio, down * ratio);
        await expectLines(line);
      }
      expect(await page.evaluate('scrollY')).to.equal(0);
    });
  }

  it('takes keys and text, keeps the page still, and releases a key when the focus goes', async () => {
    await open({ css: LOOSE });
    await expectLines('focus 1');
    await page.evaluate(() =>
      addEventListener('keydown', (event) => {
        if (event.key !== 'F5') return;
        window.reloads = !event.defaultPrevented;
        event.preventDefault();
      }),
    );
    for (const [code, number] of Object.entries(keys)) {
      await page.keyboard.press(code);
      await expectLines(`key ${number} 1`, `key ${number} 0`);
    }
    await page.keyboard.press('Shift+KeyA');
    if (!isX) await expectLines('text 65');
    await expectLines(`key ${keys.ShiftLeft} 0`);
    await page.keyboard.down('ArrowDown');
    await page.keyboard.down('ArrowDown');
    await expectLines(`key ${keys.ArrowDown} 1`, `key ${keys.ArrowDown} ${isX ? 1 : 2}`);
    expect(await page.evaluate('[scrollY, reloads]')).to.deep.equal([0, true]);

    await page.mouse.click(300, 200);
    await expectLines(`key ${keys.ArrowDown} 0`, 'focus 0');
    await page.keyboard.press('Space');
    await expectPage('scrollY > 0', true);
    expect(unseen()).to.deep.equal([]);
  });

  it(`follows the window of run, sleeps between events, and ends ${tag}`.trim(), async () => {
    await open();
    await expectLines(pixels(320, 240));
    await page.setViewportSize({ width: 280, height: 200 });
    await expectLines(pixels(280, 200));
    await page.keyboard.press('KeyT');
    if (!isX) await expectLines('waited in full');
    await page.evaluate(async () => {
      for (let refresh = 0; refresh < 60; refresh++) await new Promise(requestAnimationFrame);
    });
    await page.keyboard.press('KeyQ');
    await command.until('stderr', /exited with code 42/);
    // A wait that ends in every refresh would have woken over 60 times.
    expect(Number(command.output.stdout.match(/woke (\d+)/)[1])).to.be.below(25);
  });

  it('hears of the pointer coming and going, of a picture to redraw, and of the end of its frame', async () => {
    await open({ css: LOOSE });
    await expectLines(pixels(160, 120));
    await page.mouse.move(INSET + 30, INSET + 20);
    await page.mouse.move(300, 200);
    await expectLines('hover 1', 'motion 30 20', 'hover 0');
    await moveToFrame();
    await expectLines(pixels(90, 70), 'exposed');
    await page.evaluate(() => document.querySelector('iframe').remove());
    await expectLines('close');
  });

  it('keeps its keys, drags and full screen once its canvas is in another document', async () => {
    await open({ css: LOOSE });
    await expectLines(pixels(160, 120));
    await moveToFrame();
    await expectLines(pixels(90, 70));
    await page.mouse.move(INSET + 30, INSET + 20);
    await page.mouse.down();
    await page.mouse.move(INSET + 150, INSET + 20);
    await page.mouse.up();
    await page.keyboard.press('KeyA');
    await expectLines('button left 1', `motion ${isConfined ? 89 : 150} 20`, 'button left 0', `key ${keys.KeyA} 1`);
    // The second F asks for full screen again only if the program has heard that it was left.
    for (let turn = 0; turn < 2; turn++) {
      await page.keyboard.press('KeyF');
      await expectLines(pixels(300, 220));
      await page.evaluate('document.exitFullscreen()');
      await expectLines(pixels(90, 70));
    }
  });

  it('gets a bounded part of a million events, with a release for each press, and goes on', async () => {
    await open({ css: LOOSE });
    await expectLines('focus 1');
    await page.evaluate(() => {
      const canvas = document.querySelector('canvas');
      const events = ['keydown', 'keyup'].map((type) => new KeyboardEvent(type, { code: 'KeyA', bubbles: true }));
      for (let turn = 0; turn < 500_000; turn++) for (const event of events) canvas.dispatchEvent(event);
      // A full queue still takes this, and it marks the end.
      canvas.blur();
    });
    await expectLines('focus 0');
    const [presses, releases] = [1, 0].map(
      (isOn) => command.output.stdout.split(`key ${keys.KeyA} ${isOn}\n`).length - 1,
    );
    expect(presses).to.be.within(100, 512).and.to.equal(releases);
    await page.focus('canvas');
    await page.keyboard.press('Space');
    await expectLines(`key ${keys.Space} 1`, `key ${keys.Space} 0`);
  });

  it('gets pointer lock and full screen at the first gesture, and full screen again once the user has left it', async () => {
    await open({ css: LOOSE, args: ['grab'] });
    await expectLines(pixels(160, 120));
    await page.mouse.click(50, 50);
    await expectLines(pixels(300, 220));
    await expectPage('!!document.fullscreenElement', true);
    await expectPage('!!document.pointerLockElement', !isX);
    await page.evaluate('document.exitFullscreen()');
    await expectLines(pixels(160, 120));
    for (const size of [pixels(300, 220), pixels(160, 120)]) {
      await page.keyboard.press('KeyF');
      await expectLines(size);
    }
  });

  if (isX) return;
  it('has relative motion while the pointer is locked', async () => {
    await open({ css: LOOSE });
    await expectLines('focus 1');
    await page.mouse.move(INSET + 30, INSET + 20);
    await page.keyboard.press('KeyL');
    await expectPage('!!document.pointerLockElement', true);
    await page.evaluate(() => {
      const moved = new PointerEvent('pointermove', { movementX: 500, movementY: -7 });
      document.querySelector('canvas').dispatchEvent(moved);
    });
    await expectLines('motion 530 13');
    await page.keyboard.press('KeyL');
    await expectPage('!!document.pointerLockElement', false);
  });
}
