import { Errno, fail } from '../errors.js';
import type { FileSystem } from '../file-system.js';
import type { Input } from '../input.js';
import type { File, Folder, Node } from '../nodes.js';
import type { FileDescriptor } from '../reads.js';

/** Standard output or standard error. */
export interface OutputFile {
  type: 'output';
  write(bytes: Uint8Array): void;
}

/** WASI's `fdflags`. */
export const enum DescriptorFlag {
  Append = 1,
  NonBlocking = 4,
}

/** The descriptor of the root, from which libc resolves every path. */
export const ROOT_DESCRIPTOR = 3;

/** What a descriptor stands for. */
export class OpenFile<Target = Node | Input | OutputFile> {
  position = 0;
  /** Of a folder: its entries, as they were when the listing began. */
  listing?: [string, Node][];

  constructor(
    readonly target: Target,
    readonly canRead: boolean,
    readonly canWrite: boolean,
    public flags = 0,
  ) {}
}

/** The descriptors of a WASI program. */
export class Descriptors {
  private readonly open: (OpenFile | undefined)[];

  constructor(
    private readonly files: FileSystem,
    input: Input,
    outputs: OutputFile[],
  ) {
    this.open = [
      new OpenFile(input, true, false),
      ...outputs.map((output) => new OpenFile(output, false, true)),
      new OpenFile(files.root, true, false),
    ];
  }

  get(descriptor: number): OpenFile {
    return this.open[descriptor] ?? fail(Errno.BadDescriptor);
  }

  folder(descriptor: number): Folder {
    const { target } = this.get(descriptor);
    return target.type === 'folder' ? target : fail(Errno.NotFolder);
  }

  writableFile(descriptor: number): File {
    const { target, canWrite } = this.get(descriptor);
    return target.type === 'file' && canWrite ? target : fail(Errno.BadDescriptor);
  }

  /** Gives the lowest free number above the root's. */
  add(file: OpenFile): number {
    const free = this.open.indexOf(undefined, ROOT_DESCRIPTOR + 1);
    const descriptor = free < 0 ? this.open.length : free;
    this.open[descriptor] = file;
    if (file.target.type === 'file' && file.canWrite) this.files.beginWriting(file.target);
    return descriptor;
  }

  close(descriptor: number): void {
    const { target, canWrite } = this.get(descriptor);
    this.open[descriptor] = undefined;
    if (target.type === 'file' && canWrite) this.files.endWriting(target);
  }

  renumber(from: number, to: number): void {
    const file = this.get(from);
    if (from === to) return;
    this.close(to);
    this.open[to] = file;
    this.open[from] = undefined;
  }

  describe(descriptor: number): FileDescriptor {
    const file = this.get(descriptor);
    const { target, canRead, position, flags } = file;
    if (target.type === 'folder') fail(Errno.IsFolder);
    if (!canRead || (target.type !== 'file' && target.type !== 'input')) fail(Errno.BadDescriptor);
    const advance = (count: number): void => void (file.position += count);
    return { source: target, position, advance, isBlocking: !(flags & DescriptorFlag.NonBlocking) };
  }
}
