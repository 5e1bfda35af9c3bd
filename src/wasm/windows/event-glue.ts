/** The functions with which a window library takes its events. */
import { Failure } from '../../base/failure.js';
import type { Glue } from '../glue.js';
import { Call } from '../marshal/call.js';
import { storeString } from '../marshal/write.js';
import type { HostedProgram } from '../program.js';
import { storeEvent, storeRecord } from './records.js';
import type { Windows } from './windows.js';

interface Context {
  program: HostedProgram;
  windows: Windows;
}

function waitForEvents({ program, windows }: Context, client: number, milliseconds: number): number | Promise<number> {
  windows.poll();
  const queue = windows.queueOf(client);
  const pause = milliseconds > 0 && !queue.isReady ? queue.wait(milliseconds) : program.afterPoll(0, queue.isReady);
  return pause instanceof Promise ? pause.then(() => queue.finishWait()) : queue.finishWait();
}

function takeEvent({ program, windows }: Context, client: number, address: number): boolean {
  const event = windows.queueOf(client).take();
  if (event) storeEvent(program.memory, address, event);
  return !!event;
}

function takeDroppedFile({ program, windows }: Context, client: number, address: number): boolean {
  const file = windows.queueOf(client).taken?.files?.shift();
  if (!file) return false;
  const call = new Call(program.memory, program.handles);
  try {
    const name = storeString(call, file.name);
    const bytes = call.allocate(file.bytes.length);
    program.memory.bytes.set(file.bytes, bytes);
    storeRecord(program.memory, address, [], [name, bytes, file.bytes.length]);
    return true;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    for (const allocation of call.allocations ?? []) program.memory.free(allocation);
    program.messages.error('WSI-window', `A dropped file is left out. ${error.message}`);
    return false;
  }
}

/** Their rows. */
export const EVENT_GLUE: Glue<Context> = {
  waitForEvents: { signature: 'iid', waits: true, run: waitForEvents },
  takeEvent: { signature: 'iii', run: takeEvent },
  takeDroppedFile: { signature: 'iii', run: takeDroppedFile },
  wakeClient: { signature: 'vi', run: ({ windows }, client) => windows.queueOf(client).wake() },
};
