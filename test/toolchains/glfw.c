/* A program whose window is GLFW's. With "xcb" it picks its platform's extension without asking GLFW. */
#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>

#include "cases.h"

static int keys;

static void onKey(GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    (void)window, (void)key, (void)scancode, (void)action, (void)modifiers;
    keys++;
}

int main(int argc, char** argv) {
    Rig rig;
    memset(&rig, 0, sizeof(rig));
    EXPECT(glfwInit() && glfwVulkanSupported());
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    GLFWwindow* window = glfwCreateWindow(160, 120, "window", NULL, NULL);
    uint32_t count;
    const char** required = glfwGetRequiredInstanceExtensions(&count);
    EXPECT(count == 2);
    const char* extensions[] = {required[0], isCase(argc, argv, "xcb") ? "VK_KHR_xcb_surface" : required[1],
                                "VK_EXT_debug_utils", "VK_KHR_get_physical_device_properties2"};
    const char* layer = "VK_LAYER_KHRONOS_validation";
    STRUCT(VkInstanceCreateInfo, info, INSTANCE_CREATE_INFO);
    info.enabledExtensionCount = COUNT(extensions);
    info.ppEnabledExtensionNames = extensions;
    info.enabledLayerCount = 1;
    info.ppEnabledLayerNames = &layer;
    CHECK(((PFN_vkCreateInstance)glfwGetInstanceProcAddress(NULL, "vkCreateInstance"))(&info, NULL, &rig.instance));
    VkDebugUtilsMessengerEXT messenger = listenWith(&rig, hear);
    EXPECT(!glfwGetRequiredInstanceExtensions(NULL));
    EXPECT_MESSAGE("count is null");
    CHECK(glfwCreateWindowSurface(rig.instance, window, NULL, &rig.surface));
    createDevice(&rig, NULL);
    EXPECT(glfwGetPhysicalDevicePresentationSupport(rig.instance, rig.physicalDevice, 0));
    createSwapchain(&rig);
    createCommands(&rig);

    /* The page answers each of these lines with a key, a little later. */
    glfwSetKeyCallback(window, onKey);
    puts("press");
    while (keys < 1) glfwPollEvents();
    puts("press");
    while (keys < 2) glfwWaitEvents();
    drawFrames(&rig, 60);
    EXPECT_SILENCE();
    vkDestroyDebugUtilsMessengerEXT(rig.instance, messenger, NULL);
    destroyAll(&rig);
    glfwTerminate();
    return 42;
}
