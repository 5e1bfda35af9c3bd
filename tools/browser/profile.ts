import type { CDPSession, Page } from 'playwright-core';

/** Sampling more often empties the caches, and so inflates what it measures. */
const SAMPLE_MICROSECONDS = 1000;

/** Gives a function that reads how many microseconds of CPU time the page's own thread has had. */
export async function threadClock(session: CDPSession): Promise<() => Promise<number>> {
  await session.send('Performance.enable');
  return async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'ThreadTime')!.value * 1e6;
  };
}

/**
 * Samples a page's script while `during` runs. Returns the microseconds of CPU time spent in the library, by function:
 * in its own code and in what that calls, apart from the application's code and the methods in `excluded`. With
 * `scripts` as an empty string, all code counts, wasm included.
 */
export async function profileLibrary(
  page: Page,
  excluded: string[],
  during: () => Promise<unknown>,
  scripts = '/dist/',
): Promise<Map<string, number>> {
  const session = await page.context().newCDPSession(page);
  const threadTime = await threadClock(session);
  await session.send('Profiler.enable');
  await session.send('Profiler.setSamplingInterval', { interval: SAMPLE_MICROSECONDS });
  await session.send('Profiler.start');
  const before = await threadTime();
  await during();
  const cpuTime = (await threadTime()) - before;
  const { nodes, startTime, endTime, samples = [] } = (await session.send('Profiler.stop')).profile;
  await session.detach();

  // A software GPU often takes the core away in the middle of a function, and samples would count that as work.
  const busy = nodes
    .filter(({ callFrame }) => callFrame.functionName !== '(idle)')
    .reduce((sum, { hitCount = 0 }) => sum + hitCount, 0);
  const sampleTime = Math.min((endTime - startTime) / samples.length, cpuTime / busy);

  const times = new Map<string, number>();
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const visit = (id: number, isCalledByLibrary: boolean): void => {
    const { callFrame, hitCount = 0, children = [] } = byId.get(id)!;
    const { url, functionName, lineNumber } = callFrame;
    const isLibrary = url ? url.includes(scripts) : isCalledByLibrary && !excluded.includes(functionName);
    const name = url ? `${functionName} ${url.split('/dist/').at(-1)}:${lineNumber + 1}` : functionName;
    if (isLibrary) times.set(name, (times.get(name) ?? 0) + hitCount * sampleTime);
    for (const child of children) visit(child, isLibrary);
  };
  visit(nodes[0].id, false);
  return times;
}
