/** Limits on how long the command waits for its browser. */
import { setTimeout as delay } from 'node:timers/promises';
import { CommandError } from '../command.js';

/** Gives `value` after a time, without keeping the command alive. */
export const after = <T>(seconds: number, value: T): Promise<T> => delay(seconds * 1000, value, { ref: false });

/** Gives the result of `work`, or fails with `complaint` if that takes too long. */
export async function within<T>(seconds: number, work: Promise<T>, complaint: string): Promise<T> {
  return Promise.race([work, after(seconds, complaint).then((text) => Promise.reject(new CommandError(text)))]);
}
