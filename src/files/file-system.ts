import { Errno, fail } from './errors.js';
import { Lookup } from './lookup.js';
import { MemoryContents } from './memory-contents.js';
import { File, Folder, joinPath, Link, treeOf, type Node } from './nodes.js';
import { Overlay } from './overlay.js';
import {
  isReserved,
  isShortEnough,
  MAX_SAVED_BYTES,
  MAX_SAVED_ENTRIES,
  SAVE_LIMITS,
  sizeOfEntry,
} from './saves/entries.js';
import type { Journal } from './saves/journal.js';

/** Where a file system's messages go. */
export interface MessageSinks {
  tellVisitor(text: string): void;
  tellDeveloper(text: string): void;
}

/**
 * A program's files, under either toolchain. `native/emscripten/files.js` calls it by these names. What is written to a
 * file is saved when the file is closed, synced or renamed, so a save is never half of one.
 */
export class FileSystem {
  readonly root: Folder;
  private readonly overlay: Overlay;
  private readonly lookup: Lookup;
  private readonly unsaved = new Set<File>();
  private writtenBytes: number;
  private hasBeenFull = false;

  constructor(
    private readonly journal: Journal,
    private readonly messages: MessageSinks,
    modified: number,
  ) {
    this.overlay = new Overlay(journal, modified);
    this.root = this.overlay.root;
    this.lookup = new Lookup(this.root, messages.tellDeveloper);
    this.writtenBytes = sizeOfEntry(journal.entries.values());
  }

  /** Adds a file below the saves or, with no contents, a folder. The path has no `.` or `..`. */
  provide(path: string, contents?: File['contents']): void {
    this.overlay.provide(path.replace(/^\/|\/$/g, ''), contents);
  }

  provideBytes(path: string, bytes: Uint8Array): void {
    this.provide(path, MemoryContents.of(bytes));
  }

  /** Leaves a folder out of the saves. */
  forget(folder: Folder): void {
    this.overlay.forget(folder);
  }

  tryFind(from: Folder, path: string, followsLink: boolean): Node | undefined {
    return this.lookup.any(from, path, followsLink);
  }

  find(from: Folder, path: string, followsLink: boolean): Node {
    return (path && this.tryFind(from, path, followsLink)) || fail(Errno.NotFound);
  }

  /** An absolute path as the node that it leads to spells it. Any other stays as it is. */
  respell(path: string): string {
    const node = !this.lookup.exact(this.root, path, false) && this.tryFind(this.root, path, false);
    return node ? `/${node.path}` : path;
  }

  createFile(from: Folder, path: string): File {
    const file = this.create(from, path, new File());
    this.markUnsaved(file);
    return file;
  }

  createFolder(from: Folder, path: string): Folder {
    return this.save(this.create(from, path, new Folder()));
  }

  createLink(from: Folder, path: string, target: string): Link {
    return this.save(this.create(from, path, new Link(target)));
  }

  remove(from: Folder, path: string): void {
    const node = this.find(from, path, false);
    this.unlink(node);
    this.overlay.saveRemoval(node.path);
  }

  rename(node: Node, from: Folder, path: string): void {
    const found = this.tryFind(from, path, false);
    const replaced = found === node ? undefined : found;
    const { parent, name } = replaced ?? this.locate(from, path);
    const oldPath = node.path;
    const newPath = joinPath(parent.path, name);
    if (newPath === oldPath) return;
    if (node === this.root) fail(Errno.Busy);
    if (newPath.startsWith(`${oldPath}/`)) fail(Errno.Invalid);
    if (replaced && (replaced.type === 'folder') !== (node.type === 'folder'))
      fail(node.type === 'folder' ? Errno.NotFolder : Errno.IsFolder);
    for (const each of treeOf(node)) checkPath(newPath + each.path.slice(oldPath.length));
    if (replaced) this.unlink(replaced);
    node.parent.detach(node.name);
    parent.attach(name, node);
    this.unsaved.delete(node as File);
    this.overlay.saveMove(node, oldPath, this.unsaved);
    this.journal.commit();
  }

  /** Counts a descriptor that may write. */
  beginWriting(file: File): void {
    file.writers++;
  }

  /** Each close saves, since a program may never close some other descriptor. */
  endWriting(file: File): void {
    this.sync(file);
    if (--file.writers <= 0 && !file.isLinked) this.charge(file, 0);
  }

  sync(node: Node): void {
    if (this.unsaved.delete(node as File)) this.save(node);
    else this.journal.commit();
  }

  /** Saves the files that a program has left open at its exit. */
  syncAll(): void {
    for (const file of this.unsaved) this.overlay.save(file);
    this.unsaved.clear();
  }

  /** Gives the number of bytes. It blocks the page if they have to be fetched. */
  read(file: File, target: Uint8Array, position: number): number {
    const length = Math.max(0, Math.min(target.length, file.size - position));
    if (length) file.contents.read(target.subarray(0, length), position);
    return length;
  }

  write(file: File, bytes: Uint8Array, position: number): number {
    if (bytes.length) this.change(file, Math.max(file.size, position + bytes.length)).write(bytes, position);
    return bytes.length;
  }

  resize(file: File, size: number): void {
    if (size < 0) fail(Errno.Invalid);
    if (size !== file.size) this.change(file, size).resize(size);
  }

  touch(node: Node, modified: number): void {
    node.modified = modified;
    if (node.type === 'file' && node.origin === undefined) this.markUnsaved(node);
  }

  /** The folder and the name that a new node at a path would have. */
  private locate(from: Folder, path: string): { parent: Folder; name: string } {
    const [, above = '', name] = path.match(/^(.*[/\\])?([^/\\]+)[/\\]*$/s) ?? fail(Errno.NotFound);
    const parent = this.find(from, above.replace(/(?<=.)[/\\]$/s, '') || '.', true);
    if (parent.type !== 'folder') fail(Errno.NotFolder);
    if (!parent.isLinked) fail(Errno.NotFound);
    if (name === '.' || name === '..') fail(Errno.Invalid);
    return { parent, name };
  }

  private create<Created extends Node>(from: Folder, path: string, node: Created): Created {
    if (this.tryFind(from, path, false)) fail(Errno.Exists);
    const { parent, name } = this.locate(from, path);
    if (this.tryFind(parent, name, false)) fail(Errno.Exists);
    checkPath(joinPath(parent.path, name));
    if (this.journal.entries.size + this.unsaved.size >= MAX_SAVED_ENTRIES) this.refuseAsFull();
    parent.modified = node.modified;
    return parent.attach(name, node);
  }

  private unlink(node: Node): void {
    if (node === this.root) fail(Errno.Busy);
    if (node.type === 'folder' && node.children.size) fail(Errno.NotEmpty);
    if (node.type === 'file' && node.writers <= 0) this.charge(node, 0);
    node.parent.detach(node.name);
    node.parent.modified = Date.now();
  }

  private save<Saved extends Node>(node: Saved): Saved {
    this.overlay.save(node);
    this.journal.commit();
    return node;
  }

  /** Prepares a file for a change that leaves it with some size. A provided one is first read into memory. */
  private change(file: File, size: number): MemoryContents {
    this.charge(file, size);
    if (file.origin !== undefined) {
      const bytes = new Uint8Array(Math.min(size, file.size));
      this.read(file, bytes, 0);
      file.contents = MemoryContents.of(bytes);
      file.origin = undefined;
    }
    file.modified = Date.now();
    this.markUnsaved(file);
    return file.contents as MemoryContents;
  }

  /** A file that has no writer gets one within the same call of `open`, or else no close will come. */
  private markUnsaved(file: File): void {
    this.unsaved.add(file);
    if (file.writers <= 0) queueMicrotask(() => file.writers <= 0 && this.unsaved.has(file) && this.sync(file));
  }

  private charge(file: File, size: number): void {
    if (size > file.charged && this.writtenBytes + size - file.charged > MAX_SAVED_BYTES) this.refuseAsFull();
    this.writtenBytes += size - file.charged;
    file.charged = size;
  }

  private refuseAsFull(): never {
    if (!this.hasBeenFull)
      this.messages.tellVisitor(`The program cannot write more than ${SAVE_LIMITS}, so a write has failed.`);
    this.hasBeenFull = true;
    fail(Errno.NoSpace);
  }
}

function checkPath(path: string): void {
  if (!isShortEnough(path)) fail(Errno.NameTooLong);
  if (isReserved(path)) fail(Errno.Access);
}
