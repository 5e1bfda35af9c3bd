# Takes the place of the export with which Emscripten runs the constructors, and lets jspi.js run them instead.

.functype __real___wasm_call_ctors () -> ()
.functype __funcs_on_exit () -> ()
.functype webgpu_wsi_start (i32, i32) -> ()

.section .text.__wrap___wasm_call_ctors,"",@
.globl __wrap___wasm_call_ctors
.export_name __wrap___wasm_call_ctors, __wasm_call_ctors
__wrap___wasm_call_ctors:
    .functype __wrap___wasm_call_ctors () -> ()
    i32.const __real___wasm_call_ctors
    i32.const __funcs_on_exit
    call webgpu_wsi_start
    end_function
