/** Pointer lock and full screen, which a browser grants only just after a click or a key press. */
import type { Post } from './events.js';
import type { PageListeners } from './page.js';
import { isLocked } from './pointer.js';

const ignore = (): void => undefined;

/** What one window has asked for, and gets at the next gesture. */
export class GestureRequests {
  private wantsLock = false;
  private wantsFullScreen = false;
  private wasFullScreen = false;
  /** The user has taken the pointer back, so only a click locks it again. */
  private wasEscaped = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly post: Post,
    signal: AbortSignal,
    pageListeners: PageListeners,
    /** A gesture elsewhere on the page is none for a guest. */
    private readonly mayCapture: () => boolean,
  ) {
    // A mouse makes a gesture when it goes down, and a finger when it goes up.
    for (const type of ['pointerdown', 'pointerup']) canvas.addEventListener(type, () => this.ask(true), { signal });
    canvas.addEventListener('keydown', ({ key }) => key === 'Escape' || this.ask(!this.wasEscaped), { signal });
    pageListeners.add((page, signal) => {
      page.addEventListener('pointerlockchange', () => this.onLockChange(), { signal });
      page.addEventListener('fullscreenchange', () => this.onFullScreenChange(), { signal });
    });
    signal.addEventListener('abort', () => {
      this.lockPointer(false);
      this.setFullScreen(false);
    });
  }

  lockPointer(isOn: boolean): void {
    if (isOn === this.wantsLock) return;
    this.wantsLock = isOn;
    this.wasEscaped = false;
    if (isOn) this.ask(true);
    else if (isLocked(this.canvas)) this.canvas.ownerDocument.exitPointerLock();
  }

  setFullScreen(isOn: boolean): void {
    if (isOn === this.wantsFullScreen) return;
    this.wantsFullScreen = isOn;
    if (isOn) this.ask(!this.wasEscaped);
    else this.leaveIfUnwanted();
  }

  private get isFullScreen(): boolean {
    return this.canvas.matches(':fullscreen');
  }

  /** A request that the browser refuses is made again at the next gesture. */
  private ask(mayLock: boolean): void {
    const { canvas } = this;
    if (!this.mayCapture() || canvas.ownerDocument.defaultView?.navigator.userActivation?.isActive === false) return;
    // Full screen uses the gesture up, so it comes last.
    if (mayLock && this.wantsLock && !isLocked(this.canvas)) canvas.requestPointerLock?.()?.catch(ignore);
    if (!this.wantsFullScreen || this.isFullScreen) return;
    // The program may change its mind before the browser answers.
    canvas.requestFullscreen?.().then(() => this.leaveIfUnwanted(), ignore);
  }

  private leaveIfUnwanted(): void {
    if (!this.wantsFullScreen && this.isFullScreen) this.canvas.ownerDocument.exitFullscreen().catch(ignore);
  }

  private onLockChange(): void {
    if (!isLocked(this.canvas)) this.wasEscaped = this.wantsLock;
    else if (!this.wantsLock) this.canvas.ownerDocument.exitPointerLock();
  }

  private onFullScreenChange(): void {
    const { isFullScreen } = this;
    if (isFullScreen === this.wasFullScreen) return;
    this.wasFullScreen = isFullScreen;
    if (!isFullScreen) this.wantsFullScreen = false;
    this.post({ type: 'fullScreen', isOn: isFullScreen });
  }
}
