/* Creates a pipeline that the browser refuses, from each kind of caller. Only those that can be suspended wait for that. */
#include <emscripten.h>

#include "scenes/draw.h"

static VkResult create(void) {
    const uint32_t values[] = {1, 1, 1, limits().maxComputeSharedMemorySize};
    const VkSpecializationMapEntry entries[] = {{0, 0, 4}, {1, 4, 4}, {2, 8, 4}, {3, 12, 4}};
    const Set set = SET(TYPE(STORAGE_BUFFER));
    VkPipeline pipeline;
    return tryCompute(SHADER(roomy_comp), createLayout(1, &set), &(VkSpecializationInfo){4, entries, 16, values},
                      &pipeline);
}

static bool wasCalled;

/* The page must get its result. A function that began to wait would give it none. */
EMSCRIPTEN_KEEPALIVE int calledByThePage(void) {
    wasCalled = true;
    return create() + 100;
}

static void callSoon(void) {
    wasCalled = false;
    EM_ASM(setTimeout(() => out('the page ' + _calledByThePage())));
}

static void iterate(void) {
    static int round;
    if (!round++) {
        printf("the main loop %d\n", create());
        callSoon();
    } else if (wasCalled) exit(0);
}

int main(void) {
    start();
    printf("main %d\n", create());
    callSoon();
    while (!wasCalled) emscripten_sleep(10);
    printf("after a sleep %d\n", create());
    emscripten_set_main_loop(iterate, 0, false);
    return 0;
}
