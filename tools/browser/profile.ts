import type { Page } from 'playwright-core';

const SAMPLE_MICROSECONDS = 100;

/**
 * Samples a page's script while `during` runs. Returns the microseconds spent in the library, by function: in its own
 * code and in what that calls, apart from the application's code and the methods in `excluded`.
 */
export async function profileLibrary(
  page: Page,
  excluded: string[],
  during: () => Promise<unknown>,
): Promise<Map<string, number>> {
  const session = await page.context().newCDPSession(page);
  await session.send('Profiler.enable');
  await session.send('Profiler.setSamplingInterval', { interval: SAMPLE_MICROSECONDS });
  await session.send('Profiler.start');
  await during();
  const { nodes, startTime, endTime, samples = [] } = (await session.send('Profiler.stop')).profile;
  await session.detach();

  const times = new Map<string, number>();
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const visit = (id: number, isCalledByLibrary: boolean): void => {
    const {
      callFrame: { url, functionName, lineNumber },
      hitCount = 0,
      children = [],
    } = byId.get(id)!;
    const isLibrary = url ? url.includes('/dist/') : isCalledByLibrary && !excluded.includes(functionName);
    const name = url ? `${functionName} ${url.split('/dist/')[1]}:${lineNumber + 1}` : functionName;
    if (isLibrary) times.set(name, (times.get(name) ?? 0) + (hitCount * (endTime - startTime)) / samples.length);
    for (const child of children) visit(child, isLibrary);
  };
  visit(nodes[0].id, false);
  return times;
}
