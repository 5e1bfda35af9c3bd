/** Writes `native/lib/`. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FOR_THREADS, nativeLibraries } from './native/libraries.js';
import { threadsObject } from './native/threads.js';
import { windowLibraries } from './native/window-libraries.js';

const folder = join(import.meta.dirname, '../native/lib');
const files = { ...nativeLibraries(), ...(await windowLibraries()), 'threads.o': await threadsObject(FOR_THREADS) };
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
