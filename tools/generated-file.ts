import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';

/** A generator's command line: the path of its one input, and a way to write files or, with `--check`, compare them. */
export function startGenerator(usage: string): { inputPath: string; emit(path: string, text: string): void } {
  const { values, positionals } = parseArgs({ options: { check: { type: 'boolean' } }, allowPositionals: true });
  if (positionals.length !== 1 || !existsSync(positionals[0])) {
    console.error(`Usage: ${usage}`);
    process.exit(2);
  }
  return {
    inputPath: positionals[0],
    emit(path, text): void {
      const file = new URL(`../${path}`, import.meta.url);
      if (!values.check) return writeFileSync(file, `${text}\n`);
      if (existsSync(file) && readFileSync(file, 'utf8') === `${text}\n`) return;
      console.error(`${path} differs from what would be generated.`);
      process.exitCode = 1;
    },
  };
}
