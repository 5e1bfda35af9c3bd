/** The files of Khronos's that are generated from. To move to a newer one, change its pin and generate again. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';

/** A file, and where anyone can get it. */
export interface Pin {
  source: string;
  sha256: string;
}

const SPIRV_HEADERS = 'include/spirv/unified1/ of github.com/KhronosGroup/SPIRV-Headers, at vulkan-sdk-1.4.350.0';

/** The pins, by file. */
export const PINS = {
  'vk.xml': {
    source: 'registry/ of github.com/KhronosGroup/Vulkan-Headers, at v1.4.359',
    sha256: '82bc15aec2889b0058f01d019a0b34d77e3d502da7b71b23f79882a489804957',
  },
  'spirv.core.grammar.json': {
    source: SPIRV_HEADERS,
    sha256: '9ad40b3fd08acfc9c2e6c7ba05a21a263c1367d5a7fea0f720b7fff429af5822',
  },
  'extinst.glsl.std.450.grammar.json': {
    source: SPIRV_HEADERS,
    sha256: '5d72e48247569f9b77a17a849db624350abc9d26f7f72b153bbcf15c37238239',
  },
} satisfies Record<string, Pin>;

/** The text at a path, which must be that of a pinned file. Git on Windows may have changed its line endings. */
export function readPinned(name: keyof typeof PINS, path: string): string {
  const { source, sha256 } = PINS[name];
  const text = existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : '';
  if (createHash('sha256').update(text).digest('hex') === sha256) return text;
  console.error(`${path} is not the pinned ${name}. That is in ${source}.`);
  process.exit(2);
}
