/* Where the emulations end, what they forgive, and what is said of them. This runs only in a browser. */
#define MORE_INSTANCE_EXTENSIONS
#define MORE_DEVICE_EXTENSIONS "VK_KHR_portability_subset", "VK_KHR_spirv_1_4", "VK_KHR_shader_float_controls"
#include "draw.h"

#define ABSENT VK_ERROR_FEATURE_NOT_PRESENT
#define INVALID ((VkResult)-1000011001)
#define EXPECT_MESSAGE(text) (EXPECT(strstr(heard, text)), (void)(*heard = 0))
#define REFUSED(result, call, text) (EXPECT((call) == (result)), EXPECT_MESSAGE(text))
#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)

static void refuseCommands(const char* text) {
    EXPECT_MESSAGE(text);
    EXPECT(vkEndCommandBuffer(commands) < 0);
    *heard = 0;
    begin();
}

static void portability(void) {
    VkPhysicalDevicePortabilitySubsetFeaturesKHR* subset =
        INFO(VkPhysicalDevicePortabilitySubsetFeaturesKHR, PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR,
             .separateStencilMaskRef = VK_TRUE);
    VkPhysicalDevicePortabilitySubsetPropertiesKHR* strides =
        INFO(VkPhysicalDevicePortabilitySubsetPropertiesKHR, PHYSICAL_DEVICE_PORTABILITY_SUBSET_PROPERTIES_KHR,
             .pNext = NULL);
    vkGetPhysicalDeviceFeatures2(physicalDevice,
                                 INFO(VkPhysicalDeviceFeatures2, PHYSICAL_DEVICE_FEATURES_2, .pNext = subset));
    vkGetPhysicalDeviceProperties2(physicalDevice,
                                   INFO(VkPhysicalDeviceProperties2, PHYSICAL_DEVICE_PROPERTIES_2, .pNext = strides));
    EXPECT(subset->triangleFans && subset->samplerMipLodBias && subset->pointPolygons && subset->events);
    EXPECT(!subset->separateStencilMaskRef && !subset->multisampleArrayImage &&
           !subset->imageViewFormatReinterpretation);
    EXPECT(strides->minVertexInputBindingStrideAlignment == 4);
    VkDevice second;
    CHECK(vkCreateDevice(physicalDevice, INFO(VkDeviceCreateInfo, DEVICE_CREATE_INFO, .pNext = subset), NULL, &second));
    vkDestroyDevice(second, NULL);
}

/* Prints what is reported of one feature and one extension, and whether a device can have each. */
static void claims(void) {
    VkPhysicalDeviceVulkan12Features* twelve =
        INFO(VkPhysicalDeviceVulkan12Features, PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, .pNext = NULL);
    vkGetPhysicalDeviceFeatures2(physicalDevice,
                                 INFO(VkPhysicalDeviceFeatures2, PHYSICAL_DEVICE_FEATURES_2, .pNext = twelve));
    static VkExtensionProperties all[256];
    const char* name = "VK_EXT_descriptor_indexing";
    uint32_t count = COUNT(all), listed = 0;
    CHECK(vkEnumerateDeviceExtensionProperties(physicalDevice, NULL, &count, all));
    for (uint32_t i = 0; i < count; i++) {
        listed += !strcmp(all[i].extensionName, name);
        for (uint32_t other = 0; other < i; other++) EXPECT(strcmp(all[i].extensionName, all[other].extensionName));
    }
    printf("reported %u %u\n", twelve->descriptorIndexing, listed);
    VkDevice second;
    twelve->descriptorIndexing = VK_TRUE;
    printf("created %d", vkCreateDevice(physicalDevice, INFO(VkDeviceCreateInfo, DEVICE_CREATE_INFO, .pNext = twelve),
                                        NULL, &second));
    printf(" %d\n", vkCreateDevice(physicalDevice,
                                   INFO(VkDeviceCreateInfo, DEVICE_CREATE_INFO, .enabledExtensionCount = 1,
                                        .ppEnabledExtensionNames = &name),
                                   NULL, &second));
    *heard = 0;
    VkPipeline pipeline;
    const Set set = SET(COMBINED);
    REFUSED(ABSENT, tryPipeline((Draft){.fragment = SHADER(bindless_frag), .layout = createLayout(1, &set)}, &pipeline),
            "runtimeDescriptorArray");
}

static void holes(void) {
    const Set set = createSetOf(1, &(VkDescriptorSetLayoutBinding){0, COMBINED, 4, VK_SHADER_STAGE_ALL, NULL});
    const Image images[] = {IMAGE(0), IMAGE(0)}, picture = IMAGE(0);
    for (uint32_t i = 0; i < 2; i++) {
        clear(&images[i], i, 1 - i, 0, 1);
        WRITE(set, .dstArrayElement = 2 + i, .descriptorCount = 1, .descriptorType = COMBINED,
              .pImageInfo = &(VkDescriptorImageInfo){SAMPLER(.flags = 0), images[i].view, GENERAL});
    }
    for (uint32_t i = 0; i < 2; i++) {
        beginPicture(&picture, NULL);
        PIPELINE(.fragment = SHADER(picked_frag), .layout = bindSet(GRAPHICS, set));
        cover(2 + i);
        endPicture();
        EXPECT(*SHOW(NULL, picture) == (i ? RED : GREEN));
        vkDestroyImage(device, images[i].handle, NULL);
    }
}

static void largeArea(void) {
    const Image picture = IMAGE(0);
    const VkRenderingAttachmentInfo* green = ATTACHMENT(picture.view, CLEARED(.color = {{0, 1, 0, 1}}));
    vkCmdBeginRendering(
        commands, RENDERING(.renderArea = {{4, 0}, {100, 100}}, .colorAttachmentCount = 1, .pColorAttachments = green));
    PIPELINE(0);
    setViewport(0, 0, 2 * SIDE, 2 * SIDE), setScissor(0, 0, 100, 100);
    quad(0, 4, SIDE, SIDE, RED);
    endPicture();
    const uint32_t* texels = SHOW(NULL, picture);
    EXPECT(AT(texels, 15, 0) == GREEN && AT(texels, 15, 15) == RED && !AT(texels, 3, 15));
    vkCmdBeginRendering(commands, RENDERING(.renderArea = {{SIDE + 1, 0}, {1, 1}}, .colorAttachmentCount = 1,
                                            .pColorAttachments = green));
    refuseCommands("renderArea is 17, 0, 1, 1");
}

static void outlines(void) {
    VkPipeline pipeline;
    const VkStencilOpState one = {.passOp = VK_STENCIL_OP_ZERO}, other = {.passOp = VK_STENCIL_OP_INVERT};
    Draft draft = {.raster = {.polygonMode = VK_POLYGON_MODE_LINE},
                   .stencilFormat = DEPTH_STENCIL,
                   .depth = {.stencilTestEnable = VK_TRUE, .front = one, .back = other}};
    REFUSED(ABSENT, tryPipeline(draft, &pipeline), "stencil operations for each face");
    draft.raster.cullMode = VK_CULL_MODE_FRONT_BIT;
    CHECK(tryPipeline(draft, &pipeline));
    draft.raster.lineWidth = 2;
    REFUSED(ABSENT, tryPipeline(draft, &pipeline), "wideLines");
}

static VkBuffer createAddressed(VkDeviceSize size) {
    VkBuffer buffer;
    CHECK(vkCreateBuffer(
        device,
        INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = size, .usage = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT),
        NULL, &buffer));
    return buffer;
}

static VkDeviceAddress addressOf(VkBuffer buffer) {
    return vkGetBufferDeviceAddress(device,
                                    INFO(VkBufferDeviceAddressInfo, BUFFER_DEVICE_ADDRESS_INFO, .buffer = buffer));
}

static void fullSpace(void) {
    const VkDeviceSize range = limits().maxStorageBufferRange, half = (range < 256 << 20 ? range : 256 << 20) / 2;
    const VkBuffer first = createAddressed(half), second = createAddressed(half), small = createAddressed(4);
    const VkDeviceMemory memory = allocate(2 * half + 256, false).memory;
    CHECK(vkBindBufferMemory(device, first, memory, 0));
    const VkDeviceAddress address = addressOf(first);
    const VkBindBufferMemoryInfo both[] = {*INFO(VkBindBufferMemoryInfo, BIND_BUFFER_MEMORY_INFO, .buffer = small,
                                                 .memory = memory, .memoryOffset = 2 * half),
                                           *INFO(VkBindBufferMemoryInfo, BIND_BUFFER_MEMORY_INFO, .buffer = second,
                                                 .memory = memory, .memoryOffset = half)};
    REFUSED(VK_ERROR_OUT_OF_DEVICE_MEMORY, vkBindBufferMemory2(device, 2, both), "buffers with device addresses share");
    REFUSED(0, addressOf(small), "without an address");
    vkDestroyBuffer(device, first, NULL);
    CHECK(vkBindBufferMemory2(device, 2, both));
    EXPECT(address && addressOf(small) == address && addressOf(second) == address + 256);
}

/* With no sType the struct enables nothing, as in a well-known tutorial. */
static void addressesUnasked(void) {
    const VkDevice first = device;
    const VkPhysicalDeviceVulkan12Features untyped = {.bufferDeviceAddress = VK_TRUE};
    CHECK(
        vkCreateDevice(physicalDevice, INFO(VkDeviceCreateInfo, DEVICE_CREATE_INFO, .pNext = &untyped), NULL, &device));
    const VkDeviceSize size = 256 << 20;
    const VkBuffer small = createAddressed(4), large = createAddressed(size), unflagged = createAddressed(4);
    VkDeviceMemory memory;
    CHECK(vkAllocateMemory(device,
                           INFO(VkMemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .allocationSize = size + 256,
                                .pNext = INFO(VkMemoryAllocateFlagsInfo, MEMORY_ALLOCATE_FLAGS_INFO,
                                              .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT)),
                           NULL, &memory));
    CHECK(vkBindBufferMemory(device, small, memory, size));
    CHECK(vkBindBufferMemory(device, large, memory, 0));
    CHECK(vkBindBufferMemory(device, unflagged, allocate(256, false).memory, 0));
    EXPECT(addressOf(small));
    REFUSED(0, addressOf(large), "without an address");
    REFUSED(0, addressOf(unflagged), "without an address");
    vkDestroyDevice(device, NULL);
    device = first;
}

static VkQueryPool createQueries(void) {
    VkQueryPool queries;
    CHECK(vkCreateQueryPool(device, INFO(VkQueryPoolCreateInfo, QUERY_POOL_CREATE_INFO, .queryCount = 2), NULL,
                            &queries));
    return queries;
}

static void badQueries(void) {
    const VkQueryPool queries = createQueries();
    uint32_t counts[2] = {7, 7};
    REFUSED(INVALID, vkGetQueryPoolResults(device, queries, 0, 2, 8, counts, 4, VK_QUERY_RESULT_WAIT_BIT),
            "no submitted command ends");
    REFUSED(INVALID, vkGetQueryPoolResults(device, queries, 0, 2, 7, counts, 4, VK_QUERY_RESULT_PARTIAL_BIT),
            "dataSize is 7");
    REFUSED(INVALID, vkGetQueryPoolResults(device, queries, 1, 2, 8, counts, 4, 0), "2 from 1, of 2");
    EXPECT(counts[0] == 7 && counts[1] == 7);
    EXPECT(vkGetQueryPoolResults(device, queries, 0, 1, 8, counts, 4, VK_QUERY_RESULT_PARTIAL_BIT) == VK_NOT_READY);
    EXPECT(counts[0] == 0 && counts[1] == 7);
    vkCmdBeginQuery(commands, queries, 0, VK_QUERY_CONTROL_PRECISE_BIT);
    refuseCommands("occlusionQueryPrecise");
    vkCmdEndQuery(commands, queries, 0);
    refuseCommands("has been begun");
    vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, queries, 0);
    refuseCommands("VK_QUERY_TYPE_TIMESTAMP");
    vkCmdBeginQuery(commands, queries, 0, 0);
    REFUSED(INVALID, vkEndCommandBuffer(commands), "within a query");
    CHECK(vkResetCommandBuffer(commands, 0));
    begin();
}

static void ownDraws(void) {
    const VkQueryPool queries = createQueries();
    const Image picture = IMAGE(0);
    const VkCommandBuffer primary = commands;
    uint32_t counts[2];
    commands = allocateCommands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    CHECK(vkBeginCommandBuffer(commands, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO,
                                              .flags = VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT)));
    coverAll();
    PIPELINE(0);
    for (uint32_t query = 0; query < 2; query++) {
        vkCmdBeginQuery(commands, queries, query, 0);
        quad(0, 0, 0, 0, RED);
        vkCmdClearAttachments(commands, 1, &(VkClearAttachment){COLOR, 0, {.color = {{0, 1, 0, 1}}}}, 1,
                              &(VkClearRect){ALL_PIXELS, 0, 1});
        quad(1, 1, 1 + query, 2, RED);
        vkCmdEndQuery(commands, queries, query);
    }
    CHECK(vkEndCommandBuffer(commands));
    const VkCommandBuffer secondary = commands;
    commands = primary;
    beginPicture(&picture, NULL);
    vkCmdExecuteCommands(commands, 1, &secondary);
    endPicture();
    EXPECT(*SHOW(NULL, picture) == GREEN);
    CHECK(vkGetQueryPoolResults(device, queries, 0, 2, sizeof(counts), counts, 4, 0));
    EXPECT(!counts[0] && counts[1]);
}

static void badInlineData(void) {
    const VkDescriptorType type = TYPE(INLINE_UNIFORM_BLOCK);
    const Set set = createSetOf(2, (VkDescriptorSetLayoutBinding[]){{0, type, 16, VK_SHADER_STAGE_ALL, NULL},
                                                                    {1, type, 32, VK_SHADER_STAGE_ALL, NULL}});
    const float red[13] = {1, [11] = 1}, blue[13] = {0, 0, 1};
#define WRITE_INLINE(size, given, data)                                                                    \
    WRITE(set, .descriptorCount = size, .descriptorType = type,                                            \
          .pNext = INFO(VkWriteDescriptorSetInlineUniformBlock, WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK, \
                        .dataSize = given, .pData = data))
    /* A write goes on into the next binding. */
    WRITE_INLINE(48, 48, red);
    WRITE_INLINE(52, 52, blue);
    EXPECT_MESSAGE("52 bytes from 0 of binding 0");
    WRITE_INLINE(16, 12, blue);
    EXPECT_MESSAGE("dataSize is 12");
    EXPECT(*SHOW_COVERED(NULL, 0, .fragment = SHADER(inline_frag), .layout = bindSet(GRAPHICS, set)) == RED);
}

static const Scene scenes[] = {
    {"the portability subset says what it can, and its features can be enabled", portability},
    {"the elements of an indexed array may be unwritten or destroyed", holes},
    {"a render area is cut to its attachments", largeArea},
    {"a wireframe has one stencil state, and thin lines", outlines},
    {"a full address space binds nothing, and has room again once a buffer is destroyed", fullSpace},
    {"a program that has not enabled addresses gets them while there is room", addressesUnasked},
    {"queries are checked, and a wait that could not end is refused", badQueries},
    {"a secondary buffer counts its draws, and not its clears", ownDraws},
    {"inline data stays within its blocks", badInlineData},
    {"what is claimed is reported, and is still refused when it is used", claims},
};
MAIN(scenes)
