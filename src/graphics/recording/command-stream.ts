/** Draws and dispatches with their bindings, as flat lists. There are thousands in a frame, so no object is made for each. */

/** Each is a call of WebGPU's. An indirect draw also has a count and a stride. */
export const enum StreamOp {
  SetPipeline,
  SetBindGroup,
  /** With one dynamic offset, which is in the call. */
  SetBindGroupAt,
  /** With a range of the stream's dynamic offsets. */
  SetBindGroupAtEach,
  SetVertexBuffer,
  SetIndexBuffer16,
  SetIndexBuffer32,
  Draw,
  DrawIndexed,
  DrawIndirect,
  DrawIndexedIndirect,
  Dispatch,
  DispatchIndirect,
}

/** What the calls can be made on. */
export type StreamTarget = GPURenderPassEncoder | GPURenderBundleEncoder | GPUComputePassEncoder;
type AnyTarget = Omit<GPURenderBundleEncoder, '__brand'> & Omit<GPUComputePassEncoder, '__brand'>;

/** The words of one call: its op and its numbers. */
const STRIDE = 6;
const FIRST_CALLS = 16;

function doubled(words: Uint32Array): Uint32Array<ArrayBuffer> {
  const longer = new Uint32Array(2 * words.length);
  longer.set(words);
  return longer;
}

/** The calls of a command buffer. A recording overwrites the previous one, and so learns where the two differ. */
export class CommandStream {
  /** The number of calls. */
  length = 0;
  offsetCount = 0;
  /** The calls from this one on are as the previous recording has left them. */
  changedUpTo = 0;
  private readonly objects: unknown[] = [];
  private words = new Uint32Array(FIRST_CALLS * STRIDE);
  /** The dynamic offsets of `SetBindGroupAtEach`. */
  private offsets = new Uint32Array(FIRST_CALLS);

  /** Adds a call that takes an object. */
  add(op: StreamOp, object: object, a = 0, b = 0, c = 0): void {
    const { words, objects, length } = this;
    const at = length * STRIDE;
    const isSame = length < objects.length && objects[length] === object && words[at] === op;
    if (isSame && words[at + 1] === a && words[at + 2] === b && words[at + 3] === c) this.length = length + 1;
    else this.write(op, object, a, b, c, 0, 0);
  }

  /** Adds a draw or a dispatch that takes only numbers. */
  addWork(op: StreamOp, a: number, b: number, c: number, d: number, e: number): void {
    const { words, length } = this;
    const at = length * STRIDE;
    const isSame = length < this.objects.length && words[at] === op && words[at + 1] === a && words[at + 2] === b;
    if (isSame && words[at + 3] === c && words[at + 4] === d && words[at + 5] === e) this.length = length + 1;
    else this.write(op, null, a, b, c, d, e);
  }

  /** Adds a dynamic offset of the next call. */
  addOffset(offset: number): void {
    const at = this.offsetCount++;
    if (at === this.offsets.length) this.offsets = doubled(this.offsets);
    if (this.offsets[at] === offset) return;
    this.offsets[at] = offset;
    if (this.length >= this.changedUpTo) this.changedUpTo = this.length + 1;
  }

  reset(): void {
    this.length = this.offsetCount = this.changedUpTo = 0;
  }

  /** Drops the objects of an earlier and longer recording, so that they can be collected. */
  trim(): void {
    this.objects.length = this.length;
  }

  play(encoder: StreamTarget, start: number, end: number): void {
    const target = encoder as unknown as AnyTarget;
    const objects = this.objects as never[];
    const { words, offsets } = this;
    for (let index = start, at = start * STRIDE; index < end; index++, at += STRIDE) {
      const object = objects[index];
      const a = words[at + 1];
      const b = words[at + 2];
      const c = words[at + 3];
      // prettier-ignore
      switch (words[at] as StreamOp) {
        case StreamOp.SetPipeline: target.setPipeline(object); break;
        case StreamOp.SetBindGroup: target.setBindGroup(a, object); break;
        case StreamOp.SetBindGroupAt: target.setBindGroup(a, object, words, at + 2, 1); break;
        case StreamOp.SetBindGroupAtEach: target.setBindGroup(a, object, offsets, b, c); break;
        case StreamOp.SetVertexBuffer: target.setVertexBuffer(a, object, b, c); break;
        case StreamOp.SetIndexBuffer16: target.setIndexBuffer(object, 'uint16', a, b); break;
        case StreamOp.SetIndexBuffer32: target.setIndexBuffer(object, 'uint32', a, b); break;
        case StreamOp.Draw: target.draw(a, b, c, words[at + 4]); break;
        case StreamOp.DrawIndexed: target.drawIndexed(a, b, c, words[at + 4] | 0, words[at + 5]); break;
        case StreamOp.DrawIndirect: for (let i = 0; i < b; i++) target.drawIndirect(object, a + i * c); break;
        case StreamOp.DrawIndexedIndirect: for (let i = 0; i < b; i++) target.drawIndexedIndirect(object, a + i * c); break;
        case StreamOp.Dispatch: target.dispatchWorkgroups(a, b, c); break;
        case StreamOp.DispatchIndirect: target.dispatchWorkgroupsIndirect(object, a); break;
      }
    }
  }

  private write(op: StreamOp, object: object | null, a: number, b: number, c: number, d: number, e: number): void {
    const index = this.length++;
    const at = index * STRIDE;
    if (at === this.words.length) this.words = doubled(this.words);
    const { words } = this;
    this.objects[index] = object;
    words[at] = op;
    words[at + 1] = a;
    words[at + 2] = b;
    words[at + 3] = c;
    words[at + 4] = d;
    words[at + 5] = e;
    if (index >= this.changedUpTo) this.changedUpTo = index + 1;
  }
}
