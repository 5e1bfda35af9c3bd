/** Loads that block the page, for a program that needs bytes where it cannot wait, as in a function that the page calls. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { checkStatus, loadError } from '../fetch.js';
import { HASH_DIGITS, type PieceName } from '../manifest.js';
import type { Pack } from '../pack.js';

const TRIES = 3;

/** Such a request gives only text. This character set has a character for each byte, unless the file begins with a byte order mark. */
function request(url: string | URL, isRetry = false): Uint8Array<ArrayBuffer> {
  const xhr = new XMLHttpRequest();
  xhr.open('GET', url, false);
  xhr.overrideMimeType('text/plain; charset=x-user-defined');
  if (isRetry) xhr.setRequestHeader('Cache-Control', 'no-cache');
  xhr.send();
  checkStatus(xhr.status);
  const text = xhr.responseText;
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** A piece of a pack, from the HTTP cache or the server. The pack's own cache cannot be read without waiting. */
export function loadPieceBlocking(pack: Pack, piece: PieceName): Uint8Array<ArrayBuffer> {
  const url = pack.urlOf(piece);
  for (let tries = 1; ; tries++) {
    try {
      const bytes = request(url, tries > 1);
      const contents = pack.unwrap(
        piece,
        bytes,
        pack.manifest.isServed ? '' : bytesToHex(sha256(bytes)).slice(0, HASH_DIGITS),
      );
      if (!pack.manifest.isServed) void pack.cache.put(piece[0], bytes);
      return contents;
    } catch (error) {
      if (tries === TRIES) throw loadError(url, error);
    }
  }
}

/** The bytes of a blob. */
export function readBlobBlocking(blob: Blob): Uint8Array {
  const url = URL.createObjectURL(new Blob([Uint8Array.of(0), blob]));
  try {
    return request(url).subarray(1);
  } finally {
    URL.revokeObjectURL(url);
  }
}
