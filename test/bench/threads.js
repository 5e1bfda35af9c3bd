/** Runs a module that the tool has built, and gives what it prints as names and numbers. */
import { startEmscripten } from '../support/c-program.js';

export async function run(path, args) {
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width: 64, height: 64 }));
  const clock = [];
  const onLine = ([word]) => word === 'frames' && clock.push(globalThis.readThreadClock());
  const { exited, lines } = await startEmscripten((await import(path)).default, { canvas, args, onLine });
  if (await exited) throw new Error(lines.join('\n'));
  canvas.remove();
  const figures = lines.map((line) => line.split(' ')).map(([name, value]) => [name, Number(value)]);
  if (!clock.length) return Object.fromEntries(figures);
  const [before, after] = await Promise.all(clock);
  return { pageTime: (after - before) / (figures[1][1] - figures[0][1]) };
}
