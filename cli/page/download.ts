/** Fetches a program's files. */
import type { Download } from '../protocol.js';

/** Thousands of requests at once would fail. */
const PARALLEL_REQUESTS = 8;
const MAX_CHUNK_SIZE = 1 << 20;

/** Fetches a path of the site. It throws if the file is not there. */
export async function fetchPath(path: string): Promise<Response> {
  // Every build has the same paths, so what a cache has must be checked.
  const response = await fetch(path.split('/').map(encodeURIComponent).join('/'), { cache: 'no-cache' });
  if (response.ok) return response;
  const isExplained = response.status === 500 && response.headers.get('Content-Type')?.startsWith('text/plain');
  throw new Error(isExplained ? await response.text() : `${path} has not loaded: the server says ${response.status}.`);
}

/**
 * The chunks of a body, each valid until the next is read. They share one buffer where the browser has byte streams:
 * with a new one for each, hundreds of megabytes can pile up before they are collected.
 */
async function* chunksOf(body: ReadableStream<Uint8Array>, chunkSize: number): AsyncGenerator<Uint8Array> {
  let read: (last?: Uint8Array) => Promise<ReadableStreamReadResult<Uint8Array>>;
  try {
    const reader = body.getReader({ mode: 'byob' });
    read = (last): ReturnType<typeof read> =>
      reader.read(new Uint8Array((last?.buffer as ArrayBuffer | undefined) ?? new ArrayBuffer(chunkSize)));
  } catch {
    const reader = body.getReader();
    read = (): ReturnType<typeof read> => reader.read();
  }
  for (let chunk = await read(); !chunk.done; chunk = await read(chunk.value)) yield chunk.value;
}

/** The bytes go straight into one buffer of their final size, which the program's file system then takes over. */
async function download({ path, size }: Download, onBytes: (count: number) => void): Promise<Uint8Array<ArrayBuffer>> {
  const { body } = await fetchPath(path);
  const bytes = new Uint8Array(size);
  let length = 0;
  // One byte more, since a byte stream refuses to read into an empty buffer.
  for await (const chunk of chunksOf(body!, Math.min(size + 1, MAX_CHUNK_SIZE))) {
    if (length + chunk.length <= size) bytes.set(chunk, length);
    length += chunk.length;
    onBytes(chunk.length);
  }
  if (length !== size) throw new Error(`${path} has changed while it loaded. Load the page again.`);
  return bytes;
}

/** The contents of the files, in their order. */
export async function downloadAll(
  files: Download[],
  onProgress: (loaded: number, total: number) => void,
): Promise<Uint8Array<ArrayBuffer>[]> {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const contents: Uint8Array<ArrayBuffer>[] = [];
  let [loaded, hasFailed] = [0, false];
  const count = (bytes: number): void => void (hasFailed || onProgress((loaded += bytes), total));
  const queue = files.entries();
  const work = async (): Promise<void> => {
    for (const [at, file] of queue) if (!hasFailed) contents[at] = await download(file, count);
  };
  try {
    await Promise.all(Array.from({ length: PARALLEL_REQUESTS }, work));
  } catch (error) {
    hasFailed = true;
    throw error;
  }
  return contents;
}
