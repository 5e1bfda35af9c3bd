/* volk opens the loader, and has a variable for each command where Khronos's header has a function. */
#define VOLK_IMPLEMENTATION
#include <volk.h>

/* The rig calls commands of the instance as soon as it has made one. */
static VkResult createAndLoad(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator, VkInstance* instance) {
    VkResult result = vkCreateInstance(info, allocator, instance);
    if (result == VK_SUCCESS) volkLoadInstance(*instance);
    return result;
}
#define vkCreateInstance createAndLoad
#include "rig.h"

int main(void) {
    Rig rig;
    CHECK(volkInitialize());
    EXPECT(volkGetInstanceVersion() == VK_API_VERSION_1_3);
    createAll(&rig, NULL);
    volkLoadDevice(rig.device);
    EXPECT(vkCmdDraw && vkGetPhysicalDeviceProperties2 && !vkCmdTraceRaysKHR && !vkSetHdrMetadataEXT);
    drawFrames(&rig, 60);
    destroyAll(&rig);
    return 42;
}
