# The linker sends a few functions of libc's here, and each calls its stand-in in library.js. Older linkers crash when
# they are sent straight there. This is assembly because emcc would give a C file the program's -std=c++17, and fail.

.macro wrap name, parameters, results, locals:vararg
    .functype webgpu_wsi_\name (\parameters) -> (\results)
    .section .text.__wrap_\name,"",@
    .globl __wrap_\name
__wrap_\name:
    .functype __wrap_\name (\parameters) -> (\results)
    .ifnb \locals
    .irp index, \locals
    local.get \index
    .endr
    .endif
    call webgpu_wsi_\name
    end_function
.endm

wrap dlopen, "i32, i32", "i32", 0, 1
wrap dlsym, "i32, i32", "i32", 0, 1
wrap dlclose, "i32", "i32", 0
wrap dlerror, "", "i32"
wrap emscripten_thread_sleep, "f64", "", 0
