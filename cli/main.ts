#!/usr/bin/env node
/** The `webgpu-wsi` command. */
import { columns, CommandError, helpOf, quote, readWords, tell, UsageError, usageOf, type Command } from './command.js';
import { flags } from './flags.js';
import { pack } from './pack.js';
import { packageJson } from './package.js';
import { run } from './run.js';

const COMMANDS: Record<string, Command> = { flags, run, pack };

const HELP = [
  `Usage: ${Object.entries(COMMANDS)
    .map(([name, command]) => usageOf(name, command))
    .concat('webgpu-wsi --version')
    .join('\n       ')}`,
  columns(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary])),
  "Each command has a --help of its own. The package's docs/c.md and docs/run.md have the rest.",
].join('\n\n');

const [name, ...args] = process.argv.slice(2);
const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;

async function main(): Promise<number> {
  if (name === '--version') {
    console.log(packageJson().version);
    return 0;
  }
  const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if ([name, ...own].some((word) => word === '--help' || word === '-h')) {
    console.log(command ? helpOf(name, command) : HELP);
    return 0;
  }
  if (!command) throw new UsageError(name ? `There is no command ${quote(name)}.` : 'A command is missing.');
  return command.run(readWords(name, command, args));
}

process.exitCode = await main().catch((error: unknown) => {
  // The system's own errors, such as a full disk, name their cause and their path.
  if (!(error instanceof CommandError) && !(error instanceof Error && 'syscall' in error)) throw error;
  const help = error instanceof UsageError ? ` See webgpu-wsi ${command ? `${name} ` : ''}--help.` : '';
  tell(error.message + help);
  return error instanceof CommandError ? error.exitCode : 1;
});
