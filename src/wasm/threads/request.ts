import { WORD_ACCESS, type Raw } from '../marshal/layout.js';
import type { LinearMemory } from '../marshal/memory.js';
import type { Callback } from '../runtime.js';
import { loadArguments, storeInteger, type HostFunction } from './functions.js';
import { CALL, CallState } from './records.js';

/** A `Call` in the program's memory. Its thread waits, and wakes only to run a debug callback or to return. */
export class Request {
  readonly args: Raw[];
  /** The callbacks that its thread must run before the call returns. */
  readonly inbox: Callback[] = [];
  isStarted = false;
  result?: Raw;
  /** The callback that its thread is running. */
  private running?: Callback;

  constructor(
    private readonly memory: LinearMemory,
    readonly address: number,
    readonly callee: HostFunction,
    /** It comes from the page's own thread, which cannot wait. */
    readonly isOnPage: boolean,
  ) {
    this.args = loadArguments(memory, callee.signature, this.read(CALL.arguments) >>> 0);
  }

  get isInCallback(): boolean {
    return !!this.running;
  }

  get isWaiting(): boolean {
    return this.result === undefined && !this.running;
  }

  read(member: number): number {
    return this.memory.words[(this.address >>> 2) + member];
  }

  write(member: number, value: number): void {
    this.memory.words[(this.address >>> 2) + member] = value;
  }

  /** Has its thread run the first callback of the inbox. */
  beginCallback(): void {
    const { pointer, args } = (this.running = this.inbox.shift()!);
    this.write(CALL.callback, pointer);
    let address = this.address + CALL.callbackArguments * WORD_ACCESS.size;
    for (const argument of args) address = storeInteger(this.memory, address, argument);
    // Only the callback of `VK_EXT_debug_report` takes a handle.
    this.wake(
      args.some((argument) => typeof argument === 'bigint') ? CallState.ReportCallback : CallState.UtilsCallback,
    );
  }

  endCallback(): void {
    this.running?.onReturn();
    this.running = undefined;
  }

  finish(): void {
    const address = this.address + CALL.result * WORD_ACCESS.size;
    if (this.callee.signature[0] === 'd') this.memory.view.setFloat64(address, Number(this.result), true);
    else storeInteger(this.memory, address, this.result!);
    this.wake(CallState.Done);
  }

  private wake(state: CallState): void {
    const index = (this.address >>> 2) + CALL.state;
    Atomics.store(this.memory.words, index, state);
    Atomics.notify(this.memory.words, index);
  }
}
