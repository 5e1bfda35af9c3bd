import { replace } from './scope.js';

const CORE = 'core-features-and-limits';

/** Until the case ends, the adapter has WebGPU's default limits and no optional feature, as some real GPUs have. */
export async function useDefaultAdapter() {
  const requestAdapter = navigator.gpu.requestAdapter.bind(navigator.gpu);
  const plain = await (await requestAdapter()).requestDevice();
  const { limits } = plain;
  plain.destroy();
  replace(navigator.gpu, 'requestAdapter', async (options) => {
    const adapter = await requestAdapter(options);
    const features = new Set([CORE].filter((name) => adapter.features.has(name)));
    return Object.defineProperties(adapter, { limits: { value: limits }, features: { value: features } });
  });
}
