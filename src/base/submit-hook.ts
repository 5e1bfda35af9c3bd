/** Lets the code that records for a C program move data around each batch, at the time when the queue runs it. */
export interface SubmitHook {
  /** Called just before a batch's command buffers go to WebGPU. */
  beforeSubmit(commandBuffers: GPUCommandBuffer[]): void;
  /** Called just after. */
  afterSubmit(commandBuffers: GPUCommandBuffer[]): void;
  /** Its own work that is under way. Fences, semaphores and idle waits wait for this as well as for the GPU. */
  readonly pending?: Promise<void>;
}

/** The member of a `VkDevice` that holds its hook. It is a registered symbol, since entry points may be bundled apart. */
export const SUBMIT_HOOK: unique symbol = Symbol.for('webgpu-wsi.submitHook');

/** A device, as those who set a hook see it. */
export interface Hookable {
  [SUBMIT_HOOK]?: SubmitHook;
}
