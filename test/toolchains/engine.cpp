// What C++ engines do: Vulkan in a global's constructor, containers, and a wrapper with a command's own name.
#include <iostream>
#include <stdexcept>
#include <vector>

#include "rig.h"

static bool isWrapped;

VKAPI_ATTR void VKAPI_CALL vkSubmitDebugUtilsMessageEXT(VkInstance, VkDebugUtilsMessageSeverityFlagBitsEXT,
                                                        VkDebugUtilsMessageTypeFlagsEXT,
                                                        const VkDebugUtilsMessengerCallbackDataEXT*) {
    isWrapped = true;
}

static struct Extensions {
    std::vector<VkExtensionProperties> all;
    Extensions() {
        uint32_t count;
        CHECK(vkEnumerateInstanceExtensionProperties(nullptr, &count, nullptr));
        all.resize(count);
        CHECK(vkEnumerateInstanceExtensionProperties(nullptr, &count, all.data()));
    }
} extensions;

int main(int argc, char** argv) {
    Rig rig;
    EXPECT(extensions.all.size() > 20);
    createAll(&rig, nullptr);
    if (isCase(argc, argv, "throw")) throw std::runtime_error("thrown");
    vkSubmitDebugUtilsMessageEXT(rig.instance, VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT, 0, nullptr);
    EXPECT(isWrapped);
    std::cout << std::flush;
    drawFrames(&rig, 60);
    destroyAll(&rig);
    return 42;
}
