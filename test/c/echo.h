/*
 * For a program that prints what its window library tells it, in the lines that test/support/window-suite.js expects.
 * It sleeps between events. The keys R, L, F, T and Q ask for a size, toggle relative motion, toggle full screen, make
 * a timed wait and quit.
 */
#pragma once
#include <time.h>

#include "rig.h"

#define SAY(...) (printf(__VA_ARGS__), puts(""), fflush(stdout))
#define FIRST_WIDTH 160
#define FIRST_HEIGHT 120
#define ASKED_WIDTH 200
#define ASKED_HEIGHT 100
#define TIMED_WAIT_MS 300

static Rig rig;
/* How often the call that waits for events has returned. */
static int wakeUps;

static inline double nowInMilliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static inline void sayWaited(double began) {
    SAY("waited %s", nowInMilliseconds() - began >= TIMED_WAIT_MS - 1 ? "in full" : "too little");
}

/* Does what an engine does in its resize callback, with the waits. Then says the library's size and the surface's. */
static inline void redraw(int width, int height) {
    static int shown[2];
    if (!width || (width == shown[0] && height == shown[1])) return;
    const VkSwapchainCreateInfoKHR info = describeSwapchain(&rig, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    CHECK(vkDeviceWaitIdle(rig.device));
    createSwapchainFrom(&rig, &info);
    drawFrame(&rig, 1, 0, 1);
    waitForPresent(&rig);
    SAY("pixels %d %d surface %u %u", shown[0] = width, shown[1] = height, info.imageExtent.width,
        info.imageExtent.height);
}
