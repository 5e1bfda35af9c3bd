/*
 * Gives the thread of main all of a program's life. Emscripten would run the constructors on the page, where they could not
 * wait. The flags have the linker send each function here to its __wrap_.
 */
#include "threads.h"

void __real___wasm_call_ctors(void);
void __real__emscripten_init_main_thread(void);
int __real___main_void(void);
[[noreturn]] void __real_pthread_exit(void* result);
[[noreturn]] void exit(int code);
int pthread_key_create(unsigned* key, void (*destructor)(void*));
int pthread_setspecific(unsigned key, const void* value);
void emscripten_thread_sleep(double milliseconds);
void emscripten_stack_init(void);
uintptr_t emscripten_stack_get_base(void);
uintptr_t emscripten_stack_get_end(void);
void emscripten_stack_set_limits(uintptr_t base, uintptr_t end);

/* In native/emscripten/threads.js. */
void exitOnPage(int code, bool isImmediate) PRIVATE(exitOnPage);

static uintptr_t stackBase, stackEnd;
/* Only the thread of main has a value for it. */
static unsigned mainKey;
static int mainResult;

/* The page runs this, by threads.s: only the two constructors with which Emscripten sets its own thread up. */
void startPage(void) PRIVATE(startPage);
void startPage(void) {
    emscripten_stack_init();
    __real__emscripten_init_main_thread();
    openMailbox();
}

/* The thread of main meets both again. The first has given it the limits of the page's stack. */
void __wrap__emscripten_init_main_thread(void) { emscripten_stack_set_limits(stackBase, stackEnd); }

/* A main that has left a loop or callbacks behind ends when they do. */
static void endMain(void*) { exit(mainResult); }

int __wrap___main_void(void) {
    stackBase = emscripten_stack_get_base(), stackEnd = emscripten_stack_get_end();
    pthread_key_create(&mainKey, endMain);
    pthread_setspecific(mainKey, &mainKey);
    __real___wasm_call_ctors();
    return mainResult = __real___main_void();
}

/* If main leaves in this way, the other threads go on. */
void __wrap_pthread_exit(void* result) {
    pthread_setspecific(mainKey, NULL);
    __real_pthread_exit(result);
}

/* Emscripten's own needs Asyncify. */
void __wrap_emscripten_sleep(unsigned milliseconds) { emscripten_thread_sleep(milliseconds); }

/* wrapped.s has run the exit handlers. The page ends every thread, this one too. */
void finishExit(int code, int isImmediate) PRIVATE(exit);
void finishExit(int code, int isImmediate) {
    exitOnPage(code, isImmediate);
    for (int never = 0;;) __builtin_wasm_memory_atomic_wait32(&never, 0, -1);
}
