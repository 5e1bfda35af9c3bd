/* Calls that go to the page, while their thread waits. */
#include "threads.h"

/* What the page is given. It waits for `calls` to change, and takes the whole list, which has the latest call first. */
static struct {
    Call* _Atomic calls;
    const Function* functions;
    const uint32_t* functionCount;
} mailbox = {NULL, FUNCTIONS, &FUNCTION_COUNT};

_Thread_local char thisThread;

/* These two are in native/emscripten/threads-calls.js. The page itself cannot wait, so the host serves its calls at once. */
void serveNow(Call* call) PRIVATE(serveNow);
void startServing(void* mailbox) PRIVATE(startServing);

void openMailbox(void) { startServing(&mailbox); }

static void post(Call* call, CallState state) {
    call->state = state;
    call->pages = __builtin_wasm_memory_size(0);
    if (emscripten_is_main_runtime_thread()) return serveNow(call);
    call->next = mailbox.calls;
    while (!__c11_atomic_compare_exchange_weak(&mailbox.calls, &call->next, call, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) continue;
    __builtin_wasm_memory_atomic_notify((int*)&mailbox.calls, 1);
    while (call->state == state) __builtin_wasm_memory_atomic_wait32((int*)&call->state, (int)state, -1);
}

static void runCallback(const Call* call) {
    typedef Word Utils(Word, Word, Word, Word);
    typedef Word Report(Word, Word, uint64_t, Word, Word, Word, Word, Word);
    const Word* w = call->callbackArguments;
    if (call->state == CALL_UTILS_CALLBACK) ((Utils*)call->callback)(w[0], w[1], w[2], w[3]);
    else ((Report*)call->callback)(w[0], w[1], w[2] | (uint64_t)w[3] << 32, w[4], w[5], w[6], w[7], w[8]);
}

void perform(Call* call) {
    call->thread = &thisThread;
    for (post(call, CALL_NEW); call->state != CALL_DONE; post(call, CALL_RESUMED)) runCallback(call);
}
