import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { COMMANDS, ENTRY_POINTS, GRAPHICS_EXTENSIONS } from '../../src/registry/c/commands.ts';
import { commandsOfHost, coreCommandsPage } from '../../tools/docs/core-commands.ts';

describe('The table of core commands', () => {
  const page = readFileSync(new URL('../../docs/core-commands.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `(vk\w+)` \| (\w+) \| (.*) \|$/gm)];
  const present = commandsOfHost(true);

  it('is what the code gives', () => expect(page).to.equal(`${coreCommandsPage()}\n`));

  it('has the 215 commands of Vulkan 1.3, and a reason for each that does not simply work', () => {
    expect(rows).to.have.length(215);
    for (const [, name, status, note] of rows) {
      expect(COMMANDS).to.have.property(name);
      expect(status, name).to.be.oneOf(note ? ['working', 'emulated', 'absent'] : ['working']);
      expect(present.includes(name), name).to.equal(status !== 'absent' || note.includes('It returns'));
    }
  });

  it('has each command of an offered extension, but for those of features that are false', () => {
    const missing = Object.entries(ENTRY_POINTS)
      .filter(
        ([, [command, ...needs]]) => needs.some((need) => need in GRAPHICS_EXTENSIONS) && !present.includes(command),
      )
      .map(([name]) => name);
    expect(missing).to.have.members([
      'vkCmdSetLogicOpEXT',
      'vkCmdSetPatchControlPointsEXT',
      'vkGetBufferOpaqueCaptureAddressKHR',
      'vkGetDeviceMemoryOpaqueCaptureAddressKHR',
    ]);
  });
});
