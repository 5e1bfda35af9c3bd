#!/usr/bin/env node
/** The `webgpu-wsi` command. */
import { CommanderError } from 'commander';
import { CommandError, createCommand, tell, UsageError } from './command.js';
import { flagsCommand } from './flags.js';
import { packCommand } from './pack.js';
import { packageJson } from './package.js';
import { runCommand } from './run.js';

// What follows `--` is the program's own, and an operand too many before that is a mistake.
const args = process.argv.slice(2);
const programArgs = args.includes('--') ? args.splice(args.indexOf('--')).slice(1) : [];

const main = createCommand(
  'webgpu-wsi',
  'Builds, runs and publishes C and C++ Vulkan programs for browsers',
  "Each command has a --help of its own. The package's docs/c.md and docs/run.md have the rest.",
)
  .version(packageJson().version, '--version')
  .enablePositionalOptions();
const commands = [flagsCommand(), runCommand(programArgs), packCommand(programArgs)];
for (const command of commands) main.addCommand(command);
for (const command of [main, ...commands]) command.exitOverride().configureOutput({ writeErr: () => undefined });

/** Commander's own message, as one line. */
function usageErrorOf({ code, message }: CommanderError): UsageError {
  if (code === 'commander.help') return new UsageError('A command is missing.');
  const text = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase()).replaceAll('\n', ' ');
  const advice =
    code === 'commander.excessArguments' && args[0] !== 'flags' ? " The program's own arguments go after --." : '';
  return new UsageError((/[.)]$/.test(text) ? text : `${text}.`) + advice);
}

await main.parseAsync(args, { from: 'user' }).catch((thrown: unknown) => {
  // The help and the version have been printed.
  if (thrown instanceof CommanderError && !thrown.exitCode) return;
  const error = thrown instanceof CommanderError ? usageErrorOf(thrown) : thrown;
  // The system's own errors, such as a full disk, name their cause and their path.
  if (!(error instanceof CommandError) && !(error instanceof Error && 'syscall' in error)) throw error;
  const name = commands.find((command) => command.name() === args[0]) ? `${args[0]} ` : '';
  tell(error.message + (error instanceof UsageError ? ` See webgpu-wsi ${name}--help.` : ''));
  process.exitCode = error instanceof CommandError ? error.exitCode : 1;
});
