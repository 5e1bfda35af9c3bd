/** What a command is, how its words are read, and how it fails. */
import { parseArgs } from 'node:util';

/** A failure that the user can mend. It is printed as one line. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitCode = 1,
  ) {
    super(message);
  }
}

/** A mistake in the words of a command. Its line also points to the help. */
export class UsageError extends CommandError {
  constructor(message: string) {
    super(message, 2);
  }
}

/** An option. One with a `value` takes a word, which has that name in the help. */
export interface Option {
  value?: string;
  help: string;
}

/** The words of a command, sorted. */
export interface Words {
  /** The one word that is no option. */
  operand: string;
  /** The words after `--`. */
  rest: string[];
  has(option: string): boolean;
  /** Every value of an option, in order. */
  all(option: string): string[];
  /** The last value of an option. */
  last(option: string): string | undefined;
}

/** A row of the table of commands. */
export interface Command {
  /** The name of its operand. */
  operand: string;
  /** What the usage line has after the options. */
  rest?: string;
  summary: string;
  details: string;
  options: Record<string, Option>;
  /** Gives the exit code. */
  run(words: Words): number | Promise<number>;
}

/** A user's text within a message, which must stay on one line. */
export const quote = (text: string): string => JSON.stringify(text);

/** Prints a line of the command's own. It goes to standard error, as standard output is the program's. */
export const tell = (message: string): void => console.error(`webgpu-wsi: ${message}`);

/** Sorts the words after a command's name. It throws if they do not fit the command. */
export function readWords(name: string, { operand, rest, options }: Command, args: string[]): Words {
  const types = Object.entries(options).map(([option, { value }]) => [option, { type: value ? 'string' : 'boolean' }]);
  const { tokens } = parseArgs({ args, options: Object.fromEntries(types), strict: false, tokens: true });
  const end = tokens.find(({ kind }) => kind === 'option-terminator')?.index ?? args.length;
  const operands = tokens.flatMap((token) => (token.kind === 'positional' && token.index < end ? [token.value] : []));
  const given = tokens.flatMap((token) => (token.kind === 'option' ? [token] : []));
  for (const { name: option, rawName, value, inlineValue } of given) {
    if (!Object.hasOwn(options, option)) throw new UsageError(`${name} has no option ${quote(rawName)}.`);
    const expected = options[option].value;
    if (!expected && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (expected && (!value || (!inlineValue && value.startsWith('--'))))
      throw new UsageError(`${rawName} needs a value: ${expected}.`);
  }
  if (operands.length !== 1 || (!rest && end < args.length)) {
    const advice = rest && operands.length ? " The program's own arguments go after --." : '';
    throw new UsageError(`${name} takes one operand: ${operand}.${advice}`);
  }
  const all = (option: string): string[] => given.flatMap(({ name, value = '' }) => (name === option ? [value] : []));
  return {
    operand: operands[0],
    rest: args.slice(end + 1),
    has: (option) => all(option).length > 0,
    all,
    last: (option) => all(option).at(-1),
  };
}

/** Two columns of text. */
export function columns(rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

/** How a command is called. */
export function usageOf(name: string, { operand, rest }: Command): string {
  return ['webgpu-wsi', name, operand, '[OPTIONS]', ...(rest ? [rest] : [])].join(' ');
}

/** The text of a command's `--help`. */
export function helpOf(name: string, command: Command): string {
  const rows = Object.entries(command.options).map(([option, { value = '', help }]) => [`--${option} ${value}`, help]);
  return [`Usage: ${usageOf(name, command)}`, `${command.summary}.`, columns(rows), command.details].join('\n\n');
}
