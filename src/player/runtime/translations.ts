import type { Translations } from '../../graphics/spirv/translator.js';
import { translationsPrefix } from '../cache.js';
import type { Launch } from '../launch.js';
import { hashOf, type Pack } from '../pack.js';

/** New translations are kept in batches, as a program makes many at once. */
const BATCH_DELAY_MS = 250;
/** More batches than this are merged at the next start. */
const MAX_BATCHES = 16;
/** Beyond this the browser keeps no more, and starts afresh at the next visit. */
const MAX_KEPT_CHARACTERS = 64 << 20;

type Pairs = [key: string, text: string][];

const parse = (bytes: Uint8Array): Pairs => JSON.parse(new TextDecoder().decode(bytes)) as Pairs;

/** The translations that a pack ships, and those that the browser has kept from earlier visits. */
export class KeptTranslations implements Translations {
  readonly prefix: string;
  private readonly texts = new Map<string, string>();
  private readonly reported = new Set<string>();
  private batch: Pairs = [];
  private keptCharacters = 0;
  private writing: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly pack: Pack,
    private readonly onUse?: (key: string, text: string) => void,
  ) {
    this.prefix = translationsPrefix(pack.manifest.start.runtime[0][0]);
  }

  static async load({ pack, bytes, tooling }: Launch): Promise<KeptTranslations> {
    const translations = new KeptTranslations(pack, tooling?.onTranslation);
    await translations.loadKept();
    for (const [key, text] of bytes.translations ? parse(bytes.translations) : []) translations.texts.set(key, text);
    return translations;
  }

  get(key: string): string | undefined {
    return this.texts.get(key);
  }

  set(key: string, text: string): void {
    if (this.onUse && !this.reported.has(key)) {
      this.reported.add(key);
      this.onUse(key, text);
    }
    if (this.texts.has(key) || this.keptCharacters > MAX_KEPT_CHARACTERS) return;
    this.texts.set(key, text);
    this.keptCharacters += text.length;
    if (this.batch.push([key, text]) === 1) setTimeout(() => void this.flush(), BATCH_DELAY_MS);
  }

  async flush(): Promise<void> {
    if (this.batch.length) this.writing = Promise.all([this.writing, this.write(this.batch.splice(0))]);
    await this.writing;
  }

  private async write(pairs: Pairs): Promise<void> {
    const bytes = new TextEncoder().encode(JSON.stringify(pairs));
    await this.pack.cache.put(this.prefix + (await hashOf(bytes)), bytes);
  }

  private async loadKept(): Promise<void> {
    const { cache } = this.pack;
    const names = (await cache.names()).filter((name) => name.startsWith(this.prefix));
    const read = async (name: string): Promise<Pairs> => {
      const bytes = await cache.get(name);
      if (bytes && name === this.prefix + (await hashOf(bytes))) return parse(bytes);
      await cache.delete([name]);
      return [];
    };
    const pairs = [...new Map((await Promise.all(names.map(read))).flat())];
    const characters = pairs.reduce((sum, [, text]) => sum + text.length, 0);
    if (characters > MAX_KEPT_CHARACTERS) return cache.delete(names);
    for (const [key, text] of pairs) this.texts.set(key, text);
    this.keptCharacters = characters;
    if (names.length > MAX_BATCHES) this.writing = cache.delete(names).then(() => this.write(pairs));
  }
}
