/** Writes `native/lib/`. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nativeLibraries } from './native/libraries.js';
import { windowLibraries } from './native/window-libraries.js';

const folder = join(import.meta.dirname, '../native/lib');
const files = { ...nativeLibraries(), ...(await windowLibraries()) };
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
