import { SCRIPT } from '../../device/client.js';
import type { Tooling } from '../launch.js';
import type { Program, ProgramOptions } from '../options.js';
import { folderOf } from '../pack.js';
import { IsolationError } from '../requirements.js';
import { start } from '../start.js';
import { createFrame, isPageOf, noteIsolated, reloadIsolated, tellParent, type FrameEvent } from './isolation.js';
import { adoptStyle } from './style.js';
import { download, ElementView } from './view.js';

/** What a page can give the element, beside its attributes. */
export type ElementOptions = Omit<ProgramOptions, 'canvas' | 'src' | 'signal' | 'fillPage'>;

/** What `run` adds to the element of its page. */
export const toolings = new WeakMap<Element, Tooling>();

/** A server that renders a page imports this module too. */
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/**
 * `<vulkan-program src="site/">`. It starts when it comes into view, pauses out of view, and stops when it is removed. It
 * fires `ready`, `error` with `detail.message`, and `exit` with `detail.code`.
 */
export class VulkanProgramElement extends Base {
  /** @hidden */
  static readonly observedAttributes = ['src'];
  /** They are read at each start. */
  declare options?: ElementOptions;
  /** From `ready` on, unless the program runs in a frame. */
  program?: Program;
  #mounted?: AbortController;

  /** @hidden */
  connectedCallback(): void {
    this.#mount();
  }

  /** @hidden */
  disconnectedCallback(): void {
    this.#unmount();
  }

  /** @hidden */
  attributeChangedCallback(_name: string, before: string | null, now: string | null): void {
    if (this.#mounted && before !== now) this.#mount();
  }

  #unmount(): void {
    this.#mounted?.abort();
    this.#mounted = this.program = undefined;
  }

  #mount(): void {
    this.#unmount();
    if (!this.isConnected) return;
    const { signal } = (this.#mounted = new AbortController());
    const view = new ElementView();
    adoptStyle(this.getRootNode() as Document | ShadowRoot);
    this.replaceChildren(view.root);

    const fillPage = this.hasAttribute('fill-page') && top === window;
    let isInView = fillPage;
    let running: Promise<void> | undefined;
    const follow = (): void => {
      if (isInView) running ??= this.#run(view, fillPage, signal, follow);
      this.program?.[isInView ? 'resume' : 'pause']();
    };
    // A page that loads in a hidden tab gets no observation until it is shown.
    if (fillPage) return queueMicrotask(follow);
    const observer = new IntersectionObserver((entries) => {
      isInView = entries.at(-1)!.isIntersecting;
      follow();
    });
    observer.observe(this);
    signal.addEventListener('abort', () => observer.disconnect());
  }

  async #run(view: ElementView, fillPage: boolean, signal: AbortSignal, onReady: () => void): Promise<void> {
    const src = this.getAttribute('src');
    try {
      if (src === null) throw new Error("This element has no src. Give it the address of a pack's folder.");
      if (fillPage) view.canvas.id = 'canvas';
      noteIsolated();
      const program = await start(
        { ...this.#optionsFor(view), canvas: view.canvas, src, signal, fillPage },
        toolings.get(this),
      );
      this.program = program;
      view.showRunning();
      if (!toolings.has(this)) this.#offerSaves(view, program);
      if (fillPage) view.canvas.focus();
      onReady();
      this.#fire({ type: 'ready' });
      const code = await program.exited;
      if (code === null || signal.aborted) return;
      view.showExit(code);
      this.#fire({ type: 'exit', code });
    } catch (error) {
      if (signal.aborted) return;
      if (error instanceof IsolationError && (await this.#isolate(view, folderOf(src!), signal))) return;
      const { message } = error as Error;
      view.showFailure(message);
      this.#fire({ type: 'error', message }, error);
    }
  }

  #optionsFor(view: ElementView): ElementOptions {
    const { onProgress, onOutput, onMessage = SCRIPT.print, ...rest } = this.options ?? {};
    return {
      ...rest,
      onProgress(loaded, total): void {
        view.showProgress(loaded, total);
        onProgress?.(loaded, total);
      },
      onOutput(line, stream): void {
        view.keep(line);
        if (onOutput) onOutput(line, stream);
        else console[stream === 'stdout' ? 'log' : 'error'](line);
      },
      onMessage(text, audience): void {
        if (audience === 'visitor') view.tell(text);
        else view.keep(text);
        onMessage(text, audience);
      },
    };
  }

  /** Says whether the program has been left to a frame. Options cannot be passed to one. */
  async #isolate(view: ElementView, folder: URL, signal: AbortSignal): Promise<boolean> {
    if (isPageOf(folder)) await reloadIsolated(folder);
    if (isPageOf(folder) || this.options) return false;
    view.root.replaceChildren(createFrame(folder, signal, (event) => this.#fire(event)));
    return true;
  }

  #offerSaves(view: ElementView, program: Program): void {
    const complain = ({ message }: Error): void => view.tell(message);
    view.offerSaves({
      onExport: () => void program.exportSaves().then((archive) => download(archive, 'saves.zip'), complain),
      onImport: (archive) => void program.importSaves(archive).then(() => this.#mount(), complain),
    });
  }

  #fire(event: FrameEvent, error?: unknown): void {
    const { type, code, message } = event;
    const detail = type === 'error' ? { message, error: error ?? new Error(message) } : { code };
    this.dispatchEvent(new CustomEvent(type, { detail }));
    if (this.hasAttribute('fill-page')) tellParent(event);
  }
}

/** Two packs in a page each bring a player, and the first serves both. */
export function defineElement(): void {
  if (globalThis.customElements && !customElements.get('vulkan-program'))
    customElements.define('vulkan-program', VulkanProgramElement);
}
