/** Sends a pack's page with the headers that its threads need, on a host that sends none. It leaves all other requests alone. */
import { ISOLATION, PACK_FILES } from './manifest.js';

/** The DOM's types and a worker's cannot be loaded together. */
interface FetchEvent extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

/** With the last, Chromium isolates a frame whatever the page around it is. */
const HEADERS = { ...ISOLATION, 'Document-Isolation-Policy': 'isolate-and-require-corp' };
const PAGES = ['.', PACK_FILES.page].map((name) => new URL(name, location.href).pathname);

async function isolate(request: Request): Promise<Response> {
  const response = await fetch(request);
  // A worker outlives its pack, whose address may have gone to a page that these headers would break.
  if (response.status !== 200 || !(await response.clone().text()).includes('<vulkan-program')) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(HEADERS)) headers.set(name, value);
  return new Response(response.body, { headers });
}

addEventListener('install', () => void (globalThis as unknown as { skipWaiting(): unknown }).skipWaiting());
addEventListener('fetch', (event) => {
  const { request } = event as FetchEvent;
  if (request.mode === 'navigate' && PAGES.includes(new URL(request.url).pathname))
    (event as FetchEvent).respondWith(isolate(request));
});
