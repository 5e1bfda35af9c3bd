/** Serves the calls of a program whose threads run in workers. */
import { inNextTask, nextTask } from '../../base/tasks.js';
import type { CommandName } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import { sizeOf, WORD_ACCESS } from '../marshal/layout.js';
import type { LinearMemory } from '../marshal/memory.js';
import type { HostedProgram } from '../program.js';
import type { Callback, ThreadServer } from '../runtime.js';
import { FunctionTable, isStreamed, type Body } from './functions.js';
import { Mailbox } from './mailbox.js';
import { CALL, CallState } from './records.js';
import { Request } from './request.js';
import { Streams, type Stream } from './streams.js';

/** What `native/emscripten/threads.js` hands over. */
export interface ThreadRuntime {
  /** Ends every thread, and frees its worker. */
  terminate(): void;
  /** The host sets this, which the module calls once it can run. */
  start?(mailbox: number): void;
  /** And this, for the calls that the page's own thread makes. */
  serveNow?(call: number): void;
}

const PAGE_SIZE = 1 << 16;
/** After one of these, a callback that has yet to run may be gone. */
const ENDS_LISTENER: string[] = [
  'vkDestroyInstance',
  'vkDestroyDebugUtilsMessengerEXT',
  'vkDestroyDebugReportCallbackEXT',
] satisfies CommandName[];

/** How many bytes a command may read at the `pData` of a template. The count of an inline uniform block is its bytes. */
function dataSizeOf({ entries }: vk.VkDescriptorUpdateTemplate): number {
  const endOf = ({ offset, stride, descriptorCount, descriptorType }: vk.VkDescriptorUpdateTemplateEntry): number =>
    descriptorType === vk.VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK
      ? offset + descriptorCount
      : offset + Math.max(descriptorCount - 1, 0) * stride + sizeOf('VkDescriptorBufferInfo');
  return entries.reduce((size, entry) => Math.max(size, endOf(entry)), 0);
}

/** The host's side of `native/threads/`. */
export class Threads implements ThreadServer {
  private readonly memory: LinearMemory;
  private readonly mailbox: Mailbox;
  private readonly functions: FunctionTable;
  private readonly streams: Streams;
  /** The calls that have not returned, by their addresses. */
  private readonly requests = new Map<number, Request>();
  /** What is being served. A debug callback belongs to its thread. */
  private cause?: Request | Stream;
  /** The callbacks with no known cause. Those of this task belong to a wait that ends in it, and the rest to the next call. */
  private readonly unclaimed: Record<'recent' | 'earlier', Callback[]> = { recent: [], earlier: [] };

  constructor(
    private readonly program: HostedProgram,
    private readonly runtime: ThreadRuntime,
    /** Of the module's mailbox. */
    address: number,
    bodyOf: (name: string) => Body,
    private readonly isTraced: boolean,
  ) {
    this.memory = program.memory;
    this.mailbox = new Mailbox(this.memory, address);
    this.functions = new FunctionTable(this.memory, address, bodyOf);
    this.streams = new Streams(this.memory, (callback) => this.queue(callback));
    runtime.serveNow = (call): void => this.serveNow(call >>> 0);
    this.listen().catch((error) => program.end(error));
  }

  get canWait(): boolean {
    return this.cause instanceof Request && !this.cause.isOnPage;
  }

  pointerTo(name: string): number {
    return this.functions.pointerTo(name);
  }

  queue(callback: Callback): void {
    const { recent, earlier } = this.unclaimed;
    if (this.cause) this.cause.inbox.push(callback);
    else if (recent.push(callback) === 1) inNextTask(() => earlier.push(...recent.splice(0)));
  }

  inThisCall<Value>(step: (value: Value) => void): (value: Value) => void {
    const { cause } = this;
    return (value) => this.onBehalfOf(cause, () => step(value));
  }

  serveWaitingCalls(): boolean {
    if (this.program.pause.ended) return false;
    try {
      for (const call of this.mailbox.take()) if (!this.program.hasEnded) this.serve(call, false);
    } catch (error) {
      this.program.end(error);
    }
    return !this.program.hasEnded;
  }

  terminate(): void {
    this.runtime.terminate();
    this.mailbox.close();
  }

  private async listen(): Promise<void> {
    while (!this.program.hasEnded) {
      const calls = await this.mailbox.receive();
      while (this.program.pause.ended) await this.program.pause.ended;
      for (const call of calls) {
        if (this.program.hasEnded) return;
        // A command that may wait reports in a microtask, which must not be taken for the next thread's.
        if (this.serve(call, false).isWaiting && call !== calls.at(-1)) await nextTask();
      }
    }
  }

  private serveNow(call: number): void {
    this.program.checkAlive();
    this.memory.reach(call + CALL.size * WORD_ACCESS.size);
    const { isWaiting, callee } = this.serve(call, true);
    this.program.checkAlive();
    if (!isWaiting) return;
    this.requests.delete(call);
    throw new Error(`${callee.name} waits, which a function that the page calls cannot. Call it from a thread.`);
  }

  private serve(call: number, isOnPage: boolean): Request {
    const { memory, requests } = this;
    const member = (index: number): number => memory.words[(call >>> 2) + index];
    memory.reach(member(CALL.pages) * PAGE_SIZE);
    if (member(CALL.state) === CallState.New) {
      requests.set(call, new Request(memory, call, this.functions.at(member(CALL.function)), isOnPage));
      this.catchUp(requests.get(call)!);
    }
    const request = requests.get(call)!;
    request.endCallback();
    this.advance(request);
    return request;
  }

  /** What any thread has recorded before a call takes effect before it, as if each command had been a call. */
  private catchUp(request: Request): void {
    const { inbox, callee, args } = request;
    inbox.push(...this.unclaimed.earlier.splice(0));
    for (const [commandBuffer, stream] of this.streams.open) {
      if (stream.hasCommands) this.onBehalfOf(stream, () => stream.play(this.functions));
      if (!stream.inbox.length) continue;
      const isOwn = stream.thread === request.read(CALL.thread) || commandBuffer === args[0];
      if (isOwn || ENDS_LISTENER.includes(callee.name)) inbox.push(...stream.inbox.splice(0));
    }
  }

  /** Takes the next step of a call whose thread is waiting for the host. */
  private advance(request: Request): void {
    if (!request.isStarted && !request.inbox.length) this.start(request);
    if (this.program.hasEnded) return;
    if (request.inbox.length) request.beginCallback();
    else if (request.result !== undefined) {
      this.requests.delete(request.address);
      request.finish();
    }
  }

  private start(request: Request): void {
    request.isStarted = true;
    const answer = this.onBehalfOf(request, () => request.callee.run(request.args));
    if (!(answer instanceof Promise)) {
      request.result = answer;
      if (request.callee.isOnCommandBuffer && !this.program.hasEnded) this.updateStream(request);
      return;
    }
    const resume = (result: number | bigint): void => {
      if (this.requests.get(request.address) !== request) return;
      request.result = result;
      request.inbox.push(...this.unclaimed.recent.splice(0));
      if (!request.isInCallback) this.advance(request);
    };
    answer.then(resume).catch((error) => this.program.end(error));
  }

  /** Tells a thread where to append the next commands of a command buffer. */
  private updateStream(request: Request): void {
    const { handles } = this.program;
    const { name } = request.callee;
    const entry = handles.get(request.args[0]);
    if (entry?.type !== 'VkCommandBuffer') return;
    if (name !== 'vkBeginCommandBuffer' && !isStreamed(name)) return this.streams.close(entry.id);
    // Whoever debugs a program wants to hear of each command before it returns.
    if (this.isTraced || (entry.object.root as vk.VkInstance).layer) return;
    request.write(CALL.stream, this.streams.renew(entry)?.address ?? 0);
    const second = handles.get(request.args[1]);
    if (second?.type === 'VkDescriptorUpdateTemplate')
      request.write(CALL.templateDataSize, dataSizeOf(second.object as vk.VkDescriptorUpdateTemplate));
  }

  private onBehalfOf<Result>(cause: Request | Stream | undefined, step: () => Result): Result {
    const outer = this.cause;
    const { isRunning } = this.program;
    this.cause = cause;
    this.program.isRunning = true;
    try {
      return step();
    } finally {
      this.cause = outer;
      this.program.isRunning = isRunning;
    }
  }
}
