import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MANIFEST, type Manifest } from '../protocol.js';

/** The names in a folder that an earlier `pack` has written. */
export function packedIn(folder: string): string[] {
  try {
    const { packed } = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8')) as Manifest;
    return readdirSync(folder).filter((name) => packed!.includes(name));
  } catch {
    return [];
  }
}
