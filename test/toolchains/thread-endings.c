/* Has a thread present, and others wait or spin, and then ends in the way that its argument names. */
#include <assert.h>
#include <emscripten.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "rig.h"

static Rig rig;
static VkFence never;
static const char* how;
static atomic_int started;

static void* render(void* unused) {
    drawFrames(&rig, 60);
    return unused;
}

static void* awaitFence(void* unused) {
    (void)unused, started++;
    return (void*)(intptr_t)vkWaitForFences(rig.device, 1, &never, VK_TRUE, UINT64_MAX);
}

static void* pollFence(void* unused) {
    VkResult result;
    (void)unused, started++;
    while ((result = vkGetFenceStatus(rig.device, never)) == VK_NOT_READY) continue;
    return (void*)(intptr_t)result;
}

static void* end(void* unused) {
    if (!strcmp(how, "exit")) exit(3);
    if (!strcmp(how, "trap")) __builtin_trap();
    assert(strcmp(how, "assert"));
    if (!strcmp(how, "unimplemented")) vkQueueBindSparse(rig.queue, 0, NULL, VK_NULL_HANDLE);
    /* The page destroys the host, loses the device, or calls the program. */
    printf("%s %u\n", how, (unsigned)(uintptr_t)rig.device);
    return unused;
}

EMSCRIPTEN_KEEPALIVE int statusOnPage(void) { return vkGetFenceStatus(rig.device, never); }
EMSCRIPTEN_KEEPALIVE int waitOnPage(void) { return vkWaitForFences(rig.device, 1, &never, VK_TRUE, 1000000); }

static void farewell(void) { puts("atexit"); }

int main(int argc, char** argv) {
    pthread_t threads[4];
    void* result;
    how = argc > 1 ? argv[1] : "return";
    createAll(&rig, NULL);
    /* It has asked for two. */
    EXPECT(rig.imageCount == 3);
    STRUCT(VkFenceCreateInfo, info, FENCE_CREATE_INFO);
    CHECK(vkCreateFence(rig.device, &info, NULL, &never));
    atexit(farewell);
    for (int i = 0; i < 3; i++) pthread_create(&threads[i], NULL, i ? awaitFence : pollFence, NULL);
    while (started < 3) usleep(1000);
    pthread_create(&threads[3], NULL, render, NULL);
    pthread_join(threads[3], NULL);
    printf("device %u\n", (unsigned)(uintptr_t)rig.device);
    if (!strcmp(how, "return")) return 42;
    pthread_create(&threads[3], NULL, end, NULL);
    for (int i = 0; i < 3; i++) EXPECT(!pthread_join(threads[i], &result) && (intptr_t)result == VK_ERROR_DEVICE_LOST);
    return 5;
}
