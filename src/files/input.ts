import { Errno, fail } from './errors.js';

/** Gives the next bytes of a stream, and none at its end. */
export type InputSource = () => Promise<Uint8Array>;

/** Standard input. It takes from its source only once the program asks, and is empty without one. */
export class Input {
  readonly type = 'input';
  private bytes: Uint8Array = new Uint8Array();
  private request?: Promise<void>;

  constructor(private source?: InputSource) {}

  /** Whether a read would not have to wait. If it would, more is asked for. */
  poll(): boolean {
    if (this.bytes.length || !this.source) return true;
    this.request ??= this.source().then((bytes) => {
      this.bytes = bytes;
      this.request = undefined;
      if (!bytes.length) this.source = undefined;
    });
    return false;
  }

  async ready(): Promise<void> {
    while (!this.poll()) await this.request;
  }

  /** Gives the number of bytes, which is 0 at the end. */
  read(target: Uint8Array): number {
    if (!this.poll()) fail(Errno.Again);
    return this.take(target);
  }

  /** Reads what has arrived. */
  take(target: Uint8Array): number {
    const taken = this.bytes.subarray(0, target.length);
    target.set(taken);
    this.bytes = this.bytes.subarray(taken.length);
    return taken.length;
  }
}
