/** Memory that the application can read and write. */
export interface HostBlock {
  /** It may be replaced when memory grows, so it is not to be kept. */
  readonly buffer: ArrayBufferLike;
  readonly byteOffset: number;
  free?(): void;
}

/** Whoever has created an instance: a script, or a C program. */
export interface Client {
  /** Shows a message that no debug callback has heard. */
  print(text: string): void;
  /** Gives zeroed memory that it can map. Without this, that is an `ArrayBuffer` of its own. */
  allocate?(size: number, alignment: number): HostBlock;
}

/** A script, whose messages go to the console. */
export const SCRIPT: Client = { print: (text) => console.error(`webgpu-wsi: ${text}`) };
