import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../tools/browser/server.ts';
import { compileFile } from '../../tools/c/compile.ts';
import { createFolder } from '../support/command.js';
import { LIBRARIES, windowSuite } from '../support/window-suite.js';

describe('GLFW', () => {
  let cwd;
  before(async () => (cwd = await createFolder({ 'echo.wasm': await compileFile(join(ROOT, 'test/c/glfw-echo.c')) })));
  after(() => rmSync(cwd, { recursive: true }));
  windowSuite(LIBRARIES.glfw, () => ['echo.wasm', { cwd }]);
});
