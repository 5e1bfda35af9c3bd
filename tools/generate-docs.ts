/** Writes the tables in `docs/` from the AsciiDoc source of the WSI chapter. With `--check`, fails if it would change them. */
import { coreCommandsPage } from './docs/core-commands.js';
import { coveragePage } from './docs/coverage.js';
import { validUsagePage } from './docs/valid-usage.js';
import { startGenerator } from './generated-file.js';

const { input, emit } = startGenerator('npm run docs:tables -- [--check] path/to/wsi.adoc');
emit('docs/coverage.md', coveragePage(input));
emit('docs/core-commands.md', coreCommandsPage());
emit('docs/valid-usage.md', validUsagePage(input));
