/** When a frame was displayed, or null if it never will be. There is no promise until somebody asks. */
export class Outcome {
  private time?: number | null;
  private promise?: Promise<number | null>;
  private resolve?: (time: number | null) => void;
  private watch?: () => void;

  read(): Promise<number | null> {
    if (this.promise) return this.promise;
    if (this.time !== undefined) return (this.promise = Promise.resolve(this.time));
    this.promise = new Promise((resolve) => (this.resolve = resolve));
    this.watch?.();
    return this.promise;
  }

  /** Calls `watch` once somebody waits for the outcome. */
  whenRead(watch: () => void): void {
    if (this.promise) watch();
    else this.watch = watch;
  }

  /** Only the first call counts. */
  settle(time: number | null): void {
    if (this.time !== undefined) return;
    this.time = time;
    this.resolve?.(time);
  }
}
