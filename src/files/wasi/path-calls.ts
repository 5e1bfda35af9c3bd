/** The system calls on a path. */
import type { LinearMemory } from '../../wasm/marshal/memory.js';
import { Errno, fail } from '../errors.js';
import type { FileSystem } from '../file-system.js';
import type { Node } from '../nodes.js';
import { bytesAt, storeByteCount } from '../vectors.js';
import { RIGHTS } from './descriptor-calls.js';
import { OpenFile, type Descriptors } from './descriptors.js';
import { modifiedTimeOf, storeStatus, type SystemCall } from './structs.js';

/** WASI's `oflags`. */
const enum OpenFlag {
  Create = 1,
  Folder = 2,
  Exclusive = 4,
  Truncate = 8,
}

/** WASI's `lookupflags`. */
const FOLLOWS_LINK = 1;

function textAt(memory: LinearMemory, address: number, length: number): string {
  bytesAt(memory, { address, length });
  return memory.text(address, length);
}

/** The calls, by name. Each path is a descriptor of a folder, an address and a length. */
export function pathCalls(files: FileSystem, descriptors: Descriptors): Record<string, SystemCall> {
  const find = (memory: LinearMemory, from: number, lookup: number, address: number, length: number): Node =>
    files.find(descriptors.folder(from), textAt(memory, address, length), !!(lookup & FOLLOWS_LINK));

  const remover =
    (isFolder: boolean) =>
    (memory: LinearMemory, from: number, address: number, length: number): void => {
      const node = find(memory, from, 0, address, length);
      if ((node.type === 'folder') !== isFolder) fail(isFolder ? Errno.NotFolder : Errno.IsFolder);
      files.remove(descriptors.folder(from), textAt(memory, address, length));
    };

  return {
    path_remove_directory: remover(true),
    path_unlink_file: remover(false),

    path_create_directory: (memory, from: number, address: number, length: number) =>
      void files.createFolder(descriptors.folder(from), textAt(memory, address, length)),

    path_filestat_get: (memory, from: number, lookup: number, address: number, length: number, pStatus: number) =>
      storeStatus(memory, pStatus, find(memory, from, lookup, address, length)),

    path_filestat_set_times(
      memory,
      from: number,
      lookup: number,
      address: number,
      length: number,
      _accessed: bigint,
      modified: bigint,
      flags: number,
    ): void {
      const node = find(memory, from, lookup, address, length);
      const time = modifiedTimeOf(modified, flags);
      if (time !== undefined) files.touch(node, time);
    },

    path_open(
      memory,
      from: number,
      lookup: number,
      address: number,
      length: number,
      openFlags: number,
      rights: bigint,
      _inherited: bigint,
      flags: number,
      pDescriptor: number,
    ): Errno {
      const folder = descriptors.folder(from);
      const path = textAt(memory, address, length);
      const canWrite = !!(rights & RIGHTS.write);
      const found = files.tryFind(folder, path, !!(lookup & FOLLOWS_LINK));
      if (!found && !(openFlags & OpenFlag.Create)) fail(Errno.NotFound);
      if (found && openFlags & OpenFlag.Create && openFlags & OpenFlag.Exclusive) fail(Errno.Exists);
      const node = found ?? files.createFile(folder, path);
      if (node.type === 'link') fail(Errno.Loop);
      if (node.type === 'folder' && (canWrite || openFlags & OpenFlag.Truncate)) fail(Errno.IsFolder);
      if (node.type === 'file' && openFlags & OpenFlag.Folder) fail(Errno.NotFolder);
      if (node.type === 'file' && openFlags & OpenFlag.Truncate) files.resize(node, 0);
      return storeByteCount(
        memory,
        pDescriptor,
        descriptors.add(new OpenFile(node, !!(rights & RIGHTS.read), canWrite, flags)),
      );
    },

    path_readlink(
      memory,
      from: number,
      address: number,
      length: number,
      pBuffer: number,
      room: number,
      pSize: number,
    ): Errno {
      const node = find(memory, from, 0, address, length);
      if (node.type !== 'link') fail(Errno.Invalid);
      const target = new TextEncoder().encode(node.target).subarray(0, room);
      bytesAt(memory, { address: pBuffer, length: room }).set(target);
      return storeByteCount(memory, pSize, target.length);
    },

    path_rename: (
      memory,
      from: number,
      address: number,
      length: number,
      to: number,
      newAddress: number,
      newLength: number,
    ) =>
      files.rename(
        find(memory, from, 0, address, length),
        descriptors.folder(to),
        textAt(memory, newAddress, newLength),
      ),

    path_symlink: (memory, target: number, targetLength: number, from: number, address: number, length: number) =>
      void files.createLink(
        descriptors.folder(from),
        textAt(memory, address, length),
        textAt(memory, target, targetLength),
      ),
  };
}
