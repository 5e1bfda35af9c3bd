/**
 * Keeps loops of awaited commands from starving the page. A promise that is already settled resumes its caller in
 * the same task, which a frame needs in order to make the current rendering update, but which a loop must not get
 * for ever.
 */

/** How often one object may be waited on before its caller has to let a task through. */
const MAX_REPEATS = 4;
/** How long a loop that waits on a fresh object each time may run without letting a task through. */
const MAX_STREAK_MS = 25;

/** The waits made since the event loop was last known to have turned. */
export interface Streak {
  began: number;
  repeats: Map<unknown, number>;
}

let streak: Streak | undefined;
/** In Node a port has `ref` and `unref`, and keeps the process alive unless it is told not to. */
let channel: (MessageChannel & { port1: { ref?(): void; unref?(): void } }) | undefined;
const callbacks: (() => void)[] = [];

/** The streak under way, if any. */
export function currentStreak(): Streak | undefined {
  return streak;
}

/** Notes that the event loop has turned. */
export function endStreak(): void {
  streak = undefined;
}

/** Counts a wait on `subject`, and says whether it has been repeated too often in this streak. */
export function isRepeated(subject: unknown): boolean {
  streak ??= { began: performance.now(), repeats: new Map() };
  const repeats = (streak.repeats.get(subject) ?? 0) + 1;
  streak.repeats.set(subject, repeats);
  return repeats > MAX_REPEATS;
}

/** Counts a wait on `subject`, and says whether it must let a task through first. */
export function mustYield(subject: unknown): boolean {
  return isRepeated(subject) || performance.now() - streak!.began > MAX_STREAK_MS;
}

/** Calls back in a new task. Unlike a timer, a message is neither clamped nor throttled. */
export function inNextTask(callback: () => void): void {
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.onmessage = (): void => {
      endStreak();
      if (callbacks.length === 1) channel!.port1.unref?.();
      callbacks.shift()!();
    };
  }
  callbacks.push(callback);
  channel.port1.ref?.();
  channel.port2.postMessage(0);
}

/** Resolves in a new task. */
export function nextTask(): Promise<void> {
  return new Promise(inNextTask);
}

/** How many callbacks wait for their task. */
export function pendingTaskCount(): number {
  return callbacks.length;
}
