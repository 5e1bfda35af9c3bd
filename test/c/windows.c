/* A program with several native windows. The page hears of each step as it is printed. */
#include "cases.h"

static VkResult createSurface(const Rig* rig, uint32_t window, VkSurfaceKHR* surface) {
    STRUCT(VkXcbSurfaceCreateInfoKHR, info, XCB_SURFACE_CREATE_INFO_KHR);
    info.window = window;
    return vkCreateXcbSurfaceKHR(rig->instance, &info, NULL, surface);
}

/* A copy of `base` with a window of its own, which shows one colour. */
static Rig openWindow(const Rig* base, uint32_t window, float red, float green, float blue) {
    Rig rig = *base;
    CHECK(createSurface(&rig, window, &rig.surface));
    createSwapchain(&rig);
    drawFrame(&rig, red, green, blue);
    waitForPresent(&rig);
    return rig;
}

static void closeWindow(const Rig* rig) {
    vkDestroySwapchainKHR(rig->device, rig->swapchain, NULL);
    vkDestroySurfaceKHR(rig->instance, rig->surface, NULL);
}

int main(int argc, char** argv) {
    Rig base;
    createInstance(&base, "VK_KHR_xcb_surface", NULL);
    createDevice(&base, NULL);
    createCommands(&base);
    const Rig first = openWindow(&base, 7, 1, 0, 0);
    if (isCase(argc, argv, "refused")) {
        VkSurfaceKHR surface;
        EXPECT(createSurface(&base, 8, &surface) == VK_ERROR_INITIALIZATION_FAILED);
        return 0;
    }
    const Rig second = openWindow(&base, 8, 0, 1, 0);
    puts("two");
    if (isCase(argc, argv, "stay")) return 0;

    Rig twin = base;
    CHECK(createSurface(&base, 8, &twin.surface));
    const VkSwapchainCreateInfoKHR info = describeSwapchain(&twin, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    EXPECT(vkCreateSwapchainKHR(twin.device, &info, NULL, &twin.swapchain) == VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
    closeWindow(&second);
    puts("twin");
    closeWindow(&twin);
    puts("one");
    closeWindow(&first);
    openWindow(&base, 9, 0, 0, 1);
    puts("successor");
    return 0;
}
