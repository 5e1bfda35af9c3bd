/** The system calls on a descriptor, apart from the reads. */
import type { LinearMemory } from '../../wasm/marshal/memory.js';
import { Errno, fail } from '../errors.js';
import type { FileSystem } from '../file-system.js';
import { bytesAt, readVectors, storeByteCount } from '../vectors.js';
import { DescriptorFlag, ROOT_DESCRIPTOR, type Descriptors } from './descriptors.js';
import { fileTypeOf, modifiedTimeOf, newStructAt, store64, storeStatus, type SystemCall } from './structs.js';

/** Some of WASI's `rights`. */
export const RIGHTS = {
  read: 1n << 1n,
  seek: 1n << 2n,
  tell: 1n << 5n,
  write: 1n << 6n,
  readFolder: 1n << 14n,
  all: (1n << 29n) - 1n,
};

const DIRENT_SIZE = 24;

/** The calls, by name. */
export function descriptorCalls(files: FileSystem, descriptors: Descriptors): Record<string, SystemCall> {
  const writeAt = (
    memory: LinearMemory,
    descriptor: number,
    pVectors: number,
    count: number,
    position: number,
  ): number => {
    const { target } = descriptors.get(descriptor);
    let size = 0;
    for (const vector of readVectors(memory, pVectors, count)) {
      if (target.type === 'output') target.write(bytesAt(memory, vector));
      else files.write(descriptors.writableFile(descriptor), bytesAt(memory, vector), position + size);
      size += vector.length;
    }
    return size;
  };

  const seek = (memory: LinearMemory, descriptor: number, offset: bigint, whence: number, pPosition: number): void => {
    const file = descriptors.get(descriptor);
    if (file.target.type !== 'file') fail(Errno.NotSeekable);
    const position = Number(offset) + [0, file.position, file.target.size][whence];
    if (!(position >= 0)) fail(Errno.Invalid);
    store64(newStructAt(memory, pPosition, 8), 0, (file.position = position));
  };

  const sync = (_: LinearMemory, descriptor: number): void => {
    const { target } = descriptors.get(descriptor);
    if (target.type === 'file' || target.type === 'folder') files.sync(target);
  };

  return {
    fd_advise: (_, descriptor: number) => void descriptors.get(descriptor),
    fd_close: (_, descriptor: number) => descriptors.close(descriptor),
    fd_renumber: (_, from: number, to: number) => descriptors.renumber(from, to),
    fd_seek: seek,
    fd_tell: (memory, descriptor: number, pPosition: number) => seek(memory, descriptor, 0n, 1, pPosition),
    fd_sync: sync,
    fd_datasync: sync,
    fd_fdstat_set_flags: (_, descriptor: number, flags: number) => void (descriptors.get(descriptor).flags = flags),
    fd_filestat_get: (memory, descriptor: number, address: number) =>
      storeStatus(memory, address, descriptors.get(descriptor).target),
    fd_filestat_set_size: (_, descriptor: number, size: bigint) =>
      files.resize(descriptors.writableFile(descriptor), Number(size)),

    fd_allocate(_, descriptor: number, offset: bigint, length: bigint): void {
      const file = descriptors.writableFile(descriptor);
      files.resize(file, Math.max(file.size, Number(offset + length)));
    },

    fd_filestat_set_times(_, descriptor: number, _accessed: bigint, modified: bigint, flags: number): void {
      const { target } = descriptors.get(descriptor);
      const time = modifiedTimeOf(modified, flags);
      if (time !== undefined && 'modified' in target) files.touch(target, time);
    },

    fd_fdstat_get(memory, descriptor: number, address: number): void {
      const { target, canRead, canWrite, flags } = descriptors.get(descriptor);
      // libc takes a device that cannot seek for a terminal.
      const seeking = 'modified' in target ? 0n : RIGHTS.seek | RIGHTS.tell;
      const lacking = seeking | (canRead ? 0n : RIGHTS.read | RIGHTS.readFolder) | (canWrite ? 0n : RIGHTS.write);
      const view = newStructAt(memory, address, 24);
      view.setUint8(0, fileTypeOf(target));
      view.setUint16(2, flags, true);
      view.setBigUint64(8, RIGHTS.all & ~lacking, true);
      view.setBigUint64(16, RIGHTS.all, true);
    },

    fd_prestat_get(memory, descriptor: number, address: number): void {
      if (descriptor !== ROOT_DESCRIPTOR) fail(Errno.BadDescriptor);
      newStructAt(memory, address, 8).setUint32(4, '/'.length, true);
    },

    fd_prestat_dir_name: (memory, _descriptor: number, address: number) =>
      newStructAt(memory, address, 1).setUint8(0, '/'.charCodeAt(0)),

    fd_write(memory, descriptor: number, pVectors: number, count: number, pSize: number): Errno {
      const file = descriptors.get(descriptor);
      if (file.flags & DescriptorFlag.Append && file.target.type === 'file') file.position = file.target.size;
      const size = writeAt(memory, descriptor, pVectors, count, file.position);
      file.position += size;
      return storeByteCount(memory, pSize, size);
    },

    fd_pwrite: (memory, descriptor: number, pVectors: number, count: number, offset: bigint, pSize: number) =>
      offset < 0
        ? Errno.Invalid
        : storeByteCount(memory, pSize, writeAt(memory, descriptor, pVectors, count, Number(offset))),

    /** The last entry may be cut, which tells libc that more follow. */
    fd_readdir(memory, descriptor: number, address: number, length: number, cookie: bigint, pSize: number): Errno {
      const folder = descriptors.folder(descriptor);
      const file = descriptors.get(descriptor);
      if (!cookie || !file.listing) file.listing = [['.', folder], ['..', folder.parent], ...folder.children];
      const buffer = bytesAt(memory, { address, length });
      let size = 0;
      for (let index = Number(cookie); index < file.listing.length && size < length; index++) {
        const [text, node] = file.listing[index];
        const name = new TextEncoder().encode(text);
        const entry = new Uint8Array(DIRENT_SIZE + name.length);
        const view = new DataView(entry.buffer);
        store64(view, 0, index + 1);
        store64(view, 8, node.id);
        view.setUint32(16, name.length, true);
        view.setUint8(20, fileTypeOf(node));
        entry.set(name, DIRENT_SIZE);
        buffer.set(entry.subarray(0, length - size), size);
        size = Math.min(length, size + entry.length);
      }
      return storeByteCount(memory, pSize, size);
    },
  };
}
