/* Waits at each stage of its life, and says that it has. Its argument names how it leaves main. */
#include <unistd.h>
#ifdef __EMSCRIPTEN__
#include <emscripten.h>
#endif

#include "cases.h"

static Rig rig;

static void waitAndSay(const char* stage) {
    drawFrame(&rig, 1, 0, 1);
    waitForPresent(&rig);
    CHECK(vkDeviceWaitIdle(rig.device));
    puts(stage);
}

__attribute__((constructor(101))) static void constructFirst(void) {
    createAll(&rig, NULL);
    waitAndSay("first constructor");
}

__attribute__((constructor(102))) static void constructSecond(void) {
    usleep(1000);
    waitAndSay("second constructor");
}

__attribute__((destructor)) static void destruct(void) {
    waitAndSay("destructor");
    destroyAll(&rig);
}

static void handleExit(void) { waitAndSay("atexit"); }

/* Takes all memory that there is, first through Vulkan. */
static void exhaustMemory(void) {
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(rig.physicalDevice, &properties);
    STRUCT(VkMemoryAllocateInfo, info, MEMORY_ALLOCATE_INFO);
    while (!(properties.memoryTypes[info.memoryTypeIndex].propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT))
        info.memoryTypeIndex++;
    listenWith(&rig, hear);
    VkDeviceMemory memory;
    VkResult result;
    info.allocationSize = 1 << 16;
    while ((result = vkAllocateMemory(rig.device, &info, NULL, &memory)) == VK_SUCCESS) continue;
    EXPECT(result == VK_ERROR_OUT_OF_HOST_MEMORY);
    for (int turn = 0; turn < 3; turn++) {
        void* volatile last;
        while ((last = malloc(16))) continue;
        usleep(1000);
    }
}

#ifdef __EMSCRIPTEN__
static void iterate(void* how) {
    static int turns;
    drawFrame(&rig, 1, 0, 1);
    waitForPresent(&rig);
    if (++turns < 3) return;
    if (!strcmp((char*)how, "loop-exit")) exit(7);
    if (!strcmp((char*)how, "loop-force")) emscripten_force_exit(7);
    emscripten_cancel_main_loop();
}
#endif

int main(int argc, char** argv) {
    EXPECT(rig.device && !atexit(handleExit));
    if (isCase(argc, argv, "at-once")) return 7;
    if (isCase(argc, argv, "memory")) exhaustMemory();
    waitAndSay("main");
    fflush(stdout);
    if (isCase(argc, argv, "exit")) exit(7);
    if (isCase(argc, argv, "_Exit")) _Exit(7);
    if (isCase(argc, argv, "abort")) abort();
#ifdef __EMSCRIPTEN__
    emscripten_sleep(1);
    if (argc > 1 && !strncmp(argv[1], "loop", 4)) emscripten_set_main_loop_arg(iterate, argv[1], 0, 0);
#endif
    return 7;
}
