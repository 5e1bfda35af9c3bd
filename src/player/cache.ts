/** What the browser keeps of one pack for the next visit. Any of it may be dropped, so no failure here is an error. */
export class PackCache {
  private constructor(private cache?: Cache) {}

  static async open(id: string): Promise<PackCache> {
    try {
      return new PackCache(await caches.open(`webgpu-wsi ${id}`));
    } catch {
      return new PackCache();
    }
  }

  get isOpen(): boolean {
    return !!this.cache;
  }

  async names(): Promise<string[]> {
    const requests = (await this.cache?.keys().catch(() => undefined)) ?? [];
    return requests.map(({ url }) => url.slice(url.lastIndexOf('/') + 1));
  }

  async get(name: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
    try {
      const response = await this.cache?.match(keyOf(name));
      return response && new Uint8Array(await response.arrayBuffer());
    } catch {
      return undefined;
    }
  }

  async put(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    await this.cache?.put(keyOf(name), new Response(bytes)).catch(() => undefined);
  }

  async delete(names: string[]): Promise<void> {
    await Promise.allSettled(names.map((name) => this.cache?.delete(keyOf(name))));
  }

  /** Leaves the browser's storage to the saves, for the rest of this run. */
  async abandon(): Promise<void> {
    const deleting = new PackCache(this.cache);
    this.cache = undefined;
    await deleting.delete(await deleting.names());
  }
}

/** A key has to be an address. It does not have the pack's, which may change with each upload. */
const keyOf = (name: string): string => `https://webgpu-wsi.invalid/${name}`;

/** How the names of the kept translations begin. Only the runtime that has made them can use them. */
export function translationsPrefix(runtimeName: string): string {
  return `translations-${runtimeName}-`;
}
