/** Tells the user what `--dir` has taken and left out. In a site the files are named by hashes, so no listing of it shows that. */
import { relative, sep } from 'node:path';
import { quote } from '../command.js';
import type { Tree } from './folders.js';

/** A tree may have a `.DS_Store` in each of a thousand folders. */
const MAX_LISTED = 20;
const UNITS = ['bytes', 'kB', 'MB', 'GB'];

function describeSize(bytes: number): string {
  const power = UNITS.findLastIndex((_, at) => !at || bytes >= 1000 ** at);
  return `${(bytes / 1000 ** power).toFixed(power && 1)} ${UNITS[power]}`;
}

/** Those nearest to the top come first. */
function listPaths(paths: string[]): string {
  const depthOf = (path: string): number => path.split(sep).length;
  const listed = paths.sort((a, b) => depthOf(a) - depthOf(b)).slice(0, MAX_LISTED);
  const rest = paths.length - listed.length;
  return listed.map((path) => quote(relative('.', path))).join(', ') + (rest ? ` and ${rest} more` : '');
}

/** A line each. */
export function summarize({ files, privatePaths, strayLinks }: Tree): string[] {
  const bytes = [...files.values()].reduce((sum, { size }) => sum + size, 0);
  const lines = [`--dir takes ${files.size} ${files.size === 1 ? 'file' : 'files'}, ${describeSize(bytes)} in all.`];
  if (privatePaths.size) lines.push(`Left out as private, unless --dir names it: ${listPaths([...privatePaths])}.`);
  for (const path of strayLinks)
    lines.push(`${quote(relative('.', path))} is left out: it links to nothing within the named folders.`);
  return lines;
}
