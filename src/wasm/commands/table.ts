import type { Commands } from '../../dispatch/commands.js';
import type { DriverWithCommands } from '../../dispatch/driver.js';
import type { HostedProgram } from '../program.js';
import { pacedCommands } from '../threads/pacing.js';
import type { Windows } from '../windows/windows.js';
import { CORE_COMMANDS } from './core.js';
import { debugCommands } from './debug.js';
import { instanceCommands } from './instance.js';
import { surfaceCommands } from './surface.js';

/** The commands of a program: the core's and its driver's, and those whose arguments C has in another form. */
export function commandsOf(
  program: HostedProgram,
  driver: DriverWithCommands,
  windows: Windows,
  layers: string[],
): Partial<Commands> {
  const common = { ...CORE_COMMANDS, ...driver.commands };
  return {
    ...common,
    ...instanceCommands(program, driver, layers),
    ...debugCommands(program),
    ...surfaceCommands(windows),
    ...pacedCommands(program, common),
  };
}
