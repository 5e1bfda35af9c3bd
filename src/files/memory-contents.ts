const PAGE_SIZE = 1 << 16;

/** The bytes of a file in memory. They lie in pages, so that neither growth nor a snapshot copies them. */
export class MemoryContents {
  size = 0;
  /** What a page lacks at its end is zero, and so is a page that is missing. */
  private pages: (Uint8Array | undefined)[] = [];
  /** The pages that no snapshot shares. Any other is copied before it is written. */
  private unshared = new WeakSet<Uint8Array>();

  /** Contents that share these bytes, and never change them. */
  static of(bytes: Uint8Array): MemoryContents {
    const contents = new MemoryContents();
    contents.size = bytes.length;
    for (let at = 0; at < bytes.length; at += PAGE_SIZE) contents.pages.push(bytes.subarray(at, at + PAGE_SIZE));
    return contents;
  }

  /** Fills `target` from a range within the file. */
  read(target: Uint8Array, position: number): void {
    forEachPage(position, target.length, (index, start, length, at) => {
      const bytes = this.pages[index]?.subarray(start, start + length);
      if (bytes?.length) target.set(bytes, at);
      target.fill(0, at + (bytes?.length ?? 0), at + length);
    });
  }

  write(bytes: Uint8Array, position: number): void {
    forEachPage(position, bytes.length, (index, start, length, at) =>
      this.writablePage(index, start + length).set(bytes.subarray(at, at + length), start),
    );
    this.size = Math.max(this.size, position + bytes.length);
  }

  resize(size: number): void {
    this.size = size;
    this.pages.length = Math.ceil(size / PAGE_SIZE);
    const last = Math.floor(size / PAGE_SIZE);
    if (size % PAGE_SIZE) this.pages[last] = this.pages[last]?.subarray(0, size % PAGE_SIZE);
  }

  /** A function that gives the bytes as they are now. */
  snapshot(): () => Uint8Array<ArrayBuffer> {
    const copy = new MemoryContents();
    copy.size = this.size;
    copy.pages = this.pages.slice();
    this.unshared = new WeakSet();
    return () => {
      const bytes = new Uint8Array(copy.size);
      copy.read(bytes, 0);
      return bytes;
    };
  }

  private writablePage(index: number, length: number): Uint8Array {
    const page = this.pages[index];
    if (page && page.length >= length && this.unshared.has(page)) return page;
    const copy = new Uint8Array(index ? PAGE_SIZE : Math.min(PAGE_SIZE, Math.max(page?.length ?? 0, 2 * length)));
    if (page) copy.set(page);
    this.unshared.add(copy);
    return (this.pages[index] = copy);
  }
}

/** Splits a range at the pages' borders. `at` is where each part begins within the range. */
function forEachPage(
  position: number,
  total: number,
  visit: (index: number, start: number, length: number, at: number) => void,
): void {
  for (let at = 0; at < total;) {
    const start = (position + at) % PAGE_SIZE;
    const length = Math.min(PAGE_SIZE - start, total - at);
    visit(Math.floor((position + at) / PAGE_SIZE), start, length, at);
    at += length;
  }
}
