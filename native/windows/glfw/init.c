/* The library as a whole: its start and end, time, the clipboard and Vulkan. */
#include "glfw.h"

static bool isInitialised;
static double timeOrigin;

/* Each is for a platform that this is not, or for the hats that a browser's gamepads lack. */
PUBLIC void glfwInitHint(int, int) {}

PUBLIC int glfwInit(void) {
    if (isInitialised) return true;
    timeOrigin = milliseconds();
    glfwDefaultWindowHints();
    return isInitialised = true;
}

PUBLIC void glfwTerminate(void) {
    while (glfw.windows) glfwDestroyWindow(glfw.windows);
    while (glfw.cursors) glfwDestroyCursor(glfw.cursors);
    free(glfw.clipboard);
    glfw = (Library){0};
    isInitialised = false;
}

PUBLIC void glfwGetVersion(int* major, int* minor, int* revision) {
    STORE(major, 3), STORE(minor, 3), STORE(revision, 0);
}
PUBLIC const char* glfwGetVersionString(void) { return "3.3.0 webgpu-wsi"; }

PUBLIC double glfwGetTime(void) { return (milliseconds() - timeOrigin) / 1e3; }
PUBLIC void glfwSetTime(double seconds) { timeOrigin = milliseconds() - seconds * 1e3; }
PUBLIC uint64_t glfwGetTimerValue(void) { return (uint64_t)(milliseconds() * 1e3); }
PUBLIC uint64_t glfwGetTimerFrequency(void) { return 1000000; }

PUBLIC void glfwSetClipboardString(Window*, const char* text) {
    char* copy = strdup(text);
    free(glfw.clipboard);
    glfw.clipboard = copy;
    copyText(copy);
}

/* A page can read the system's clipboard only after a prompt, so this gives what the program has put there. */
PUBLIC const char* glfwGetClipboardString(Window*) {
    if (!glfw.clipboard) report(GLFW_FORMAT_UNAVAILABLE, "The program has put nothing on the clipboard");
    return glfw.clipboard;
}

PUBLIC int glfwVulkanSupported(void) { return hasVulkan(); }
PUBLIC const char* const* glfwGetRequiredInstanceExtensions(uint32_t* count) { return windowExtensions(count); }
PUBLIC int glfwGetPhysicalDevicePresentationSupport(void*, void*, uint32_t queueFamily) { return queueFamily == 0; }

PUBLIC void* glfwGetInstanceProcAddress(void* instance, const char* name) {
    void* (*getInstanceProcAddr)(void*, const char*) = findSymbol(NULL, "vkGetInstanceProcAddr");
    return getInstanceProcAddr(instance, name);
}

PUBLIC int glfwCreateWindowSurface(void* instance, Window* window, const void* allocator, void* surface) {
    enum { VK_ERROR_INITIALIZATION_FAILED = -3 };
    return checked(window) == window ? createSurface(instance, ID(window), allocator, surface)
                                     : VK_ERROR_INITIALIZATION_FAILED;
}
