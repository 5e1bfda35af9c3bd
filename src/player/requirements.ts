/** What a browser must have, which is found out before anything large is fetched. */
import { browsersFor, ISOLATION, type Manifest } from './manifest.js';

/** A program with threads, in a page that is not cross-origin isolated. */
export class IsolationError extends Error {
  constructor() {
    const headers = Object.entries(ISOLATION).map((header) => `"${header.join(': ')}"`);
    super(`This program has threads, so its page must be sent with the headers ${headers.join(' and ')}.`);
  }
}

/** Throws if the browser can run no program at all. */
export async function checkWebGpu(): Promise<void> {
  if (!isSecureContext)
    throw new Error('This page has no WebGPU, as it is not secure. Serve it over HTTPS or on localhost.');
  if (!navigator.gpu)
    throw new Error('This browser has no WebGPU. Open the page in one that has, such as a current Chrome.');
  // Older phones have an adapter only for compatibility mode.
  for (const options of [undefined, { featureLevel: 'compatibility' }])
    if (await navigator.gpu.requestAdapter(options).catch(() => null)) return;
  throw new Error('This browser offers no WebGPU adapter. Check that it may use the GPU.');
}

/** Throws if the browser or the page cannot run this one. */
export function checkProgramNeeds(manifest: Manifest): void {
  const refuse = (feature: string): never => {
    throw new Error(
      `This browser has no ${feature}, which the program needs. Use ${browsersFor(manifest)}, or a later one.`,
    );
  };
  if (manifest.needsJspi && !('Suspending' in WebAssembly && (WebAssembly as { Suspending?: unknown }).Suspending))
    refuse('JSPI');
  if (manifest.hasThreads && !('waitAsync' in Atomics)) refuse('Atomics.waitAsync');
  if (manifest.hasThreads && !crossOriginIsolated) throw new IsolationError();
}
