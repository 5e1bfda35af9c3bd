/* Says which device it has made, and then ends in the way that its argument names. */
#include "cases.h"

static VkBool32 leave(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                      const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    (void)severity, (void)types, (void)data, (void)user;
    exit(4);
}

static VkDevice device;

static VkBool32 linger(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                       const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    (void)severity, (void)types, (void)data, (void)user;
    return vkDeviceWaitIdle(device);
}

static void farewell(void) { puts("atexit"); }

int main(int argc, char** argv) {
    Rig rig;
    createAll(&rig, "VK_LAYER_KHRONOS_validation");
    drawFrame(&rig, 0, 0, 0);
    atexit(farewell);
    printf("device %u\n", (unsigned)(uintptr_t)rig.device);
    if (isCase(argc, argv, "exit")) exit(3);
    if (isCase(argc, argv, "trap")) __builtin_trap();
    if (isCase(argc, argv, "unimplemented")) vkQueueBindSparse(rig.queue, 0, NULL, VK_NULL_HANDLE);
    if (isCase(argc, argv, "pointer"))
        ((PFN_vkQueueBindSparse)vkGetDeviceProcAddr(rig.device, "vkQueueBindSparse"))(rig.queue, 0, NULL, VK_NULL_HANDLE);
    if (isCase(argc, argv, "callback") || isCase(argc, argv, "nested")) {
        device = rig.device;
        listenWith(&rig, isCase(argc, argv, "nested") ? linger : leave);
        vkResetFences(rig.device, 0, NULL);
    }
    if (isCase(argc, argv, "foreign")) {
        listenWith(&rig, hear);
        EXPECT_REFUSAL(vkDeviceWaitIdle((VkDevice)(uintptr_t)atoi(argv[2])), "no live handle of this program");
        return 5;
    }
    vkGetFenceStatus(rig.device, rig.fence);
    puts("waiting");
    vkWaitForPresentKHR(rig.device, rig.swapchain, 99, UINT64_MAX);
    puts("resumed");
    return 0;
}
