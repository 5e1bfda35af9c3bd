/** Measures a loop from each frame's start to its picture, which a screencast takes as it leaves the compositor. */
import { inflateSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { median, TURN_MS } from './table.js';

/** What each frame costs. */
export interface Work {
  /** Turns of the shader's loop. */
  load?: number;
  /** Milliseconds on the CPU. */
  cpu?: number;
  /** Milliseconds that one frame of the warm-up takes in addition. */
  hitch?: number;
  size?: [width: number, height: number];
}

/** The median milliseconds from start to picture, and the pictures in a second. */
export type Figures = Record<'latency' | 'rate', number>;

/** Calls a function of the page's half of the measurement. */
export function callPage<T>(page: Page, name: string, ...args: unknown[]): Promise<T> {
  return page.evaluate(`import('./latency.js').then((module) => module.${name}(...${JSON.stringify(args)}))`);
}

/** The number in the first pixel of a PNG. No filter changes that pixel, as it has no neighbour above or before it. */
function numberOf(png: Buffer): number {
  const chunks: Buffer[] = [];
  for (let at = 8; at < png.length; at += png.readUInt32BE(at) + 12) {
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT')
      chunks.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  const [, red, green, blue] = inflateSync(Buffer.concat(chunks));
  return (red >> 3) | ((green >> 3) << 5) | ((blue >> 3) << 10);
}

/** How far this process's clock is ahead of the page's, by the quickest of some round trips. */
async function clockOffset(page: Page): Promise<number> {
  const trips: { duration: number; offset: number }[] = [];
  while (trips.length < 20) {
    const sent = performance.now();
    const there = await page.evaluate<number>('performance.now()');
    const duration = performance.now() - sent;
    trips.push({ duration, offset: sent + duration / 2 - there });
  }
  return trips.sort((a, b) => a.duration - b.duration)[0].offset;
}

/** Starts a screencast. `measure` runs a loop for one turn. */
export async function watchPictures(
  page: Page,
): Promise<{ measure(loop: string, work: Work): Promise<Figures>; stop(): Promise<void> }> {
  const offset = await clockOffset(page);
  const session = await page.context().newCDPSession(page);
  let pictures: { data: string; arrivedAt: number }[] = [];
  session.on('Page.screencastFrame', ({ data, sessionId }) => {
    // The screencast's own timestamp precedes the GPU's work.
    pictures.push({ data, arrivedAt: performance.now() - offset });
    session.send('Page.screencastFrameAck', { sessionId }).catch(() => undefined);
  });
  await session.send('Page.startScreencast', { format: 'png', maxWidth: 16, maxHeight: 16 });

  async function measure(loop: string, work: Work): Promise<Figures> {
    pictures = [];
    const starts = await callPage<[number, number][]>(page, 'run', loop, work, TURN_MS);
    // In reverse, so that a number's first picture is the one that stays.
    const arrivals = new Map(
      pictures.reverse().map(({ data, arrivedAt }) => [numberOf(Buffer.from(data, 'base64')), arrivedAt]),
    );
    const seen = starts.filter(([number]) => arrivals.has(number));
    if (seen.length < 2) throw new Error(`The screencast has ${seen.length} of ${starts.length} frames of ${loop}.`);
    return {
      latency: median(seen.map(([number, start]) => arrivals.get(number)! - start)),
      rate: (1000 * (seen.length - 1)) / (seen.at(-1)![1] - seen[0][1]),
    };
  }
  return { measure, stop: () => session.detach() };
}
