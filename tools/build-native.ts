/** Writes `native/lib/`. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTree } from './c/llvm.js';
import { FOR_THREADS, nativeLibraries } from './native/libraries.js';
import { buildObjects } from './native/objects.js';
import { threadsObject } from './native/threads.js';
import { windowLibraries } from './native/window-libraries.js';

const folder = join(import.meta.dirname, '../native/lib');
const files = {
  ...(await nativeLibraries()),
  ...(await windowLibraries()),
  'threads.o': await threadsObject(FOR_THREADS),
  'files.o': await buildObjects(readTree(join(folder, '../emscripten'), /\.c$/), ['files.c'], 'emscripten-files.o'),
};
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
