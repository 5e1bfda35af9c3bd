/** Runs the programs of `test/c/` within a case of the browser tests. */
import { expect } from 'chai';
import 'webgpu-wsi/validation';
import { startWasi } from './c-program.js';
import { addCanvas } from './page.js';
import { defer, spy, verify } from './scope.js';

/** The two ways to wait, each with the ending of its module's name. */
export const SUSPENSIONS = { JSPI: '.wasm', Asyncify: '.asyncify.wasm' };

const modules = new Map();

/** `file` is in `test/c/`, or relative to that. */
export function fetchProgram(file) {
  if (!modules.has(file))
    modules.set(
      file,
      fetch(`/test/c/${file}`).then((response) => response.arrayBuffer()),
    );
  return modules.get(file);
}

/** Starts a program on a new canvas. Anything on the console fails the case, unless it `mayComplain`. */
export async function startProgram(file, { mayComplain, ...options } = {}) {
  const complaints = spy(console, 'error');
  if (!mayComplain) verify(() => expect(complaints).to.deep.equal([]));
  const canvas = 'canvas' in options ? options.canvas : addCanvas();
  const program = await startWasi(await fetchProgram(file), { ...options, canvas });
  defer(() => {
    program.exited.catch(() => undefined);
    program.host.destroy();
  });
  return { ...program, canvas, complaints };
}

/** Runs a program to its end, which must be a success. */
export async function runProgram(file, options) {
  const program = await startProgram(file, options);
  expect(await program.exited, program.lines.join('\n')).to.equal(0);
  return program;
}
