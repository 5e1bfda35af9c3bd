/* Cases that need a newer header, or the page to take part. It hears of each line as it is printed. */
#include "cases.h"

#define SAY(name, handle) printf(name " %llu\n", (unsigned long long)(handle))

static void stepped(Rig* rig) {
    createInstance(rig, NULL, NULL);
    createDevice(rig, NULL);
    STRUCT(VkHeadlessSurfaceCreateInfoEXT, info, HEADLESS_SURFACE_CREATE_INFO_EXT);
    CHECK(vkCreateHeadlessSurfaceEXT(rig->instance, &info, NULL, &rig->surface));
    SAY("surface", rig->surface);
    createSwapchain(rig);
    uint32_t index;
    while (!vkAcquireNextImageKHR(rig->device, rig->swapchain, UINT64_MAX, rig->acquired, VK_NULL_HANDLE, &index))
        if (present(rig, index, rig->acquired, NULL)) break;
}

/* Each frame begins when an image comes free, and makes many calls whose answers are ready. */
static void readyAnswers(Rig* rig) {
    createAll(rig, NULL);
    STRUCT(VkFenceCreateInfo, info, FENCE_CREATE_INFO);
    VkFence never;
    CHECK(vkCreateFence(rig->device, &info, NULL, &never));
    for (int frame = 0; frame < 20; frame++) {
        const uint32_t index = acquire(rig);
        puts("begin");
        for (int i = 0; i < 50; i++) EXPECT(!vkGetFenceStatus(rig->device, rig->fence) && vkGetFenceStatus(rig->device, never));
        CHECK(vkWaitForFences(rig->device, 1, &rig->fence, VK_TRUE, UINT64_MAX));
        CHECK(present(rig, index, rig->acquired, NULL));
        puts("end");
        waitForPresent(rig);
    }
}

/* One buffer, recorded once, clears an image of this format and usage. The page then reads it. */
static void clears(Rig* rig, VkFormat format, VkImageUsageFlags usage) {
    createAll(rig, NULL);
    VkSwapchainCreateInfoKHR info = describeSwapchain(rig, usage);
    info.imageFormat = format;
    createSwapchainFrom(rig, &info);
    const uint32_t index = acquire(rig);
    beginCommands(rig, 0);
    recordClear(rig, rig->images[index], 1, 0, 0);
    recordClear(rig, rig->images[index], 0.2f, 1, 0);
    CHECK(vkEndCommandBuffer(rig->commands));
    CHECK(submitCommands(rig, VK_NULL_HANDLE));
    SAY("device", (uintptr_t)rig->device);
    SAY("spoil", rig->images[index]);
    CHECK(submitCommands(rig, VK_NULL_HANDLE));
    CHECK(present(rig, index, rig->acquired, NULL));
    waitForPresent(rig);
}

/* A green texel is blitted and copied to an image of the swapchain. With no usage for transfers, that is only drawn to. */
static void blits(Rig* rig, VkImageUsageFlags usage) {
    *rig = start();
    VkSwapchainCreateInfoKHR description = describeSwapchain(rig, usage);
    createSwapchainFrom(rig, &description);
    VkImage source;
    VkDeviceMemory memory;
    VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D,
                              .format = rig->format, .extent = {1, 1, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = 1,
                              .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    STRUCT(VkMemoryAllocateInfo, allocation, MEMORY_ALLOCATE_INFO);
    allocation.allocationSize = 256;
    CHECK(vkCreateImage(rig->device, &info, NULL, &source));
    CHECK(vkAllocateMemory(rig->device, &allocation, NULL, &memory));
    CHECK(vkBindImageMemory(rig->device, source, memory, 0));
    const uint32_t index = acquire(rig);
    const VkImageSubresourceLayers layer = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
    beginCommands(rig, 0);
    recordClear(rig, source, 0, 1, 0);
    vkCmdBlitImage(rig->commands, source, general, rig->images[index], general, 1,
                   &(VkImageBlit){layer, {{0, 0, 0}, {1, 1, 1}}, layer, {{2, 2, 0}, {6, 6, 1}}}, VK_FILTER_LINEAR);
    vkCmdCopyImage(rig->commands, source, general, rig->images[index], general, 1,
                   &(VkImageCopy){layer, {0, 0, 0}, layer, {8, 8, 0}, {1, 1, 1}});
    CHECK(vkEndCommandBuffer(rig->commands));
    CHECK(submitCommands(rig, VK_NULL_HANDLE));
    CHECK(present(rig, index, rig->acquired, NULL));
    waitForPresent(rig);
    EXPECT_SILENCE();
}

/* Results come in arrays within an array, all of the caller's making. Those that find no room keep their slots. */
static void presentTimings(Rig* rig) {
    createInstance(rig, NULL, NULL);
    createDevice(rig, "VK_EXT_present_timing");
    createCanvasSurface(rig);
    VkSwapchainCreateInfoKHR description = describeSwapchain(rig, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    description.flags = VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT;
    createSwapchainFrom(rig, &description);
    CHECK(vkSetSwapchainPresentTimingQueueSizeEXT(rig->device, rig->swapchain, 2));
    STRUCT(VkPresentTimingInfoEXT, timing, PRESENT_TIMING_INFO_EXT);
    timing.presentStageQueries = VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT;
    STRUCT(VkPresentTimingsInfoEXT, timings, PRESENT_TIMINGS_INFO_EXT);
    timings.swapchainCount = 1;
    timings.pTimingInfos = &timing;
    for (int i = 0; i < 2; i++) CHECK(present(rig, acquire(rig), rig->acquired, &timings));

    STRUCT(VkPastPresentationTimingInfoEXT, query, PAST_PRESENTATION_TIMING_INFO_EXT);
    STRUCT(VkPastPresentationTimingPropertiesEXT, past, PAST_PRESENTATION_TIMING_PROPERTIES_EXT);
    query.swapchain = rig->swapchain;
    while (past.presentationTimingCount < 2) CHECK(vkGetPastPresentationTimingEXT(rig->device, &query, &past));
    for (uint32_t id = 1; id <= 2; id++) {
        EXPECT(vkSetSwapchainPresentTimingQueueSizeEXT(rig->device, rig->swapchain, 2 - id) == VK_NOT_READY);
        VkPresentStageTimeEXT stages[4] = {0};
        STRUCT(VkPastPresentationTimingEXT, result, PAST_PRESENTATION_TIMING_EXT);
        result.presentStageCount = COUNT(stages);
        result.pPresentStages = stages;
        past.presentationTimingCount = 1;
        past.pPresentationTimings = &result;
        EXPECT(vkGetPastPresentationTimingEXT(rig->device, &query, &past) == (id == 1 ? VK_INCOMPLETE : VK_SUCCESS));
        EXPECT(result.presentId == id && result.reportComplete && result.presentStageCount == 1 && stages[0].time);
    }
    CHECK(vkSetSwapchainPresentTimingQueueSizeEXT(rig->device, rig->swapchain, 0));
}

/* The swapchain has no sRGB views, which only WebGPU knows. */
static void webGpuError(Rig* rig) {
    *rig = start();
    VkImageView view;
    STRUCT(VkImageViewCreateInfo, info, IMAGE_VIEW_CREATE_INFO);
    info.image = rig->images[0];
    info.viewType = VK_IMAGE_VIEW_TYPE_2D;
    info.format = VK_FORMAT_B8G8R8A8_SRGB;
    info.subresourceRange = wholeImage();
    CHECK(vkCreateImageView(rig->device, &info, NULL, &view));
    STRUCT(VkDebugUtilsObjectNameInfoEXT, name, DEBUG_UTILS_OBJECT_NAME_INFO_EXT);
    name.objectType = VK_OBJECT_TYPE_IMAGE_VIEW;
    name.objectHandle = (uint64_t)view;
    name.pObjectName = "my view";
    CHECK(vkSetDebugUtilsObjectNameEXT(rig->device, &name));
    SAY("view", view);
    while (!*heard) CHECK(vkDeviceWaitIdle(rig->device));
    EXPECT_MESSAGE("my view");
}

/* Says what each format can do, for the page to try. */
static void formats(Rig* rig) {
    createAll(rig, NULL);
    SAY("device", (uintptr_t)rig->device);
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(rig->physicalDevice, &properties);
    const VkPhysicalDeviceLimits* l = &properties.limits;
    printf("limits %u %u %u %u %u\n", l->maxImageDimension2D, l->maxStorageBufferRange, l->maxComputeSharedMemorySize,
           l->maxPerStageDescriptorStorageBuffers, (unsigned)l->minUniformBufferOffsetAlignment);
    for (int format = 0; format <= VK_FORMAT_ASTC_12x12_SRGB_BLOCK; format++) {
        VkFormatProperties features;
        VkImageFormatProperties image;
        vkGetPhysicalDeviceFormatProperties(rig->physicalDevice, (VkFormat)format, &features);
        vkGetPhysicalDeviceImageFormatProperties(rig->physicalDevice, (VkFormat)format, VK_IMAGE_TYPE_2D,
                                                 VK_IMAGE_TILING_OPTIMAL, VK_IMAGE_USAGE_SAMPLED_BIT, 0, &image);
        printf("format %d %u %u %u\n", format, features.optimalTilingFeatures, features.bufferFeatures, image.sampleCounts);
    }
}

/* Each old member has flags that would be refused, and each chained struct has those that count. */
static void extendedFlags(Rig* rig) {
    createInstance(rig, "VK_EXT_debug_utils", "VK_LAYER_KHRONOS_validation");
    createDevice(rig, "VK_KHR_extended_flags");
    createCanvasSurface(rig);
    createCommands(rig);
    listenWith(rig, hear);
    STRUCT(VkPhysicalDeviceSurfaceInfo2KHR, query, PHYSICAL_DEVICE_SURFACE_INFO_2_KHR);
    STRUCT(VkSurfaceCapabilities2KHR, capabilities, SURFACE_CAPABILITIES_2_KHR);
    STRUCT(VkSharedPresentSurfaceCapabilities2KHR, shared, SHARED_PRESENT_SURFACE_CAPABILITIES_2_KHR);
    STRUCT(VkImageUsageFlags2CreateInfoKHR, usage, IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR);
    query.surface = rig->surface;
    capabilities.pNext = &shared;
    shared.pNext = &usage;
    CHECK(vkGetPhysicalDeviceSurfaceCapabilities2KHR(rig->physicalDevice, &query, &capabilities));
    EXPECT(usage.usage == capabilities.surfaceCapabilities.supportedUsageFlags);
    EXPECT(usage.usage == shared.sharedPresentSupportedUsageFlags);

    usage.usage = VK_IMAGE_USAGE_2_TRANSFER_DST_BIT_KHR;
    VkSwapchainCreateInfoKHR swapchain = describeSwapchain(rig, 0);
    swapchain.pNext = &usage;
    createSwapchainFrom(rig, &swapchain);
    drawFrame(rig, 0, 0, 0);

    STRUCT(VkImageCreateFlags2CreateInfoKHR, flags, IMAGE_CREATE_FLAGS_2_CREATE_INFO_KHR);
    STRUCT(VkPhysicalDeviceImageFormatInfo2, format, PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2);
    STRUCT(VkImageFormatProperties2, properties, IMAGE_FORMAT_PROPERTIES_2);
    format.pNext = &flags;
    flags.pNext = &usage;
    format.format = VK_FORMAT_R8G8B8A8_UNORM;
    format.type = VK_IMAGE_TYPE_2D;
    format.flags = VK_IMAGE_CREATE_SPARSE_BINDING_BIT;
    format.usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    CHECK(vkGetPhysicalDeviceImageFormatProperties2(rig->physicalDevice, &format, &properties));
    EXPECT_SILENCE();

    VkBufferUsageFlags2CreateInfo bufferUsage = {1000470006, NULL, 1ull << 40};
    STRUCT(VkBufferCreateInfo, info, BUFFER_CREATE_INFO);
    VkBuffer buffer;
    info.pNext = &bufferUsage;
    info.size = 16;
    EXPECT_REFUSAL(vkCreateBuffer(rig->device, &info, NULL, &buffer), "usage is 0x10000000000");
}

/* Mistakes that concern no instance, or either of two. */
static void unaddressed(void) {
    Rig rig = start(), other;
    EXPECT(vkEnumerateInstanceLayerProperties(NULL, NULL) == REFUSED && vkCreateInstance(NULL, NULL, NULL) == REFUSED);
    createInstance(&other, NULL, NULL);
    EXPECT(vkDeviceWaitIdle(VK_NULL_HANDLE) == REFUSED);
    EXPECT_SILENCE();
    destroyAll(&rig);
}

int main(int argc, char** argv) {
    Rig rig;
    if (isCase(argc, argv, "stepped")) stepped(&rig);
    if (isCase(argc, argv, "ready")) readyAnswers(&rig);
    if (isCase(argc, argv, "clears")) clears(&rig, (VkFormat)atoi(argv[2]), atoi(argv[3]));
    if (isCase(argc, argv, "blits")) blits(&rig, atoi(argv[2]));
    if (isCase(argc, argv, "timings")) presentTimings(&rig);
    if (isCase(argc, argv, "error")) webGpuError(&rig);
    if (isCase(argc, argv, "formats")) formats(&rig);
    if (isCase(argc, argv, "flags")) extendedFlags(&rig);
    if (isCase(argc, argv, "unaddressed")) unaddressed();
    return 0;
}
