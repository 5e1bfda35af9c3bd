import { expect } from 'chai';

class NotSupported extends Error {}

/** Ends a case as not supported by this browser, with the reason. */
export function notSupported(reason) {
  throw new NotSupported(reason);
}

let cleanups = [];
let verdicts = [];

/** Runs when the case ends, the latest first. */
export function defer(cleanup) {
  cleanups.push(cleanup);
}

/** A further assertion, made when the body of the case has passed. */
export function verify(verdict) {
  verdicts.push(verdict);
}

/** Runs every cleanup, also those after one that throws. */
async function cleanUp(pending) {
  try {
    await pending.pop()?.();
  } finally {
    if (pending.length) await cleanUp(pending);
  }
}

/** As mocha's `it`, for a case that cleans up after itself and tells a skip from a pass. */
export function test(title, body) {
  return it(title, async function () {
    cleanups = [];
    verdicts = [];
    const ownCleanups = cleanups;
    const ownVerdicts = verdicts;
    try {
      await body();
      for (const verdict of ownVerdicts) await verdict();
    } catch (error) {
      if (!(error instanceof NotSupported)) throw error;
      this.test.reason = error.message;
      this.skip();
    } finally {
      await cleanUp(ownCleanups);
    }
  });
}

/** Replaces a property until the case ends. */
export function replace(object, name, value) {
  const original = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { value, configurable: true, writable: true });
  defer(() => (original ? Object.defineProperty(object, name, original) : delete object[name]));
}

/** Records the arguments of each call of a method until the case ends. */
export function spy(object, name) {
  const original = object[name];
  const calls = [];
  replace(object, name, function (...args) {
    calls.push(args);
    return original.apply(this, args);
  });
  return calls;
}

/** Lets a test see whether a promise has settled, and with what. */
export function track(promise) {
  const state = { done: false, value: undefined };
  promise.then((value) => Object.assign(state, { done: true, value }));
  return state;
}

/** The error with which a promise rejects. */
export function rejection(promise) {
  return promise.then(
    () => expect.fail('The promise was fulfilled'),
    (error) => error,
  );
}

export const delay = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
export const range = (count, first = 0) => Array.from({ length: count }, (_, index) => first + index);
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Waits for some rendering updates. */
export async function refreshes(count = 1) {
  for (let i = 0; i < count; i++) await new Promise(requestAnimationFrame);
}

/** Waits, a refresh at a time, until `condition` holds. */
export async function until(condition, limit = 600) {
  for (let i = 0; !condition(); i++) {
    if (i === limit) expect.fail(`Still false after ${limit} refreshes: ${condition}`);
    await refreshes();
  }
}
