/** The part of `docs/coverage.md` about C, from the commands that a host has. */
import { graphicsLayer } from '../../src/graphics/layer.js';
import { COMMANDS } from '../../src/registry/c/commands.js';
import { LIBRARY, stackCommands } from '../../src/wasm/commands/stack.js';
import { Program } from '../../src/wasm/program.js';

const list = (names: string[]): string =>
  names
    .sort()
    .map((name) => `\`${name}\``)
    .join(', ');

/** The lines of the section. */
export function cSection(): string[] {
  const all = Object.keys(COMMANDS);
  const [ofHost, withGraphics] = [[], [graphicsLayer]].map((layers) => {
    const commands = stackCommands(new Program(), layers);
    return all.filter((name) => commands[name] || name.endsWith('ProcAddr'));
  });
  const onlyInTypeScript = Object.keys(LIBRARY).filter((name) => /^vk.*WEB$/.test(name) && !ofHost.includes(name));
  return [
    '## In C',
    '',
    `[A C program](c.md) has every command above but ${list(onlyInTypeScript)} and the helpers that are no commands of Vulkan.`,
    'It also has `VK_EXT_debug_report`, and the commands below, each under its aliases too.',
    '',
    '| From | Commands |',
    '| --- | --- |',
    `| The host | ${list(ofHost.filter((name) => !(name in LIBRARY)))} |`,
    `| \`webgpu-wsi/graphics\` | ${list(withGraphics.filter((name) => !ofHost.includes(name)))} |`,
    '',
    "Views, barriers and clears take a swapchain's images. One from `vkCreateImage` can only be asked what memory it needs.",
    '',
    "Any other command of Khronos's header links, and ends the program when it is called. Of core Vulkan 1.3 and the",
    `extensions above, those are: ${list(all.filter((name) => !withGraphics.includes(name)))}.`,
  ];
}
