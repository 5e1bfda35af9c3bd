/* How a program starts, sleeps and ends. The flags have the linker send three functions of libc's to their __wrap_. */

/* This is compiled with the program's flags, as C or as C++, and no warning that the program asks for may fail it. */
#ifndef WEBGPU_WSI_CHECK_GLUE
#pragma clang diagnostic ignored "-Weverything"
#endif

#include <stddef.h>
#include <wasi/api.h>
#include <webgpu-wsi-abi.h>

#ifdef __cplusplus
#define C_LINKAGE extern "C"
#else
#define C_LINKAGE
#endif

/* A function of the host's. */
#define IMPORT(name) C_LINKAGE __attribute__((import_module("vulkan"), import_name(#name)))
/* A definition that gives way to one of the program's own. */
#define FALLBACK C_LINKAGE __attribute__((weak))

IMPORT(exit) void webgpu_wsi_exit(int code);
IMPORT(fail) void webgpu_wsi_fail(const char* message);
IMPORT(sleep) void webgpu_wsi_sleep(float milliseconds);

C_LINKAGE int __main_void(void);
C_LINKAGE void __real___wasm_call_ctors(void);
C_LINKAGE void __wasm_call_dtors(void);
C_LINKAGE __wasi_errno_t __real___wasi_poll_oneoff(const __wasi_subscription_t*, __wasi_event_t*, __wasi_size_t,
                                                   __wasi_size_t*);

/* The host looks for the name of this export. */
C_LINKAGE __attribute__((export_name(WEBGPU_WSI_ABI_MARK))) void webgpu_wsi_abi(void) {}

/* A constructor may call Vulkan, so they are put off from _initialize until the host has the module. */
C_LINKAGE void __wrap___wasm_call_ctors(void) {}

C_LINKAGE __attribute__((export_name("main"))) int webgpu_wsi_main(void) {
    int code;
    __real___wasm_call_ctors();
    code = __main_void();
    __wasm_call_dtors();
    return code;
}

/* Each WASI shim exits in a way of its own, so the host is told directly. */
C_LINKAGE void __wrap___wasi_proc_exit(int code) { webgpu_wsi_exit(code); }

/* Every sleep ends here. A shim would spin, and block the page. */
C_LINKAGE __wasi_errno_t __wrap___wasi_poll_oneoff(const __wasi_subscription_t* in, __wasi_event_t* out,
                                                   __wasi_size_t count, __wasi_size_t* events) {
    const __wasi_subscription_clock_t* clock = &in->u.u.clock;
    __wasi_timestamp_t now = 0;
    if (count != 1 || in->u.tag != __WASI_EVENTTYPE_CLOCK) return __real___wasi_poll_oneoff(in, out, count, events);
    if (clock->flags & __WASI_SUBCLOCKFLAGS_SUBSCRIPTION_CLOCK_ABSTIME) {
        __wasi_errno_t error = __wasi_clock_time_get(clock->id, 0, &now);
        if (error) return error;
    }
    webgpu_wsi_sleep(clock->timeout > now ? (float)(clock->timeout - now) / 1e6f : 0);
    out->userdata = in->userdata;
    out->error = __WASI_ERRNO_SUCCESS;
    out->type = __WASI_EVENTTYPE_CLOCK;
    *events = 1;
    return __WASI_ERRNO_SUCCESS;
}

FALLBACK int dladdr(const void* address, void* info) {
    (void)address, (void)info;
    return 0;
}

/* Without these, C++ that can throw does not link, and even std::vector can. */
#if !defined(__WASM_EXCEPTIONS__) && !defined(__wasm_exception_handling__)
C_LINKAGE void* malloc(size_t size);

FALLBACK void* __cxa_allocate_exception(size_t size) { return malloc(size); }

FALLBACK void __cxa_throw(void* exception, void* type, void* destructor) {
    (void)exception, (void)type, (void)destructor;
    webgpu_wsi_fail("The program has thrown a C++ exception, and was built with no means to catch one.");
}
#endif
