/** Writes the tables in `docs/` from the AsciiDoc source of the WSI chapter. With `--check`, fails if it would change them. */
import { readFileSync } from 'node:fs';
import { coreCommandsPage } from './docs/core-commands.js';
import { coveragePage } from './docs/coverage.js';
import { validUsagePage } from './docs/valid-usage.js';
import { startGenerator } from './generated-file.js';

const { inputPath, emit } = startGenerator('npm run docs:tables -- [--check] path/to/wsi.adoc');
const input = readFileSync(inputPath, 'utf8');
emit('docs/coverage.md', coveragePage(input));
emit('docs/core-commands.md', coreCommandsPage());
emit('docs/valid-usage.md', validUsagePage(input));
