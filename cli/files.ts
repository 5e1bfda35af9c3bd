import { statSync } from 'node:fs';

/** Whether there is a file at the path, or a link to one. */
export const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile();

/** Whether there is a folder at the path, or a link to one. */
export const isFolder = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isDirectory();
