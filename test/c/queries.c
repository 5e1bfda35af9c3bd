/* What programs ask before they create a swapchain. */
#include "cases.h"

static void limits(void) {
    Rig rig = start();
    STRUCT(VkPhysicalDeviceMaintenance3Properties, maintenance, PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES);
    STRUCT(VkPhysicalDeviceVulkan11Properties, eleven, PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES);
    STRUCT(VkPhysicalDeviceDriverProperties, driver, PHYSICAL_DEVICE_DRIVER_PROPERTIES);
    VkPhysicalDeviceProperties2 all;
    memset(&all, 0x55, sizeof(all));
    all.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2;
    all.pNext = &eleven;
    eleven.pNext = &maintenance;
    maintenance.pNext = &driver;
    vkGetPhysicalDeviceProperties2(rig.physicalDevice, &all);
    const VkPhysicalDeviceLimits* l = &all.properties.limits;
    const VkDeviceSize divisors[] = {l->nonCoherentAtomSize, l->bufferImageGranularity, l->minMemoryMapAlignment,
                                     l->minUniformBufferOffsetAlignment, l->minStorageBufferOffsetAlignment,
                                     l->minTexelBufferOffsetAlignment, l->optimalBufferCopyOffsetAlignment,
                                     l->optimalBufferCopyRowPitchAlignment, eleven.subgroupSize};
    for (uint32_t i = 0; i < COUNT(divisors); i++) EXPECT(divisors[i] && !(divisors[i] & (divisors[i] - 1)));
    EXPECT(!l->maxGeometryOutputVertices && !all.properties.sparseProperties.residencyNonResidentStrict);
    EXPECT(all.properties.apiVersion == VK_API_VERSION_1_3 && !strncmp(all.properties.deviceName, "WebGPU", 6));
    EXPECT(maintenance.maxMemoryAllocationSize && maintenance.maxMemoryAllocationSize == eleven.maxMemoryAllocationSize);
    EXPECT(!strcmp(driver.driverName, "webgpu-wsi") && !driver.conformanceVersion.major);
    destroyAll(&rig);
}

static void memory(void) {
    Rig rig = start();
    STRUCT(VkPhysicalDeviceMemoryProperties2, all, PHYSICAL_DEVICE_MEMORY_PROPERTIES_2);
    vkGetPhysicalDeviceMemoryProperties2(rig.physicalDevice, &all);
    const VkPhysicalDeviceMemoryProperties* memory = &all.memoryProperties;
    const VkFlags mappable = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    int hasLocal = 0, hasMappable = 0;
    for (uint32_t i = 0; i < memory->memoryTypeCount; i++) {
        const VkMemoryType type = memory->memoryTypes[i];
        EXPECT(type.heapIndex < memory->memoryHeapCount && memory->memoryHeaps[type.heapIndex].size);
        hasLocal |= type.propertyFlags & VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
        hasMappable |= (type.propertyFlags & mappable) == mappable;
    }
    EXPECT(hasLocal && hasMappable);
    destroyAll(&rig);
}

static void whatWebGpuLacks(void) {
    Rig rig = start();
    uint32_t count = 9;
    CHECK(vkGetPhysicalDeviceToolProperties(rig.physicalDevice, &count, NULL));
    EXPECT(!count++);
    STRUCT(VkPhysicalDeviceSparseImageFormatInfo2, sparse, PHYSICAL_DEVICE_SPARSE_IMAGE_FORMAT_INFO_2);
    vkGetPhysicalDeviceSparseImageFormatProperties2(rig.physicalDevice, &sparse, &count, NULL);
    EXPECT(!count);
    STRUCT(VkPhysicalDeviceExternalFenceInfo, fence, PHYSICAL_DEVICE_EXTERNAL_FENCE_INFO);
    STRUCT(VkExternalFenceProperties, external, EXTERNAL_FENCE_PROPERTIES);
    external.externalFenceFeatures = 9;
    vkGetPhysicalDeviceExternalFenceProperties(rig.physicalDevice, &fence, &external);
    EXPECT(!external.externalFenceFeatures);

    STRUCT(VkPhysicalDeviceImageFormatInfo2, info, PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2);
    STRUCT(VkImageFormatProperties2, image, IMAGE_FORMAT_PROPERTIES_2);
    info.format = VK_FORMAT_D32_SFLOAT;
    info.type = VK_IMAGE_TYPE_2D;
    info.usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    CHECK(vkGetPhysicalDeviceImageFormatProperties2(rig.physicalDevice, &info, &image));
    EXPECT(image.imageFormatProperties.maxMipLevels > 10);
    info.tiling = VK_IMAGE_TILING_LINEAR;
    EXPECT(vkGetPhysicalDeviceImageFormatProperties2(rig.physicalDevice, &info, &image) == VK_ERROR_FORMAT_NOT_SUPPORTED);
    EXPECT(!image.imageFormatProperties.maxMipLevels);
    destroyAll(&rig);
}

static void displaySurface(void) {
    Rig rig;
    createInstance(&rig, "VK_KHR_display", NULL);
    createDevice(&rig, NULL);
    VkDisplayPropertiesKHR display, again;
    VkDisplayModePropertiesKHR mode;
    uint32_t count = 1;
    CHECK(vkGetPhysicalDeviceDisplayPropertiesKHR(rig.physicalDevice, &count, &display));
    CHECK(vkGetPhysicalDeviceDisplayPropertiesKHR(rig.physicalDevice, &count, &again));
    EXPECT(*display.displayName && display.displayName == again.displayName);
    EXPECT(vkGetDisplayModePropertiesKHR(rig.physicalDevice, display.display, &count, &mode) == VK_INCOMPLETE);
    STRUCT(VkDisplaySurfaceCreateInfoKHR, info, DISPLAY_SURFACE_CREATE_INFO_KHR);
    info.displayMode = mode.displayMode;
    info.transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    info.alphaMode = VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR;
    info.imageExtent.width = info.imageExtent.height = 16;
    CHECK(vkCreateDisplayPlaneSurfaceKHR(rig.instance, &info, NULL, &rig.surface));
    createSwapchain(&rig);
    createCommands(&rig);
    drawFrame(&rig, 0, 0, 0);
    waitForPresent(&rig);
    destroyAll(&rig);
}

static const Case CASES[] = {
    {"has limits that can be divided by, and the properties of its version", limits},
    {"has the memory types that Vulkan promises", memory},
    {"answers the queries for what WebGPU lacks", whatWebGpuLacks},
    {"gives a program with no web code a display", displaySurface},
};
MAIN(CASES)
