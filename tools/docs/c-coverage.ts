/** The part of `docs/coverage.md` about C, from the commands that a host has. */
import { CORE_COMMANDS } from '../../src/wasm/commands/core.js';
import { commandsOfHost, list } from './core-commands.js';

/** The lines of the section. */
export function cSection(): string[] {
  const ofHost = commandsOfHost(false);
  const onlyInTypeScript = Object.keys(CORE_COMMANDS).filter(
    (name) => /^vk.*WEB$/.test(name) && !ofHost.includes(name),
  );
  return [
    '## In C',
    '',
    `[A C program](c.md) has every command above but ${list(onlyInTypeScript)} and the helpers that are no commands of Vulkan.`,
    `It also has \`VK_EXT_debug_report\`, and these, each under its aliases too: ${list(ofHost.filter((name) => !(name in CORE_COMMANDS)))}.`,
    '',
    "`webgpu-wsi/graphics` adds [the commands that draw](core-commands.md). Any other command of Khronos's header links,",
    'and ends the program when it is called.',
  ];
}
