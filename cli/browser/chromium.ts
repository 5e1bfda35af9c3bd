/** A headless Chromium with one tab, driven over the DevTools protocol. It ends by itself if its pipe closes. */
import { spawn, type ChildProcess } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { CommandError, quote } from '../command.js';
import { QUIET_FLAGS, UNUSED_FEATURES } from './flags.js';

/** The screen is as large as the window, so that a program that draws straight to a display is not stretched. */
const METRICS = { width: 1280, height: 720, screenWidth: 1280, screenHeight: 720, deviceScaleFactor: 1, mobile: false };
/** Where processes have groups, one signal ends the browser with all its helpers. */
const HAS_GROUPS = process.platform !== 'win32';

const MAX_LOG_LENGTH = 4096;
/** How many of a failed browser's last lines are shown. */
const SHOWN_LINES = 3;

/** A browser that has been started. It must be closed. */
export class Chromium {
  /** Rejects once the browser or its tab is gone. */
  readonly crashed: Promise<never>;
  private readonly folder = mkdtempSync(join(tmpdir(), 'webgpu-wsi-'));
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;
  /** Emits each answer under its id, and each event under its name. */
  private readonly messages = new EventEmitter();
  /** The end of what it has written to standard error. */
  private log = '';
  private lastId = 0;
  private sessionId?: string;

  constructor(path: string, flags: string[]) {
    const own = ['--headless', '--remote-debugging-pipe', `--user-data-dir=${join(this.folder, 'profile')}`];
    own.push(`--disable-features=${UNUSED_FEATURES}`);
    // Chromium refuses to run as root within its sandbox.
    if (process.getuid?.() === 0) own.push('--no-sandbox');
    this.child = spawn(path, [...own, ...QUIET_FLAGS, ...flags, 'about:blank'], {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
      detached: HAS_GROUPS,
      env: { ...process.env, TMPDIR: this.folder, BREAKPAD_DUMP_LOCATION: this.folder },
    });
    this.child.stderr!.setEncoding('utf8').on('data', (text) => (this.log = (this.log + text).slice(-MAX_LOG_LENGTH)));
    this.exited = once(this.child, 'exit').catch((error: Error) => (this.log = error.message));
    this.crashed = Promise.race([
      this.exited.then(() => this.describeExit(path)),
      once(this.messages, 'Inspector.targetCrashed').then(
        () => "The browser's tab has crashed, as when it runs out of memory.",
      ),
    ]).then((message) => Promise.reject(new CommandError(message)));
    this.crashed.catch(() => undefined);
    for (const pipe of this.child.stdio.slice(3)) pipe?.on('error', () => undefined);
    let unread = '';
    (this.child.stdio[4] as Readable).setEncoding('utf8').on('data', (chunk: string) => {
      const texts = (unread + chunk).split('\0');
      unread = texts.pop()!;
      for (const message of texts.map((text) => JSON.parse(text)))
        this.messages.emit(message.method ?? `${message.id}`, message);
    });
  }

  /** Opens the tab at an address. The page may still be loading afterwards. */
  async open(url: string): Promise<void> {
    if (!this.sessionId) {
      const { targetId } = await this.send<{ targetId: string }>('Target.createTarget', { url: 'about:blank' });
      ({ sessionId: this.sessionId } = await this.send<{ sessionId: string }>('Target.attachToTarget', {
        targetId,
        flatten: true,
      }));
      await this.send('Emulation.setDeviceMetricsOverride', METRICS);
      await this.cancelDialogs();
    }
    await this.send('Page.navigate', { url });
  }

  /** The value of an expression in the tab, which may be a promise. */
  async evaluate(expression: string): Promise<unknown> {
    const options = { expression, awaitPromise: true, returnByValue: true };
    return (await this.send<{ result: { value: unknown } }>('Runtime.evaluate', options)).result.value;
  }

  /** A PNG of the tab. */
  async screenshot(): Promise<Buffer> {
    return Buffer.from((await this.send<{ data: string }>('Page.captureScreenshot', {})).data, 'base64');
  }

  /** Ends the browser, and removes all that it has written. */
  async close(): Promise<void> {
    const { pid } = this.child;
    try {
      if (pid) process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
    await this.exited;
    for (const pipe of this.child.stdio) pipe?.destroy();
    await rm(this.folder, { recursive: true, force: true, maxRetries: 10, retryDelay: 100 });
  }

  private async describeExit(path: string): Promise<string> {
    // Its last lines may still be in the pipe, which one of its helpers may keep open.
    await finished(this.child.stderr!, { signal: AbortSignal.timeout(500) }).catch(() => undefined);
    const lines = this.log
      .trim()
      .split(/\s*\n\s*/)
      .slice(-SHOWN_LINES)
      .join(' ');
    const cause = lines ? `It says: ${quote(lines)}` : 'Check that it is a Chromium that runs here.';
    return `The browser ${quote(path)} has ended early. ${cause}`;
  }

  /** A dialog stops its page until it is closed. Emscripten opens one to read standard input, which a cancel ends. */
  private async cancelDialogs(): Promise<void> {
    this.messages.on('Page.javascriptDialogOpening', () => {
      // This fails only if the page has gone meanwhile.
      this.send('Page.handleJavaScriptDialog', { accept: false }).catch(() => undefined);
    });
    await this.send('Page.enable', {});
  }

  private async send<Result>(method: string, params: object): Promise<Result> {
    const id = ++this.lastId;
    (this.child.stdio[3] as Writable).write(`${JSON.stringify({ id, method, params, sessionId: this.sessionId })}\0`);
    const [{ result, error }] = await Promise.race([once(this.messages, `${id}`), this.crashed]);
    if (error) throw new CommandError(`The browser has refused ${method}: ${error.message}.`);
    return result;
  }
}
