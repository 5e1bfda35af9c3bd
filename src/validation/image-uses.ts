/**
 * Which swapchain images a command buffer uses. WebGPU does not say, so the layer follows an image through the calls
 * that can pass it on: into a view, a bind group, a bundle, an encoder, and at last the buffer.
 */
import type { Device } from '../device/device.js';

type Method = (...args: unknown[]) => unknown;

/** For each kind of object, the methods that take an image in or hand one on. */
const CARRIERS: Record<string, string[] | undefined> = {
  GPUDevice: ['createBindGroup', 'createCommandEncoder', 'createRenderBundleEncoder'],
  GPUTexture: ['createView'],
  GPUCommandEncoder: [
    'beginRenderPass',
    'beginComputePass',
    'copyBufferToTexture',
    'copyTextureToBuffer',
    'copyTextureToTexture',
    'finish',
  ],
  GPURenderPassEncoder: ['setBindGroup', 'executeBundles'],
  GPUComputePassEncoder: ['setBindGroup'],
  GPURenderBundleEncoder: ['setBindGroup', 'finish'],
};
/** As deep as `descriptor.colorAttachments[0].view`, counted from the list of arguments. */
const DEPTH = 4;

/** An encoder shares one set with its passes and with what it finishes. */
const imagesIn = new WeakMap<object, Set<GPUTexture>>();
const followed = new WeakMap<GPUDevice, { devices: Set<Device>; stop(): void }>();

function kindOf(value: object): string | undefined {
  return (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
}

function collect(value: unknown, depth: number, into: Set<GPUTexture>): void {
  if (typeof value !== 'object' || !value) return;
  for (const image of imagesIn.get(value) ?? []) into.add(image);
  if (depth && !kindOf(value)) for (const member of Object.values(value)) collect(member, depth - 1, into);
}

/** Shadows an object's carriers with methods of its own, and gives the function that undoes it. */
function follow(object: object): () => void {
  const methods = object as Record<string, Method>;
  const undos = (CARRIERS[kindOf(object) ?? ''] ?? []).map((name) => {
    const own = Object.getOwnPropertyDescriptor(object, name);
    const value = (...args: unknown[]): unknown => {
      const result = (own?.value ?? Object.getPrototypeOf(object)[name]).apply(object, args) as object | undefined;
      const images = imagesIn.get(object) ?? new Set<GPUTexture>();
      collect(args, DEPTH, images);
      if (result) {
        imagesIn.set(result, images);
        follow(result);
      }
      return result;
    };
    Reflect.defineProperty(object, name, { value, configurable: true, writable: true });
    return (): unknown =>
      methods[name] === value && (own ? Reflect.defineProperty(object, name, own) : delete methods[name]);
  });
  return (): void => undos.forEach((undo) => undo());
}

/** Follows what is recorded on a device's `GPUDevice`, which is left as it was found once its last device has gone. */
export function followDevice(device: Device): void {
  const { gpu } = device;
  if (device.loss) return;
  const entry = followed.get(gpu) ?? { devices: new Set(), stop: follow(gpu) };
  followed.set(gpu, entry);
  entry.devices.add(device);
  device.lossListeners.add(() => {
    if (!entry.devices.delete(device) || entry.devices.size) return;
    entry.stop();
    followed.delete(gpu);
  });
}

/** Follows a swapchain image that the application has been given. */
export function followImage(image: GPUTexture): void {
  if (imagesIn.has(image)) return;
  imagesIn.set(image, new Set([image]));
  follow(image);
}

/** Whether a command buffer that the queue holds back uses an image. */
export function isUsedByHeldWork({ queue }: Device, image: GPUTexture): boolean {
  return queue.held.some(({ work = [] }) => work.some((buffer) => imagesIn.get(buffer)?.has(image)));
}
