/* The benchmark's loop. test/bench/c-loops.js has the same in JavaScript. */
#include "rig.h"

__attribute__((import_module("bench"), import_name("onFrame"))) void onFrame(void);

int main(void) {
    Rig rig;
    createAll(&rig, NULL);
    const VkImageUsageFlags usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    VkSwapchainCreateInfoKHR info = describeSwapchain(&rig, usage);
    createSwapchainFrom(&rig, &info);
    for (;;) {
        drawFrame(&rig, 1, 0, 1);
        onFrame();
        waitForPresent(&rig);
    }
}
