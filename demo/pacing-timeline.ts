/** The times of one frame, in milliseconds. A step that it never reached has zero. */
export interface FrameTimes {
  waitedFrom: number;
  started: number;
  presented: number;
  rendered: number;
  dequeued: number;
  displayed: number;
}

/** Each phase of a frame: its name, its colour, and the times between which it lies. */
export const PHASES: [string, string, keyof FrameTimes, keyof FrameTimes][] = [
  ['waiting to start', '#39405a', 'waitedFrom', 'started'],
  ['CPU', '#6cb4ff', 'started', 'presented'],
  ['GPU', '#c792ff', 'presented', 'rendered'],
  ['queued', '#ffb454', 'rendered', 'dequeued'],
  ['on its way to the screen', '#5fd39a', 'dequeued', 'displayed'],
];

/** The colour of the mark that ends a dropped frame. */
export const DROPPED = '#ff6b7d';

const ROWS = 14;

/** Draws the latest frames as rows of bars, over lines at the refreshes. */
export function drawTimeline(canvas: HTMLCanvasElement, history: FrameTimes[], refresh: number): void {
  const frames = history.slice(-ROWS);
  const context = canvas.getContext('2d')!;
  const width = (canvas.width = canvas.clientWidth * devicePixelRatio);
  const height = (canvas.height = canvas.clientHeight * devicePixelRatio);
  context.fillStyle = '#1a1e29';
  context.fillRect(0, 0, width, height);
  if (!frames.length) return;

  const first = frames[0].waitedFrom;
  const span =
    Math.max(...frames.map(({ displayed, rendered }) => Math.max(displayed, rendered) - first), 3 * refresh) * 1.03;
  const x = (time: number): number => ((time - first) / span) * width;
  const anchor = history.findLast(({ displayed }) => displayed)?.displayed ?? first;
  context.fillStyle = '#2d3344';
  for (let time = anchor - Math.floor((anchor - first) / refresh) * refresh; time < first + span; time += refresh)
    context.fillRect(x(time), 0, 1, height);

  const row = height / ROWS;
  frames.forEach((frame, index) => {
    for (const [, color, from, to] of PHASES.filter((phase) => frame[phase[2]] && frame[phase[3]])) {
      context.fillStyle = color;
      context.fillRect(x(frame[from]), (index + 0.15) * row, x(frame[to]) - x(frame[from]), 0.7 * row);
    }
    context.fillStyle = DROPPED;
    if (!frame.displayed) context.fillRect(x(frame.rendered), (index + 0.15) * row, 0.7 * row, 0.7 * row);
  });
}
