/** What `run` and its page say to each other, over one socket. */
import { isSavePath, readRecord, savedFile, type SavedChanges } from '../src/files/saves/entries.js';

/** Where `run` listens. */
export const SOCKET_PATH = 'webgpu-wsi/socket';

/** What `run` wants of its page. */
export interface Settings {
  trace: boolean;
  dumpsShaders: boolean;
  cachesShaders: boolean;
  isHeadless: boolean;
}

/** How a program has ended. */
export type RunEnding = { type: 'exit'; code: number } | { type: 'failure'; message: string };

/** Entries of saves, with the size of each file in place of its bytes. Those follow one another in the payload. */
export type EncodedChanges = [path: string, entry: object | null][];

/** A message of the page's that has no answer. The payload of output is its bytes, and that of a shader its SPIR-V. */
export type Report =
  | RunEnding
  | { type: 'output'; stream: number }
  | { type: 'shader'; stage: string; wgsl?: string }
  | { type: 'translation'; key: string; text: string };

/** A message of the page's that has an {@link PageAnswer}. */
export type PageRequest = { type: 'settings' | 'input' | 'openSaves' } | { type: 'save'; changes: EncodedChanges };

/** The answer to a request, which has the request's id. The payload of input is its bytes. */
export interface PageAnswer {
  error?: string;
  settings?: Settings;
  saves?: { changes: EncodedChanges; isWritable: boolean; problems: string[] };
}

const LENGTH_BYTES = 4;

/** A message is the length of its JSON, that JSON, and a payload. */
export function encodeMessage(header: object, payload: Uint8Array[] = []): Uint8Array<ArrayBuffer> {
  const json = new TextEncoder().encode(JSON.stringify(header));
  const parts = [json, ...payload];
  const message = new Uint8Array(parts.reduce((size, { length }) => size + length, LENGTH_BYTES));
  new DataView(message.buffer).setUint32(0, json.length);
  let at = LENGTH_BYTES;
  for (const part of parts) {
    message.set(part, at);
    at += part.length;
  }
  return message;
}

/** The reverse of {@link encodeMessage}. */
export function decodeMessage<Header>(
  message: Uint8Array<ArrayBuffer>,
): [Header & { id?: number }, Uint8Array<ArrayBuffer>] {
  const end = LENGTH_BYTES + new DataView(message.buffer, message.byteOffset, message.length).getUint32(0);
  return [JSON.parse(new TextDecoder().decode(message.subarray(LENGTH_BYTES, end))), message.subarray(end)];
}

/** Some changes, and their payload. */
export function encodeChanges(changes: SavedChanges): [EncodedChanges, Uint8Array[]] {
  const payload: Uint8Array[] = [];
  const encoded = [...changes].map(([path, entry]): EncodedChanges[0] => {
    if (entry?.type !== 'file') return [path, entry ?? null];
    const bytes = entry.bytes();
    payload.push(bytes);
    // A file on a disk may have changed since it was listed.
    return [path, { ...entry, size: bytes.length }];
  });
  return [encoded, payload];
}

/** The reverse of {@link encodeChanges}. It throws unless each path stays within the saves. */
export function decodeChanges(encoded: EncodedChanges, payload: Uint8Array<ArrayBuffer>): SavedChanges {
  const changes: SavedChanges = new Map();
  let at = 0;
  for (const [path, value] of encoded) {
    const { type, size = NaN, modified } = Object(value) as { type?: string; size?: number; modified?: number };
    const isFile = type === 'file' && Number.isInteger(size) && size >= 0 && at + size <= payload.length;
    const entry = isFile ? savedFile(payload.subarray(at, (at += size)), Number(modified) || 0) : readRecord(value);
    if (!isSavePath(path) || (value && !entry)) throw new Error(`${JSON.stringify(path)} cannot be a save.`);
    changes.set(path, entry);
  }
  return changes;
}
