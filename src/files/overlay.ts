/** Lays saves over the files that a program is given, and turns its changes into saves. */
import { MemoryContents } from './memory-contents.js';
import { File, Folder, joinPath, Link, treeOf, type Node } from './nodes.js';
import type { SavedEntry } from './saves/entries.js';
import type { Journal } from './saves/journal.js';

/** What lies here is not saved. GLFW puts dropped files in the second. */
const TEMPORARY = /^(tmp|\.glfw_dropped_files)(\/|$)/;

/** The two layers of one tree. The saves come first, since Emscripten provides its embedded files late. */
export class Overlay {
  readonly root = new Folder();
  private readonly provided = new Set<string>();
  /** Where the program has moved each provided file. */
  private readonly destinations = new Map<string, string>();

  constructor(
    private readonly journal: Journal,
    /** When the provided files were last changed. */
    private readonly modified: number,
  ) {
    // A folder comes before what is in it.
    for (const [path, entry] of [...journal.entries].sort(([a], [b]) => a.length - b.length)) {
      if (entry.type === 'moved') this.destinations.set(entry.from, path);
      else if (entry.type === 'folder') this.place(path, new Folder());
      else if (entry.type === 'link') this.place(path, new Link(entry.target));
      else if (entry.type === 'file') {
        const file = new File(MemoryContents.of(entry.bytes()));
        this.place(path, Object.assign(file, { modified: entry.modified, charged: entry.size }));
      }
    }
  }

  /** Adds a file below the saves or, with no contents, a folder. */
  provide(path: string, contents?: File['contents']): void {
    const create = (): Node =>
      Object.assign(contents ? new File(contents, path) : new Folder(), { modified: this.modified });
    const destination = contents && this.destinations.get(path);
    if (destination) this.place(destination, create());
    let folder: Node | undefined = this.root;
    let above = '';
    for (const name of path ? path.split('/') : []) {
      this.provided.add((above = joinPath(above, name)));
      const saved = this.journal.entries.get(above);
      const present: Node | undefined = folder?.type === 'folder' ? folder.children.get(name) : undefined;
      if (saved || folder?.type !== 'folder' || present?.type === 'folder') folder = present;
      else
        folder = folder.attach(
          name,
          above === path ? create() : Object.assign(new Folder(), { modified: this.modified }),
        );
    }
  }

  /** Counts a folder among the provided ones, and no longer as a save. */
  forget({ path }: Node): void {
    this.journal.set(path, undefined);
    this.provided.add(path);
  }

  /** Saves a node as it is now. */
  save(node: Node): void {
    if (node.isLinked) this.record(node.path, this.entryOf(node));
  }

  /** Saves that a path has no node any more. */
  saveRemoval(path: string): void {
    this.record(path, this.provided.has(path) ? { type: 'removed' } : undefined);
  }

  /** Saves a node that has been at another path. A file below it that is being written moves as it was last saved. */
  saveMove(moved: Node, from: string, unsaved: ReadonlySet<File>): void {
    const { length } = moved.path;
    for (const node of treeOf(moved)) {
      const oldPath = from + node.path.slice(length);
      const isHalfWritten = node !== moved && node.type === 'file' && unsaved.has(node);
      const earlier =
        this.journal.entries.get(oldPath) ??
        (this.provided.has(oldPath) ? { type: 'moved', from: oldPath } : undefined);
      this.saveRemoval(oldPath);
      if (isHalfWritten) this.record(node.path, earlier);
      else this.save(node);
    }
  }

  private record(path: string, entry: SavedEntry | undefined): void {
    if (!TEMPORARY.test(path)) this.journal.set(path, entry);
  }

  private entryOf(node: Node): SavedEntry | undefined {
    if (node.type === 'folder') return { type: 'folder' };
    if (node.type === 'link') return { type: 'link', target: node.target };
    const { origin, size, modified, contents } = node;
    if (origin !== undefined) return origin === node.path ? undefined : { type: 'moved', from: origin };
    return { type: 'file', size, modified, bytes: (contents as MemoryContents).snapshot() };
  }

  /** A folder that is there already stays, with all that is in it. */
  private place(path: string, node: Node): void {
    const names = path.split('/');
    const name = names.pop()!;
    let folder = this.root;
    for (const each of names) {
      const child = folder.children.get(each);
      folder = child?.type === 'folder' ? child : folder.attach(each, new Folder());
    }
    if (folder.children.get(name)?.type !== 'folder') folder.attach(name, node);
  }
}
