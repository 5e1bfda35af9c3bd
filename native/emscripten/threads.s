# Takes the place of the export with which Emscripten runs the constructors. An object that has been merged with others
# cannot name an export.

.functype webgpu_wsi_startPage () -> ()

.section .text.__wrap___wasm_call_ctors,"",@
.globl __wrap___wasm_call_ctors
.export_name __wrap___wasm_call_ctors, __wasm_call_ctors
__wrap___wasm_call_ctors:
    .functype __wrap___wasm_call_ctors () -> ()
    call webgpu_wsi_startPage
    end_function
