/** What the element shows beside its canvas. All of it is set as text. */

const KEPT_LINES = 12;
/** Downloads are shown over a running program once they have gone on for so long, with no gap of the second length. */
const SHOWN_AFTER_MS = 700;
const GAP_MS = 250;
/** So long after the pointer has moved, the menu of saves fades. */
const MENU_MS = 2500;

function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  members: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), members);
  element.append(...children);
  return element;
}

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

/** What the menu of saves does. */
export interface SaveActions {
  onExport(): void;
  onImport(archive: File): void;
}

/** The view of one run. It is in the page's own tree, where a program's scripts look for their canvas. */
export class ElementView {
  readonly canvas = create('canvas', { tabIndex: 0 });
  private readonly message = create('p', {}, 'Loading…');
  private readonly bar = create('progress', {});
  private readonly output = create('pre', { hidden: true });
  private readonly status = create(
    'div',
    { className: 'wsi-status', role: 'status' },
    this.message,
    this.bar,
    this.output,
  );
  private readonly notice = create('div', { className: 'wsi-notice', role: 'alert', hidden: true });
  private readonly menu = create('details', { className: 'wsi-saves', hidden: true }, create('summary', {}, 'Saves'));
  readonly root = create('div', { className: 'wsi-view' }, this.canvas, this.status, this.notice, this.menu);
  private readonly lastLines: string[] = [];
  private state: 'loading' | 'running' | 'ended' = 'loading';
  private isDownloading = false;
  private showTimer?: ReturnType<typeof setTimeout>;
  private hideTimer?: ReturnType<typeof setTimeout>;
  private menuTimer?: ReturnType<typeof setTimeout>;

  /** Once the program runs, this is shown only while its downloads go on for a while. */
  showProgress(loaded: number, total: number): void {
    if (this.state === 'ended') return;
    Object.assign(this.bar, { max: total, value: loaded });
    // What a running program will go on to read is not known.
    const goal = this.state === 'loading' ? ` of ${megabytes(total)}` : '';
    this.message.textContent = `Loading… ${megabytes(loaded)}${goal} MB`;
    this.isDownloading = loaded < total;
    if (this.state === 'running') this.followDownloads();
  }

  showRunning(): void {
    this.setState('running', 'waiting');
    this.followDownloads();
  }

  /** After an exit, the picture stays in sight. */
  showExit(code: number): void {
    this.showEnding('exited', `The program has exited with code ${code}.`, code ? this.lastLines : []);
  }

  showFailure(text: string): void {
    this.showEnding('failed', text, this.lastLines);
  }

  /** Keeps a line of output, to be shown if the program fails. */
  keep(line: string): void {
    if (this.lastLines.push(line) > KEPT_LINES) this.lastLines.shift();
  }

  /** Shows a message until the visitor dismisses it. */
  tell(text: string): void {
    const { notice } = this;
    if (notice.hidden)
      notice.replaceChildren(
        create('button', { type: 'button', onclick: () => void (notice.hidden = true) }, 'Dismiss'),
      );
    [...notice.children].find(({ textContent }) => textContent === text)?.remove();
    notice.lastChild!.before(create('p', {}, text));
    notice.hidden = false;
    // Nothing of the page is seen over a canvas that has the screen.
    if (this.canvas.matches(':fullscreen')) void document.exitFullscreen();
  }

  offerSaves({ onExport, onImport }: SaveActions): void {
    const picker = create('input', { type: 'file', accept: '.zip,application/zip', hidden: true });
    picker.onchange = (): void => {
      if (picker.files?.[0]) onImport(picker.files[0]);
      picker.value = '';
    };
    const button = (text: string, onclick: () => void): HTMLButtonElement =>
      create('button', { type: 'button', onclick }, text);
    this.menu.append(
      button('Export saves', onExport),
      button('Import saves', () => picker.click()),
      picker,
    );
    this.menu.hidden = false;
    for (const type of ['pointermove', 'pointerdown']) this.root.addEventListener(type, () => this.revealMenu());
  }

  private followDownloads(): void {
    clearTimeout(this.hideTimer);
    if (this.isDownloading) this.showTimer ??= setTimeout(() => (this.status.hidden = false), SHOWN_AFTER_MS);
    else this.hideTimer = setTimeout(() => this.setState('running', 'waiting'), GAP_MS);
  }

  private revealMenu(): void {
    if (this.state === 'ended' || document.pointerLockElement) return;
    this.menu.toggleAttribute('data-shown', true);
    clearTimeout(this.menuTimer);
    this.menuTimer = setTimeout(() => this.menu.toggleAttribute('data-shown', this.state === 'ended'), MENU_MS);
  }

  private setState(state: ElementView['state'], look: string): void {
    clearTimeout(this.hideTimer);
    clearTimeout(this.showTimer);
    this.showTimer = undefined;
    this.state = state;
    this.status.dataset.state = look;
    this.status.hidden = state === 'running';
    this.bar.hidden = true;
  }

  private showEnding(look: string, text: string, lines: string[]): void {
    this.setState('ended', look);
    this.message.textContent = text;
    this.output.textContent = lines.join('\n');
    this.output.hidden = !lines.length;
    this.menu.toggleAttribute('data-shown', true);
  }
}

/** Has the browser save a file. */
export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  create('a', { href, download: name }).click();
  // The browser reads the address only after this task.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
