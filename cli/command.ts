/** How a command declares its options, and how it fails. */
import { Command, InvalidArgumentError, Option } from 'commander';

/** A failure that the user can mend. It is printed as one line. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitCode = 1,
  ) {
    super(message);
  }
}

/** Invalid arguments. The line also points to the help. */
export class UsageError extends CommandError {
  constructor(message: string) {
    super(message, 2);
  }
}

/** A user's text within a message, which must stay on one line. */
export const quote = (text: string): string => JSON.stringify(text);

/** Prints a line of the command's own. It goes to standard error, as standard output is the program's. */
export const tell = (message: string): void => console.error(`webgpu-wsi: ${message}`);

/** A command, with the text that follows the options in its help. */
export function createCommand(name: string, summary: string, details: string): Command {
  return new Command(name).description(summary).addHelpText('after', `\n${details}`);
}

/** An option that takes a file or a folder. With its value left out, it would take the next option for that. */
export function pathOption(flags: string, help: string): Option {
  return new Option(flags, help).argParser((path) => {
    if (!path || path.startsWith('--')) throw new InvalidArgumentError('It needs a path.');
    return path;
  });
}

/** An option that takes a number. `kind` says which. */
export function numberOption(flags: string, help: string, isValid: (value: number) => boolean, kind: string): Option {
  return new Option(flags, help).argParser((text) => {
    if (/^\d*\.?\d+$/.test(text) && isValid(Number(text))) return Number(text);
    throw new InvalidArgumentError(`It takes ${kind}.`);
  });
}

/** Makes an option one that may be repeated, and gives an array. */
export function repeatable(option: Option): Option {
  const parse = option.parseArg ?? ((text: string): string => text);
  return option.argParser((text, earlier: unknown[] = []) => [...earlier, parse(text, undefined)]);
}
