/* Loops that would hang a page if time stood still for them. */
#include <time.h>
#include <unistd.h>

#include "cases.h"

static void submitNothing(const Rig* rig) {
    CHECK(vkResetFences(rig->device, 1, &rig->fence));
    CHECK(vkQueueSubmit(rig->queue, 0, NULL, rig->fence));
    EXPECT(vkGetFenceStatus(rig->device, rig->fence) == VK_NOT_READY);
}

static void polls(void) {
    Rig rig = start();
    submitNothing(&rig);
    while (vkGetFenceStatus(rig.device, rig.fence) == VK_NOT_READY) continue;
    submitNothing(&rig);
    while (vkWaitForFences(rig.device, 1, &rig.fence, VK_TRUE, 0) == VK_TIMEOUT) continue;
    for (int frame = 0; frame < 2 * MAX_IMAGES; frame++) {
        uint32_t index;
        while (frame % 2 ? vkTryAcquireNextImageWEB(rig.device, rig.swapchain, rig.acquired, VK_NULL_HANDLE, &index)
                         : vkAcquireNextImageKHR(rig.device, rig.swapchain, 0, rig.acquired, VK_NULL_HANDLE, &index))
            continue;
        CHECK(present(&rig, index, rig.acquired, NULL));
    }
    destroyAll(&rig);
}

static void timelines(void) {
    Rig rig = start();
    STRUCT(VkSemaphoreTypeCreateInfo, type, SEMAPHORE_TYPE_CREATE_INFO);
    type.semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE;
    STRUCT(VkSemaphoreCreateInfo, info, SEMAPHORE_CREATE_INFO);
    info.pNext = &type;
    STRUCT(VkSemaphoreSubmitInfo, signal, SEMAPHORE_SUBMIT_INFO);
    CHECK(vkCreateSemaphore(rig.device, &info, NULL, &signal.semaphore));
    signal.value = UINT64_MAX - 2;
    STRUCT(VkSubmitInfo2, submit, SUBMIT_INFO_2);
    submit.signalSemaphoreInfoCount = 1;
    submit.pSignalSemaphoreInfos = &signal;
    CHECK(vkQueueSubmit2(rig.queue, 1, &submit, VK_NULL_HANDLE));
    uint64_t value = 0;
    while (!value) CHECK(vkGetSemaphoreCounterValue(rig.device, signal.semaphore, &value));
    EXPECT(value == UINT64_MAX - 2);
    destroyAll(&rig);
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + now.tv_nsec / 1e9;
}

static void sleeps(void) {
    Rig rig = start();
    submitNothing(&rig);
    /* Too few looks to count as a loop, so only the sleep lets the fence's task through. */
    const double began = seconds();
    EXPECT(!usleep(50000) && seconds() - began > 0.045);
    if (vkGetFenceStatus(rig.device, rig.fence)) sleep(3);
    CHECK(vkGetFenceStatus(rig.device, rig.fence));
    destroyAll(&rig);
}

static void takesTimings(void) {
    Rig rig;
    createInstance(&rig, NULL, NULL);
    createDevice(&rig, "VK_GOOGLE_display_timing");
    createCanvasSurface(&rig);
    createSwapchain(&rig);
    VkPresentTimeGOOGLE time = {0, 0};
    STRUCT(VkPresentTimesInfoGOOGLE, times, PRESENT_TIMES_INFO_GOOGLE);
    times.swapchainCount = 1;
    times.pTimes = &time;
    while (++time.presentID <= 3) CHECK(present(&rig, acquire(&rig), rig.acquired, &times));
    uint32_t count = 0;
    while (count < 3) CHECK(vkGetPastPresentationTimingGOOGLE(rig.device, rig.swapchain, &count, NULL));
    VkPastPresentationTimingGOOGLE timings[3];
    count = 1;
    EXPECT(vkGetPastPresentationTimingGOOGLE(rig.device, rig.swapchain, &count, timings) == VK_INCOMPLETE);
    count = 2;
    CHECK(vkGetPastPresentationTimingGOOGLE(rig.device, rig.swapchain, &count, timings + 1));
    for (uint32_t i = 0; i < 3; i++) EXPECT(timings[i].presentID == i + 1 && timings[i].actualPresentTime);
    CHECK(vkGetPastPresentationTimingGOOGLE(rig.device, rig.swapchain, &count, NULL));
    EXPECT(!count);
    destroyAll(&rig);
}

static const Case CASES[] = {
    {"sees time pass in a loop that polls", polls},
    {"polls a timeline, with all 64 bits", timelines},
    {"lets the page run while it sleeps", sleeps},
    {"loses no timing to a count or to a short array", takesTimings},
};
MAIN(CASES)
