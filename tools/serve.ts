/** Serves the demo, on the port in `PORT` or else the first free one from 8000. */
import { startServer } from './browser/server.js';

const { origin } = await startServer({ port: Number(process.env.PORT) || undefined });
console.log(`The demo is at ${origin}/demo/`);
