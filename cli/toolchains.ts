/** The flags with which each toolchain builds a program. */

/** What can be asked for, beside a toolchain. */
export interface BuildOptions {
  jspi?: boolean;
  desktop?: boolean;
}

/** The flags that every source needs, and those that only the link does. `native` is the path of that folder. */
interface Toolchain {
  compile(native: string): string[];
  link(native: string, options: BuildOptions): string[];
}

/** What a native program has for its stack. Both toolchains would give it 64 kB. */
const STACK_BYTES = 8 << 20;
/** Room for the locals of every function between `main` and a wait. */
const ASYNCIFY_BYTES = 1 << 18;

const wrap = (...symbols: string[]): string => `-Wl,${symbols.map((symbol) => `--wrap=${symbol}`).join(',')}`;

/** A WASI module waits through JSPI as it is, so `jspi` changes nothing. */
const wasi: Toolchain = {
  compile: (native) => [`-isystem${native}/wasi/include`],
  link: (native) => [
    // clang++ warns that it compiles the glue as C++.
    '-Wno-deprecated',
    '-mexec-model=reactor',
    `${native}/wasi/process.c`,
    `${native}/lib/wasi.a`,
    '-Wl,--export=malloc,--export=free,--export-table,--growable-table',
    `-Wl,--stack-first,-z,stack-size=${STACK_BYTES}`,
    wrap('__wasm_call_ctors', '__wasi_proc_exit', '__wasi_poll_oneoff'),
  ],
};

const emscripten: Toolchain = {
  compile: () => [],
  link(native, { jspi }) {
    const waits = jspi ? 'jspi' : 'asyncify';
    const libraries = ['library', 'life', 'process', 'glfw', waits].map((name) => `emscripten/${name}`);
    const forJspi = [
      ...['-sJSPI', '-Wno-experimental', `${native}/emscripten/jspi.s`],
      wrap('__wasm_call_ctors', 'emscripten_set_main_loop', 'emscripten_set_main_loop_arg'),
    ];
    const forAsyncify = ['-sASYNCIFY', `-sASYNCIFY_STACK_SIZE=${ASYNCIFY_BYTES}`, `${native}/lib/asyncify.a`];
    return [
      `${native}/emscripten/wrapped.s`,
      // Emscripten 3 needs WASM_BIGINT, and 6 calls it deprecated.
      ...['-Wno-unused-command-line-argument', '-Wno-deprecated', '-sWASM_BIGINT'],
      ...[...libraries, `lib/${waits}-imports`].map((file) => `--js-library=${native}/${file}.js`),
      ...['-sALLOW_MEMORY_GROWTH', '-sALLOW_TABLE_GROWTH', '-sEXIT_RUNTIME', '-sUSE_GLFW=3'],
      `-sTOTAL_STACK=${STACK_BYTES}`,
      wrap('dlopen', 'dlsym', 'dlclose', 'dlerror', 'emscripten_thread_sleep'),
      wrap('exit', '_Exit', 'emscripten_force_exit', '__wasi_fd_write'),
      ...(jspi ? forJspi : forAsyncify),
    ];
  },
};

/** The toolchains, by name. */
export const TOOLCHAINS = { wasi, emscripten };

/** The name of a toolchain. */
export type ToolchainName = keyof typeof TOOLCHAINS;

/** The flags for compiling a source without linking it. */
export function compileFlags(name: ToolchainName, native: string, { desktop }: BuildOptions = {}): string[] {
  return [
    `-I${native}/include`,
    ...TOOLCHAINS[name].compile(native),
    ...(desktop ? ['-D__linux__', `-include${native}/include/webgpu-wsi/desktop.h`] : []),
  ];
}

/** The flags for linking a program, and for compiling any sources in the same step. */
export function buildFlags(name: ToolchainName, native: string, options: BuildOptions = {}): string[] {
  return [...compileFlags(name, native, options), ...TOOLCHAINS[name].link(native, options)];
}
