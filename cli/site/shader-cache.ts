/** The folder of `--shader-cache`, which has a file for each translation. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_DIGEST } from '../../src/base/build.js';
import { digestOfData } from '../../src/base/digest.js';
import { CommandError, quote, tell } from '../command.js';
import { isFolder } from '../files.js';
import { packageJson } from '../package.js';

const ENDING = '.translation.json';

/** What makes the translations. Those of any other are not used. */
const makerOf = (): string => `webgpu-wsi ${packageJson().version} ${BUILD_DIGEST}`;

/** The name is a digest of the content, so it shows a file that is cut or damaged. */
const nameOf = (maker: unknown, key: unknown, text: unknown): string =>
  digestOfData(JSON.stringify([maker, key, text])) + ENDING;

/** Adds a translation. */
export function addTranslation(folder: string, key: string, text: string): void {
  const maker = makerOf();
  writeFileSync(join(folder, nameOf(maker, key, text)), `${JSON.stringify({ maker, key, text })}\n`);
}

function readTranslation(folder: string, name: string, maker: string): [key: string, text: string][] {
  try {
    const { key, text } = JSON.parse(new TextDecoder().decode(readFileSync(join(folder, name)))) as Record<
      string,
      string
    >;
    return name === nameOf(maker, key, text) ? [[key, text]] : [];
  } catch {
    return [];
  }
}

/** The translations that this version can use. It tells the user how many that is. */
export function readTranslations(folder: string): [key: string, text: string][] {
  if (!isFolder(folder))
    throw new CommandError(`There is no folder ${quote(folder)}. Fill it with run --shader-cache first.`);
  const maker = makerOf();
  const names = readdirSync(folder)
    .filter((name) => name.endsWith(ENDING))
    .sort();
  const translations = names.flatMap((name) => readTranslation(folder, name, maker));
  const unused = names.length - translations.length;
  const rest = unused
    ? ` It leaves out ${unused} that are damaged or another version's: run --shader-cache makes them anew.`
    : '';
  tell(`--shader-cache takes ${translations.length} translations.${rest}`);
  return translations;
}
