/* The C part of desktop.cpp. It has no prototypes, so that it can have a variable with a command's name. */
#define VK_NO_PROTOTYPES
#include <vulkan/vulkan.h>

static PFN_vkCreateFence vkCreateFence;

VkFence passThroughC(int before, VkFence fence, int after) {
    const VkFence null = NULL;
    return before == 1 && after == 2 && fence != NULL && !vkCreateFence ? fence : null;
}
