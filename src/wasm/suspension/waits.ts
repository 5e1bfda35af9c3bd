import { COMMAND_SUPPORT } from '../../physical/commands.js';

/** Whether a command, under its newest name, may suspend its program. */
export function maySuspend(command: string): boolean {
  return !!COMMAND_SUPPORT.get(command)?.waits;
}
