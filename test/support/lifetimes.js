/** Sees whether the page can let go of programs that have ended. */

/**
 * Starts `endings.c` several times through the function that `starter` is the source of, and destroys each host during
 * its wait. The page keeps the hosts. Gives how many of the programs' memories survive a collection.
 */
export async function countSurvivors(page, starter) {
  await page.evaluate(`(async () => {
    const start = await (${starter});
    Object.assign(window, { hosts: [], memories: [] });
    for (const name of ['instantiate', 'instantiateStreaming']) {
      const original = WebAssembly[name];
      WebAssembly[name] = async (...args) => {
        const result = await original(...args);
        const isProgram = args[1]?.vulkan || args[1]?.env;
        if (isProgram) memories.push(new WeakRef(result.instance.exports.memory));
        return result;
      };
    }
    for (let turn = 0; turn < 6; turn++) {
      const canvas = new OffscreenCanvas(8, 8);
      const onLine = ([word], host) => word === 'waiting' && setTimeout(() => host.destroy(), 20);
      const { host, exited } = await start({ canvas, onLine });
      await exited.catch(() => hosts.push(host));
    }
    await new Promise((resolve) => setTimeout(resolve, 200));
  })()`);
  const session = await page.context().newCDPSession(page);
  for (let turn = 0; turn < 3; turn++) await session.send('HeapProfiler.collectGarbage');
  return page.evaluate(`({ started: memories.length, alive: memories.filter((memory) => memory.deref()).length })`);
}
