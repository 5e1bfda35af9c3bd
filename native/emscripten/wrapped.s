# The linker sends a few functions of libc's here. Older linkers crash when they are sent straight to JavaScript. This
# is assembly because emcc would give a C file the program's -std=c++17, and fail.

.functype __funcs_on_exit () -> ()
.functype __real___wasi_fd_write (i32, i32, i32, i32) -> (i32)
.functype webgpu_wsi_exit (i32, i32) -> ()
.functype webgpu_wsi_write (i32, i32, i32, i32) -> (i32)

.macro begin name, parameters, results
    .section .text.__wrap_\name,"",@
    .globl __wrap_\name
__wrap_\name:
    .functype __wrap_\name (\parameters) -> (\results)
.endm

.macro pass_to function, locals:vararg
    .ifnb \locals
    .irp index, \locals
    local.get \index
    .endr
    .endif
    call \function
.endm

# Calls the function of the same name with the prefix webgpu_wsi_.
.macro forward name, parameters, results, locals:vararg
    .functype webgpu_wsi_\name (\parameters) -> (\results)
    begin \name, "\parameters", "\results"
    pass_to webgpu_wsi_\name, \locals
    end_function
.endm

forward dlopen, "i32, i32", "i32", 0, 1
forward dlsym, "i32, i32", "i32", 0, 1
forward dlclose, "i32", "i32", 0
forward dlerror, "", "i32"
# Only --jspi wraps these two.
forward emscripten_set_main_loop, "i32, i32, i32", "", 0, 1, 2
forward emscripten_set_main_loop_arg, "i32, i32, i32, i32", "", 0, 1, 2, 3

.functype webgpu_wsi_sleepThread (f64) -> ()
begin emscripten_thread_sleep, "f64", ""
    pass_to webgpu_wsi_sleepThread, 0
    end_function

# The handlers run from here, as they could not wait with JavaScript on the stack.
.irp name, exit, emscripten_force_exit
begin \name, "i32", ""
    call __funcs_on_exit
    local.get 0
    i32.const 0
    call webgpu_wsi_exit
    unreachable
    end_function
.endr

begin _Exit, "i32", ""
    local.get 0
    i32.const 1
    call webgpu_wsi_exit
    unreachable
    end_function

begin __wasi_fd_write, "i32, i32, i32, i32", "i32"
    pass_to webgpu_wsi_write, 0, 1, 2, 3
    if
    i32.const 0
    return
    end_if
    pass_to __real___wasi_fd_write, 0, 1, 2, 3
    end_function
