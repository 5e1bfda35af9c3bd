/** From a path to its node. One that is not found as it is spelt is looked for as Windows would. */
import { Errno, fail } from './errors.js';
import type { Folder, Node } from './nodes.js';

/** Linux's limit. */
const MAX_LINKS = 40;

/** Finds nodes below one root. */
export class Lookup {
  private readonly reported = new WeakSet<Node>();
  private linksFollowed = 0;

  constructor(
    private readonly root: Folder,
    private readonly report: (text: string) => void,
  ) {}

  /** The node at exactly this path. */
  exact(from: Folder, path: string, followsLink: boolean): Node | undefined {
    this.linksFollowed = 0;
    return this.walk(from, path, followsLink, false)[0];
  }

  /** The node at a path in any spelling. It fails if several fit. */
  any(from: Folder, path: string, followsLink: boolean): Node | undefined {
    const exact = this.exact(from, path, followsLink);
    if (exact) return exact;
    const [first, second] = this.walk(from, path.replaceAll('\\', '/'), followsLink, true);
    if (!second) return first;
    const [asked, ...found] = [path, `/${first.path}`, `/${second.path}`].map((text) => JSON.stringify(text));
    const text = `The program has asked for ${asked}, which could be ${found.join(' or ')}. Rename or remove one.`;
    if (!this.reported.has(first)) this.report(text);
    this.reported.add(first);
    fail(Errno.NotFound);
  }

  private walk(from: Folder, path: string, followsLink: boolean, ignoresCase: boolean): Node[] {
    const names = path.split('/');
    let nodes: Node[] = [path.startsWith('/') ? this.root : from];
    for (const [at, name] of names.entries()) {
      const next = new Set<Node>();
      for (const node of nodes) {
        if (node.type !== 'folder') continue;
        for (const child of childrenNamed(node, name, ignoresCase)) {
          if (child.type !== 'link' || (!followsLink && at === names.length - 1)) next.add(child);
          else if (++this.linksFollowed > MAX_LINKS) fail(Errno.Loop);
          else for (const target of this.walk(node, child.target, true, ignoresCase)) next.add(target);
        }
      }
      nodes = [...next];
    }
    return nodes;
  }
}

function childrenNamed(folder: Folder, name: string, ignoresCase: boolean): Iterable<Node> {
  if (name === '' || name === '.') return [folder];
  if (name === '..') return [folder.parent];
  if (ignoresCase) return folder.matching(name);
  const child = folder.children.get(name);
  return child ? [child] : [];
}
