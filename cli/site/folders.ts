/** Lists the folders that `--dir` gives a program. */
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, posix, relative, sep } from 'node:path';
import { CommandError, quote } from '../command.js';
import { isFolder } from '../files.js';

/** The folders and files of a program, by their paths from its root. */
export interface Tree {
  folders: Set<string>;
  files: Map<string, { source: string; size: number }>;
  /** Symbolic links that lead nowhere, or out of the named folders. */
  skipped: string[];
}

function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Reads `PATH[:MOUNT]`. With no mount, the program finds the folder under the same path. */
function readMount(option: string): { source: string; mount: string } {
  // A path may have a colon of its own, as after the letter of a drive.
  const colon = existsSync(option) ? -1 : option.lastIndexOf(':');
  const [path, mount] = colon < 0 ? [option, option] : [option.slice(0, colon), option.slice(colon + 1)];
  if (!isFolder(path)) throw new CommandError(`There is no folder ${quote(path)}, which --dir names.`);
  return { source: realpathSync(path), mount: posix.join('/', mount.replaceAll(sep, '/')).replace(/^\/|\/$/g, '') };
}

/** Lists the values of `--dir`. A later folder's file replaces an earlier one's. The folder `except` is left out. */
export function readFolders(options: string[], except?: string): Tree {
  const mounts = options.map(readMount);
  const tree: Tree = { folders: new Set(), files: new Map(), skipped: [] };
  const addFolder = (mount: string): void => {
    if (mount.includes('/')) addFolder(posix.dirname(mount));
    if (mount) tree.folders.add(mount);
  };
  const walk = (folder: string, mount: string, ancestors: string[]): void => {
    addFolder(mount);
    for (const name of readdirSync(folder).sort()) {
      const [path, inner] = [join(folder, name), posix.join(mount, name)];
      const source = existsSync(path) ? realpathSync(path) : undefined;
      if (!source || !mounts.some((named) => isWithin(source, named.source))) {
        tree.skipped.push(path);
        continue;
      }
      const stats = statSync(source);
      if (stats.isFile()) tree.files.set(inner, { source, size: stats.size });
      else if (stats.isDirectory() && source !== except && !ancestors.includes(source))
        walk(source, inner, [...ancestors, source]);
    }
  };
  for (const { source, mount } of mounts) walk(source, mount, [source]);
  const clash = [...tree.folders].find((folder) => tree.files.has(folder));
  if (clash) throw new CommandError(`--dir gives both a file and a folder the path ${quote(`/${clash}`)}.`);
  return tree;
}
