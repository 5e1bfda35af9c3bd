import { ENTRY_POINTS } from '../src/registry/c/commands.js';
import { maySuspend } from '../src/wasm/suspension/waits.js';

/** What a native program has for its stack. Both toolchains would give it 64 kB. */
const STACK_BYTES = 8 << 20;
/** Room for the locals of every function between `main` and a wait. */
const ASYNCIFY_BYTES = 1 << 18;

/** The functions of the Emscripten library that may suspend, beside commands. */
const SUSPENDING_GLUE = [
  'glfwPollEvents',
  'glfwWaitEvents',
  'glfwWaitEventsTimeout',
  'webgpu_wsi_emscripten_thread_sleep',
];

const wrap = (...symbols: string[]): string => `-Wl,${symbols.map((symbol) => `--wrap=${symbol}`).join(',')}`;

/** The flags for each toolchain, given the path of the package's folder `native`. */
export const TOOLCHAINS: Record<string, ((native: string) => string[]) | undefined> = {
  wasi: (native) => [
    `-I${native}/include`,
    `-isystem${native}/wasi/include`,
    // clang++ warns that it compiles the glue as C++.
    '-Wno-deprecated',
    '-mexec-model=reactor',
    `${native}/wasi/process.c`,
    `${native}/wasi/dlopen.c`,
    ...['-Wl,--start-lib', `${native}/wasi/commands.c`, '-Wl,--end-lib'],
    '-Wl,--export=malloc,--export=free,--export-table,--growable-table',
    `-Wl,--stack-first,-z,stack-size=${STACK_BYTES}`,
    wrap('__wasm_call_ctors', '__wasi_proc_exit', '__wasi_poll_oneoff'),
  ],
  emscripten: (native) => {
    const waits = Object.keys(ENTRY_POINTS).filter((name) => maySuspend(ENTRY_POINTS[name][0]));
    return [
      `-I${native}/include`,
      `${native}/emscripten/wrapped.s`,
      '-Wno-unused-command-line-argument',
      ...['library', 'commands', 'glfw'].map((file) => `--js-library=${native}/emscripten/${file}.js`),
      ...['WASM_BIGINT', 'ALLOW_MEMORY_GROWTH', 'ALLOW_TABLE_GROWTH', 'EXIT_RUNTIME', 'ASYNCIFY'].map(
        (on) => `-s${on}`,
      ),
      '-sUSE_GLFW=3',
      `-sTOTAL_STACK=${STACK_BYTES}`,
      `-sASYNCIFY_STACK_SIZE=${ASYNCIFY_BYTES}`,
      `-sASYNCIFY_IMPORTS=${[...waits, ...SUSPENDING_GLUE].join(',')}`,
      wrap('dlopen', 'dlsym', 'dlclose', 'dlerror', 'emscripten_thread_sleep'),
    ];
  },
};
