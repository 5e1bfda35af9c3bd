import type { Commands } from '../../dispatch/commands.js';
import * as core from '../../index.js';
import * as platforms from '../../platforms/index.js';

/** The commands of the WSI core. Their handles are their objects, and they take a struct whose members are all present. */
export const CORE_COMMANDS = { ...core, ...platforms } as unknown as Commands;
