/* The ways in which programs find commands. */
#include <dlfcn.h>

#include "cases.h"

#define LOAD(find, owner, name) ((PFN_##name)find(owner, #name))

static void byLevel(void) {
    Rig rig = start();
    EXPECT(vkGetInstanceProcAddr(NULL, "vkCreateInstance") && vkGetInstanceProcAddr(NULL, "vkGetInstanceProcAddr"));
    EXPECT(!vkGetInstanceProcAddr(NULL, "vkCreateDevice"));
    EXPECT(vkGetInstanceProcAddr(rig.instance, "vkQueueSubmit") == vkGetDeviceProcAddr(rig.device, "vkQueueSubmit"));
    EXPECT(!vkGetDeviceProcAddr(rig.device, "vkCreateDevice") && vkGetDeviceProcAddr(rig.device, "vkGetDeviceProcAddr"));
    const char* absent[] = {"vkNoSuchCommand", "vkCmdTraceRaysKHR", "vkGetGPUDeviceWEB", "", "constructor", "__proto__"};
    for (uint32_t i = 0; i < COUNT(absent); i++)
        EXPECT(!vkGetInstanceProcAddr(rig.instance, absent[i]) && !vkGetDeviceProcAddr(rig.device, absent[i]));
    destroyAll(&rig);
}

static void byExtension(void) {
    Rig rig = start();
    EXPECT(vkGetInstanceProcAddr(rig.instance, "vkCreateCanvasSurfaceWEB"));
    EXPECT(!vkGetInstanceProcAddr(rig.instance, "vkCreateDisplayPlaneSurfaceKHR"));
    EXPECT(vkGetInstanceProcAddr(rig.instance, "vkSetHdrMetadataEXT") && !vkGetDeviceProcAddr(rig.device, "vkSetHdrMetadataEXT"));
    EXPECT(vkGetDeviceProcAddr(rig.device, "vkWaitForPresentKHR") && vkGetDeviceProcAddr(rig.device, "vkSetDebugUtilsObjectNameEXT"));
    EXPECT(vkGetDeviceProcAddr(rig.device, "vkQueueSubmit2") && !vkGetDeviceProcAddr(rig.device, "vkQueueSubmit2KHR"));
    destroyAll(&rig);
}

static void globalCommands(void) {
    const char* names[] = {"vkCreateInstance", "vkEnumerateInstanceVersion", "vkEnumerateInstanceLayerProperties",
                           "vkEnumerateInstanceExtensionProperties"};
    const uint32_t versions[] = {0, VK_API_VERSION_1_0, VK_API_VERSION_1_1, VK_API_VERSION_1_2 + 200, VK_API_VERSION_1_3};
    for (uint32_t i = 0; i < COUNT(versions); i++) {
        STRUCT(VkApplicationInfo, application, APPLICATION_INFO);
        STRUCT(VkInstanceCreateInfo, info, INSTANCE_CREATE_INFO);
        application.apiVersion = versions[i];
        info.pApplicationInfo = i ? &application : NULL;
        VkInstance instance;
        CHECK(vkCreateInstance(&info, NULL, &instance));
        for (uint32_t j = 0; j < COUNT(names); j++) {
            PFN_vkVoidFunction expected = versions[i] < VK_API_VERSION_1_3 ? vkGetInstanceProcAddr(NULL, names[j]) : NULL;
            EXPECT(vkGetInstanceProcAddr(instance, names[j]) == expected);
        }
        EXPECT(vkGetInstanceProcAddr(instance, "vkGetInstanceProcAddr"));
        vkDestroyInstance(instance, NULL);
    }
}

static void offeredExtensions(void) {
    Rig rig;
    createInstance(&rig, NULL, NULL);
    createDevice(&rig, "VK_EXT_extended_dynamic_state2");
    const char* names[] = {"vkCmdSetLogicOpEXT", "vkCmdSetPatchControlPointsEXT", "vkCmdSetDepthBiasEnableEXT"};
    for (uint32_t i = 0; i < COUNT(names); i++) {
        EXPECT(vkGetInstanceProcAddr(rig.instance, names[i]));
        EXPECT(vkGetInstanceProcAddr(rig.instance, names[i]) == vkGetDeviceProcAddr(rig.device, names[i]));
    }
    vkDestroyInstance(rig.instance, NULL);
}

static void waitsThroughPointers(void) {
    Rig rig = start();
    PFN_vkWaitForPresentKHR wait = LOAD(vkGetDeviceProcAddr, rig.device, vkWaitForPresentKHR);
    EXPECT(wait(rig.device, rig.swapchain, 1, 1000000) == VK_TIMEOUT);
    drawFrame(&rig, 0, 0, 0);
    CHECK(wait(rig.device, rig.swapchain, 1, UINT64_MAX));
    destroyAll(&rig);
}

static void opensTheLoader(void) {
    const char* names[] = {"libvulkan.so.1", "libvulkan.so", "/usr/lib/libvulkan.1.dylib", "vulkan-1.dll", "libMoltenVK.dylib"};
    for (uint32_t i = 0; i < COUNT(names); i++) {
        void* library = dlopen(names[i], RTLD_NOW | RTLD_LOCAL);
        EXPECT(library && !dlerror());
        PFN_vkGetInstanceProcAddr find = LOAD(dlsym, library, vkGetInstanceProcAddr);
        uint32_t version;
        CHECK(LOAD(find, NULL, vkEnumerateInstanceVersion)(&version));
        EXPECT(version == VK_API_VERSION_1_3);
        EXPECT(!dlsym(library, "nothing") && strstr(dlerror(), "no such") && !dlclose(library));
    }
    EXPECT(!dlopen("librenderdoc.so", RTLD_NOW) && !dlopen("libvulkan_helper.so", RTLD_NOW));
    EXPECT(strstr(dlerror(), "Vulkan loader") && !dlerror());
}

static const Case CASES[] = {
    {"finds a command at its own level, and null for what is not there", byLevel},
    {"finds the commands of the extensions that are enabled", byExtension},
    {"finds the global commands through an instance below 1.3", globalCommands},
    {"finds every command of an extension that is offered", offeredExtensions},
    {"waits in a call through a pointer", waitsThroughPointers},
    {"opens the loader under any of its names, and nothing else", opensTheLoader},
};
MAIN(CASES)
