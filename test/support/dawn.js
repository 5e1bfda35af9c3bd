/** Gives Node the WebGPU of a browser, as the docs do. */
import { create, globals } from 'webgpu';

Object.assign(globalThis, globals);
(globalThis.navigator ??= {}).gpu = create([]);
