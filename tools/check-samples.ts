/** Type-checks each `ts` block of the README and `docs/` as a module of its own, against the built declarations. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const FOLDER = 'build/samples';

/** What a sample may use without declaring it. */
const CONTEXT = `
import type * as api from 'webgpu-wsi';
declare global {
  const vk: typeof api;
  const vkCheck: typeof api.vkCheck;
  const canvas: HTMLCanvasElement;
  const instance: api.VkInstance;
  const physicalDevice: api.VkPhysicalDevice;
  const device: api.VkDevice;
  const queue: api.VkQueue;
  const surface: api.VkSurfaceKHR;
  const swapchain: api.VkSwapchainKHR;
  const images: GPUTexture[];
  const gpu: GPUDevice;
  const index: number;
  const acquired: api.VkSemaphore;
  const rendered: api.VkSemaphore[];
  const inFlight: api.VkFence;
  function draw(gpu: GPUDevice, image: GPUTexture): GPUCommandBuffer;
  function recreateSwapchain(): void;
}`;

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
writeFileSync(join(FOLDER, 'context.d.ts'), CONTEXT);
const compilerOptions = { noEmit: true, noUnusedLocals: false, rootDir: '../..' };
writeFileSync(
  join(FOLDER, 'tsconfig.json'),
  JSON.stringify({ extends: '../../tsconfig.json', compilerOptions, include: ['.'], exclude: [] }),
);

let count = 0;
for (const page of ['README.md', ...readdirSync('docs').map((name) => join('docs', name))]) {
  for (const [, code] of readFileSync(page, 'utf8').matchAll(/^```ts\n(.*?)^```/gms)) {
    writeFileSync(join(FOLDER, `${basename(page, '.md')}-${++count}.ts`), `${code}\nexport {};\n`);
  }
}
const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', FOLDER], { stdio: 'inherit' });
console.log(`${count} samples ${status === 0 ? 'compile' : 'do not all compile'}.`);
process.exit(count && status === 0 ? 0 : 1);
