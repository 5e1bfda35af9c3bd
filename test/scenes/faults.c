/* What goes wrong is returned and named. This runs only in a browser, and the page acts on the lines that it prints. */
#define MORE_INSTANCE_EXTENSIONS "VK_KHR_surface", "VK_EXT_headless_surface"
#define MORE_DEVICE_EXTENSIONS
#define FEATURE_LEFT_OUT samplerAnisotropy
#include "draw.h"

#define ABSENT VK_ERROR_FEATURE_NOT_PRESENT
#define INVALID ((VkResult) - 1000011001)
#define STORAGE TYPE(STORAGE_BUFFER)
#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)
#define EXPECT_MESSAGE(text) (EXPECT(strstr(heard, text)), (void)(*heard = 0))
#define REFUSED(result, call, text) (EXPECT((call) == (result)), EXPECT_MESSAGE(text))
#define MEGABYTES(count) ((VkDeviceSize)(count) << 20)

static VkResult tryAllocate(VkDeviceSize size, uint32_t type, VkDeviceMemory* memory) {
    return vkAllocateMemory(
        device, INFO(VkMemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .allocationSize = size, .memoryTypeIndex = type), NULL,
        memory);
}

static VkResult trySubmit(VkCommandBuffer buffer) {
    return vkQueueSubmit(queue, 1, INFO(VkSubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &buffer), 0);
}

static void hugeImage(void) {
    VkImage image;
    VkDeviceMemory memory;
    CHECK(vkCreateImage(device,
                        INFO(VkImageCreateInfo, IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = RGBA,
                             .extent = {8192, 8192, 1}, .mipLevels = 1, .arrayLayers = 6, .samples = 1,
                             .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT),
                        NULL, &image));
    CHECK(tryAllocate(MEGABYTES(1536), 0, &memory));
    /* The second time shows that the first has left it unbound. */
    for (int i = 0; i < 2; i++)
        REFUSED(VK_ERROR_OUT_OF_DEVICE_MEMORY, vkBindImageMemory(device, image, memory, 0), "VkImage of 8192 × 8192");
    EXPECT(*SHOW_COVERED(NULL, 0, .samples = 1) == GREEN);
}

static void lateFailure(void) {
    printf("starve %llu\n", (unsigned long long)(uintptr_t)device);
    VkResult result;
    while (!(result = vkQueueWaitIdle(queue))) continue;
    REFUSED(VK_ERROR_OUT_OF_DEVICE_MEMORY, result, "run out of memory");
    EXPECT(*SHOW_COVERED(NULL, 0, .samples = 1) == GREEN);
}

static void heaps(void) {
    VkDeviceMemory first, second;
    CHECK(tryAllocate(MEGABYTES(1200), 0, &first));
    REFUSED(VK_ERROR_OUT_OF_DEVICE_MEMORY, tryAllocate(MEGABYTES(1200), 0, &second), "Heap 0 has no room");
    vkFreeMemory(device, first, NULL);
    CHECK(tryAllocate(MEGABYTES(1200), 0, &second));
}

static void fullHeap(void) {
    /* Each block keeps the one before, so that all can be freed. */
    void* volatile latest = NULL;
    for (size_t size = 1u << 30; size >= sizeof(void*); size /= 2)
        for (void** block; (block = malloc(size)); latest = block) *block = latest;
    VkDeviceMemory memory;
    for (int i = 0; i < 2; i++)
        REFUSED(VK_ERROR_OUT_OF_HOST_MEMORY, tryAllocate(MEGABYTES(1), 1, &memory), "no memory for");
    for (void* next; latest; latest = next) next = *(void**)latest, free(latest);
}

static void lostDevice(void) {
    VkEvent event;
    CHECK(vkCreateEvent(device, INFO(VkEventCreateInfo, EVENT_CREATE_INFO, .flags = 0), NULL, &event));
    vkCmdSetEvent(commands, event, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
    submit(detach());
    printf("lose %llu\n", (unsigned long long)(uintptr_t)device);
    while (vkQueueWaitIdle(queue) != VK_ERROR_DEVICE_LOST) continue;
    EXPECT_MESSAGE("WebGPU lost the device (destroyed)");
    EXPECT(vkDeviceWaitIdle(device) == VK_ERROR_DEVICE_LOST && !*heard);
    REFUSED(VK_ERROR_DEVICE_LOST, vkGetEventStatus(device, event), "lost the device");
    printf("ok\n");
    exit(0);
}

static void lostSurface(void) {
    VkSurfaceKHR surface;
    VkSurfaceCapabilitiesKHR capabilities;
    CHECK(vkCreateHeadlessSurfaceEXT(
        instance, INFO(VkHeadlessSurfaceCreateInfoEXT, HEADLESS_SURFACE_CREATE_INFO_EXT, .flags = 0), NULL, &surface));
    printf("close %llu\n", (unsigned long long)surface);
    REFUSED(VK_ERROR_SURFACE_LOST_KHR, vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface, &capabilities),
            "its window is gone");
}

static void destroyedTooSoon(void) {
    const Image image = IMAGE(0);
    const Buffer staging = noise(1024);
    upload(&image, 0, staging);
    const VkCommandBuffer recorded = detach();
    vkDestroyBuffer(device, staging.handle, NULL);
    REFUSED(INVALID, trySubmit(recorded), "a destroyed object: a VkBuffer of 1024 bytes. Destroy that only once");
}

static void freedTooSoon(void) {
    const Heap usual = deviceHeap;
    deviceHeap = allocate(1 << 16, false);
    const Buffer buffer = bufferIn(&deviceHeap, 1024);
    const Image image = IMAGE(0);
    finish();
    vkFreeMemory(device, deviceHeap.memory, NULL);
    deviceHeap = usual;
    vkCmdFillBuffer(commands, buffer.handle, 0, 4, 1);
    REFUSED(INVALID, trySubmit(detach()), "a destroyed object: a VkBuffer of 1024 bytes");
    clear(&image, 1, 0, 0, 1);
    EXPECT_MESSAGE("bound to memory that is freed");
    EXPECT(vkEndCommandBuffer(commands) == INVALID);
    begin();
    vkDestroyBuffer(device, buffer.handle, NULL);
    vkDestroyImage(device, image.handle, NULL);
}

static void notSpirv(void) {
    static const _Alignas(4) char TEXT[] = "#version 450\nvoid main() {}\n   ", BYTECODE[] = "DXBC\1\2\3\4";
    static const uint32_t SWAPPED[] = {0x03022307, 0x100, 0, 0, 0};
    VkShaderModule module;
#define MODULE_OF(code, size)                                                                                  \
    vkCreateShaderModule(                                                                                      \
        device,                                                                                                \
        INFO(VkShaderModuleCreateInfo, SHADER_MODULE_CREATE_INFO, .pCode = (const void*)code, .codeSize = size), NULL, \
        &module)
    for (size_t size = 28; size < 32; size++)
        REFUSED(INVALID, MODULE_OF(TEXT, size), "text, which begins \"#version 450\". Compile it first");
    REFUSED(INVALID, MODULE_OF(TEXT, 0), "pCode is empty");
    REFUSED(INVALID, MODULE_OF(NULL, 0), "pCode is empty");
    REFUSED(INVALID, MODULE_OF(BYTECODE, 8), "Direct3D bytecode");
    REFUSED(INVALID, MODULE_OF(SWAPPED, 20), "big-endian");
}

static VkResult tryRoomy(VkPipeline* pipeline) {
    const uint32_t values[] = {1, 1, 1, limits().maxComputeSharedMemorySize};
    const VkSpecializationMapEntry entries[] = {{0, 0, 4}, {1, 4, 4}, {2, 8, 4}, {3, 12, 4}};
    const Set set = SET(STORAGE);
    return tryCompute(SHADER(roomy_comp), createLayout(1, &set), &(VkSpecializationInfo){4, entries, 16, values}, pipeline);
}

static void verdict(void) {
    VkPipeline pipeline = 1;
    REFUSED(ABSENT, tryRoomy(&pipeline), "The pipeline is refused by the browser");
    EXPECT(!pipeline);
}

static Buffer results;

static VkBool32 createPipelines(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                                const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    (void)severity, (void)types, (void)data, (void)user;
    const Set set = SET(STORAGE);
    writeBuffer(set, 0, STORAGE, results, 0, VK_WHOLE_SIZE);
    bindCompute(SHADER(groups_comp), set, NULL);
    VkPipeline pipeline;
    CHECK(tryRoomy(&pipeline));
    return VK_FALSE;
}

static void cannotWait(void) {
    const VkFlags severity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT, type = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT;
    VkDebugUtilsMessengerEXT messenger;
    results = bufferIn(&hostHeap, 80);
    CHECK(vkCreateDebugUtilsMessengerEXT(instance,
                                         INFO(VkDebugUtilsMessengerCreateInfoEXT, DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
                                              .messageSeverity = severity, .messageType = type,
                                              .pfnUserCallback = createPipelines),
                                         NULL, &messenger));
    vkSubmitDebugUtilsMessageEXT(
        instance, severity, type,
        INFO(VkDebugUtilsMessengerCallbackDataEXT, DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT, .pMessage = "now"));
    vkCmdDispatch(commands, 1, 1, 1);
    finish();
    EXPECT(((uint32_t*)results.bytes)[4] == 2);
    while (!*heard) finish();
    EXPECT_MESSAGE("The pipeline is refused by the browser");
}

static void misfits(void) {
    Image picture = IMAGE(0), green = IMAGE(0);
    const Set numbers = SET(COMBINED), plain = SET(COMBINED);
    clear(&green, 0, 1, 0, 1);
    writeImage(numbers, 0, COMBINED, IMAGE(.format = VK_FORMAT_R32_UINT).view, SAMPLER(.flags = 0));
    writeImage(plain, 0, COMBINED, green.view, SAMPLER(.flags = 0));
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(textured_frag), .layout = bindSet(GRAPHICS, numbers));
    cover(0);
    EXPECT_MESSAGE("of r32uint, where the shader has float");
    PIPELINE(.fragment = SHADER(either_frag), .layout = bindSet(GRAPHICS, plain));
    vkCmdBindIndexBuffer(commands, noise(16).handle, 0, VK_INDEX_TYPE_UINT32);
    vkCmdDrawIndexed(commands, 6, 1, 0, 0, 0);
    EXPECT_MESSAGE("6 from 0, beyond a VkBuffer of 16 bytes");
    cover(BLACK);
    endPicture();
    EXPECT(*SHOW(NULL, picture) == GREEN);
}

static void refuseCommands(const char* text) {
    EXPECT_MESSAGE(text);
    EXPECT(vkEndCommandBuffer(commands) == ABSENT);
    begin();
}

static void beyondWebGpu(void) {
    const Buffer buffer = noise(16);
    const Set set = SET(STORAGE, STORAGE);
    for (uint32_t i = 0; i < 2; i++) writeBuffer(set, i, STORAGE, buffer, 0, 16);
    bindCompute(SHADER(both_comp), set, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    refuseCommands("write one range of a VkBuffer of 16 bytes through two bindings");
    const Image source = IMAGE(.samples = 4), target = IMAGE(.samples = 4, .format = VK_FORMAT_R16G16_SFLOAT);
    vkCmdCopyImage(commands, source.handle, GENERAL, target.handle, GENERAL, 1,
                   &(VkImageCopy){{COLOR, 0, 0, 1}, {0, 0, 0}, {COLOR, 0, 0, 1}, {0, 0, 0}, {4, 4, 1}});
    refuseCommands("exact copy from multisampled rgba8unorm to rg16float");
}

static void tooManyBytes(void) {
    EXPECT(limits().maxColorAttachments == 4);
    VkPipeline pipeline;
    Draft draft = {.fragment = SHADER(five_frag), .colorCount = 5, .formats = {RGBA, RGBA, RGBA, RGBA, RGBA}};
    REFUSED(ABSENT, tryPipeline(draft, &pipeline), "room for 40 bytes of colour attachments");
    VkRenderingAttachmentInfo attachments[5];
    for (int i = 0; i < 5; i++) attachments[i] = *ATTACHMENT(IMAGE(0).view, .loadOp = 0);
    vkCmdBeginRendering(commands, RENDERING(.renderArea = ALL_PIXELS, .colorAttachmentCount = 5, .pColorAttachments = attachments));
    refuseCommands("room for 40 bytes");
}

static void unasked(void) {
    SAMPLER(.anisotropyEnable = VK_TRUE, .maxAnisotropy = 4);
    printf("heard %s\n", heard);
    *heard = 0;
}

static const Scene scenes[] = {
    {"an image that the GPU cannot allocate is not bound", hugeImage},
    {"an allocation that fails later is returned by a wait", lateFailure},
    {"allocations count against their heap", heaps},
    {"a message arrives although the heap is full", fullHeap},
    {"a lost device is explained once, and sets no event", lostDevice},
    {"a lost surface is explained", lostSurface},
    {"an object that is destroyed too soon is described", destroyedTooSoon},
    {"a buffer or an image whose memory is freed is refused, and can still be destroyed", freedTooSoon},
    {"what is passed in place of SPIR-V is named", notSpirv},
    {"a pipeline that the browser refuses is not created", verdict},
    {"a callback creates pipelines without waiting, and hears of a refusal later", cannotWait},
    {"a draw whose views or indices do not fit is left out", misfits},
    {"uses that WebGPU cannot do exactly are refused", beyondWebGpu},
    {"more attachments than default limits have room for are refused", tooManyBytes},
    {"a feature is used without being enabled", unasked},
};
MAIN(scenes)
