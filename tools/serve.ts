/** Serves the demo, on the port in `PORT` or else one that the system picks. */
import { startServer } from './browser/server.js';

const { origin } = await startServer({ port: Number(process.env.PORT) || undefined });
console.log(`The demo is at ${origin}/demo/`);
