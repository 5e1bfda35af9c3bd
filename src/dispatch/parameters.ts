import { COMMANDS } from '../registry/c/commands.js';

type Level = 'instance' | 'device' | undefined;

const LEVELS: Record<string, Level> = {
  VkInstance: 'instance',
  VkPhysicalDevice: 'instance',
  VkDevice: 'device',
  VkQueue: 'device',
  VkCommandBuffer: 'device',
};

/** What a command belongs to, by its first parameter. A global command has no level. */
export function levelOf(command: string): Level {
  return LEVELS[COMMANDS[command].params[0].type];
}
