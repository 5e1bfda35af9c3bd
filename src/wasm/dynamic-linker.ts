/** `dlopen` and its kin. Only what is linked in already can be opened. */
import { textAt, type Glue } from './glue.js';
import type { Loader } from './loader.js';
import { Call } from './marshal/call.js';
import { keepString } from './marshal/write.js';
import type { HostedProgram } from './program.js';

/** The file names of the Vulkan loader and of MoltenVK, on any system. */
const LOADER_NAMES = /(^|[/\\])(lib)?(vulkan|MoltenVK)([-.][^/\\]*)?$/;

/** The libraries of one program. They share one handle, and each symbol is found through any. */
export class DynamicLinker {
  private error = '';
  /** The functions of each library that the glue has added, by the library's name. */
  private readonly libraries = new Map<string, Map<string, number>>();

  constructor(
    private readonly program: HostedProgram,
    private readonly loader: Loader,
  ) {}

  /** Adds a function to the library that its name begins with. */
  add(symbol: string, pointer: number): void {
    const [name] = symbol.split('_');
    this.libraries.set(name, (this.libraries.get(name) ?? new Map()).set(symbol, pointer));
  }

  /** No file means the program itself. */
  open(file?: string): number {
    const name = file?.match(/(?:^|\/)lib(\w+)\.so[.\d]*$/)?.[1];
    const isThere = file === undefined || LOADER_NAMES.test(file) || this.libraries.has(name!);
    const names = ['the Vulkan loader', ...[...this.libraries.keys()].map((linked) => `lib${linked}.so`)];
    return this.orFail(Number(isThere), `Only ${names.join(' and ')} can be opened`);
  }

  find(symbol: string): number {
    const [name] = symbol.split('_');
    const library = this.libraries.get(name);
    if (!library) return this.orFail(this.loader.pointerTo(symbol), 'There is no such Vulkan command');
    const text = `The program has looked for ${symbol}, which webgpu-wsi's lib${name} does not have.`;
    // A call through the null pointer would trap, and name nothing.
    if (!library.has(symbol)) this.program.messages.error('WSI-dlsym', text);
    return this.orFail(library.get(symbol) ?? 0, text);
  }

  takeError(): number {
    const { error, program } = this;
    this.error = '';
    return error ? keepString(new Call(program.memory, program.handles), error) : 0;
  }

  private orFail(found: number, message: string): number {
    if (!found) this.error = message;
    return found;
  }
}

interface Context {
  program: HostedProgram;
  linker: DynamicLinker;
}

/** The functions of `dlfcn.h`. */
export const DYNAMIC_GLUE: Glue<Context> = {
  dlopen: {
    signature: 'iii',
    run: ({ program, linker }, file) => linker.open(file ? textAt(program, file) : undefined),
  },
  dlsym: { signature: 'iii', run: ({ program, linker }, _, name) => linker.find(textAt(program, name)) },
  dlclose: { signature: 'ii', run: () => 0 },
  dlerror: { signature: 'i', run: ({ linker }) => linker.takeError() },
};

/** With this, a window library lets `dlopen` find it. */
export const LIBRARY_GLUE: Glue<Context> = {
  addSymbol: {
    signature: 'vii',
    run: ({ program, linker }, name, pointer) => linker.add(textAt(program, name), pointer),
  },
};
