/* What the test programs share: checks, and a device with a swapchain. It compiles as C and as C++. */
#pragma once
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifndef VOLK_H_
#include <vulkan/vulkan.h>
#endif
#include <vulkan/vulkan_web.h>

#define EXPECT(condition) \
    ((condition) ? (void)0 : (printf("FAILED %s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define CHECK(call) EXPECT((call) == VK_SUCCESS)
#define COUNT(array) ((uint32_t)(sizeof(array) / sizeof(*(array))))
/* Declares a zeroed struct with its sType. */
#define STRUCT(type, name, tag)     \
    type name;                      \
    memset(&name, 0, sizeof(name)); \
    name.sType = VK_STRUCTURE_TYPE_##tag
/* VK_ERROR_VALIDATION_FAILED, which older headers spell with _EXT. */
#define REFUSED ((VkResult)-1000011001)
#define MAX_IMAGES 8

typedef struct Rig {
    VkInstance instance;
    VkPhysicalDevice physicalDevice;
    VkDevice device;
    VkQueue queue;
    VkSurfaceKHR surface;
    VkSwapchainKHR swapchain;
    VkFormat format;
    uint32_t imageCount;
    VkImage images[MAX_IMAGES];
    VkSemaphore acquired, rendered[MAX_IMAGES];
    VkFence fence;
    VkCommandPool pool;
    VkCommandBuffer commands;
    uint64_t presentId;
} Rig;

/* The first argument of a program names the case to run. */
static inline int isCase(int argc, char** argv, const char* name) { return argc > 1 && !strcmp(argv[1], name); }

static inline void createInstance(Rig* rig, const char* extension, const char* layer) {
    const char* extensions[] = {"VK_KHR_surface", "VK_WEB_canvas_surface", "VK_EXT_headless_surface",
                                "VK_KHR_get_surface_capabilities2", "VK_EXT_swapchain_colorspace", extension};
    STRUCT(VkInstanceCreateInfo, info, INSTANCE_CREATE_INFO);
    info.enabledExtensionCount = COUNT(extensions) - !extension;
    info.ppEnabledExtensionNames = extensions;
    info.enabledLayerCount = !!layer;
    info.ppEnabledLayerNames = &layer;
    memset(rig, 0, sizeof(*rig));
    CHECK(vkCreateInstance(&info, NULL, &rig->instance));
}

static inline void createDevice(Rig* rig, const char* extension) {
    const char* extensions[] = {"VK_KHR_swapchain", "VK_KHR_present_id", "VK_KHR_present_wait", extension};
    const float priority = 1;
    uint32_t count = 1;
    CHECK(vkEnumeratePhysicalDevices(rig->instance, &count, &rig->physicalDevice));
    STRUCT(VkDeviceQueueCreateInfo, queue, DEVICE_QUEUE_CREATE_INFO);
    queue.queueCount = 1;
    queue.pQueuePriorities = &priority;
    STRUCT(VkPhysicalDevicePresentWaitFeaturesKHR, wait, PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR);
    STRUCT(VkPhysicalDevicePresentIdFeaturesKHR, id, PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR);
    STRUCT(VkPhysicalDeviceTimelineSemaphoreFeatures, timeline, PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES);
    wait.presentWait = id.presentId = timeline.timelineSemaphore = VK_TRUE;
    id.pNext = &wait;
    wait.pNext = &timeline;
    STRUCT(VkDeviceCreateInfo, info, DEVICE_CREATE_INFO);
    info.pNext = &id;
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queue;
    info.enabledExtensionCount = COUNT(extensions) - !extension;
    info.ppEnabledExtensionNames = extensions;
    CHECK(vkCreateDevice(rig->physicalDevice, &info, NULL, &rig->device));
    vkGetDeviceQueue(rig->device, 0, 0, &rig->queue);

    STRUCT(VkSemaphoreCreateInfo, semaphore, SEMAPHORE_CREATE_INFO);
    CHECK(vkCreateSemaphore(rig->device, &semaphore, NULL, &rig->acquired));
    for (int i = 0; i < MAX_IMAGES; i++) CHECK(vkCreateSemaphore(rig->device, &semaphore, NULL, &rig->rendered[i]));
    STRUCT(VkFenceCreateInfo, fence, FENCE_CREATE_INFO);
    fence.flags = VK_FENCE_CREATE_SIGNALED_BIT;
    CHECK(vkCreateFence(rig->device, &fence, NULL, &rig->fence));
}

static inline void createCanvasSurface(Rig* rig) {
    STRUCT(VkCanvasSurfaceCreateInfoWEB, info, CANVAS_SURFACE_CREATE_INFO_WEB);
    CHECK(vkCreateCanvasSurfaceWEB(rig->instance, &info, NULL, &rig->surface));
}

static inline VkSwapchainCreateInfoKHR describeSwapchain(const Rig* rig, VkImageUsageFlags usage) {
    VkSurfaceCapabilitiesKHR capabilities;
    CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig->physicalDevice, rig->surface, &capabilities));
    STRUCT(VkSwapchainCreateInfoKHR, info, SWAPCHAIN_CREATE_INFO_KHR);
    info.surface = rig->surface;
    info.minImageCount = capabilities.minImageCount;
    info.imageFormat = VK_FORMAT_B8G8R8A8_UNORM;
    info.imageExtent = capabilities.currentExtent;
    if (info.imageExtent.width == UINT32_MAX) info.imageExtent.width = info.imageExtent.height = 16;
    info.imageArrayLayers = 1;
    info.imageUsage = usage;
    info.preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    info.compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
    info.presentMode = VK_PRESENT_MODE_FIFO_KHR;
    info.oldSwapchain = rig->swapchain;
    return info;
}

static inline void createSwapchainFrom(Rig* rig, const VkSwapchainCreateInfoKHR* info) {
    CHECK(vkCreateSwapchainKHR(rig->device, info, NULL, &rig->swapchain));
    vkDestroySwapchainKHR(rig->device, info->oldSwapchain, NULL);
    rig->format = info->imageFormat;
    rig->imageCount = MAX_IMAGES;
    CHECK(vkGetSwapchainImagesKHR(rig->device, rig->swapchain, &rig->imageCount, rig->images));
}

static inline void createSwapchain(Rig* rig) {
    VkSwapchainCreateInfoKHR info = describeSwapchain(rig, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    createSwapchainFrom(rig, &info);
}

static inline void createCommands(Rig* rig) {
    STRUCT(VkCommandPoolCreateInfo, pool, COMMAND_POOL_CREATE_INFO);
    pool.flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT;
    CHECK(vkCreateCommandPool(rig->device, &pool, NULL, &rig->pool));
    STRUCT(VkCommandBufferAllocateInfo, info, COMMAND_BUFFER_ALLOCATE_INFO);
    info.commandPool = rig->pool;
    info.commandBufferCount = 1;
    CHECK(vkAllocateCommandBuffers(rig->device, &info, &rig->commands));
}

/* All of the above, on the host's canvas. */
static inline void createAll(Rig* rig, const char* layer) {
    createInstance(rig, "VK_EXT_debug_utils", layer);
    createDevice(rig, NULL);
    createCanvasSurface(rig);
    createSwapchain(rig);
    createCommands(rig);
}

static inline VkImageSubresourceRange wholeImage(void) {
    VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0, 1};
    return range;
}

static inline void beginCommands(const Rig* rig, VkCommandBufferUsageFlags flags) {
    STRUCT(VkCommandBufferBeginInfo, info, COMMAND_BUFFER_BEGIN_INFO);
    info.flags = flags;
    CHECK(vkBeginCommandBuffer(rig->commands, &info));
}

static inline void recordClear(const Rig* rig, VkImage image, float red, float green, float blue) {
    VkClearColorValue color = {{red, green, blue, 1}};
    STRUCT(VkImageMemoryBarrier, barrier, IMAGE_MEMORY_BARRIER);
    barrier.newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    barrier.image = image;
    barrier.subresourceRange = wholeImage();
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    vkCmdPipelineBarrier(rig->commands, stage, stage, 0, 0, NULL, 0, NULL, 1, &barrier);
    vkCmdClearColorImage(rig->commands, image, barrier.newLayout, &color, 1, &barrier.subresourceRange);
    barrier.oldLayout = barrier.newLayout;
    barrier.newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
    vkCmdPipelineBarrier(rig->commands, stage, stage, 0, 0, NULL, 0, NULL, 1, &barrier);
}

/* Submits the command buffer on its own. */
static inline VkResult submitCommands(const Rig* rig, VkFence fence) {
    STRUCT(VkSubmitInfo, submit, SUBMIT_INFO);
    submit.commandBufferCount = 1;
    submit.pCommandBuffers = &rig->commands;
    return vkQueueSubmit(rig->queue, 1, &submit, fence);
}

/* Presents an image with the next id. `chain` extends the present. */
static inline VkResult present(Rig* rig, uint32_t index, VkSemaphore wait, const void* chain) {
    STRUCT(VkPresentIdKHR, id, PRESENT_ID_KHR);
    rig->presentId++;
    id.pNext = chain;
    id.swapchainCount = 1;
    id.pPresentIds = &rig->presentId;
    VkResult each = VK_ERROR_UNKNOWN;
    STRUCT(VkPresentInfoKHR, info, PRESENT_INFO_KHR);
    info.pNext = &id;
    info.waitSemaphoreCount = info.swapchainCount = 1;
    info.pWaitSemaphores = &wait;
    info.pSwapchains = &rig->swapchain;
    info.pImageIndices = &index;
    info.pResults = &each;
    VkResult result = vkQueuePresentKHR(rig->queue, &info);
    EXPECT(each == result);
    return result;
}

static inline uint32_t acquire(const Rig* rig) {
    uint32_t index = UINT32_MAX;
    EXPECT(vkAcquireNextImageKHR(rig->device, rig->swapchain, UINT64_MAX, rig->acquired, VK_NULL_HANDLE, &index) >= 0);
    return index;
}

/* One frame of the usual loop. */
static inline void drawFrame(Rig* rig, float red, float green, float blue) {
    CHECK(vkWaitForFences(rig->device, 1, &rig->fence, VK_TRUE, UINT64_MAX));
    const uint32_t index = acquire(rig);
    CHECK(vkResetFences(rig->device, 1, &rig->fence));
    beginCommands(rig, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    recordClear(rig, rig->images[index], red, green, blue);
    CHECK(vkEndCommandBuffer(rig->commands));
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    STRUCT(VkSubmitInfo, submit, SUBMIT_INFO);
    submit.waitSemaphoreCount = submit.commandBufferCount = submit.signalSemaphoreCount = 1;
    submit.pWaitSemaphores = &rig->acquired;
    submit.pWaitDstStageMask = &stage;
    submit.pCommandBuffers = &rig->commands;
    submit.pSignalSemaphores = &rig->rendered[index];
    CHECK(vkQueueSubmit(rig->queue, 1, &submit, rig->fence));
    EXPECT(present(rig, index, rig->rendered[index], NULL) >= 0);
}

static inline void waitForPresent(const Rig* rig) {
    CHECK(vkWaitForPresentKHR(rig->device, rig->swapchain, rig->presentId, UINT64_MAX));
}

/* Presents magenta, waits for each id, and says how many. */
static inline void drawFrames(Rig* rig, int count) {
    for (int frame = 0; frame < count; frame++) {
        drawFrame(rig, 1, 0, 1);
        waitForPresent(rig);
    }
    printf("presented %d\n", (int)rig->presentId);
}

static inline void destroyAll(Rig* rig) {
    CHECK(vkDeviceWaitIdle(rig->device));
    if (rig->pool) vkDestroyCommandPool(rig->device, rig->pool, NULL);
    vkDestroySwapchainKHR(rig->device, rig->swapchain, NULL);
    vkDestroyFence(rig->device, rig->fence, NULL);
    vkDestroySemaphore(rig->device, rig->acquired, NULL);
    for (int i = 0; i < MAX_IMAGES; i++) vkDestroySemaphore(rig->device, rig->rendered[i], NULL);
    vkDestroyDevice(rig->device, NULL);
    vkDestroySurfaceKHR(rig->instance, rig->surface, NULL);
    vkDestroyInstance(rig->instance, NULL);
}
