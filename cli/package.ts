import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of a file of the installed package, in whose `dist/` the command is. */
export function inPackage(...parts: string[]): string {
  return join(fileURLToPath(new URL('..', import.meta.url)), ...parts);
}

/** The installed package's own description. */
export function packageJson(): { version: string; peerDependencies: Record<string, string> } {
  return JSON.parse(readFileSync(inPackage('package.json'), 'utf8'));
}
