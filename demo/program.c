/* A Vulkan program that turns a knot. This file has its frame loop. Nothing in it is of the web. */
#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>
#include <stdio.h>
#include "renderer.h"
#include "view.h"

#define MAX_IMAGES 8

static GLFWwindow* window;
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

static void createWindow(void) {
    glfwInit();
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    window = glfwCreateWindow(640, 360, "C · webgpu-wsi", NULL, NULL);
    followMouse(window);
}

static void createDevice(void) {
    const char* layer = "VK_LAYER_KHRONOS_validation";
    uint32_t layerCount, extensionCount;
    /* Validation is the only layer that a page can offer, and it need not. */
    CHECK(vkEnumerateInstanceLayerProperties(&layerCount, NULL));
    const char** extensions = glfwGetRequiredInstanceExtensions(&extensionCount);
    const VkInstanceCreateInfo instanceInfo = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = INFO(VkApplicationInfo, APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3),
        .enabledLayerCount = layerCount ? 1 : 0,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = extensionCount,
        .ppEnabledExtensionNames = extensions,
    };
    CHECK(vkCreateInstance(&instanceInfo, NULL, &instance));
    CHECK(glfwCreateWindowSurface(instance, window, NULL, &surface));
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
        glfwWaitEvents();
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

static void record(uint32_t index) {
    beginCommands();
    transition(images[index], format.format, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    render(views[index], extent, advanceView(window));
    transition(images[index], format.format, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    CHECK(vkEndCommandBuffer(commands));
}

static VkResult drawFrame(void) {
    uint32_t index;
    CHECK(vkWaitForFences(device, 1, &inFlight, VK_TRUE, UINT64_MAX));
    const VkResult result = vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &index);
    if (result < VK_SUCCESS) return result;
    CHECK(vkResetFences(device, 1, &inFlight));
    record(index);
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
    createWindow();
    createDevice();
    createFrameObjects();
    loadScene();
    recreateSwapchain();
    while (!glfwWindowShouldClose(window)) {
        int frames = 0;
        for (const double end = glfwGetTime() + 1; glfwGetTime() < end; frames++) {
            glfwPollEvents();
            const VkResult result = drawFrame();
            if (result == VK_SUBOPTIMAL_KHR || result == VK_ERROR_OUT_OF_DATE_KHR) recreateSwapchain();
            else check(result, "A frame");
        }
        printf("%d presents a second · %u × %u\n", frames, extent.width, extent.height);
        fflush(stdout);
    }
}
