import { inNextTask } from '../base/tasks.js';
import type { Client } from '../device/client.js';
import { ABI_MARK, ABI_MISMATCH } from './abi.js';
import { clientOf } from './client.js';
import { HandleTable } from './marshal/handles.js';
import type { Raw } from './marshal/layout.js';
import { LinearMemory } from './marshal/memory.js';
import { Messages } from './messages.js';
import type { Callback, Runtime, ThreadServer } from './runtime.js';
import { Pause } from './suspension/pause.js';
import { PollWatch } from './suspension/polling.js';

/** Why each program has ended. An error keeps the module that has thrown it, so it lasts only as long as that module's memory. */
const reasons = new WeakMap<object, unknown>();

/** The life of one C program, from its first call through its waits to its end. */
export class HostedProgram {
  readonly handles = new HandleTable();
  readonly client: Client;
  readonly messages: Messages;
  readonly pause = new Pause();
  /** Whether its code may be on the stack, as it is not during a wait. */
  isRunning = false;
  threads?: ThreadServer;
  private attached?: { runtime: Runtime; memory: LinearMemory };
  /** Its key in {@link reasons}, once it has ended. */
  private ending?: WeakRef<object>;
  private readonly polls = new PollWatch();
  private callbackDepth = 0;
  /** It is suspended. The page may still call it, as Emscripten does with its callbacks. */
  private isWaiting = false;
  private hasBeenAttached = false;

  constructor(
    /** Called once none of its code will run again: when it ends, and when a reactor's `main` has returned. */
    readonly onFinish: () => void,
    /** Takes the messages that no debug callback hears. */
    print: (text: string) => void,
  ) {
    this.client = clientOf(this, print);
    this.messages = new Messages(this.handles, this.client);
  }

  get hasEnded(): boolean {
    return !!this.ending;
  }

  /** Whether a command that need not wait may do so now. */
  get canWait(): boolean {
    if (this.threads) return this.threads.canWait;
    return !this.callbackDepth && !this.isWaiting && this.isRunning && this.current.runtime.canWait();
  }

  get memory(): LinearMemory {
    return this.current.memory;
  }

  get table(): WebAssembly.Table {
    return this.current.runtime.table;
  }

  private get current(): { runtime: Runtime; memory: LinearMemory } {
    if (this.attached) return this.attached;
    this.checkAlive();
    throw new Error('The program has called Vulkan before host.run(instance). Call that first.');
  }

  attach(runtime: Runtime): void {
    if (this.hasBeenAttached)
      throw new Error('This host has a program already, or has had one. Create a host for each.');
    this.checkAlive();
    if (runtime.abi !== ABI_MARK) throw new Error(`The program ${ABI_MISMATCH}`);
    this.hasBeenAttached = true;
    this.attached = { runtime, memory: new LinearMemory(runtime) };
    this.isRunning = true;
  }

  /** Throws the reason why it has ended, if it has. */
  checkAlive(): void {
    if (this.ending) throw reasons.get(this.ending.deref()!) ?? new Error('The program of this host has ended.');
  }

  /** Runs the body of an import, and suspends the program if that gives a promise. */
  enter(name: string, body: (args: Raw[]) => Raw | Promise<Raw>, args: Raw[]): Raw {
    this.checkAlive();
    const { suspender } = this.current.runtime;
    const replayed = suspender.replay?.();
    if (replayed !== undefined) return replayed;
    const answer = body(args);
    // A debug callback has ended it.
    this.checkAlive();
    if (!(answer instanceof Promise)) return answer;
    if (this.callbackDepth || this.isWaiting)
      throw new Error(`${name} waits, which a callback cannot while its program is in a command. Call it afterwards.`);
    this.isWaiting = true;
    this.polls.reset();
    suspender.suspend(this.whileAlive(answer));
    this.isRunning = false;
    return 0;
  }

  /** Makes a command that may wait do so while the program is paused. A loop of Emscripten's might never have to. */
  pausing(body: (args: Raw[]) => Raw | Promise<Raw>): typeof body {
    return (args) => {
      const answer = body(args);
      return this.pause.ended && !this.threads && this.canWait ? Promise.resolve(answer) : answer;
    };
  }

  /** Returns the answer of a poll. If the program is spinning on it, the page first gets to run a task. */
  afterPoll(answer: Raw, isReady: boolean): Raw | Promise<Raw> {
    if (this.threads || this.callbackDepth || this.isWaiting || !this.polls.mustYield(isReady)) return answer;
    return new Promise((resolve) => inNextTask(() => resolve(answer)));
  }

  /** Calls a function of the program's. If that exits or traps, the program ends once the library has returned. */
  callBack(callback: Callback): Raw | undefined {
    if (this.ending) return undefined;
    if (this.threads) return void this.threads.queue(callback);
    this.callbackDepth++;
    try {
      const result = this.table.get(callback.pointer)(...callback.args);
      if (!this.ending) callback.onReturn();
      return result;
    } catch (reason) {
      this.end(reason);
      return undefined;
    } finally {
      this.callbackDepth--;
    }
  }

  /** Ends the program at its next wait, or now if it is in one. */
  stop(reason: unknown): void {
    if (this.isRunning || this.callbackDepth) queueMicrotask(() => this.end(reason));
    else this.end(reason);
  }

  /** Ends the program: it is not resumed, and its calls throw. Only the first reason is kept. */
  end(reason: unknown): void {
    if (this.ending) return;
    const key = this.attached?.runtime.memory ?? this;
    reasons.set(key, reason);
    this.ending = new WeakRef(key);
    this.pause.end();
    const free = (): void => {
      this.threads?.terminate();
      this.onFinish();
      for (const instance of this.handles.all('VkInstance')) instance.destroy();
      const runtime = this.attached?.runtime;
      // The page may keep the host, which must not keep the program's memory.
      this.attached = this.threads = undefined;
      runtime?.onEnd(reason);
      if (this.isWaiting) runtime?.suspender.abandon?.();
    };
    // Within a callback, the library is in the middle of a command.
    if (this.callbackDepth) queueMicrotask(free);
    else free();
  }

  /** Resolves as `answer` does, unless the program has ended by then. */
  private whileAlive(answer: Promise<Raw>): Promise<Raw> {
    return new Promise((resolve) => {
      const resume = (value: Raw): void => {
        if (this.ending) return;
        if (this.pause.ended) return void this.pause.ended.then(() => resume(value));
        this.isWaiting = false;
        this.isRunning = true;
        resolve(value);
      };
      answer.then(resume, (error) => this.end(error));
    });
  }
}
