/* Whatever the queries promise can be created and used. This runs only in a browser. */
#include "draw.h"

#define FEATURE(name) VK_FORMAT_FEATURE_##name##_BIT
#define USAGE(name) VK_IMAGE_USAGE_##name##_BIT
#define FORMAT(name) VK_FORMAT_##name
#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)
#define STORAGE TYPE(STORAGE_BUFFER)
#define LAST_FORMAT VK_FORMAT_ASTC_12x12_SRGB_BLOCK
#define EACH_FORMAT for (VkFormat format = 1; format <= LAST_FORMAT; format++)
/* A multiple of each side of each compressed block. */
#define ANY_BLOCKS 120

static VkFormatProperties propertiesOf(VkFormat format) {
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(physicalDevice, format, &properties);
    return properties;
}

static VkFlags aspectsOf(VkFormat format) {
    if (format < FORMAT(D16_UNORM) || format > FORMAT(D32_SFLOAT_S8_UINT)) return COLOR;
    return format < FORMAT(S8_UINT) ? DEPTH : format == FORMAT(S8_UINT) ? STENCIL : DEPTH | STENCIL;
}

static bool ask(VkFormat format, VkImageType type, VkFlags usage, VkFlags flags, VkImageFormatProperties* answer) {
    return !vkGetPhysicalDeviceImageFormatProperties(physicalDevice, format, type, VK_IMAGE_TILING_OPTIMAL, usage, flags, answer);
}

/* Runs what has been recorded, of which nothing may have been refused. All images can then share their memory. */
static void settle(const char* what, uint32_t number) {
    finish();
    if (*heard) printf("%s %u\n", what, number);
    EXPECT(!*heard);
    deviceHeap.used = 0;
}

static void agreement(void) {
    const VkFlags usages[][2] = {{USAGE(TRANSFER_SRC), FEATURE(TRANSFER_SRC)},
                                 {USAGE(TRANSFER_DST), FEATURE(TRANSFER_DST)},
                                 {USAGE(SAMPLED), FEATURE(SAMPLED_IMAGE)},
                                 {USAGE(STORAGE), FEATURE(STORAGE_IMAGE)},
                                 {USAGE(COLOR_ATTACHMENT), FEATURE(COLOR_ATTACHMENT)},
                                 {USAGE(DEPTH_STENCIL_ATTACHMENT), FEATURE(DEPTH_STENCIL_ATTACHMENT)}};
    const VkPhysicalDeviceLimits all = limits();
    EACH_FORMAT {
        const VkFormatProperties plain = propertiesOf(format);
        VkFormatProperties3* wide = INFO(VkFormatProperties3, FORMAT_PROPERTIES_3, .pNext = NULL);
        VkFormatProperties2* second = INFO(VkFormatProperties2, FORMAT_PROPERTIES_2, .pNext = wide);
        vkGetPhysicalDeviceFormatProperties2(physicalDevice, format, second);
        EXPECT(!memcmp(&plain, &second->formatProperties, sizeof(plain)));
        EXPECT((VkFlags)wide->optimalTilingFeatures == plain.optimalTilingFeatures && wide->bufferFeatures == plain.bufferFeatures);
        for (uint32_t i = 0; i < COUNT(usages); i++) {
            VkImageFormatProperties image;
            const bool isOffered = ask(format, VK_IMAGE_TYPE_2D, usages[i][0], 0, &image);
            EXPECT(isOffered == !!(plain.optimalTilingFeatures & usages[i][1]));
            if (!isOffered) continue;
            EXPECT(image.maxExtent.width == all.maxImageDimension2D && image.maxArrayLayers == all.maxImageArrayLayers);
            EXPECT(1u << (image.maxMipLevels - 1) == image.maxExtent.width && image.sampleCounts & 1);
            if (usages[i][0] == USAGE(DEPTH_STENCIL_ATTACHMENT)) EXPECT(image.sampleCounts == all.framebufferDepthSampleCounts);
        }
    }
    const VkPhysicalDeviceFeatures first = features();
    VkPhysicalDeviceTimelineSemaphoreFeatures* timeline =
        INFO(VkPhysicalDeviceTimelineSemaphoreFeatures, PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES, .pNext = NULL);
    VkPhysicalDeviceVulkan12Features* twelve =
        INFO(VkPhysicalDeviceVulkan12Features, PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, .pNext = timeline);
    VkPhysicalDeviceFeatures2* second = INFO(VkPhysicalDeviceFeatures2, PHYSICAL_DEVICE_FEATURES_2, .pNext = twelve);
    vkGetPhysicalDeviceFeatures2(physicalDevice, second);
    EXPECT(!memcmp(&first, &second->features, sizeof(first)) && twelve->timelineSemaphore == timeline->timelineSemaphore);
    EXPECT(!!all.maxClipDistances == first.shaderClipDistance && all.maxFragmentDualSrcAttachments == first.dualSrcBlend);
    EXPECT(all.maxFragmentOutputAttachments == all.maxColorAttachments);
    /* A feature of compression stands for every format of its family. */
    const VkBool32 families[][3] = {{first.textureCompressionBC, FORMAT(BC1_RGB_UNORM_BLOCK), FORMAT(BC7_SRGB_BLOCK)},
                                    {first.textureCompressionETC2, FORMAT(ETC2_R8G8B8_UNORM_BLOCK), FORMAT(EAC_R11G11_SNORM_BLOCK)},
                                    {first.textureCompressionASTC_LDR, FORMAT(ASTC_4x4_UNORM_BLOCK), LAST_FORMAT}};
    for (uint32_t i = 0; i < COUNT(families); i++)
        for (uint32_t format = families[i][1]; format <= families[i][2]; format++)
            EXPECT(!!(propertiesOf(format).optimalTilingFeatures & FEATURE(SAMPLED_IMAGE_FILTER_LINEAR)) == families[i][0]);
}

static void blit(const Image* source, const Image* target, VkFilter filter) {
    const VkImageBlit region = {{source->aspects, 0, 0, 1}, {{0, 0, 0}, {2, 1, 1}}, {target->aspects, 0, 0, 1}, {{0, 0, 0}, {3, 1, 1}}};
    vkCmdBlitImage(commands, source->handle, GENERAL, target->handle, GENERAL, 1, &region, filter);
}

/* Each type of image of each format is copied, cleared and blitted, as far as its features say. */
static void transfers(void) {
    const Buffer source = noise(1 << 20), back = bufferIn(&hostHeap, 1 << 20);
    uint32_t count = 0;
    EACH_FORMAT for (VkImageType type = 0; type <= VK_IMAGE_TYPE_3D; type++) {
        VkImageFormatProperties most;
        if (!ask(format, type, USAGE(SAMPLED) | USAGE(TRANSFER_SRC) | USAGE(TRANSFER_DST), 0, &most)) continue;
        const VkFlags offered = propertiesOf(format).optimalTilingFeatures;
        const bool isCompressed = format >= FORMAT(BC1_RGB_UNORM_BLOCK);
        const Image like = {.format = format, .aspects = aspectsOf(format), .usage = USAGE(SAMPLED),
                            .width = isCompressed ? ANY_BLOCKS : 6, .height = isCompressed ? ANY_BLOCKS : 6,
                            .depth = type == VK_IMAGE_TYPE_3D ? 2 : 0, .isLine = type == VK_IMAGE_TYPE_1D,
                            .levels = most.maxMipLevels > 1 ? 2 : 1, .layers = most.maxArrayLayers > 1 ? 2 : 1};
        const Image image = createImage(like), other = createImage(like);
        const VkBufferImageCopy region = levelOf(&image, 0, image.aspects & STENCIL ? STENCIL : image.aspects);
        const VkImageSubresourceRange range = whole(&other);
        memset(back.bytes, 0, 4);
        vkCmdCopyBufferToImage(commands, source.handle, image.handle, GENERAL, 1, &region);
        vkCmdCopyImageToBuffer(commands, image.handle, GENERAL, back.handle, 1, &region);
        if (image.aspects != COLOR)
            vkCmdClearDepthStencilImage(commands, other.handle, GENERAL, &(VkClearDepthStencilValue){1, 1}, 1, &range);
        else if (!isCompressed) clear(&other, 0, 0, 0, 0);
        const VkFilter filter = !!(offered & FEATURE(SAMPLED_IMAGE_FILTER_LINEAR));
        if (offered & FEATURE(BLIT_DST)) blit(&image, &other, filter);
        else blit(&image, (Image[]){IMAGE(0)}, filter);
        settle("format", format);
        /* Noise is no depth from 0 to 1. */
        EXPECT(image.aspects == DEPTH || !memcmp(back.bytes, source.bytes, 4));
        vkDestroyImage(device, image.handle, NULL), vkDestroyImage(device, other.handle, NULL);
        count++;
    }
    EXPECT(count > 120);
}

static void attachments(void) {
    uint32_t count = 0;
    EACH_FORMAT for (uint32_t samples = 1; samples <= 64; samples *= 2) {
        const VkFlags aspects = aspectsOf(format), offered = propertiesOf(format).optimalTilingFeatures;
        VkImageFormatProperties most;
        const VkFlags usage = aspects == COLOR ? USAGE(COLOR_ATTACHMENT) : USAGE(DEPTH_STENCIL_ATTACHMENT);
        if (!ask(format, VK_IMAGE_TYPE_2D, usage, 0, &most) || !(most.sampleCounts & samples)) continue;
        const Image image = IMAGE(.format = format, .aspects = aspects, .samples = samples);
        beginPicture(aspects == COLOR ? &image : NULL, aspects == COLOR ? NULL : &image);
        PIPELINE(.hasNoColor = aspects != COLOR, .formats = {format}, .samples = samples,
                 .depthFormat = aspects & DEPTH ? format : 0, .stencilFormat = aspects & STENCIL ? format : 0,
                 .blend = {.blendEnable = !!(offered & FEATURE(COLOR_ATTACHMENT_BLEND)), .srcColorBlendFactor = VK_BLEND_FACTOR_SRC_ALPHA});
        cover(RED);
        endPicture();
        if (aspects == COLOR && samples > 1)
            vkCmdResolveImage(commands, image.handle, GENERAL, IMAGE(.format = format).handle, GENERAL, 1,
                              &(VkImageResolve){{COLOR, 0, 0, 1}, {0, 0, 0}, {COLOR, 0, 0, 1}, {0, 0, 0}, {4, 4, 1}});
        settle("format", format);
        count++;
    }
    EXPECT(count > 50);
}

/* A shader that stores one texel, with SPIR-V's number of another format. */
static VkShaderModule storing(uint32_t spirvFormat) {
    const uint32_t* code = spirvFormat >= 30 ? unsigned_comp : spirvFormat >= 21 ? signed_comp : floats_comp;
    const size_t size = spirvFormat >= 30 ? sizeof(unsigned_comp) : spirvFormat >= 21 ? sizeof(signed_comp) : sizeof(floats_comp);
    uint32_t* words = memcpy(malloc(size), code, size);
    for (size_t at = 5; at < size / 4; at += words[at] >> 16)
        if ((words[at] & 0xffff) == 25) words[at + 8] = spirvFormat;
    return createShader(words, size);
}

static void storage(void) {
    const uint32_t spirvFormats[LAST_FORMAT + 1] = {
        [FORMAT(R32G32B32A32_SFLOAT)] = 1,  [FORMAT(R16G16B16A16_SFLOAT)] = 2,   [FORMAT(R32_SFLOAT)] = 3,
        [FORMAT(R8G8B8A8_UNORM)] = 4,       [FORMAT(A8B8G8R8_UNORM_PACK32)] = 4, [FORMAT(R8G8B8A8_SNORM)] = 5,
        [FORMAT(A8B8G8R8_SNORM_PACK32)] = 5, [FORMAT(R32G32_SFLOAT)] = 6,        [FORMAT(R32G32B32A32_SINT)] = 21,
        [FORMAT(R16G16B16A16_SINT)] = 22,   [FORMAT(R8G8B8A8_SINT)] = 23,        [FORMAT(A8B8G8R8_SINT_PACK32)] = 23,
        [FORMAT(R32_SINT)] = 24,            [FORMAT(R32G32_SINT)] = 25,          [FORMAT(R32G32B32A32_UINT)] = 30,
        [FORMAT(R16G16B16A16_UINT)] = 31,   [FORMAT(R8G8B8A8_UINT)] = 32,        [FORMAT(A8B8G8R8_UINT_PACK32)] = 32,
        [FORMAT(R32_UINT)] = 33,            [FORMAT(R32G32_UINT)] = 35};
    EACH_FORMAT {
        if (!(propertiesOf(format).optimalTilingFeatures & FEATURE(STORAGE_IMAGE))) continue;
        const Image image = IMAGE(.format = format, .usage = USAGE(STORAGE), .width = 1, .height = 1);
        /* SPIR-V has no name for this format, so no shader of this device can declare it. */
        if (format == FORMAT(B8G8R8A8_UNORM)) continue;
        const Set set = SET(TYPE(STORAGE_IMAGE));
        writeImage(set, 0, TYPE(STORAGE_IMAGE), image.view, VK_NULL_HANDLE);
        EXPECT(spirvFormats[format]);
        bindCompute(storing(spirvFormats[format]), set, NULL);
        vkCmdDispatch(commands, 1, 1, 1);
        EXPECT(*SHOW_WITH(NULL, image, .texelSize = 16));
        settle("format", format);
    }
}

/* Draws with mesh.vert, whose colour is an attribute of the last binding. The position and the shift are zero. */
static void drawWithAttribute(VkFormat format, uint32_t offset, uint32_t stride) {
    const uint32_t last = limits().maxVertexInputBindings - 1;
    const VkVertexInputBindingDescription bindings[] = {{0, 0, 0}, {last, stride, 0}};
    const VkVertexInputAttributeDescription attributes[] = {
        {0, 0, FORMAT(R32G32_SFLOAT), 0}, {3, 0, FORMAT(R32G32_SINT), 0}, {1, last, format, offset}};
    const Image picture = IMAGE(0);
    for (uint32_t i = 0; i < 2; i++)
        vkCmdBindVertexBuffers(commands, i * last, 1, (VkBuffer[]){bufferIn(&hostHeap, 8192).handle}, &(VkDeviceSize){0});
    beginPicture(&picture, NULL);
    PIPELINE(.vertex = SHADER(mesh_vert), .input = {.vertexBindingDescriptionCount = 2, .pVertexBindingDescriptions = bindings,
                                                    .vertexAttributeDescriptionCount = 3, .pVertexAttributeDescriptions = attributes});
    vkCmdDraw(commands, 3, 1, 0, 0);
    endPicture();
    settle("vertex format", format);
}

static void vertexFormats(void) {
    EACH_FORMAT if (propertiesOf(format).bufferFeatures & FEATURE(VERTEX_BUFFER)) drawWithAttribute(format, 4, 32);
    const VkPhysicalDeviceLimits all = limits();
    drawWithAttribute(FORMAT(R8G8B8A8_UNORM), all.maxVertexInputAttributeOffset, all.maxVertexInputBindingStride);
}

/* Fetches from a view of each format, whose bytes are all the same. */
static void texelFormats(void) {
    const VkDescriptorType type = TYPE(UNIFORM_TEXEL_BUFFER);
    VkBuffer buffer;
    VkBufferView view;
    CHECK(vkCreateBuffer(
        device,
        INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = 256, .usage = VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT),
        NULL, &buffer));
    const Heap heap = allocate(256, true);
    memset(heap.mapped, 0x41, 256);
    CHECK(vkBindBufferMemory(device, buffer, heap.memory, 0));
    EACH_FORMAT {
        if (!(propertiesOf(format).bufferFeatures & FEATURE(UNIFORM_TEXEL_BUFFER))) continue;
        CHECK(vkCreateBufferView(
            device,
            INFO(VkBufferViewCreateInfo, BUFFER_VIEW_CREATE_INFO, .buffer = buffer, .format = format, .range = 240),
            NULL, &view));
        const Set set = SET(type, type, type, STORAGE);
        const Buffer results = bufferIn(&hostHeap, 96);
        WRITE(set, .descriptorCount = 3, .descriptorType = type,
              .pTexelBufferView = (VkBufferView[]){view, view, view});
        writeBuffer(set, 3, STORAGE, results, 0, 96);
        /* The bits of any texel can be read as an integer. */
        bindCompute(SHADER(fetched_comp), set,
                    &(VkSpecializationInfo){1, &(VkSpecializationMapEntry){0, 0, 4}, 4, &(uint32_t){1}});
        vkCmdDispatch(commands, 1, 1, 1);
        settle("texel format", format);
        const uint32_t* words = (const uint32_t*)results.bytes;
        EXPECT(240 % words[0] == 0 && words[4] && words[4] == words[20]);
    }
}

static void linearFormats(void) {
    const VkFlags usage = USAGE(TRANSFER_SRC) | USAGE(TRANSFER_DST);
    EACH_FORMAT {
        VkImageFormatProperties most;
        const VkResult result = vkGetPhysicalDeviceImageFormatProperties(physicalDevice, format, VK_IMAGE_TYPE_2D,
                                                                         VK_IMAGE_TILING_LINEAR, usage, 0, &most);
        EXPECT(!result == !!propertiesOf(format).linearTilingFeatures);
        if (result) continue;
        Image image = {.format = format, .aspects = COLOR, .levels = most.maxMipLevels, .layers = most.maxArrayLayers};
        VkMemoryRequirements needs;
        CHECK(vkCreateImage(device,
                            INFO(VkImageCreateInfo, IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = format,
                                 .extent = {3, 2, 1}, .mipLevels = image.levels, .arrayLayers = image.layers,
                                 .samples = 1, .tiling = VK_IMAGE_TILING_LINEAR, .usage = usage),
                            NULL, &image.handle));
        vkGetImageMemoryRequirements(device, image.handle, &needs);
        const VkDeviceSize offset = take(&hostHeap, needs);
        CHECK(vkBindImageMemory(device, image.handle, hostHeap.memory, offset));
        hostHeap.mapped[offset] = 1;
        clear(&image, 0, 0, 0, 0);
        settle("linear format", format);
        EXPECT(!hostHeap.mapped[offset]);
    }
}

static void dispatchRoomy(uint32_t x, uint32_t y, uint32_t z, uint32_t words, uint32_t groups) {
    const Buffer total = bufferIn(&hostHeap, 4);
    const Set set = SET(STORAGE);
    const VkSpecializationMapEntry entries[] = {{0, 0, 4}, {1, 4, 4}, {2, 8, 4}, {3, 12, 4}};
    writeBuffer(set, 0, STORAGE, total, 0, 4);
    bindCompute(SHADER(roomy_comp), set, &(VkSpecializationInfo){4, entries, 16, (uint32_t[]){x, y, z, words}});
    vkCmdDispatch(commands, groups, 1, 1);
    settle("workgroup", x);
    EXPECT(*(uint32_t*)total.bytes == x * y * z * groups);
}

static void largest(void) {
    const VkPhysicalDeviceLimits all = limits();
    const Image images[] = {{.isLine = true, .width = all.maxImageDimension1D, .usage = USAGE(SAMPLED)},
                            {.width = all.maxImageDimension2D, .height = 1},
                            {.width = 1, .height = 1, .depth = all.maxImageDimension3D},
                            {.width = 1, .height = 1, .layers = all.maxImageArrayLayers}};
    for (uint32_t i = 0; i < COUNT(images); i++) {
        const Image image = noisy(createImage(images[i]));
        EXPECT(*SHOW(NULL, image) == *(uint32_t*)noise(4).bytes);
        settle("image", i);
    }

    const Image wide = IMAGE(.width = all.maxFramebufferWidth, .height = 1);
    VkRenderingAttachmentInfo colors[32];
    for (uint32_t i = 0; i < all.maxColorAttachments; i++)
        colors[i] = *ATTACHMENT(i ? IMAGE(.width = wide.width, .height = 1).view : wide.view, CLEARED(.color = {{1, 0, 0, 1}}));
    vkCmdBeginRendering(commands, RENDERING(.renderArea = {{0, 0}, {wide.width, 1}},
                                            .colorAttachmentCount = all.maxColorAttachments, .pColorAttachments = colors));
    endPicture();
    EXPECT(SHOW(NULL, wide)[wide.width - 1] == RED);

    const uint32_t* sizes = all.maxComputeWorkGroupSize;
    dispatchRoomy(sizes[0], all.maxComputeWorkGroupInvocations / sizes[0], 1, all.maxComputeSharedMemorySize / 4, 1);
    dispatchRoomy(1, sizes[1], 1, 1, 1);
    dispatchRoomy(1, 1, sizes[2], 1, 1);
    dispatchRoomy(1, 1, 1, 1, all.maxComputeWorkGroupCount[0]);

    const Buffer table = bufferIn(&hostHeap, all.maxUniformBufferRange), result = bufferIn(&hostHeap, 16);
    const Set set = SET(TYPE(UNIFORM_BUFFER), STORAGE);
    *table.bytes = 21;
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), table, 0, all.maxUniformBufferRange);
    writeBuffer(set, 1, STORAGE, result, 0, 16);
    bindCompute(SHADER(ranges_comp), set, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    settle("uniform range", 0);
    EXPECT(*result.bytes == 42);

    Heap heap = allocate(16 * all.maxDrawIndirectCount, true);
    const Buffer draws = bufferIn(&heap, 16 * all.maxDrawIndirectCount);
    const Image picture = IMAGE(0);
    memcpy(draws.bytes + 16 * (all.maxDrawIndirectCount - 1), (uint32_t[]){6, 1, 0, 0}, 16);
    beginPicture(&picture, NULL);
    PIPELINE(0);
    vkCmdPushConstants(commands, plainLayout(), VK_SHADER_STAGE_ALL, 0, 36, (float[]){-1, -1, 1, 1, 0, 1, 0, 1, 0.5f});
    vkCmdDrawIndirect(commands, draws.handle, 0, all.maxDrawIndirectCount, 16);
    endPicture();
    EXPECT(*SHOW(NULL, picture) == GREEN);
}

/* Prints each thing that Vulkan 1.3 requires and the device lacks, for the page to compare with the docs. */
#define REQUIRE(name, condition) ((condition) ? 0 : printf("lacks %s\n", name))
#define AT_LEAST(limit, least) REQUIRE(#limit, all.limit >= (least))
#define AT_MOST(limit, most) REQUIRE(#limit, all.limit <= (most))
#define HAS_SAMPLES(limit, counts) REQUIRE(#limit, (all.limit & (counts)) == (counts))
#define HAS(owner, feature) REQUIRE(#feature, owner->feature)
#define FOR(name, wanted) REQUIRE("VK_FORMAT_" #name, (propertiesOf(FORMAT(name)).optimalTilingFeatures & (wanted)) == (wanted))
#define FETCHES(name) REQUIRE("VK_FORMAT_" #name, propertiesOf(FORMAT(name)).bufferFeatures & FEATURE(VERTEX_BUFFER))
#define INTEGERS(check, channels, ...) check(channels##_UINT, ##__VA_ARGS__), check(channels##_SINT, ##__VA_ARGS__)
#define FOUR_KINDS(channels) FETCHES(channels##_UNORM), FETCHES(channels##_SNORM), INTEGERS(FETCHES, channels)

static void requiredLimits(void) {
    const VkPhysicalDeviceLimits all = limits();
    AT_LEAST(maxImageDimension1D, 4096), AT_LEAST(maxImageDimension2D, 4096), AT_LEAST(maxImageDimension3D, 256);
    AT_LEAST(maxImageDimensionCube, 4096), AT_LEAST(maxImageArrayLayers, 256), AT_LEAST(maxTexelBufferElements, 65536);
    AT_LEAST(maxUniformBufferRange, 16384), AT_LEAST(maxStorageBufferRange, 1 << 27), AT_LEAST(maxPushConstantsSize, 128);
    AT_LEAST(maxMemoryAllocationCount, 4096), AT_LEAST(maxSamplerAllocationCount, 4000), AT_LEAST(maxBoundDescriptorSets, 4);
    AT_LEAST(maxPerStageDescriptorSamplers, 16), AT_LEAST(maxPerStageDescriptorUniformBuffers, 12);
    AT_LEAST(maxPerStageDescriptorStorageBuffers, 4), AT_LEAST(maxPerStageDescriptorSampledImages, 16);
    AT_LEAST(maxPerStageDescriptorStorageImages, 4), AT_LEAST(maxPerStageDescriptorInputAttachments, 4);
    /* These grow with the number of stages, of which this device has three. */
    AT_LEAST(maxDescriptorSetSamplers, 3 * 16), AT_LEAST(maxDescriptorSetUniformBuffers, 3 * 12);
    AT_LEAST(maxDescriptorSetStorageBuffers, 3 * 4), AT_LEAST(maxDescriptorSetSampledImages, 3 * 16);
    AT_LEAST(maxDescriptorSetStorageImages, 3 * 4), AT_LEAST(maxDescriptorSetInputAttachments, 4);
    AT_LEAST(maxDescriptorSetUniformBuffersDynamic, 8), AT_LEAST(maxDescriptorSetStorageBuffersDynamic, 4);
    const uint32_t resources = all.maxPerStageDescriptorUniformBuffers + all.maxPerStageDescriptorStorageBuffers +
                               all.maxPerStageDescriptorSampledImages + all.maxPerStageDescriptorStorageImages +
                               all.maxPerStageDescriptorInputAttachments + all.maxColorAttachments;
    AT_LEAST(maxPerStageResources, resources < 128 ? resources : 128);
    AT_LEAST(maxVertexInputAttributes, 16), AT_LEAST(maxVertexInputBindings, 16), AT_LEAST(maxVertexOutputComponents, 64);
    AT_LEAST(maxVertexInputAttributeOffset, 2047), AT_LEAST(maxVertexInputBindingStride, 2048);
    AT_LEAST(maxFragmentInputComponents, 64), AT_LEAST(maxFragmentOutputAttachments, 4);
    AT_LEAST(maxFragmentCombinedOutputResources, 4), AT_LEAST(maxColorAttachments, 4), AT_LEAST(maxSampleMaskWords, 1);
    AT_LEAST(maxComputeSharedMemorySize, 16384), AT_LEAST(maxComputeWorkGroupInvocations, 128);
    for (int axis = 0; axis < 3; axis++)
        AT_LEAST(maxComputeWorkGroupCount[axis], 65535), AT_LEAST(maxComputeWorkGroupSize[axis], axis < 2 ? 128u : 64u);
    AT_LEAST(subPixelPrecisionBits, 4), AT_LEAST(subTexelPrecisionBits, 4), AT_LEAST(mipmapPrecisionBits, 4);
    AT_LEAST(maxDrawIndexedIndexValue, 0xffffffff), AT_LEAST(maxDrawIndirectCount, 65535), AT_LEAST(maxViewports, 1);
    AT_LEAST(maxSamplerLodBias, 2), AT_LEAST(maxSamplerAnisotropy, 16), AT_LEAST(discreteQueuePriorities, 2);
    AT_LEAST(maxViewportDimensions[0], all.maxFramebufferWidth), AT_MOST(viewportBoundsRange[0], -2.0f * all.maxViewportDimensions[0]);
    AT_LEAST(minMemoryMapAlignment, 64), AT_MOST(minUniformBufferOffsetAlignment, 256), AT_MOST(nonCoherentAtomSize, 256);
    AT_MOST(minStorageBufferOffsetAlignment, 256), AT_MOST(minTexelBufferOffsetAlignment, 256);
    AT_MOST(bufferImageGranularity, 131072), AT_MOST(minTexelOffset, -8), AT_LEAST(maxTexelOffset, 7);
    AT_LEAST(maxFramebufferWidth, 4096), AT_LEAST(maxFramebufferHeight, 4096), AT_LEAST(maxFramebufferLayers, 256);
    HAS_SAMPLES(framebufferColorSampleCounts, 5), HAS_SAMPLES(framebufferDepthSampleCounts, 5);
    HAS_SAMPLES(framebufferStencilSampleCounts, 5), HAS_SAMPLES(framebufferNoAttachmentsSampleCounts, 5);
    HAS_SAMPLES(sampledImageColorSampleCounts, 5), HAS_SAMPLES(sampledImageIntegerSampleCounts, 1);
    HAS_SAMPLES(sampledImageDepthSampleCounts, 5), HAS_SAMPLES(sampledImageStencilSampleCounts, 5);
}

static void requiredFeatures(void) {
    VkPhysicalDeviceVulkan13Features* c = INFO(VkPhysicalDeviceVulkan13Features, PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, .pNext = NULL);
    VkPhysicalDeviceVulkan12Features* b = INFO(VkPhysicalDeviceVulkan12Features, PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, .pNext = c);
    VkPhysicalDeviceVulkan11Features* a = INFO(VkPhysicalDeviceVulkan11Features, PHYSICAL_DEVICE_VULKAN_1_1_FEATURES, .pNext = b);
    vkGetPhysicalDeviceFeatures2(physicalDevice, INFO(VkPhysicalDeviceFeatures2, PHYSICAL_DEVICE_FEATURES_2, .pNext = a));
    REQUIRE("robustBufferAccess", features().robustBufferAccess), HAS(a, multiview);
    HAS(b, subgroupBroadcastDynamicId), HAS(b, imagelessFramebuffer), HAS(b, uniformBufferStandardLayout);
    HAS(b, shaderSubgroupExtendedTypes), HAS(b, separateDepthStencilLayouts), HAS(b, hostQueryReset);
    HAS(b, timelineSemaphore), HAS(b, vulkanMemoryModel), HAS(b, vulkanMemoryModelDeviceScope), HAS(b, bufferDeviceAddress);
    HAS(c, robustImageAccess), HAS(c, inlineUniformBlock), HAS(c, pipelineCreationCacheControl), HAS(c, privateData);
    HAS(c, shaderDemoteToHelperInvocation), HAS(c, shaderTerminateInvocation), HAS(c, subgroupSizeControl);
    HAS(c, computeFullSubgroups), HAS(c, synchronization2), HAS(c, shaderZeroInitializeWorkgroupMemory);
    HAS(c, dynamicRendering), HAS(c, shaderIntegerDotProduct), HAS(c, maintenance4);
}

static void requiredFormats(void) {
    const VkFlags read = FEATURE(SAMPLED_IMAGE) | FEATURE(BLIT_SRC) | FEATURE(TRANSFER_SRC) | FEATURE(TRANSFER_DST);
    const VkFlags filtered = read | FEATURE(SAMPLED_IMAGE_FILTER_LINEAR), stored = FEATURE(STORAGE_IMAGE);
    const VkFlags drawn = read | FEATURE(COLOR_ATTACHMENT) | FEATURE(BLIT_DST);
    const VkFlags blended = drawn | filtered | FEATURE(COLOR_ATTACHMENT_BLEND), depth = FEATURE(DEPTH_STENCIL_ATTACHMENT);
    FOR(B4G4R4A4_UNORM_PACK16, filtered), FOR(R5G6B5_UNORM_PACK16, blended), FOR(A1R5G5B5_UNORM_PACK16, blended);
    FOR(R8_UNORM, blended), FOR(R8G8_UNORM, blended), FOR(R8G8B8A8_UNORM, blended | stored), FOR(R8G8B8A8_SRGB, blended);
    FOR(R8_SNORM, filtered), FOR(R8G8_SNORM, filtered), FOR(R8G8B8A8_SNORM, filtered | stored);
    FOR(B8G8R8A8_UNORM, blended), FOR(B8G8R8A8_SRGB, blended), FOR(A8B8G8R8_UNORM_PACK32, blended);
    FOR(A8B8G8R8_SRGB_PACK32, blended), FOR(A8B8G8R8_SNORM_PACK32, filtered), FOR(A8B8G8R8_UINT_PACK32, drawn);
    FOR(A8B8G8R8_SINT_PACK32, drawn), FOR(A2B10G10R10_UNORM_PACK32, blended), FOR(A2B10G10R10_UINT_PACK32, drawn);
    FOR(R16_SFLOAT, blended), FOR(R16G16_SFLOAT, blended), FOR(R16G16B16A16_SFLOAT, blended | stored);
    FOR(R32_SFLOAT, drawn | stored), FOR(R32G32_SFLOAT, drawn | stored), FOR(R32G32B32A32_SFLOAT, drawn | stored);
    FOR(B10G11R11_UFLOAT_PACK32, filtered), FOR(E5B9G9R9_UFLOAT_PACK32, filtered);
    FOR(D16_UNORM, read | depth), FOR(D32_SFLOAT, read | depth), FOR(D24_UNORM_S8_UINT, depth);
    INTEGERS(FOR, R8, drawn), INTEGERS(FOR, R8G8, drawn), INTEGERS(FOR, R8G8B8A8, drawn | stored);
    INTEGERS(FOR, R16, drawn), INTEGERS(FOR, R16G16, drawn), INTEGERS(FOR, R16G16B16A16, drawn | stored);
    INTEGERS(FOR, R32, drawn | stored), INTEGERS(FOR, R32G32, drawn | stored), INTEGERS(FOR, R32G32B32A32, drawn | stored);
    REQUIRE("VK_FORMAT_FEATURE_STORAGE_IMAGE_ATOMIC_BIT",
            propertiesOf(FORMAT(R32_UINT)).optimalTilingFeatures & FEATURE(STORAGE_IMAGE_ATOMIC));
    FOUR_KINDS(R8), FOUR_KINDS(R8G8), FOUR_KINDS(R8G8B8A8), FOUR_KINDS(R16), FOUR_KINDS(R16G16), FOUR_KINDS(R16G16B16A16);
    FETCHES(B8G8R8A8_UNORM), FETCHES(A8B8G8R8_UNORM_PACK32), FETCHES(A8B8G8R8_SNORM_PACK32), FETCHES(A8B8G8R8_UINT_PACK32);
    FETCHES(A8B8G8R8_SINT_PACK32), FETCHES(A2B10G10R10_UNORM_PACK32), FETCHES(R16_SFLOAT), FETCHES(R16G16_SFLOAT);
    FETCHES(R16G16B16A16_SFLOAT), FETCHES(R32_SFLOAT), FETCHES(R32G32_SFLOAT), FETCHES(R32G32B32_SFLOAT);
    FETCHES(R32G32B32A32_SFLOAT), INTEGERS(FETCHES, R32), INTEGERS(FETCHES, R32G32), INTEGERS(FETCHES, R32G32B32);
    INTEGERS(FETCHES, R32G32B32A32);
    /* Each colour attachment of floats should have the counts that the limit has. */
    VkImageFormatProperties image;
    EXPECT(ask(FORMAT(R32G32B32A32_SFLOAT), VK_IMAGE_TYPE_2D, USAGE(COLOR_ATTACHMENT), 0, &image));
    REQUIRE("sampleCounts", image.sampleCounts == limits().framebufferColorSampleCounts);
}

static void required(void) { requiredLimits(), requiredFeatures(), requiredFormats(); }

static const Scene scenes[] = {
    {"the queries agree with one another", agreement},
    {"each image that is offered is copied, cleared and blitted", transfers},
    {"each attachment that is offered is drawn to, with each count of samples", attachments},
    {"each storage format is stored to", storage},
    {"each vertex format is fetched", vertexFormats},
    {"each format of texel buffers is fetched", texelFormats},
    {"each linear format reaches the host", linearFormats},
    {"what is as large as a limit allows works", largest},
    {"what Vulkan requires is there, or is named", required},
};
MAIN(scenes)
