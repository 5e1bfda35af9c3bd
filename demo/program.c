/* A Vulkan program that turns a knot. This file has its frame loop. Only its surface is of the web. */
#include <stdio.h>
#include <time.h>
#include <vulkan/vulkan.h>
#include <vulkan/vulkan_web.h>
#include "renderer.h"

#define MAX_IMAGES 8

static VkInstance instance;
static VkQueue queue;
static VkSurfaceKHR surface;
static VkSwapchainKHR swapchain;
static VkExtent2D extent;
static VkSurfaceFormatKHR format;
static uint32_t imageCount;
static VkImage images[MAX_IMAGES];
static VkImageView views[MAX_IMAGES];
static VkSemaphore acquired, rendered[MAX_IMAGES];
static VkFence inFlight;

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + now.tv_nsec / 1e9;
}

static void createDevice(void) {
    const char* layer = "VK_LAYER_KHRONOS_validation";
    const char* extensions[] = {VK_KHR_SURFACE_EXTENSION_NAME, VK_WEB_CANVAS_SURFACE_EXTENSION_NAME};
    const VkInstanceCreateInfo instanceInfo = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = INFO(VkApplicationInfo, APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3),
        .enabledLayerCount = 1,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = 2,
        .ppEnabledExtensionNames = extensions,
    };
    CHECK(vkCreateInstance(&instanceInfo, NULL, &instance));
    const VkCanvasSurfaceCreateInfoWEB surfaceInfo = {.sType = VK_STRUCTURE_TYPE_CANVAS_SURFACE_CREATE_INFO_WEB};
    CHECK(vkCreateCanvasSurfaceWEB(instance, &surfaceInfo, NULL, &surface));
    CHECK(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physicalDevice));

    const VkDeviceQueueCreateInfo queueInfo = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &(float){1},
    };
    const VkDeviceCreateInfo deviceInfo = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = INFO(VkPhysicalDeviceVulkan13Features, PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, .dynamicRendering = VK_TRUE),
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queueInfo,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &(const char*){VK_KHR_SWAPCHAIN_EXTENSION_NAME},
    };
    CHECK(vkCreateDevice(physicalDevice, &deviceInfo, NULL, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);
}

static void createFrameObjects(void) {
    const VkSemaphoreCreateInfo semaphoreInfo = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    CHECK(vkCreateSemaphore(device, &semaphoreInfo, NULL, &acquired));
    for (int i = 0; i < MAX_IMAGES; i++) CHECK(vkCreateSemaphore(device, &semaphoreInfo, NULL, &rendered[i]));
    const VkFenceCreateInfo fenceInfo = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, .flags = VK_FENCE_CREATE_SIGNALED_BIT};
    CHECK(vkCreateFence(device, &fenceInfo, NULL, &inFlight));

    const VkCommandPoolCreateInfo poolInfo = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
    };
    VkCommandBufferAllocateInfo bufferInfo = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandBufferCount = 1};
    CHECK(vkCreateCommandPool(device, &poolInfo, NULL, &bufferInfo.commandPool));
    CHECK(vkAllocateCommandBuffers(device, &bufferInfo, &commands));
}

static void recreateSwapchain(void) {
    VkSurfaceCapabilitiesKHR capabilities;
    CHECK(vkDeviceWaitIdle(device));
    for (;;) {
        CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface, &capabilities));
        extent = capabilities.currentExtent;
        if (extent.width && extent.height) break;
        CHECK(vkWaitForSurfaceChangeWEB(instance, surface, UINT64_MAX));
    }
    for (uint32_t i = 0; i < imageCount; i++) vkDestroyImageView(device, views[i], NULL);
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = capabilities.minImageCount,
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = capabilities.currentTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
        .oldSwapchain = swapchain,
    };
    CHECK(vkCreateSwapchainKHR(device, &info, NULL, &swapchain));
    vkDestroySwapchainKHR(device, info.oldSwapchain, NULL);
    imageCount = MAX_IMAGES;
    CHECK(vkGetSwapchainImagesKHR(device, swapchain, &imageCount, images));
    for (uint32_t i = 0; i < imageCount; i++) views[i] = createView(images[i], format.format);
    resizeRenderer(extent);
}

static void beginCommands(void) {
    CHECK(vkBeginCommandBuffer(commands, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, .flags = 0)));
}

static void loadScene(void) {
    CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(physicalDevice, surface, &(uint32_t){1}, &format));
    beginCommands();
    createRenderer(format.format);
    CHECK(vkEndCommandBuffer(commands));
    CHECK(vkQueueSubmit(queue, 1, INFO(VkSubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands),
                        VK_NULL_HANDLE));
}

static void record(uint32_t index, double time) {
    beginCommands();
    transition(images[index], format.format, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    render(views[index], extent, (float)(0.6 * time));
    transition(images[index], format.format, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    CHECK(vkEndCommandBuffer(commands));
}

static VkResult drawFrame(void) {
    uint32_t index;
    CHECK(vkWaitForFences(device, 1, &inFlight, VK_TRUE, UINT64_MAX));
    const VkResult result = vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &index);
    if (result < VK_SUCCESS) return result;
    CHECK(vkResetFences(device, 1, &inFlight));
    record(index, seconds());
    const VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &acquired,
        .pWaitDstStageMask = &(VkPipelineStageFlags){VK_PIPELINE_STAGE_ALL_COMMANDS_BIT},
        .commandBufferCount = 1,
        .pCommandBuffers = &commands,
        .signalSemaphoreCount = 1,
        .pSignalSemaphores = &rendered[index],
    };
    CHECK(vkQueueSubmit(queue, 1, &submit, inFlight));
    const VkPresentInfoKHR present = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &rendered[index],
        .swapchainCount = 1,
        .pSwapchains = &swapchain,
        .pImageIndices = &index,
    };
    return vkQueuePresentKHR(queue, &present);
}

int main(void) {
    createDevice();
    createFrameObjects();
    loadScene();
    recreateSwapchain();
    for (;;) {
        int frames = 0;
        for (const double end = seconds() + 1; seconds() < end; frames++) {
            const VkResult result = drawFrame();
            if (result == VK_SUBOPTIMAL_KHR || result == VK_ERROR_OUT_OF_DATE_KHR) recreateSwapchain();
            else check(result, "A frame");
        }
        printf("%d presents a second · %u × %u\n", frames, extent.width, extent.height);
        fflush(stdout);
    }
}
