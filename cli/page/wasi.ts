/** Starts a WASI program. */
import {
  ConsoleStdout,
  Directory,
  File,
  OpenFile,
  PreopenDirectory,
  WASI,
  type Inode,
} from '@bjorn3/browser_wasi_shim';
import type { Host } from 'webgpu-wsi/wasm';
import type { Process } from './process.js';

function createRoot({ folders, files }: Process): PreopenDirectory {
  const root = new PreopenDirectory('/', new Map());
  const directories = new Map([['', root.dir]]);
  const add = (path: string, inode: Inode): void => {
    const slash = path.lastIndexOf('/');
    directories.get(path.slice(0, Math.max(slash, 0)))!.contents.set(path.slice(slash + 1), inode);
  };
  for (const path of folders) add(path, directories.set(path, new Directory(new Map())).get(path)!);
  // The shim would copy a typed array, but keeps a buffer.
  for (const { mount, bytes } of files) add(mount, new File(bytes.buffer));
  // The root is its own parent, as under Emscripten, so that `--dir ../assets` is found by that path.
  for (const method of ['path_open', 'path_filestat_get'] as const) {
    const original = root[method].bind(root) as (...args: unknown[]) => never;
    root[method] = (flags: number, path: string, ...rest: unknown[]): never =>
      original(flags, path.replace(/^(\.\.?(\/+|$))+/, '') || '.', ...rest);
  }
  return root;
}

/** Runs the program, and tells the process how it ends. */
export async function startWasi(wasm: Uint8Array<ArrayBuffer>, host: Host, process: Process): Promise<void> {
  const args = [process.name, ...process.args];
  const environment = Object.entries(process.environment).map((pair) => pair.join('='));
  // The shim only describes this as a terminal. The writes go to the process.
  const output = new ConsoleStdout(() => undefined);
  const wasi = new WASI(args, environment, [new OpenFile(new File([])), output, output, createRoot(process)], {
    debug: false,
  });
  const memory = (): WebAssembly.Memory => wasi.inst.exports.memory;
  const system = {
    ...wasi.wasiImport,
    // The shim counts the characters of the arguments, where it must count their bytes.
    args_sizes_get(count: number, size: number): number {
      const view = new DataView(memory().buffer);
      view.setUint32(count, args.length, true);
      view.setUint32(size, new TextEncoder().encode(args.join('\0')).length + 1, true);
      return 0;
    },
    fd_write: (...call: [number, number, number, number]): unknown =>
      process.write(memory(), ...call) ? 0 : wasi.wasiImport.fd_write(...call),
  };
  const { instance } = await WebAssembly.instantiate(wasm, { ...host.imports, wasi_snapshot_preview1: system });
  wasi.initialize(Object(instance));
  void host.run(instance).then(
    (code) => process.end({ code }),
    (error: unknown) => process.end({ error }),
  );
}
