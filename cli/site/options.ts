/** The arguments that shape a site, which `run` and `pack` share. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { canBeClaimed } from '../../src/physical/claims.js';
import { createCommand, pathOption, repeatable } from '../command.js';

/** Their values. */
export interface SiteOptions {
  program: string;
  /** The program's own. */
  args: string[];
  dir?: string[];
  env?: [name: string, value: string][];
  validate?: boolean;
  claim?: string[];
}

function readVariable(text: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('It takes NAME=VALUE.');
  return [text.slice(0, at), text.slice(at + 1)];
}

function readClaim(name: string): string {
  if (canBeClaimed(name)) return name;
  throw new InvalidArgumentError('It takes a feature of Vulkan 1.3, or the name of an extension.');
}

/** A command that takes a program and those options. */
export function createSiteCommand(name: string, summary: string, details: string): Command {
  const dir = 'Gives the program a folder or a file, at MOUNT or else at PATH, less dot files and node_modules';
  const repeated = [
    pathOption('--dir <PATH[:MOUNT]>', dir),
    new Option('--env <NAME=VALUE>', "Sets a variable of the program's environment").argParser(readVariable),
    new Option('--claim <FEATURE>', 'Reports a feature or an extension that the device lacks').argParser(readClaim),
  ];
  const command = createCommand(name, summary, details)
    .usage('PROGRAM [OPTIONS] [-- ARGUMENTS]')
    .argument('<PROGRAM>', 'An Emscripten module (.mjs or .js) or a WASI one (.wasm), linked with webgpu-wsi flags');
  for (const option of repeated) {
    option.description += '. May be repeated';
    command.addOption(repeatable(option));
  }
  return command.option('--validate', 'Turns the validation layer on');
}
