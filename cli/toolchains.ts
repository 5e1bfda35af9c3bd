/** The flags with which each toolchain builds a program. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** What can be asked for, beside a toolchain. */
export interface BuildOptions {
  jspi?: boolean;
  threads?: boolean;
  desktop?: boolean;
  xcb?: boolean;
  sdl?: 'sdl2' | 'sdl3';
}

/** The flags that every source needs, and those that only the link does. `native` is the path of that folder. */
interface Toolchain {
  compile(native: string, options: BuildOptions): string[];
  link(native: string, options: BuildOptions): string[];
}

/** What a native program has for its stack. Both toolchains would give it 64 kB. */
const STACK_BYTES = 8 << 20;
/** Room for the locals of every function between `main` and a wait. */
const ASYNCIFY_BYTES = 1 << 18;

const wrap = (...symbols: string[]): string => `-Wl,${symbols.map((symbol) => `--wrap=${symbol}`).join(',')}`;

/** A WASI module waits through JSPI as it is, so `jspi` changes nothing. */
const wasi: Toolchain = {
  compile: (native, { xcb }) => [`-isystem${native}/wasi/include`, ...(xcb ? [`-isystem${native}/wasi/xcb`] : [])],
  link: (native) => [
    // clang++ warns that it compiles the glue as C++.
    '-Wno-deprecated',
    '-mexec-model=reactor',
    ...[`-I${native}/lib`, `${native}/wasi/process.c`],
    `${native}/lib/wasi.a`,
    '-Wl,--export=malloc,--export=free,--export-table,--growable-table',
    `-Wl,--stack-first,-z,stack-size=${STACK_BYTES}`,
    wrap('__wasm_call_ctors', '__wasi_proc_exit', '__wasi_poll_oneoff'),
  ],
};

/** The ways in which an Emscripten program can wait: its generated libraries of JavaScript, and its other flags. */
const WAITS: Record<string, (native: string) => [libraries: string[], flags: string[]]> = {
  asyncify: (native) => [
    ['lib/asyncify-imports'],
    [
      '-sASYNCIFY',
      `-sASYNCIFY_STACK_SIZE=${ASYNCIFY_BYTES}`,
      `${native}/lib/asyncify.a`,
      wrap('emscripten_thread_sleep'),
    ],
  ],
  jspi: (native) => [
    ['lib/jspi-imports'],
    [
      ...['-sJSPI', '-Wno-experimental', `${native}/emscripten/jspi.s`],
      wrap('emscripten_thread_sleep', '__wasm_call_ctors', 'emscripten_set_main_loop', 'emscripten_set_main_loop_arg'),
    ],
  ],
  threads: (native) => [
    [],
    [
      ...['-sPROXY_TO_PTHREAD', '-Wno-pthreads-mem-growth', `${native}/emscripten/threads.s`],
      ...[`${native}/lib/threads.o`, `${native}/lib/threads.a`],
      wrap('__wasm_call_ctors', '_emscripten_init_main_thread', '__main_void', 'pthread_exit', 'emscripten_sleep'),
    ],
  ],
};

const emscripten: Toolchain = {
  compile: (_, { threads }) => (threads ? ['-pthread'] : []),
  link(native, { jspi, threads, sdl }) {
    // A thread blocks, so `jspi` adds nothing to threads.
    const waits = threads ? 'threads' : jspi ? 'jspi' : 'asyncify';
    const [generated, flags] = WAITS[waits](native);
    const libraries = [
      ...['library', 'process', 'files', 'glfw', waits, 'life', 'host', `${waits}-calls`].map(
        (name) => `emscripten/${name}`,
      ),
      'lib/abi',
      ...generated,
    ];
    if (sdl === 'sdl3') libraries.push('emscripten/sdl3');
    return [
      `${native}/emscripten/wrapped.s`,
      `${native}/lib/files.o`,
      // The one form that can run twice in a page, and leaves no global behind.
      ...['-sMODULARIZE', '-sEXPORT_ES6'],
      // Emscripten 3 needs WASM_BIGINT, and 6 calls it deprecated.
      ...['-Wno-unused-command-line-argument', '-Wno-deprecated', '-sWASM_BIGINT'],
      ...libraries.map((file) => `--js-library=${native}/${file}.js`),
      ...['-sALLOW_MEMORY_GROWTH', '-sALLOW_TABLE_GROWTH', '-sEXIT_RUNTIME', '-sUSE_GLFW=3'],
      `-sTOTAL_STACK=${STACK_BYTES}`,
      wrap('dlopen', 'dlsym', 'dlclose', 'dlerror'),
      wrap('exit', '_Exit', 'emscripten_force_exit', '__wasi_fd_write'),
      wrap('__wasi_fd_read', '__wasi_fd_pread', 'mmap', 'fsync', 'fdatasync'),
      ...flags,
      ...(sdl
        ? [`${native}/lib/${sdl}.o`, wrap(...readFileSync(join(native, `lib/${sdl}.wraps`), 'utf8').split('\n'))]
        : []),
    ];
  },
};

/** The toolchains, by name. */
export const TOOLCHAINS = { wasi, emscripten };

/** The name of a toolchain. */
export type ToolchainName = keyof typeof TOOLCHAINS;

/** The flags for compiling a source without linking it. */
export function compileFlags(name: ToolchainName, native: string, options: BuildOptions = {}): string[] {
  return [
    `-I${native}/include`,
    ...TOOLCHAINS[name].compile(native, options),
    ...(options.desktop ? ['-D__linux__', `-include${native}/include/webgpu-wsi/desktop.h`] : []),
    ...(options.desktop && options.sdl ? [`-include${native}/include/webgpu-wsi/desktop-sdl.h`] : []),
  ];
}

/** The flags for linking a program, and for compiling any sources in the same step. */
export function buildFlags(name: ToolchainName, native: string, options: BuildOptions = {}): string[] {
  return [
    ...compileFlags(name, native, options),
    `${native}/lib/glfw.a`,
    ...(options.xcb ? [`${native}/lib/xcb.o`, `-L${native}/lib`] : []),
    ...TOOLCHAINS[name].link(native, options),
  ];
}
