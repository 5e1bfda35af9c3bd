import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import { rollup, type Plugin } from 'rollup';
import { ROOT } from './browser/server.js';

/** A program, bundled and minified. */
export interface Bundle {
  code: string;
  gzippedBytes: number;
  /** The files that some of its code comes from. */
  modules: string[];
}

/** Bundles a program as an application's build would. By default it is the plain frame loop. */
export async function bundle(input: string = join(ROOT, 'test/bench/plain-loop.js')): Promise<Bundle> {
  const plugins = [nodeResolve, terser].map((plugin) => (plugin as () => Plugin)());
  const build = await rollup({ input, plugins, external: ['naga-wasm'] });
  const [{ code, modules }] = (await build.generate({ format: 'es' })).output;
  await build.close();
  const used = Object.keys(modules).filter((name) => modules[name].renderedLength);
  return { code, gzippedBytes: gzipSync(code, { level: 9 }).length, modules: used };
}
