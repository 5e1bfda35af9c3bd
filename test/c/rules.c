/* C's rules for arguments, and what happens to bad ones. */
#include "cases.h"

static void twoCalls(void) {
    Rig rig = start();
    uint32_t total = 0xdeadbeef, count = 2;
    CHECK(vkGetPhysicalDeviceSurfacePresentModesKHR(rig.physicalDevice, rig.surface, &total, NULL));
    EXPECT(total > 2 && total < 16);
    VkPresentModeKHR all[16], some[16];
    memset(all, 0x55, sizeof(all));
    memset(some, 0x55, sizeof(some));
    EXPECT(vkGetPhysicalDeviceSurfacePresentModesKHR(rig.physicalDevice, rig.surface, &count, some) == VK_INCOMPLETE);
    EXPECT(count == 2 && some[2] == 0x55555555);
    count = 16;
    CHECK(vkGetPhysicalDeviceSurfacePresentModesKHR(rig.physicalDevice, rig.surface, &count, all));
    EXPECT(count == total && all[total] == 0x55555555 && !memcmp(all, some, 2 * sizeof(*all)));
    count = 0;
    EXPECT(vkGetSwapchainImagesKHR(rig.device, rig.swapchain, &count, rig.images) == VK_INCOMPLETE && !count);
    destroyAll(&rig);
}

static void stableHandles(void) {
    Rig rig = start();
    VkImage again[MAX_IMAGES];
    uint32_t count = MAX_IMAGES;
    CHECK(vkGetSwapchainImagesKHR(rig.device, rig.swapchain, &count, again));
    EXPECT(!memcmp(again, rig.images, count * sizeof(*again)) && again[0] != again[1]);
    VkQueue queue;
    STRUCT(VkDeviceQueueInfo2, info, DEVICE_QUEUE_INFO_2);
    vkGetDeviceQueue2(rig.device, &info, &queue);
    EXPECT(queue == rig.queue);
    STRUCT(VkPhysicalDeviceGroupProperties, group, PHYSICAL_DEVICE_GROUP_PROPERTIES);
    count = 1;
    CHECK(vkEnumeratePhysicalDeviceGroups(rig.instance, &count, &group));
    EXPECT(group.physicalDeviceCount == 1 && group.physicalDevices[0] == rig.physicalDevice);
    destroyAll(&rig);
}

static void outputChains(void) {
    Rig rig = start();
    struct { int32_t sType; void* pNext; uint32_t payload; } unknown = {1234567, NULL, 77};
    STRUCT(VkPhysicalDeviceVulkan12Features, twelve, PHYSICAL_DEVICE_VULKAN_1_2_FEATURES);
    STRUCT(VkPhysicalDeviceFeatures2, features, PHYSICAL_DEVICE_FEATURES_2);
    features.pNext = &unknown;
    unknown.pNext = &twelve;
    twelve.bufferDeviceAddressCaptureReplay = features.features.geometryShader = 9;
    vkGetPhysicalDeviceFeatures2(rig.physicalDevice, &features);
    EXPECT(features.pNext == &unknown && unknown.pNext == &twelve && !twelve.pNext && unknown.payload == 77);
    EXPECT(twelve.timelineSemaphore == 1 && !twelve.bufferDeviceAddressCaptureReplay);
    EXPECT(features.features.robustBufferAccess == 1 && !features.features.geometryShader);

    STRUCT(VkPhysicalDeviceSurfaceInfo2KHR, surface, PHYSICAL_DEVICE_SURFACE_INFO_2_KHR);
    surface.surface = rig.surface;
    VkSurfaceFormat2KHR formats[2] = {{VK_STRUCTURE_TYPE_SURFACE_FORMAT_2_KHR, NULL, {VK_FORMAT_UNDEFINED, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR}}};
    formats[1] = formats[0];
    formats[1].pNext = &unknown;
    unknown.pNext = NULL;
    uint32_t count = 2;
    EXPECT(vkGetPhysicalDeviceSurfaceFormats2KHR(rig.physicalDevice, &surface, &count, formats) == VK_INCOMPLETE);
    EXPECT(formats[1].pNext == &unknown && formats[1].surfaceFormat.format != VK_FORMAT_UNDEFINED);
    destroyAll(&rig);
}

static void countsInStructs(void) {
    Rig rig = start();
    STRUCT(VkSurfacePresentModeEXT, mode, SURFACE_PRESENT_MODE_EXT);
    mode.presentMode = VK_PRESENT_MODE_MAILBOX_KHR;
    STRUCT(VkPhysicalDeviceSurfaceInfo2KHR, surface, PHYSICAL_DEVICE_SURFACE_INFO_2_KHR);
    surface.pNext = &mode;
    surface.surface = rig.surface;
    STRUCT(VkSurfacePresentModeCompatibilityEXT, compatible, SURFACE_PRESENT_MODE_COMPATIBILITY_EXT);
    STRUCT(VkSurfaceCapabilities2KHR, capabilities, SURFACE_CAPABILITIES_2_KHR);
    capabilities.pNext = &compatible;
    CHECK(vkGetPhysicalDeviceSurfaceCapabilities2KHR(rig.physicalDevice, &surface, &capabilities));
    EXPECT(compatible.presentModeCount > 1 && !compatible.pPresentModes);
    VkPresentModeKHR modes[2] = {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_FIFO_KHR};
    compatible.presentModeCount = 1;
    compatible.pPresentModes = modes;
    CHECK(vkGetPhysicalDeviceSurfaceCapabilities2KHR(rig.physicalDevice, &surface, &capabilities));
    EXPECT(compatible.presentModeCount == 1 && modes[0] == mode.presentMode && modes[1] == VK_PRESENT_MODE_FIFO_KHR);
    destroyAll(&rig);
}

static void ignoredPointers(void) {
    Rig rig = start();
    VkSwapchainCreateInfoKHR info = describeSwapchain(&rig, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    info.queueFamilyIndexCount = 99;
    info.pQueueFamilyIndices = WILD(const uint32_t*);
    createSwapchainFrom(&rig, &info);
    STRUCT(VkCommandBufferBeginInfo, begin, COMMAND_BUFFER_BEGIN_INFO);
    begin.pInheritanceInfo = WILD(const VkCommandBufferInheritanceInfo*);
    CHECK(vkBeginCommandBuffer(rig.commands, &begin));
    STRUCT(VkSubmitInfo, submit, SUBMIT_INFO);
    submit.pWaitSemaphores = WILD(const VkSemaphore*);
    submit.pCommandBuffers = WILD(const VkCommandBuffer*);
    CHECK(vkQueueSubmit(rig.queue, 1, &submit, VK_NULL_HANDLE));
    STRUCT(VkDeviceCreateInfo, description, DEVICE_CREATE_INFO);
    description.enabledLayerCount = 3;
    description.ppEnabledLayerNames = WILD(const char* const*);
    VkDevice device;
    CHECK(vkCreateDevice(rig.physicalDevice, &description, WILD(const VkAllocationCallbacks*), &device));
    vkDestroyDevice(device, WILD(const VkAllocationCallbacks*));
    info.oldSwapchain = VK_NULL_HANDLE;
    info.imageSharingMode = VK_SHARING_MODE_CONCURRENT;
    EXPECT_REFUSAL(vkCreateSwapchainKHR(rig.device, &info, NULL, &info.oldSwapchain), "pQueueFamilyIndices is 0xfffffff0");
    destroyAll(&rig);
}

static void growingMemory(void) {
    Rig rig = start();
    for (int round = 0; round < 3; round++) {
        const size_t size = 24 << 20;
        char* block = (char*)malloc(size);
        VkSurfaceCapabilitiesKHR* far = (VkSurfaceCapabilitiesKHR*)(block + size) - 1;
        CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig.physicalDevice, rig.surface, far));
        EXPECT(far->maxImageArrayLayers == 1);
        drawFrame(&rig, 0, 0, 0);
    }
    destroyAll(&rig);
}

static void longArrays(void) {
    enum { LENGTH = 5000 };
    static VkFence fences[LENGTH];
    static VkSemaphore semaphores[LENGTH];
    static VkPipelineStageFlags stages[LENGTH];
    static VkCommandBuffer buffers[LENGTH];
    Rig rig = start();
    STRUCT(VkFenceCreateInfo, fence, FENCE_CREATE_INFO);
    STRUCT(VkSemaphoreCreateInfo, semaphore, SEMAPHORE_CREATE_INFO);
    fence.flags = VK_FENCE_CREATE_SIGNALED_BIT;
    for (int i = 0; i < LENGTH; i++) {
        CHECK(vkCreateFence(rig.device, &fence, NULL, &fences[i]));
        CHECK(vkCreateSemaphore(rig.device, &semaphore, NULL, &semaphores[i]));
        stages[i] = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    }
    CHECK(vkWaitForFences(rig.device, LENGTH, fences, VK_TRUE, 0));
    CHECK(vkResetFences(rig.device, LENGTH, fences));
    EXPECT(vkGetFenceStatus(rig.device, fences[LENGTH - 1]) == VK_NOT_READY);

    STRUCT(VkSubmitInfo, signals, SUBMIT_INFO);
    VkSubmitInfo waits = signals;
    signals.signalSemaphoreCount = waits.waitSemaphoreCount = LENGTH;
    signals.pSignalSemaphores = waits.pWaitSemaphores = semaphores;
    waits.pWaitDstStageMask = stages;
    CHECK(vkQueueSubmit(rig.queue, 1, &signals, VK_NULL_HANDLE));
    CHECK(vkQueueSubmit(rig.queue, 1, &waits, fences[LENGTH - 1]));
    CHECK(vkWaitForFences(rig.device, LENGTH, fences, VK_FALSE, UINT64_MAX));

    STRUCT(VkCommandBufferAllocateInfo, info, COMMAND_BUFFER_ALLOCATE_INFO);
    info.commandPool = rig.pool;
    info.commandBufferCount = LENGTH;
    CHECK(vkAllocateCommandBuffers(rig.device, &info, buffers));
    vkFreeCommandBuffers(rig.device, rig.pool, LENGTH, buffers);
    destroyAll(&rig);
}

static void badHandles(void) {
    Rig rig = start();
    EXPECT_REFUSAL(vkGetFenceStatus(rig.device, (VkFence)12345), "vkGetFenceStatus: fence is 0x3039, which is no live");
    EXPECT_REFUSAL(vkGetFenceStatus(rig.device, (VkFence)rig.acquired), "fence is a VkSemaphore. Pass a VkFence.");
    EXPECT_REFUSAL(vkGetFenceStatus(rig.device, VK_NULL_HANDLE), "fence is null. Pass a VkFence.");
    EXPECT_REFUSAL(vkDeviceWaitIdle(VK_NULL_HANDLE), "device is null");
    const VkFence stale = rig.fence;
    vkDestroyFence(rig.device, rig.fence, NULL);
    STRUCT(VkFenceCreateInfo, info, FENCE_CREATE_INFO);
    CHECK(vkCreateFence(rig.device, &info, NULL, &rig.fence));
    EXPECT_REFUSAL(vkResetFences(rig.device, 1, &stale), "no live handle");
    vkDestroyFence(rig.device, VK_NULL_HANDLE, NULL);
    const VkImage image = rig.images[0];
    createSwapchain(&rig);
    beginCommands(&rig, 0);
    recordClear(&rig, image, 0, 0, 0);
    EXPECT_MESSAGE("vkCmdClearColorImage: image is 0x");
    destroyAll(&rig);
}

static void badPointers(void) {
    Rig rig = start();
    VkFence fence = (VkFence)7;
    STRUCT(VkFenceCreateInfo, info, FENCE_CREATE_INFO);
    EXPECT_REFUSAL(vkCreateFence(rig.device, NULL, NULL, &fence), "pCreateInfo is null. Pass a valid pointer.");
    EXPECT_REFUSAL(vkCreateFence(rig.device, WILD(const VkFenceCreateInfo*), NULL, &fence), "beyond memory");
    info.pNext = &info;
    EXPECT_REFUSAL(vkCreateFence(rig.device, &info, NULL, &fence), "a chain with no end");
    EXPECT_REFUSAL(vkResetFences(rig.device, 0x7fffffff, &rig.fence), "Check the pointer and any count");
    EXPECT(fence == (VkFence)7);
    /* Had this acquired its image, there would soon be none left. */
    for (int i = 0; i <= MAX_IMAGES; i++)
        EXPECT_REFUSAL(vkAcquireNextImageKHR(rig.device, rig.swapchain, 0, rig.acquired, VK_NULL_HANDLE, NULL), "pImageIndex");
    drawFrame(&rig, 0, 0, 0);
    destroyAll(&rig);
}

static void canvasSurfaces(void) {
    Rig rig = start();
    VkSwapchainCanvasConfigurationWEB configuration;
    CHECK(vkGetSwapchainCanvasConfigurationWEB(rig.device, rig.swapchain, &configuration));
    EXPECT(configuration.format && !configuration.extendedRange);
    EXPECT(configuration.compositeAlpha == VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR);
    EXPECT(vkWaitForSurfaceChangeWEB(rig.instance, rig.surface, 0) == VK_TIMEOUT);
    VkExtent2D extent = {1, 1};
    CHECK(vkGetCanvasRequestedExtentWEB(rig.instance, rig.surface, &extent));
    EXPECT(!extent.width);

    VkSurfaceKHR other;
    uint32_t counts[2];
    STRUCT(VkCanvasSurfaceCreateInfoWEB, info, CANVAS_SURFACE_CREATE_INFO_WEB);
    info.pSelector = "canvas";
    info.hdr = VK_HDR_POLICY_ALWAYS_WEB;
    CHECK(vkCreateCanvasSurfaceWEB(rig.instance, &info, NULL, &other));
    CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(rig.physicalDevice, rig.surface, &counts[0], NULL));
    CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(rig.physicalDevice, other, &counts[1], NULL));
    EXPECT(counts[1] > counts[0]);
    const char* selectors[] = {"#nothing", "body", "<<"};
    for (uint32_t i = 0; i < COUNT(selectors); i++) {
        info.pSelector = selectors[i];
        EXPECT(vkCreateCanvasSurfaceWEB(rig.instance, &info, NULL, &other) == VK_ERROR_INITIALIZATION_FAILED);
        EXPECT_MESSAGE("matches no canvas");
    }
    destroyAll(&rig);
}

static const Case CASES[] = {
    {"takes arrays of thousands of handles", longArrays},
    {"enumerates in two calls, with VK_INCOMPLETE", twoCalls},
    {"gives an object the same handle each time", stableHandles},
    {"fills the caller's chain, and leaves its links and unknown structs alone", outputChains},
    {"enumerates into an array within a struct", countsInStructs},
    {"never reads a pointer that is ignored", ignoredPointers},
    {"follows a memory that grows", growingMemory},
    {"refuses a wild, mistyped, null or stale handle", badHandles},
    {"refuses a bad pointer before anything has changed", badPointers},
    {"has the commands of vulkan_web.h", canvasSurfaces},
};
MAIN(CASES)
