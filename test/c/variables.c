/* Links some commands, and has variables with the names of others. It opens the loader as cautious programs do. */
#define _GNU_SOURCE
#define VK_NO_PROTOTYPES
#include <dlfcn.h>
#include <stdio.h>
#include <vulkan/vulkan.h>

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vkGetInstanceProcAddr(VkInstance, const char*);
VKAPI_ATTR VkResult VKAPI_CALL vkCreateInstance(const VkInstanceCreateInfo*, const VkAllocationCallbacks*, VkInstance*);
VKAPI_ATTR VkResult VKAPI_CALL vkEnumeratePhysicalDeviceGroups(VkInstance, uint32_t*, VkPhysicalDeviceGroupProperties*);

extern PFN_vkDestroyInstance vkDestroyInstance;
extern PFN_vkEnumeratePhysicalDevices vkEnumeratePhysicalDevices;
PFN_vkDestroyInstance vkDestroyInstance;
PFN_vkEnumeratePhysicalDevices vkEnumeratePhysicalDevices;

int main(void) {
    static VkInstanceCreateInfo info;
    VkInstance instance;
    uint32_t devices = 0, groups = 0;
    void* loader = dlopen("libvulkan.so.1", RTLD_NOW | RTLD_NOLOAD | RTLD_NODELETE);
    info.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO;
    if (!loader || vkCreateInstance(&info, NULL, &instance)) return 1;
    vkDestroyInstance = (PFN_vkDestroyInstance)dlsym(RTLD_NEXT, "vkDestroyInstance");
    vkEnumeratePhysicalDevices = (PFN_vkEnumeratePhysicalDevices)vkGetInstanceProcAddr(instance, "vkEnumeratePhysicalDevices");
    if (vkEnumeratePhysicalDevices(instance, &devices, NULL) || vkEnumeratePhysicalDeviceGroups(instance, &groups, NULL)) return 2;
    vkDestroyInstance(instance, NULL);
    printf("%u device in %u group\n", devices, groups);
    return 0;
}
