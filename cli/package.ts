import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of a file of the installed package, in whose `dist/` the command is. */
export function inPackage(...parts: string[]): string {
  return join(fileURLToPath(new URL('..', import.meta.url)), ...parts);
}
