// An ESLint rule. The `no-cycle` rules of the import plugins pass over type imports, and this one counts them.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The project's own files that `text` imports, each with the place of its import. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({ target: resolve(dirname(file), fileName.replace(/\.js$/, '.ts')), pos }))
    .filter(({ target }) => existsSync(target));
}

/** A chain of imports from `file` to `goal`, if there is one that avoids `visited`. */
function chainBetween(file, goal, visited) {
  if (file === goal) return [goal];
  if (visited.has(file)) return undefined;
  visited.add(file);
  for (const { target } of importsIn(file, readFileSync(file, 'utf8'))) {
    const rest = chainBetween(target, goal, visited);
    if (rest) return [file, ...rest];
  }
  return undefined;
}

/** Reports each import that leads back to its own file. */
export const noImportCircles = {
  meta: { type: 'problem', messages: { circle: 'This import closes a circle: {{chain}}.' } },
  create: ({ cwd, filename, report, sourceCode }) => ({
    Program() {
      const visited = new Set();
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const files = chainBetween(target, filename, visited);
        const chain = files?.map((file) => relative(cwd, file)).join(' → ');
        if (chain) report({ loc: sourceCode.getLocFromIndex(pos), messageId: 'circle', data: { chain } });
      }
    },
  }),
};
