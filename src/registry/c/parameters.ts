/** What follows from a command's row. */
import type { CommandRow, FieldRow } from './rows.js';

type Level = 'instance' | 'device' | undefined;

const LEVELS: Record<string, Level> = {
  VkInstance: 'instance',
  VkPhysicalDevice: 'instance',
  VkDevice: 'device',
  VkQueue: 'device',
  VkCommandBuffer: 'device',
};

/** What a command belongs to, by its first parameter. A global command has no level. */
export function levelOf({ params }: CommandRow): Level {
  return LEVELS[params[0].type];
}

/** Whether a command only adds to a command buffer. */
export function isRecorded({ params, returns }: CommandRow): boolean {
  return params[0].type === 'VkCommandBuffer' && returns === 'void';
}

/** What a command takes and gives, once the allocator and the counts of its arrays are dropped. */
export function parametersOf({ params }: CommandRow): { inputs: FieldRow[]; outputs: FieldRow[] } {
  const visible = params.filter(({ name }) => name !== 'pAllocator' && !params.some(({ count }) => count === name));
  return {
    inputs: visible.filter(({ pointer }) => pointer !== 'out'),
    outputs: visible.filter(({ pointer }) => pointer === 'out'),
  };
}
