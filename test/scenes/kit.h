/*
 * What the scenes share: a device with no window, and resources. It is plain Vulkan 1.3, which also builds natively.
 * Every image stays in the general layout, and all resources lie in two large allocations.
 */
#pragma once
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#define EXPECT(condition) \
    ((condition) ? (void)0 : (printf("FAILED %s:%d: %s\n%s", __FILE__, __LINE__, #condition, heard), exit(1)))
#define CHECK(call) EXPECT((call) == VK_SUCCESS)
#define COUNT(array) ((uint32_t)(sizeof(array) / sizeof(*(array))))
/* A pointer to a struct with its sType. */
#define INFO(type, tag, ...) (&(type){.sType = VK_STRUCTURE_TYPE_##tag, __VA_ARGS__})
#define OR(value, fallback) ((value) ? (value) : (fallback))

#ifndef MORE_INSTANCE_EXTENSIONS
#define MORE_INSTANCE_EXTENSIONS
#define MORE_DEVICE_EXTENSIONS
#endif

/* A program may leave out a core feature that the device offers. */
#ifndef FEATURE_LEFT_OUT
#define FEATURE_LEFT_OUT geometryShader
#endif

#define SIDE 16
#define RGBA VK_FORMAT_R8G8B8A8_UNORM
#define GENERAL VK_IMAGE_LAYOUT_GENERAL
#define COLOR VK_IMAGE_ASPECT_COLOR_BIT
#define DEPTH VK_IMAGE_ASPECT_DEPTH_BIT
#define STENCIL VK_IMAGE_ASPECT_STENCIL_BIT
#define HEAP_SIZE (16 << 20)

typedef struct Heap {
    VkDeviceMemory memory;
    VkDeviceSize used;
    uint8_t* mapped;
} Heap;

static VkInstance instance;
static VkPhysicalDevice physicalDevice;
static VkDevice device;
static VkQueue queue;
static VkCommandPool pool;
/* It is always being recorded. */
static VkCommandBuffer commands;
static Heap hostHeap, deviceHeap;
/* The messages since the last look. */
static char heard[8192];

static inline VkBool32 hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                            const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    (void)severity, (void)types, (void)user;
    const size_t used = strlen(heard);
    snprintf(heard + used, sizeof(heard) - used, "%s\n", data->pMessage);
    return VK_FALSE;
}

static inline uint32_t memoryType(bool isMapped) {
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(physicalDevice, &properties);
    const VkFlags wanted = isMapped ? VK_MEMORY_PROPERTY_HOST_COHERENT_BIT : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
    uint32_t type = 0;
    while (!(properties.memoryTypes[type].propertyFlags & wanted)) type++;
    return type;
}

static inline Heap allocate(VkDeviceSize size, bool isMapped) {
    const uint32_t type = memoryType(isMapped);
    Heap heap = {0};
    CHECK(vkAllocateMemory(
        device, INFO(VkMemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .allocationSize = size, .memoryTypeIndex = type), NULL,
        &heap.memory));
    if (isMapped) CHECK(vkMapMemory(device, heap.memory, 0, VK_WHOLE_SIZE, 0, (void**)&heap.mapped));
    return heap;
}

static inline VkDeviceSize take(Heap* heap, VkMemoryRequirements needs) {
    const VkDeviceSize offset = (heap->used + needs.alignment - 1) / needs.alignment * needs.alignment;
    heap->used = offset + needs.size;
    return offset;
}

static inline VkCommandBuffer allocateCommands(VkCommandBufferLevel level) {
    VkCommandBuffer buffer;
    CHECK(vkAllocateCommandBuffers(device,
                                   INFO(VkCommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool,
                                        .level = level, .commandBufferCount = 1),
                                   &buffer));
    return buffer;
}

static inline void begin(void) {
    CHECK(vkBeginCommandBuffer(commands, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, .flags = 0)));
}

/* Orders all that comes before against all that follows, the host too. */
static inline void barrier(void) {
    const VkFlags stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    vkCmdPipelineBarrier(commands, stages, stages | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         INFO(VkMemoryBarrier, MEMORY_BARRIER, .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                              .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT),
                         0, NULL, 0, NULL);
}

static inline void submit(VkCommandBuffer buffer) {
    CHECK(vkQueueSubmit(queue, 1, INFO(VkSubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &buffer),
                        VK_NULL_HANDLE));
}

/* Ends the commands, and gives them to the caller. What follows goes to a new buffer. */
static inline VkCommandBuffer detach(void) {
    const VkCommandBuffer ended = commands;
    barrier();
    CHECK(vkEndCommandBuffer(ended));
    commands = allocateCommands(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin();
    return ended;
}

/* Runs what has been recorded, and waits for it. */
static inline void finish(void) {
    barrier();
    CHECK(vkEndCommandBuffer(commands));
    submit(commands);
    CHECK(vkQueueWaitIdle(queue));
    begin();
}

static inline void start(void) {
    setvbuf(stdout, NULL, _IOLBF, 1 << 16);
    const char* instanceExtensions[] = {"VK_EXT_debug_utils", MORE_INSTANCE_EXTENSIONS};
    VkInstanceCreateInfo* info =
        INFO(VkInstanceCreateInfo, INSTANCE_CREATE_INFO, .enabledExtensionCount = COUNT(instanceExtensions),
             .ppEnabledExtensionNames = instanceExtensions,
             .pApplicationInfo = INFO(VkApplicationInfo, APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3));
#ifdef VALIDATE
    const char* layer = "VK_LAYER_KHRONOS_validation";
    info->enabledLayerCount = 1;
    info->ppEnabledLayerNames = &layer;
#endif
    VkDebugUtilsMessengerEXT messenger;
    CHECK(vkCreateInstance(info, NULL, &instance));
    CHECK(((PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(instance, "vkCreateDebugUtilsMessengerEXT"))(
        instance,
        INFO(VkDebugUtilsMessengerCreateInfoEXT, DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT, .pfnUserCallback = hear,
             .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
             .messageType =
                 VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT),
        NULL, &messenger));
    CHECK(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physicalDevice));

    /* Every feature that is offered. */
    VkPhysicalDeviceFeatures2* features =
        INFO(VkPhysicalDeviceFeatures2, PHYSICAL_DEVICE_FEATURES_2,
             .pNext = INFO(
                 VkPhysicalDeviceVulkan12Features, PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                 .pNext = INFO(VkPhysicalDeviceVulkan13Features, PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                               .pNext = INFO(VkPhysicalDeviceExtendedDynamicStateFeaturesEXT,
                                             PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_FEATURES_EXT, .pNext = NULL))));
    vkGetPhysicalDeviceFeatures2(physicalDevice, features);
    features->features.FEATURE_LEFT_OUT = VK_FALSE;
    const char* extensions[] = {"VK_KHR_dynamic_rendering", "VK_KHR_synchronization2", "VK_KHR_copy_commands2",
                                "VK_EXT_extended_dynamic_state", MORE_DEVICE_EXTENSIONS};
    CHECK(vkCreateDevice(physicalDevice,
                         INFO(VkDeviceCreateInfo, DEVICE_CREATE_INFO, .pNext = features, .queueCreateInfoCount = 1,
                              .pQueueCreateInfos = INFO(VkDeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO,
                                                        .queueCount = 1, .pQueuePriorities = &(float){1}),
                              .enabledExtensionCount = COUNT(extensions), .ppEnabledExtensionNames = extensions),
                         NULL, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);
    CHECK(vkCreateCommandPool(device,
                              INFO(VkCommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO,
                                   .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT),
                              NULL, &pool));
    commands = allocateCommands(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin();
    hostHeap = allocate(HEAP_SIZE, true);
    deviceHeap = allocate(HEAP_SIZE, false);
    memset(hostHeap.mapped, 0, HEAP_SIZE);
}

typedef struct Buffer {
    VkBuffer handle;
    /* Null unless its heap is mapped. */
    uint8_t* bytes;
} Buffer;

/* A buffer of every usage that needs no feature, and of some more. */
static inline Buffer bufferWith(VkFlags more, Heap* heap, VkDeviceSize size) {
    const VkFlags usage = more | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                          VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                          VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                          VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;
    Buffer buffer = {0};
    VkMemoryRequirements needs;
    CHECK(vkCreateBuffer(device, INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = size, .usage = usage), NULL,
                         &buffer.handle));
    vkGetBufferMemoryRequirements(device, buffer.handle, &needs);
    const VkDeviceSize offset = take(heap, needs);
    CHECK(vkBindBufferMemory(device, buffer.handle, heap->memory, offset));
    if (heap->mapped) buffer.bytes = heap->mapped + offset;
    return buffer;
}

static inline Buffer bufferIn(Heap* heap, VkDeviceSize size) { return bufferWith(0, heap, size); }

static inline Buffer bufferOf(const void* data, size_t size) {
    Buffer buffer = bufferIn(&hostHeap, size);
    memcpy(buffer.bytes, data, size);
    return buffer;
}

/* Bytes that differ from their neighbours, and are the same on every machine. */
static inline Buffer noise(size_t size) {
    Buffer buffer = bufferIn(&hostHeap, size);
    for (size_t at = 0; at < size; at++) buffer.bytes[at] = (uint8_t)(at * 37 + at / 61 * 11 + 5);
    return buffer;
}

/* What is left out is that of one RGBA picture. */
typedef struct Image {
    VkFormat format;
    uint32_t width, height, depth, levels, layers, samples;
    VkFlags usage, flags, aspects;
    bool isLine;
    VkImage handle;
    VkImageView view;
} Image;

/* What is left out is all of the image, in 2D. */
typedef struct View {
    VkImageViewType type;
    VkFormat format;
    VkFlags aspects;
    uint32_t level, levels, layer, layers;
    VkComponentMapping components;
} View;

#define VIEW(image, ...) createView(&(image), (View){__VA_ARGS__})
static inline VkImageView createView(const Image* image, View view) {
    VkImageView handle;
    CHECK(vkCreateImageView(
        device,
        INFO(
            VkImageViewCreateInfo, IMAGE_VIEW_CREATE_INFO, .image = image->handle, .components = view.components,
            .viewType = image->isLine ? VK_IMAGE_VIEW_TYPE_1D : OR(view.type, VK_IMAGE_VIEW_TYPE_2D),
            .format = OR(view.format, image->format),
            .subresourceRange = {OR(view.aspects, image->aspects), view.level, OR(view.levels, VK_REMAINING_MIP_LEVELS),
                                 view.layer, OR(view.layers, VK_REMAINING_ARRAY_LAYERS)}),
        NULL, &handle));
    return handle;
}

static inline VkImageSubresourceRange whole(const Image* image) {
    return (VkImageSubresourceRange){image->aspects, 0, image->levels, 0, image->layers};
}

static inline void changeLayout(const Image* image, VkImageLayout from, VkImageLayout to) {
    const VkFlags stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    vkCmdPipelineBarrier(commands, stages, stages, 0, 0, NULL, 0, NULL, 1,
                         INFO(VkImageMemoryBarrier, IMAGE_MEMORY_BARRIER, .oldLayout = from, .newLayout = to,
                              .image = image->handle, .subresourceRange = whole(image)));
}

#define IMAGE(...) createImage((Image){__VA_ARGS__})
static inline Image createImage(Image image) {
    image.format = OR(image.format, RGBA);
    image.width = OR(image.width, SIDE);
    image.height = image.isLine ? 1 : OR(image.height, SIDE);
    image.levels = OR(image.levels, 1);
    image.layers = OR(image.layers, 1);
    image.aspects = OR(image.aspects, COLOR);
    const VkFlags attachment =
        image.aspects == COLOR ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    const VkFlags usage = OR(image.usage, attachment | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT);
    CHECK(vkCreateImage(device,
                        INFO(VkImageCreateInfo, IMAGE_CREATE_INFO, .flags = image.flags, .format = image.format,
                             .imageType = image.isLine  ? VK_IMAGE_TYPE_1D
                                          : image.depth ? VK_IMAGE_TYPE_3D
                                                        : VK_IMAGE_TYPE_2D,
                             .extent = {image.width, image.height, OR(image.depth, 1)}, .mipLevels = image.levels,
                             .arrayLayers = image.layers, .samples = OR(image.samples, 1),
                             .usage = usage | VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                      VK_IMAGE_USAGE_TRANSFER_DST_BIT),
                        NULL, &image.handle));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, image.handle, &needs);
    CHECK(vkBindImageMemory(device, image.handle, deviceHeap.memory, take(&deviceHeap, needs)));
    image.view = image.depth ? VIEW(image, .type = VK_IMAGE_VIEW_TYPE_3D) : VIEW(image, .layers = 1);
    changeLayout(&image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    return image;
}

/* All layers of one level and aspect. */
static inline VkBufferImageCopy levelOf(const Image* image, uint32_t level, VkFlags aspect) {
    return (VkBufferImageCopy){
        .imageSubresource = {aspect, level, 0, image->layers},
        .imageExtent = {OR(image->width >> level, 1), OR(image->height >> level, 1), OR(image->depth >> level, 1)}};
}

static inline void upload(const Image* image, uint32_t level, Buffer source) {
    const VkBufferImageCopy region = levelOf(image, level, image->aspects);
    vkCmdCopyBufferToImage(commands, source.handle, image->handle, GENERAL, 1, &region);
    barrier();
}

/* The same image, with noise in each level. Its texels have at most four bytes. */
static inline Image noisy(Image image) {
    for (uint32_t level = 0; level < image.levels; level++)
        upload(&image, level, noise(4 * image.width * image.height * OR(image.depth, 1) * image.layers));
    return image;
}

static inline void clear(const Image* image, float red, float green, float blue, float alpha) {
    const VkImageSubresourceRange range = whole(image);
    vkCmdClearColorImage(commands, image->handle, GENERAL, &(VkClearColorValue){{red, green, blue, alpha}}, 1, &range);
    barrier();
}

/* Prints bytes, to be compared with another driver's. Each may differ by `tolerance`. */
static inline void showBytes(const char* name, int tolerance, const void* bytes, size_t size) {
    printf("picture %s, within %d: ", name, tolerance);
    for (size_t at = 0; at < size; at++) printf("%02x", ((const uint8_t*)bytes)[at]);
    printf("\n");
}

/* What is left out is the colour of level 0, in texels of four bytes, exactly. */
typedef struct Shown {
    uint32_t level, texelSize;
    VkFlags aspect;
    int tolerance;
} Shown;

/* Runs what has been recorded, and prints an image if it has a name. It gives the texels. */
#define SHOW(name, image) showImage(name, &(image), (Shown){0})
#define SHOW_WITH(name, image, ...) showImage(name, &(image), (Shown){__VA_ARGS__})
static inline const uint32_t* showImage(const char* name, const Image* image, Shown shown) {
    const VkBufferImageCopy region = levelOf(image, shown.level, OR(shown.aspect, COLOR));
    const VkExtent3D extent = region.imageExtent;
    const size_t size = OR(shown.texelSize, 4) * extent.width * extent.height * extent.depth * image->layers;
    const Buffer buffer = bufferIn(&hostHeap, size);
    barrier();
    vkCmdCopyImageToBuffer(commands, image->handle, GENERAL, buffer.handle, 1, &region);
    finish();
    if (name) showBytes(name, shown.tolerance, buffer.bytes, size);
    return (const uint32_t*)buffer.bytes;
}

static inline VkPhysicalDeviceFeatures features(void) {
    VkPhysicalDeviceFeatures offered;
    vkGetPhysicalDeviceFeatures(physicalDevice, &offered);
    return offered;
}

static inline VkPhysicalDeviceLimits limits(void) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(physicalDevice, &properties);
    return properties.limits;
}

/* Ends a scene that the device has said it cannot show. */
#define NEEDS(condition) \
    if (!(condition)) return (void)printf("skipped, for lack of %s\n", #condition)

typedef struct Scene {
    const char* title;
    void (*run)(void);
} Scene;

/* Runs the scene whose title is the argument, or else all. */
#define MAIN(scenes)                                                    \
    int main(int argc, char** argv) {                                   \
        start();                                                        \
        for (uint32_t i = 0; i < COUNT(scenes); i++) {                  \
            if (argc > 1 && strcmp(argv[1], scenes[i].title)) continue; \
            scenes[i].run();                                            \
            finish();                                                   \
            EXPECT(!*heard);                                            \
            printf("ok %s\n", scenes[i].title);                         \
        }                                                               \
        return 0;                                                       \
    }
