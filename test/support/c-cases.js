/** The C programs in `test/c/`, and what is expected of them under any toolchain. */

/** Programs of cases that check themselves. */
export const CASE_PROGRAMS = ['rules', 'loader', 'debug', 'waits', 'commands', 'queries'];

/** The titles in a program's table of cases. */
export function titlesIn(source) {
  return [...source.matchAll(/^ {4}\{"(.+)", \w+\},$/gm)].map(([, title]) => title);
}

const UNIMPLEMENTED = /vkQueueBindSparse, which is not implemented.*docs\/coverage\.md/;

/** Each argument of `endings.c`, the exit code or error that it leads to, and the last line before that. */
export const ENDINGS = [
  ['exit', 3, /^atexit/],
  ['callback', 4, /^atexit/],
  ['nested', /vkDeviceWaitIdle waits, which a callback cannot/, /^device/],
  ['trap', /unreachable/, /^device/],
  ['unimplemented', UNIMPLEMENTED, /^device/],
  ['pointer', UNIMPLEMENTED, /^device/],
  ['destroy', /The host was destroyed/, /^waiting/],
];

/**
 * Runs `endings.c` through `start`, and destroys the host of one that waits. Says how it ended, and whether its device
 * and the handle of that have gone.
 */
export async function runToEnding(start, vk, how) {
  let handle, gpu;
  const onLine = ([word, value], host) => {
    if (word === 'device') {
      handle = Number(value);
      gpu = vk.vkGetGPUDeviceWEB(host.object(Number(value)));
    }
    if (word === 'waiting') setTimeout(() => host.destroy(), 50);
  };
  const { host, lines, exited } = await start({ args: [how], onLine });
  const outcome = await exited.catch(({ message }) => message);
  const { reason } = await gpu.lost;
  await new Promise((resolve) => setTimeout(resolve, 50));
  const lastLine = lines.findLast((line) => !line.startsWith('Aborted'));
  return { outcome, lastLine, isFreed: reason === 'destroyed' && !host.object(handle) };
}

/** Asserts that {@link runToEnding} has given what a row of {@link ENDINGS} says. */
export function expectEnding(expect, { outcome, lastLine, isFreed }, [, expected, line]) {
  if (expected instanceof RegExp) expect(outcome).to.match(expected);
  else expect(outcome).to.equal(expected);
  expect(lastLine).to.match(line);
  expect(isFreed).to.equal(true);
}

const STAGES = ['first constructor', 'second constructor', 'main', 'atexit', 'destructor'];

/** Each way in which `life.c` leaves `main` under any toolchain, and the lines that it prints. */
export const LIVES = {
  return: STAGES,
  exit: STAGES,
  'at-once': STAGES.filter((stage) => stage !== 'main'),
  _Exit: STAGES.slice(0, 3),
};
