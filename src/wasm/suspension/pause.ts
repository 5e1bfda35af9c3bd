/** Holds a program in its next wait. */
export class Pause {
  /** During a pause, what resolves at its end. */
  ended?: Promise<void>;
  private resolve?: () => void;

  begin(): void {
    this.ended ??= new Promise((resolve) => (this.resolve = resolve));
  }

  end(): void {
    this.resolve?.();
    this.ended = undefined;
  }
}
