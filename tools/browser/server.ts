/** Serves the checkout to a browser: the package by its name, TypeScript pages as JavaScript, and C as wasm. */
import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { startDevServer, type DevServerConfig } from '@web/dev-server';
import ts from 'typescript';
import { asyncify, compileFile } from '../c/compile.js';

type Plugin = NonNullable<DevServerConfig['plugins']>[number];
type Middleware = NonNullable<DevServerConfig['middleware']>[number];

/** The root of the checkout. */
export const ROOT: string = join(import.meta.dirname, '../..');

const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

const project: Plugin = {
  name: 'webgpu-wsi',
  resolveImport: ({ source }) =>
    /^webgpu-wsi\b/.test(source) ? exports[source.replace('webgpu-wsi', '.')]?.default.slice(1) : undefined,
  serve({ path }) {
    const file = join(ROOT, path.replace(/\.js$/, '.ts'));
    if (!/^\/(demo|examples)\/[\w/-]+\.js$/.test(path) || !existsSync(file)) return undefined;
    const compilerOptions = {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ES2022,
      inlineSourceMap: true,
      inlineSources: true,
    };
    return ts.transpileModule(readFileSync(file, 'utf8'), { fileName: file, compilerOptions }).outputText;
  },
};

/** Emscripten 4's modules name modules of Node, in code that a browser never runs. */
const leaveBuiltins: Plugin = {
  name: 'leave-builtins',
  resolveImport: ({ source }) => (isBuiltin(source) ? source : undefined),
};

/** Serves `name.c` of the demo or the tests as `name.wasm`, and through Asyncify as `name.asyncify.wasm`. */
const compile: Middleware = async (context, next) => {
  const [, name, isAsyncified] = context.path.match(/^\/((?:demo|test)\/[\w/-]+)(\.asyncify)?\.wasm$/) ?? [];
  if (!name || !existsSync(join(ROOT, `${name}.c`))) return next();
  const wasm = await compileFile(join(ROOT, `${name}.c`));
  context.type = 'application/wasm';
  context.body = Buffer.from(isAsyncified ? await asyncify(wasm) : wasm);
};

/** A cross-origin-isolated page gets finer timers. */
const isolate: Middleware = (context, next) => {
  context.set({ 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' });
  return context.path === '/' && !context.querystring ? context.redirect('/demo/') : next();
};

/** What the test runner and the other servers have in common. */
export const SERVER_CONFIG = {
  rootDir: ROOT,
  // Given exactly "localhost" or "127.0.0.1", the server would listen on every interface.
  hostname: 'LOCALHOST',
  nodeResolve: true,
  plugins: [project],
  middleware: [isolate, compile],
} satisfies DevServerConfig;

/** A running server. */
export interface Server {
  origin: string;
  /** The address that it listens on. */
  address: string;
  stop(): Promise<void>;
}

/**
 * Starts a server on loopback. `onReport` gets the JSON that a page posts to `/report`. With `project`, it serves
 * that folder and its installed packages in place of the checkout.
 */
export async function startServer({
  port = 0,
  onReport,
  project,
}: { port?: number; onReport?: (report: never) => void; project?: string } = {}): Promise<Server> {
  const receive: Middleware = async (context, next) => {
    if (!onReport || context.method !== 'POST' || context.path !== '/report') return next();
    onReport(JSON.parse(Buffer.concat(await context.req.toArray()).toString()) as never);
    context.status = 204;
  };
  const server = await startDevServer({
    config: {
      ...SERVER_CONFIG,
      ...(project && { rootDir: project, plugins: [leaveBuiltins] }),
      port,
      middleware: [receive, ...SERVER_CONFIG.middleware],
      clearTerminalOnReload: false,
    },
    readCliArgs: false,
    readFileConfig: false,
    logStartMessage: false,
    autoExitProcess: false,
  });
  const bound = server.server!.address() as AddressInfo;
  return {
    origin: `http://localhost:${bound.port}`,
    address: bound.address,
    stop: () => server.stop().then(() => undefined),
  };
}
