import { COMMAND_SUPPORT } from '../../dispatch/commands.js';

/** Whether a command, under its newest name, may suspend its program. */
export function maySuspend(command: string): boolean {
  return !!COMMAND_SUPPORT.get(command)?.waits;
}
