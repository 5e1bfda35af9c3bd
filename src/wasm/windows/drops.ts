/** Files that the user drops on a window. */
import type { DroppedFile, Post } from './events.js';

async function read(file: File): Promise<DroppedFile> {
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** Reads what is dropped on a canvas, while `isWanted` says so. */
export function listenForDrops(
  canvas: HTMLCanvasElement,
  post: Post,
  signal: AbortSignal,
  isWanted: () => boolean,
): void {
  const onDrop = async (event: DragEvent): Promise<void> => {
    event.preventDefault();
    // A folder is among the files, and cannot be read.
    const outcomes = await Promise.allSettled([...(event.dataTransfer?.files ?? [])].map(read));
    const files = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
    if (files.length && !signal.aborted) post({ type: 'drop', code: files.length, files });
  };
  canvas.addEventListener('dragover', (event) => isWanted() && event.preventDefault(), { signal });
  canvas.addEventListener('drop', (event) => isWanted() && onDrop(event), { signal });
}
