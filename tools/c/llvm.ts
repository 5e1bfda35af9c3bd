/** Runs the clang from npm, which needs no root, and remembers its work between runs. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Files and folders, by name. */
export type Tree = { [name: string]: Tree | string | Uint8Array };

const CACHE = join(import.meta.dirname, '../../build/c');

/** The files of a folder that match, and those of its folders. */
export function readTree(folder: string, pattern: RegExp): Tree {
  const entries = readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, Tree | string][] => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return [[entry.name, readTree(path, pattern)]];
    return pattern.test(entry.name) ? [[entry.name, readFileSync(path, 'utf8')]] : [];
  });
  return Object.fromEntries(entries);
}

/** What `make` gives for this input, which is remembered between runs. */
export async function cached(input: unknown, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const path = join(CACHE, createHash('sha256').update(JSON.stringify(input)).digest('hex').slice(0, 24));
  if (!existsSync(path)) {
    mkdirSync(CACHE, { recursive: true });
    // Another process must not read half of it.
    writeFileSync(`${path}.${process.pid}`, await make());
    renameSync(`${path}.${process.pid}`, path);
  }
  return readFileSync(path);
}

/** Runs commands one after another, and gives the file `output`. It throws the messages of one that fails. */
export function runLlvm(steps: string[][], files: Tree, output: string): Promise<Uint8Array> {
  return cached([steps, files], async () => {
    const { commands, runLLVM } = await import('@yowasp/clang');
    // With no arguments it only loads itself, and this is the one way to have it do so quietly.
    await runLLVM(null as never, {}, { fetchProgress: () => undefined });
    let messages = '';
    const stderr = (bytes: Uint8Array | null): void => void (messages += Buffer.from(bytes ?? []).toString());
    try {
      let tree = files;
      for (const [name, ...args] of steps)
        tree = (await commands[name as keyof typeof commands](args, tree, { stderr }))!;
      return tree[output] as Uint8Array;
    } catch {
      // The compiler's own error has every file in it, and nothing of use.
      throw new Error(messages);
    }
  });
}
