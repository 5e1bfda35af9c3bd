/* A Vulkan program that cycles through colours. Only its surface is of the web. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <vulkan/vulkan.h>
#include <vulkan/vulkan_web.h>

#define CHECK(call) check(call, #call)
#define MAX_IMAGES 8

static VkInstance instance;
static VkPhysicalDevice physicalDevice;
static VkDevice device;
static VkQueue queue;
static VkSurfaceKHR surface;
static VkSwapchainKHR swapchain;
static VkExtent2D extent;
static VkImage images[MAX_IMAGES];
static VkSemaphore acquired, rendered[MAX_IMAGES];
static VkFence inFlight;
static VkCommandBuffer commands;

static void check(VkResult result, const char* call) {
    if (result >= VK_SUCCESS) return;
    fprintf(stderr, "%s has failed with %d.\n", call, result);
    exit(1);
}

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
    VkSurfaceFormatKHR format;
    CHECK(vkDeviceWaitIdle(device));
    for (;;) {
        CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface, &capabilities));
        extent = capabilities.currentExtent;
        if (extent.width && extent.height) break;
        CHECK(vkWaitForSurfaceChangeWEB(instance, surface, UINT64_MAX));
    }
    CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(physicalDevice, surface, &(uint32_t){1}, &format));
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = capabilities.minImageCount,
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = capabilities.currentTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
        .oldSwapchain = swapchain,
    };
    CHECK(vkCreateSwapchainKHR(device, &info, NULL, &swapchain));
    vkDestroySwapchainKHR(device, info.oldSwapchain, NULL);
    CHECK(vkGetSwapchainImagesKHR(device, swapchain, &(uint32_t){MAX_IMAGES}, images));
}

static void transition(VkImage image, VkImageLayout from, VkImageLayout to) {
    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .oldLayout = from,
        .newLayout = to,
        .image = image,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1},
    };
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    vkCmdPipelineBarrier(commands, stage, stage, 0, 0, NULL, 0, NULL, 1, &barrier);
}

static void record(VkImage image, double time) {
    VkClearColorValue color = {.float32 = {0, 0, 0, 1}};
    for (int channel = 0; channel < 3; channel++) color.float32[channel] = (float)(0.5 + 0.4 * sin(time + 2.1 * channel));
    const VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    CHECK(vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
    transition(image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, &color, 1, &all);
    transition(image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    CHECK(vkEndCommandBuffer(commands));
}

static VkResult drawFrame(void) {
    uint32_t index;
    CHECK(vkWaitForFences(device, 1, &inFlight, VK_TRUE, UINT64_MAX));
    const VkResult result = vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &index);
    if (result < VK_SUCCESS) return result;
    CHECK(vkResetFences(device, 1, &inFlight));
    record(images[index], seconds());
    const VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &acquired,
        .pWaitDstStageMask = &(VkPipelineStageFlags){VK_PIPELINE_STAGE_TRANSFER_BIT},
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
