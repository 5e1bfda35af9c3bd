/** More loops than a page has. A stack that differs at each call must not fill memory. */
const MAX_CALL_SITES = 16;

/** A call of `requestAnimationFrame`. */
export interface FrameRequest<Canvas> {
  callback: FrameRequestCallback;
  /** What the frame callback that made the call has drawn to. It may go on drawing after the call. */
  callerCanvases?: ReadonlySet<Canvas>;
  /** Has the stack of the call, if the callback is a new function. */
  origin?: Error;
}

/** Predicts which canvases a frame request will draw to, from what requests like it have done. */
export class CanvasPredictor<Canvas> {
  private readonly byCallback = new WeakMap<FrameRequestCallback, ReadonlySet<Canvas>>();
  /** A loop that asks with a new function each time, and outside any frame callback, is known only by its stack. */
  private readonly byCallSite = new Map<string | undefined, ReadonlySet<Canvas>>();

  describe(callback: FrameRequestCallback, callerCanvases?: ReadonlySet<Canvas>): FrameRequest<Canvas> {
    return { callback, callerCanvases, origin: this.byCallback.has(callback) ? undefined : new Error() };
  }

  predict({ callback, callerCanvases, origin }: FrameRequest<Canvas>): Canvas[] {
    const known = [...(callerCanvases ?? []), ...(this.byCallback.get(callback) ?? [])];
    // The text of a stack is slow to make, so it is read last.
    return known.length || !origin || !this.byCallSite.size ? known : [...(this.byCallSite.get(origin.stack) ?? [])];
  }

  learn({ callback, callerCanvases, origin }: FrameRequest<Canvas>, drewTo: ReadonlySet<Canvas>): void {
    const { byCallSite } = this;
    this.byCallback.set(callback, drewTo);
    if (!origin || callerCanvases?.size) return;
    if (byCallSite.size) byCallSite.delete(origin.stack);
    if (drewTo.size) byCallSite.set(origin.stack, drewTo);
    if (byCallSite.size > MAX_CALL_SITES) byCallSite.delete(byCallSite.keys().next().value);
  }

  /** Lets go of the canvases that only a stack's text still holds. */
  forgetCallSites(): void {
    this.byCallSite.clear();
  }
}
