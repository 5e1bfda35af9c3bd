/** Describes a program's calls in words, for the host's `trace`. */
import { hex } from '../base/failure.js';
import { vkResultName } from '../index.js';
import { COMMANDS } from '../registry/c/commands.js';
import { HANDLES } from '../registry/c/layouts.js';
import type { FieldRow } from '../registry/c/rows.js';
import type { Marshalled } from './marshal/command.js';
import { accessOf, WORD_ACCESS, type Raw } from './marshal/layout.js';

/** A wait that lasts so long gets a line of its own, so that a trace shows where a program hangs. */
const LONG_WAIT_MS = 2000;

function describe({ type, pointer }: Omit<FieldRow, 'name'>, raw: Raw): string {
  if (type === 'VkResult' && !pointer) return vkResultName(Number(raw));
  const value = (pointer ? WORD_ACCESS : accessOf(type)).convert(raw) as Raw;
  const isAddress = pointer || type in HANDLES || /^(string|address|PFN_)/.test(type);
  return isAddress ? (value ? hex(value) : 'NULL') : String(value);
}

/** Wraps `body`, to tell `trace` of each call once that has returned. */
export function traced(name: string, command: string, body: Marshalled, trace: (line: string) => void): Marshalled {
  const { returns, params } = COMMANDS[command];
  return (args) => {
    const call = `${name}(${params.map((row, at) => `${row.name}: ${describe(row, args[at])}`).join(', ')})`;
    const finish = (result: Raw): Raw => {
      trace(returns === 'void' ? call : `${call} = ${describe({ type: returns }, result)}`);
      return result;
    };
    const answer = body(args);
    if (!(answer instanceof Promise)) return finish(answer);
    const timer = setTimeout(() => trace(`${call} is still waiting`), LONG_WAIT_MS);
    return answer.then((result) => (clearTimeout(timer), finish(result)));
  };
}
