/** What the page shows over the canvas. All of it is set as text. */

const [status, message, output] = ['status', 'message', 'output'].map((id) => document.getElementById(id)!);
const bar = document.querySelector('progress')!;

/** The program's window. */
export const canvas = document.querySelector('canvas')!;

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

/** Shows how many bytes have arrived. */
export function showProgress(loaded: number, total: number): void {
  Object.assign(bar, { max: total, value: loaded });
  message.textContent = `Loading… ${megabytes(loaded)} of ${megabytes(total)} MB`;
}

/** Leaves the window to the program. */
export function showCanvas(): void {
  status.hidden = true;
  canvas.focus();
}

/** Says how the program has ended, with the last of its output. After an exit, the picture stays in sight. */
export function showEnding(text: string, lastLines: string[], isExit: boolean): void {
  message.textContent = text;
  output.textContent = lastLines.join('\n');
  [status.hidden, bar.hidden, output.hidden] = [false, true, !lastLines.length];
  status.classList.toggle('ended', isExit);
}
