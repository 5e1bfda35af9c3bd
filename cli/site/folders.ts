/** Lists the folders that `--dir` gives a program. */
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, posix, relative, sep } from 'node:path';
import { INDEX_FILE } from '../../src/files/saves/index-file.js';
import { CommandError, quote } from '../command.js';
import { isFile, isFolder } from '../files.js';
import { isPack } from './packed.js';
import type { SourceFile } from './sources.js';

/** The folders and files of a program, by their paths from its root. */
export interface Tree {
  folders: Set<string>;
  files: Map<string, SourceFile>;
  /** The real paths that `--dir` names. */
  named: Set<string>;
  /** What is left out because it is private, or links to something that is. */
  privatePaths: Set<string>;
  /** Symbolic links that lead nowhere, or out of the named folders. */
  strayLinks: Set<string>;
}

/** Whether a path is a folder, or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Whether a file or a folder stays off a page unless `--dir` names it. */
function isPrivate(path: string): boolean {
  const name = basename(path).toLowerCase();
  if (name.startsWith('.') || name === 'node_modules') return true;
  return isFolder(path) && (name.endsWith('.saves') || existsSync(join(path, INDEX_FILE)) || isPack(path));
}

/** Reads `PATH[:MOUNT]`. With no mount, the program finds the folder under the same path. */
function readMount(option: string): { source: string; mount: string } {
  // A path may have a colon of its own, as after the letter of a drive.
  const colon = existsSync(option) ? -1 : option.lastIndexOf(':');
  const [path, mount] = colon < 0 ? [option, option] : [option.slice(0, colon), option.slice(colon + 1)];
  if (!isFolder(path) && !isFile(path)) throw new CommandError(`There is no folder ${quote(path)}, which --dir names.`);
  return { source: realpathSync(path), mount: posix.join('/', mount.replaceAll(sep, '/')).replace(/^\/|\/$/g, '') };
}

/** Lists the values of `--dir`. A later folder's file replaces an earlier one's. `outputs` are left out, as the command writes to them. */
export function readFolders(options: string[], outputs: string[]): Tree {
  const mounts = options.map(readMount);
  const named = new Set(mounts.map(({ source }) => source));
  const tree: Tree = { folders: new Set(), files: new Map(), named, privatePaths: new Set(), strayLinks: new Set() };

  const isLeftOut = (path: string): boolean => outputs.includes(path) || isPrivate(path);
  /** Of a link's target: whether anything between it and the nearest named folder is left out. */
  const liesInPrivate = (path: string): boolean =>
    !named.has(path) && (isLeftOut(path) || liesInPrivate(dirname(path)));

  const addFolder = (mount: string): void => {
    if (mount.includes('/')) addFolder(posix.dirname(mount));
    if (mount) tree.folders.add(mount);
  };
  const add = (source: string, mount: string, ancestors: string[]): void => {
    const stats = statSync(source);
    if (stats.isFile()) tree.files.set(mount, { source, size: stats.size, modified: stats.mtimeMs });
    if (!stats.isDirectory() || ancestors.includes(source)) return;
    addFolder(mount);
    for (const name of readdirSync(source).sort()) {
      const path = join(source, name);
      const target = existsSync(path) ? realpathSync(path) : undefined;
      if (isLeftOut(path)) {
        if (!named.has(target!)) tree.privatePaths.add(path);
      } else if (!target || !mounts.some((each) => isWithin(target, each.source))) tree.strayLinks.add(path);
      else if (target !== path && liesInPrivate(target)) tree.privatePaths.add(path);
      else add(target, posix.join(mount, name), [...ancestors, source]);
    }
  };
  for (const { source, mount } of mounts) {
    if (mount.includes('/')) addFolder(posix.dirname(mount));
    add(source, mount, []);
  }
  const clash = ['', ...tree.folders].find((folder) => tree.files.has(folder));
  if (clash !== undefined)
    throw new CommandError(`--dir gives both a file and a folder the path ${quote(`/${clash}`)}.`);
  return tree;
}
