/** Requests that are tried again when they fail. */

/** The pauses between tries. */
const RETRY_DELAYS_MS = [200, 500, 1000, 2000, 4000, 8000];
/** So often is a file asked for that the server lacks or has wrong. A failure of another kind is announced after as many. */
const QUICK_TRIES = 3;
/** A response that brings nothing for so long is given up. */
const STALL_MS = 30_000;

/** A file that the server lacks, or has wrong. Waiting will not mend that. */
export class MissingFileError extends Error {}

/** Throws unless a status is one of success. */
export function checkStatus(status: number): void {
  if (status >= 200 && status < 300) return;
  const isPassing = status >= 500 || status === 408 || status === 429;
  throw new (isPassing ? Error : MissingFileError)(`the server says ${status}`);
}

/** The error that a visitor gets for a file. */
export function loadError(url: URL, cause: unknown): Error {
  const advice =
    cause instanceof MissingFileError
      ? 'If the site has just been updated, load the page again.'
      : 'Check the connection, and load the page again.';
  return new Error(`${url.pathname} has not loaded: ${(cause as Error).message}. ${advice}`, { cause });
}

/** How long to go on trying. */
export interface Patience {
  signal: AbortSignal;
  /** Without this there are only the quick tries. With it, a browser that is offline is waited for too. */
  onDelay?: () => void;
}

/** Resolves after a time or, with none, when the browser is online again. */
function pause(signal: AbortSignal, milliseconds?: number): Promise<unknown> {
  return new Promise((resolve) => {
    signal.addEventListener('abort', resolve, { once: true });
    if (milliseconds === undefined) addEventListener('online', resolve, { once: true, signal });
    else setTimeout(resolve, milliseconds);
  });
}

/** Calls `attempt` until it succeeds. Its later tries should get past the HTTP cache, which may be at fault. */
export async function withRetries<Result>(
  url: URL,
  { signal, onDelay }: Patience,
  attempt: (isRetry: boolean) => Promise<Result>,
): Promise<Result> {
  for (let tries = 1; ; tries++) {
    signal.throwIfAborted();
    try {
      return await attempt(tries > 1);
    } catch (error) {
      signal.throwIfAborted();
      const isPatient = onDelay && !(error instanceof MissingFileError);
      const waitsForNetwork = isPatient && !navigator.onLine;
      if (!waitsForNetwork && tries > (isPatient ? RETRY_DELAYS_MS.length : QUICK_TRIES - 1))
        throw loadError(url, error);
      if (tries >= QUICK_TRIES) onDelay?.();
      await pause(signal, RETRY_DELAYS_MS[tries - 1]);
      if (waitsForNetwork && tries > RETRY_DELAYS_MS.length) tries = QUICK_TRIES;
    }
  }
}

/** Fetches a file of at most `maxSize` bytes, and tells how many have come so far. */
export async function fetchBytes(
  url: URL,
  maxSize: number,
  init: RequestInit & { signal: AbortSignal },
  onBytes: (count: number) => void,
): Promise<Uint8Array<ArrayBuffer>> {
  const request = new AbortController();
  const stall = (): void => request.abort(new Error('the connection has stalled'));
  let timer = setTimeout(stall, STALL_MS);
  try {
    const response = await fetch(url, { ...init, signal: AbortSignal.any([init.signal, request.signal]) });
    checkStatus(response.status);
    const bytes = new Uint8Array(maxSize);
    const reader = response.body!.getReader();
    let length = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(timer);
      timer = setTimeout(stall, STALL_MS);
      if (length + chunk.value.length > maxSize) throw new MissingFileError('the server has sent another file');
      bytes.set(chunk.value, length);
      onBytes((length += chunk.value.length));
    }
    return bytes.subarray(0, length);
  } catch (error) {
    request.abort();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
