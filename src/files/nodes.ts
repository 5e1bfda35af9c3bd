/** Folders, files and symbolic links. A path is from the root, with no slash at either end. */
import { MemoryContents } from './memory-contents.js';
import type { RemoteContents } from './remote-contents.js';

/** Anything that has a path. */
export type Node = Folder | File | Link;

let nextId = 1;

abstract class NodeBase {
  readonly id = nextId++;
  name = '';
  /** The root is its own. A node that has been removed keeps the one that it had. */
  parent!: Folder;
  /** In milliseconds since 1970. */
  modified = Date.now();

  get path(): string {
    return joinPath(this.name && this.parent.path, this.name);
  }

  /** Whether it can be reached from the root. */
  get isLinked(): boolean {
    return !this.name || (this.parent.children.get(this.name) === (this as NodeBase) && this.parent.isLinked);
  }
}

/** The path of a name in a folder. */
export function joinPath(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

/** What all spellings of a name have in common. macOS may give an accent as a character of its own. */
export function fold(name: string): string {
  return name.normalize().toUpperCase();
}

/** A folder. */
export class Folder extends NodeBase {
  readonly type = 'folder';
  readonly size = 4096;
  readonly children = new Map<string, Node>();
  /** The children by {@link fold}. It is made when a name is first not found. */
  private folded?: Map<string, Set<Node>>;
  override parent: Folder = this;

  /** Adds a node, in place of any of that name. */
  attach<Added extends Node>(name: string, node: Added): Added {
    this.detach(name);
    Object.assign(node, { name, parent: this });
    this.children.set(name, node);
    this.index(node);
    return node;
  }

  detach(name: string): void {
    this.folded?.get(fold(name))?.delete(this.children.get(name)!);
    this.children.delete(name);
  }

  /** The children that have this name in any spelling. */
  matching(name: string): Iterable<Node> {
    if (!this.folded) {
      this.folded = new Map();
      for (const child of this.children.values()) this.index(child);
    }
    return this.folded.get(fold(name)) ?? [];
  }

  private index(node: Node): void {
    this.folded?.set(fold(node.name), (this.folded.get(fold(node.name)) ?? new Set()).add(node));
  }
}

/** A regular file. */
export class File extends NodeBase {
  readonly type = 'file';
  /** How many descriptors may write to it. */
  writers = 0;
  /** The bytes that it counts towards the limit on what is written. */
  charged = 0;

  constructor(
    public contents: MemoryContents | RemoteContents = new MemoryContents(),
    /** The path at which it was provided, until it is written. */
    public origin?: string,
  ) {
    super();
  }

  get size(): number {
    return this.contents.size;
  }
}

/** A symbolic link. */
export class Link extends NodeBase {
  readonly type = 'link';

  constructor(readonly target: string) {
    super();
  }

  get size(): number {
    return new TextEncoder().encode(this.target).length;
  }
}

/** A node and all that is below it, each folder before its children. */
export function* treeOf(node: Node): Generator<Node> {
  yield node;
  if (node.type === 'folder') for (const child of node.children.values()) yield* treeOf(child);
}
