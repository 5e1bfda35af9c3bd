/* Ways of binding that WebGPU lacks. */
#define MORE_INSTANCE_EXTENSIONS
#define MORE_DEVICE_EXTENSIONS "VK_KHR_push_descriptor"
#include "draw.h"

#define FORMAT(name) VK_FORMAT_##name
#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)
#define UNIFORM TYPE(UNIFORM_BUFFER)
#define STORAGE TYPE(STORAGE_BUFFER)
#define INLINE TYPE(INLINE_UNIFORM_BLOCK)
#define ALL VK_SHADER_STAGE_ALL
#define BINDINGS(...) \
    COUNT(((VkDescriptorSetLayoutBinding[]){__VA_ARGS__})), (VkDescriptorSetLayoutBinding[]) { __VA_ARGS__ }
#define TINT(...) bufferOf((float[4]){__VA_ARGS__}, 16)
#define COMMAND(name) ((PFN_##name)vkGetDeviceProcAddr(device, #name))

static void writeElement(Set set, uint32_t binding, uint32_t element, VkDescriptorType type, VkImageView view,
                         VkSampler sampler) {
    WRITE(set, .dstBinding = binding, .dstArrayElement = element, .descriptorCount = 1, .descriptorType = type,
          .pImageInfo = &(VkDescriptorImageInfo){sampler, view, GENERAL});
}

static void chosenImages(void) {
    const Set set = createSetOf(BINDINGS({0, COMBINED, 3, ALL, NULL}, {1, TYPE(SAMPLED_IMAGE), 3, ALL, NULL},
                                         {2, TYPE(SAMPLER), 2, ALL, NULL}, {3, UNIFORM, 3, ALL, NULL}));
    const VkSampler samplers[] = {SAMPLER(.flags = 0),
                                  SAMPLER(.addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER)};
    for (uint32_t i = 0; i < 3; i++) {
        const Image image = noisy(IMAGE(.width = 2 << i, .height = 1));
        writeElement(set, 0, i, COMBINED, image.view, samplers[0]);
        writeElement(set, 1, i, TYPE(SAMPLED_IMAGE), image.view, VK_NULL_HANDLE);
        writeElement(set, 2, i % 2, TYPE(SAMPLER), VK_NULL_HANDLE, samplers[i % 2]);
        WRITE(set, .dstBinding = 3, .dstArrayElement = i, .descriptorCount = 1, .descriptorType = UNIFORM,
              .pBufferInfo = &(VkDescriptorBufferInfo){TINT(0, 0, 0, 0.2f).handle, 0, 16});
    }
    const Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(chosen_frag), .layout = bindSet(GRAPHICS, set));
    for (uint32_t row = 0; row < 6; row++)
        quad(0.2f, row, SIDE + 0.2f, row + 1, row % 3 | row / 2 << 8 | row % 2 << 16 | row / 2 << 24);
    endPicture();
    EXPECT(AT(SHOW_WITH("rows", picture, .tolerance = 1), 0, 5) >> 24 == 153);
}

static void chosenTargets(void) {
    const Set set = createSetOf(BINDINGS({0, STORAGE, 4, ALL, NULL}, {1, TYPE(STORAGE_IMAGE), 3, ALL, NULL}));
    const Buffer buffer = bufferIn(&hostHeap, 1024);
    Image images[3];
    for (uint32_t i = 0; i < 4; i++) {
        WRITE(set, .dstArrayElement = i, .descriptorCount = 1, .descriptorType = STORAGE,
              .pBufferInfo = &(VkDescriptorBufferInfo){buffer.handle, 256 * i, 32 + 4 * i});
        if (i == 3) break;
        images[i] = IMAGE(.format = FORMAT(R32_UINT), .usage = VK_IMAGE_USAGE_STORAGE_BIT, .width = 1, .height = 1);
        writeElement(set, 1, i, TYPE(STORAGE_IMAGE), images[i].view, VK_NULL_HANDLE);
    }
    bindCompute(SHADER(chosen_comp), set, NULL);
    vkCmdDispatch(commands, 3, 1, 1);
    EXPECT(showBuffer("counts", buffer, 1024)[128 + 3] == 9);
    for (uint32_t i = 0; i < 3; i++) EXPECT(*SHOW("image", images[i]) == 5 + i);
}

static void eightSets(void) {
    const Buffer parts = bufferIn(&hostHeap, 4096);
    VkDescriptorSetLayout layouts[8];
    VkDescriptorSet sets[8];
    for (uint32_t i = 0; i < 16; i++) ((float*)parts.bytes)[64 * i + i % 4] = (float)(1 << i / 2) / 255;
    for (uint32_t i = 0; i < 8; i++) {
        const VkDescriptorType type = i % 3 == 1 ? TYPE(UNIFORM_BUFFER_DYNAMIC) : UNIFORM;
        const Set set = SET(type);
        writeBuffer(set, 0, type, parts, 256 * i, 16);
        layouts[i] = set.layout, sets[i] = set.handle;
    }
    VkPipelineLayout layout;
    CHECK(vkCreatePipelineLayout(
        device,
        INFO(VkPipelineLayoutCreateInfo, PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 8, .pSetLayouts = layouts,
             .pushConstantRangeCount = 1, .pPushConstantRanges = &(VkPushConstantRange){ALL, 0, PUSH_SIZE}),
        NULL, &layout));
    const Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(eight_frag), .layout = layout);
    vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 8, sets, 3, (uint32_t[]){0, 0, 0});
    for (uint32_t row = 0; row < 4; row++) {
        vkCmdPushConstants(commands, layout, ALL, 64, 16, (float[]){0, 0, 0, row * 0.2f});
        if (row == 1) vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 7, 1, &sets[7], 1, &(uint32_t){1024});
        if (row == 2)
            vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 4, 2, (VkDescriptorSet[]){sets[4], sets[0]}, 1,
                                    &(uint32_t){2048});
        quad(0, row, SIDE, row + 1, 0);
    }
    endPicture();
    EXPECT(*SHOW("rows", picture) == 0x0a0a0505);
}

static VkBufferView texelsOf(Buffer* buffer, VkFlags usage, VkFormat format, VkDeviceSize size) {
    VkMemoryRequirements needs;
    VkBufferView view;
    CHECK(vkCreateBuffer(device, INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = 256 + size, .usage = usage), NULL,
                         &buffer->handle));
    vkGetBufferMemoryRequirements(device, buffer->handle, &needs);
    const VkDeviceSize offset = take(&hostHeap, needs);
    CHECK(vkBindBufferMemory(device, buffer->handle, hostHeap.memory, offset));
    buffer->bytes = hostHeap.mapped + offset + 256;
    /* No float among these is infinite, or is no number. */
    for (size_t at = 0; at < size; at++) buffer->bytes[at] = (uint8_t)(at * 37 + 5) & 0xbb;
    CHECK(vkCreateBufferView(device,
                             INFO(VkBufferViewCreateInfo, BUFFER_VIEW_CREATE_INFO, .buffer = buffer->handle,
                                  .format = format, .offset = 256, .range = VK_WHOLE_SIZE),
                             NULL, &view));
    return view;
}

static Buffer writeTexels(Set set, uint32_t binding, VkDescriptorType type, VkFormat format, VkDeviceSize size) {
    Buffer buffer;
    const VkFlags usage = type == TYPE(STORAGE_TEXEL_BUFFER) ? VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT
                                                             : VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT;
    const VkBufferView view = texelsOf(&buffer, usage, format, size);
    WRITE(set, .dstBinding = binding, .descriptorCount = 1, .descriptorType = type, .pTexelBufferView = &view);
    return buffer;
}

static void uniformTexels(void) {
    /* Floats, unsigned and signed integers. */
    const VkFormat formats[3][10] = {
        {FORMAT(R8_UNORM), FORMAT(R8G8_SNORM), FORMAT(B8G8R8A8_UNORM), FORMAT(R16_SFLOAT), FORMAT(R16G16B16A16_SFLOAT),
         FORMAT(R16G16_UNORM), FORMAT(A2B10G10R10_UNORM_PACK32), FORMAT(B10G11R11_UFLOAT_PACK32),
         FORMAT(R32G32B32A32_SFLOAT)},
        {FORMAT(R8_UINT), FORMAT(R16G16_UINT), FORMAT(A2B10G10R10_UINT_PACK32), FORMAT(R32G32B32_UINT)},
        {FORMAT(R16_SINT), FORMAT(R8G8B8A8_SINT), FORMAT(R32G32_SINT)}};
    const VkDescriptorType type = TYPE(UNIFORM_TEXEL_BUFFER);
    for (uint32_t kind = 0; kind < 3; kind++) {
        for (uint32_t i = 0; formats[kind][i]; i++) {
            const Set set = SET(type, type, type, STORAGE, type);
            const Buffer results = bufferIn(&hostHeap, 96);
            for (uint32_t each = 0; each < 3; each++)
                writeTexels(set, each, type, formats[each][each == kind ? i : 0], 99 + 2 * each);
            writeBuffer(set, 3, STORAGE, results, 0, 96);
            writeTexels(set, 4, type, FORMAT(R8_UINT), 77);
            bindCompute(SHADER(fetched_comp), set,
                        &(VkSpecializationInfo){1, &(VkSpecializationMapEntry){0, 0, 4}, 4, &kind});
            vkCmdDispatch(commands, 1, 1, 1);
            showBuffer("texels", results, 96);
        }
    }
}

static void storageTexels(void) {
    const VkDescriptorType type = TYPE(STORAGE_TEXEL_BUFFER);
    const VkFormat unformatted[] = {FORMAT(R16G16B16A16_SFLOAT), FORMAT(R8G8B8A8_SNORM), FORMAT(R32G32_SFLOAT)};
    for (uint32_t i = 0; i < COUNT(unformatted); i++) {
        const Set set = SET(type, type, type, type);
        const VkFormat formats[] = {RGBA, unformatted[i], FORMAT(R16G16B16A16_SINT), FORMAT(R32_SINT)};
        Buffer buffers[4];
        for (uint32_t each = 0; each < 4; each++) buffers[each] = writeTexels(set, each, type, formats[each], 40);
        memset(buffers[3].bytes, 0, 40);
        bindCompute(SHADER(stored_comp), set, NULL);
        vkCmdDispatch(commands, 1, 1, 1);
        for (uint32_t each = 0; each < 4; each++) showBuffer("texels", buffers[each], 40);
        EXPECT(((int32_t*)buffers[3].bytes)[1] == 6 && ((int32_t*)buffers[3].bytes)[2] == -3);
    }
}

static void storeAs(VkFormat format, uint32_t texelSize) {
    const Image image = IMAGE(.format = format, .usage = VK_IMAGE_USAGE_STORAGE_BIT);
    const Set set = SET(TYPE(STORAGE_IMAGE));
    writeImage(set, 0, TYPE(STORAGE_IMAGE), image.view, VK_NULL_HANDLE);
    bindCompute(SHADER(unformatted_comp), set, NULL);
    vkCmdDispatch(commands, SIDE, SIDE, 1);
    SHOW_WITH("stored", image, .texelSize = texelSize, .tolerance = 1);
}

static void unformattedImages(void) { storeAs(RGBA, 4), storeAs(FORMAT(R16G16B16A16_SFLOAT), 8); }

static void bgraImages(void) {
    VkFormatProperties bgra;
    vkGetPhysicalDeviceFormatProperties(physicalDevice, FORMAT(B8G8R8A8_UNORM), &bgra);
    NEEDS(bgra.optimalTilingFeatures & VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT);
    storeAs(FORMAT(B8G8R8A8_UNORM), 4);
}

static VkDescriptorSetLayout layoutOf(VkFlags flags, uint32_t count, const VkDescriptorSetLayoutBinding* bindings) {
    VkDescriptorSetLayout layout;
    CHECK(vkCreateDescriptorSetLayout(device,
                                      INFO(VkDescriptorSetLayoutCreateInfo, DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                           .flags = flags, .bindingCount = count, .pBindings = bindings),
                                      NULL, &layout));
    return layout;
}

#define TEMPLATE(...)                                                                                 \
    createTemplate(INFO(VkDescriptorUpdateTemplateCreateInfo, DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO, \
                        .descriptorUpdateEntryCount = 1, __VA_ARGS__))
static VkDescriptorUpdateTemplate createTemplate(const VkDescriptorUpdateTemplateCreateInfo* info) {
    VkDescriptorUpdateTemplate created;
    CHECK(vkCreateDescriptorUpdateTemplate(device, info, NULL, &created));
    return created;
}

static void writeInline(Set set, uint32_t binding, uint32_t offset, uint32_t size, const float* data) {
    WRITE(set, .dstBinding = binding, .dstArrayElement = offset, .descriptorCount = size, .descriptorType = INLINE,
          .pNext = INFO(VkWriteDescriptorSetInlineUniformBlock, WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK,
                        .dataSize = size, .pData = data));
}

static uint32_t showInline(const char* name, Set set) {
    return *SHOW_COVERED(name, 0, .fragment = SHADER(inline_frag), .layout = bindSet(GRAPHICS, set));
}

static void inlineBlocks(void) {
    VkDescriptorPool inlines;
    CHECK(vkCreateDescriptorPool(
        device,
        INFO(VkDescriptorPoolCreateInfo, DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 2, .poolSizeCount = 1,
             .pPoolSizes = &(VkDescriptorPoolSize){INLINE, 96},
             .pNext = INFO(VkDescriptorPoolInlineUniformBlockCreateInfo,
                           DESCRIPTOR_POOL_INLINE_UNIFORM_BLOCK_CREATE_INFO, .maxInlineUniformBlockBindings = 4)),
        NULL, &inlines));
    Set set = {layoutOf(0, BINDINGS({0, INLINE, 16, ALL, NULL}, {1, INLINE, 32, ALL, NULL})), VK_NULL_HANDLE},
        copy = set;
    CHECK(allocateSet(inlines, &set));
    CHECK(allocateSet(inlines, &copy));
    for (int i = 0; i < 2; i++) {
        writeInline(i ? set : copy, 0, 0, 16, (float[]){1, 0, 0, 0});
        writeInline(i ? set : copy, 1, 0, 32, (float[]){0, 0, 0, 1, 0, 0, 0, 0});
    }
    EXPECT(showInline("whole", set) == RED);
    writeInline(set, 1, 20, 4, (float[]){1});
    EXPECT(showInline("in part", set) == (RED | GREEN));
    vkUpdateDescriptorSets(device, 0, NULL, 1,
                           INFO(VkCopyDescriptorSet, COPY_DESCRIPTOR_SET, .srcSet = set.handle, .srcBinding = 1,
                                .srcArrayElement = 16, .dstSet = copy.handle, .descriptorCount = 12));
    EXPECT(showInline("copied", copy) == GREEN);
    vkUpdateDescriptorSetWithTemplate(
        device, copy.handle,
        TEMPLATE(.descriptorSetLayout = copy.layout,
                 .pDescriptorUpdateEntries = &(VkDescriptorUpdateTemplateEntry){0, 4, 8, INLINE, 4, 0}),
        (float[]){9, 0, 1});
    EXPECT(showInline("by a template", copy) == BLUE);
}

static void pushDescriptors(void) {
    const Set set = {layoutOf(VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR,
                              BINDINGS({0, UNIFORM, 1, ALL, NULL}, {2, COMBINED, 1, ALL, NULL})),
                     VK_NULL_HANDLE};
    const VkPipelineLayout layout = createLayout(1, &set);
    const VkDescriptorUpdateTemplate forTint =
        TEMPLATE(.templateType = VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR, .pipelineLayout = layout,
                 .pDescriptorUpdateEntries = &(VkDescriptorUpdateTemplateEntry){0, 0, 1, UNIFORM, 0, 0});
    VkDescriptorBufferInfo tints[] = {{TINT(1, 0, 0, 1).handle, 0, 16}, {TINT(0, 1, 1, 1).handle, 0, 16}};
    const Image picture = IMAGE(0),
                images[] = {noisy(IMAGE(.width = 4, .height = 1)), noisy(IMAGE(.width = 8, .height = 1))};
    const VkSampler sampler = SAMPLER(.flags = 0);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(pushed_frag), .layout = layout);
    for (uint32_t row = 0; row < 8; row++) {
        const VkWriteDescriptorSet writes[] = {
            *INFO(VkWriteDescriptorSet, WRITE_DESCRIPTOR_SET, .descriptorCount = 1, .descriptorType = UNIFORM,
                  .pBufferInfo = &tints[row % 2]),
            *INFO(VkWriteDescriptorSet, WRITE_DESCRIPTOR_SET, .dstBinding = 2, .descriptorCount = 1,
                  .descriptorType = COMBINED,
                  .pImageInfo = &(VkDescriptorImageInfo){sampler, images[row / 3 % 2].view, GENERAL})};
        if (row % 3 == 2)
            COMMAND(vkCmdPushDescriptorSetWithTemplateKHR)(commands, forTint, layout, 0, &tints[row % 2]);
        else
            COMMAND(vkCmdPushDescriptorSetKHR)(commands, GRAPHICS, layout, 0, row % 3 ? 1 : 2, writes);
        quad(0, row, SIDE, row + 1, 0);
    }
    endPicture();
    const uint32_t* texels = SHOW("rows", picture);
    EXPECT(AT(texels, 9, 0) == AT(texels, 9, 2) && AT(texels, 9, 0) != AT(texels, 9, 1) &&
           AT(texels, 9, 0) != AT(texels, 9, 4));
}

static void earlyReturn(void) {
    uint32_t numbers[17] = {13};
    for (uint32_t at = 1; at < COUNT(numbers); at++) numbers[at] = 10 * at;
    const Buffer buffer = bufferOf(numbers, sizeof(numbers));
    const Set set = SET(STORAGE);
    writeBuffer(set, 0, STORAGE, buffer, 0, sizeof(numbers));
    bindCompute(SHADER(bounded_comp), set, NULL);
    vkCmdDispatch(commands, 2, 1, 1);
    const uint32_t* sums = showBuffer("sums", buffer, sizeof(numbers));
    EXPECT(sums[13] == 3 * 110 && sums[14] == 140);
}

static const Scene scenes[] = {
    {"images, samplers and uniform buffers are chosen from arrays by a variable", chosenImages},
    {"storage buffers and images are chosen from arrays by a variable", chosenTargets},
    {"a layout has eight sets", eightSets},
    {"uniform texel buffers are read in their formats", uniformTexels},
    {"storage texel buffers are read, written and counted in", storageTexels},
    {"a storage image with no format takes that of its view", unformattedImages},
    {"a storage image is BGRA", bgraImages},
    {"inline uniform blocks are written, copied and filled by a template", inlineBlocks},
    {"descriptors are pushed, and those that are not stay", pushDescriptors},
    {"a bounds check returns before a barrier for some invocations", earlyReturn},
};
MAIN(scenes)
