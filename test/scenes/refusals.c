/* What WebGPU cannot do, and what no driver would, is refused by name. This runs only in a browser. */
#include "draw.h"

#define ABSENT VK_ERROR_FEATURE_NOT_PRESENT
#define INVALID ((VkResult) - 1000011001)
#define EXPECT_MESSAGE(text) (EXPECT(strstr(heard, text)), (void)(*heard = 0))
#define REFUSED(result, call, text) (EXPECT((call) == (result)), EXPECT_MESSAGE(text))
#define WILD(type) ((type)(uintptr_t)0xfffffff0u)

static void name(uint64_t handle, VkObjectType type, const char* text) {
    CHECK(vkSetDebugUtilsObjectNameEXT(device, INFO(VkDebugUtilsObjectNameInfoEXT, DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                                    .objectType = type, .objectHandle = handle, .pObjectName = text)));
}

static void refusePipeline(VkResult result, const char* text, Draft draft) {
    VkPipeline pipeline = 1;
    REFUSED(result, tryPipeline(draft, &pipeline), text);
    EXPECT(pipeline == VK_NULL_HANDLE);
}

/* The commands so far have been refused with this message, so the buffer cannot be ended. */
static void refuseCommands(const char* text) {
    EXPECT_MESSAGE(text);
    EXPECT(vkEndCommandBuffer(commands) < 0);
    begin();
}

static void objects(void) {
    uint64_t handle;
#define SAMPLER_WITH(...) \
    vkCreateSampler(device, INFO(VkSamplerCreateInfo, SAMPLER_CREATE_INFO, __VA_ARGS__), NULL, &handle)
    REFUSED(INVALID, SAMPLER_WITH(.magFilter = 7), "magFilter is 7");
#define IMAGE_WITH(...)                                                                                          \
    vkCreateImage(device,                                                                                        \
                  INFO(VkImageCreateInfo, IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .extent = {6, 6, 1}, \
                       .mipLevels = 1, .usage = VK_IMAGE_USAGE_SAMPLED_BIT, __VA_ARGS__),                        \
                  NULL, &handle)
    REFUSED(VK_ERROR_FORMAT_NOT_SUPPORTED,
            IMAGE_WITH(.format = VK_FORMAT_D16_UNORM, .samples = 1, .arrayLayers = 1, .tiling = VK_IMAGE_TILING_LINEAR),
            "Linear tiling");
    REFUSED(ABSENT, IMAGE_WITH(.format = RGBA, .samples = 4, .arrayLayers = 2), "multisampled arrays");
    REFUSED(ABSENT, IMAGE_WITH(.format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK, .samples = 1, .arrayLayers = 1),
            "within a block");
    REFUSED(ABSENT,
            vkCreateQueryPool(device,
                              INFO(VkQueryPoolCreateInfo, QUERY_POOL_CREATE_INFO, .queryCount = 1,
                                   .queryType = VK_QUERY_TYPE_PIPELINE_STATISTICS),
                              NULL, &handle),
            "queries");
    REFUSED(ABSENT,
            vkCreateBufferView(device, INFO(VkBufferViewCreateInfo, BUFFER_VIEW_CREATE_INFO, .buffer = noise(4).handle),
                               NULL, &handle),
            "texel buffers");
    const VkDescriptorSetLayoutCreateInfo* bindless =
        INFO(VkDescriptorSetLayoutCreateInfo, DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1,
             .pBindings = &(VkDescriptorSetLayoutBinding){3, TYPE(SAMPLED_IMAGE), 1 << 20, VK_SHADER_STAGE_ALL, NULL});
    VkDescriptorSetLayoutSupport* support =
        INFO(VkDescriptorSetLayoutSupport, DESCRIPTOR_SET_LAYOUT_SUPPORT, .supported = VK_TRUE);
    vkGetDescriptorSetLayoutSupport(device, bindless, support);
    EXPECT(!support->supported);
    REFUSED(ABSENT, vkCreateDescriptorSetLayout(device, bindless, NULL, &handle), "sets of more than");
}

static void memory(void) {
    void* mapped;
    VkBuffer buffer;
    VkDeviceMemory huge;
    CHECK(vkCreateBuffer(
        device,
        INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = 512, .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
             .queueFamilyIndexCount = 1, .pQueueFamilyIndices = WILD(uint32_t*)),
        NULL, &buffer));
    vkCmdFillBuffer(commands, buffer, 0, 4, 0);
    refuseCommands("bound to no memory");
    REFUSED(VK_ERROR_MEMORY_MAP_FAILED, vkMapMemory(device, deviceHeap.memory, 0, 4, 0, &mapped), "not host-visible");
    REFUSED(INVALID, vkMapMemory(device, hostHeap.memory, 0, 4, 0, &mapped), "mapped already");
    REFUSED(INVALID, vkBindBufferMemory(device, buffer, hostHeap.memory, 4), "multiple of 256");
    REFUSED(INVALID, vkBindBufferMemory(device, buffer, hostHeap.memory, HEAP_SIZE - 256), "512 bytes from");
    REFUSED(VK_ERROR_OUT_OF_DEVICE_MEMORY,
            vkAllocateMemory(device, INFO(VkMemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .allocationSize = 1ull << 40),
                             NULL, &huge),
            "No heap");

    /* What comes back to memory that has been freed goes nowhere. */
    Heap heap = allocate(4096, true);
    CHECK(vkBindBufferMemory(device, buffer, heap.memory, 0));
    vkCmdFillBuffer(commands, buffer, 0, 512, ~0u);
    const VkCommandBuffer recorded = detach();
    submit(recorded);
    vkFreeMemory(device, heap.memory, NULL);
    volatile uint8_t* reused = calloc(4096 + 64, 1);
    CHECK(vkQueueWaitIdle(queue));
    EXPECT(heap.mapped >= reused && heap.mapped <= reused + 64 && !reused[100]);
    REFUSED(INVALID,
            vkQueueSubmit(queue, 1,
                          INFO(VkSubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &recorded), 0),
            "destroyed object");
}

static void pipelines(void) {
    const VkStencilOpState one = {.compareOp = VK_COMPARE_OP_EQUAL, .compareMask = 1},
                           two = {.compareOp = VK_COMPARE_OP_EQUAL, .compareMask = 2};
    refusePipeline(ABSENT, "wideLines",
                   (Draft){.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST, .raster = {.lineWidth = 2}});
    refusePipeline(ABSENT, "rasterizationSamples of 8", (Draft){.samples = 8});
    refusePipeline(ABSENT, "depthBounds",
                   (Draft){.depthFormat = DEPTH_STENCIL, .depth = {.depthBoundsTestEnable = VK_TRUE}});
    refusePipeline(
        ABSENT, "stencilCompareMask for each face",
        (Draft){.stencilFormat = DEPTH_STENCIL, .depth = {.stencilTestEnable = VK_TRUE, .front = one, .back = two}});
    refusePipeline(INVALID, "pVertexInputState is without location", (Draft){.vertex = SHADER(mesh_vert)});
    refusePipeline(INVALID, "uniform buffer that the fragment shader has at set 0, binding 0",
                   (Draft){.fragment = SHADER(uniform_frag)});
}

static void shaders(void) {
    const VkShaderModule sparse = SHADER(sparse_frag);
    const Set set = SET(TYPE(COMBINED_IMAGE_SAMPLER));
    name(sparse, VK_OBJECT_TYPE_SHADER_MODULE, "terrain <1>");
    VkPipeline pipeline;
    EXPECT(tryPipeline((Draft){.fragment = sparse, .layout = createLayout(1, &set)}, &pipeline) == ABSENT);
    EXPECT(strstr(heard, "fragment shader \"terrain <1>\" cannot be translated"));
    EXPECT_MESSAGE("Sparse");
    refusePipeline(ABSENT, "entry point", (Draft){.fragment = SHADER(quad_vert)});

    VkShaderModule module;
    const uint32_t text[] = {0x72657623, 0x6e6f6973, 0x30353420, 0, 0, 0};
#define MODULE_OF(code, size)                                                                                        \
    vkCreateShaderModule(device,                                                                                     \
                         INFO(VkShaderModuleCreateInfo, SHADER_MODULE_CREATE_INFO, .pCode = code, .codeSize = size), \
                         NULL, &module)
    REFUSED(INVALID, MODULE_OF(text, sizeof(text)), "not a SPIR-V module");
    REFUSED(INVALID, MODULE_OF(quad_vert, 41), "pCode is 41 bytes long");
    REFUSED(
        INVALID,
        tryCompute(SHADER(sums_comp), bindSet(COMPUTE, SET(TYPE(STORAGE_BUFFER))),
                   &(VkSpecializationInfo){1, &(VkSpecializationMapEntry){0, 0, 4}, 4, &(uint32_t){5000}}, &pipeline),
        "5000 × 1 × 1");
}

/* Vulkan says that each of these is ignored, so it may hold anything. */
static void ignoredMembers(void) {
    const Set set = SET(TYPE(UNIFORM_BUFFER), TYPE(SAMPLED_IMAGE));
    createSetOf(1, &(VkDescriptorSetLayoutBinding){0, TYPE(UNIFORM_BUFFER), 1, VK_SHADER_STAGE_ALL, WILD(VkSampler*)});
    WRITE(set, .descriptorCount = 1, .descriptorType = TYPE(UNIFORM_BUFFER), .pImageInfo = WILD(VkDescriptorImageInfo*),
          .pTexelBufferView = WILD(VkBufferView*), .pBufferInfo = &(VkDescriptorBufferInfo){noise(16).handle, 0, 16});
    writeImage(set, 1, TYPE(SAMPLED_IMAGE), IMAGE(0).view, 0xdeadbeef);
    const VkPipelineShaderStageCreateInfo stage = stageOf(VK_SHADER_STAGE_VERTEX_BIT, SHADER(quad_vert), NULL);
    VkPipeline pipeline;
    CHECK(vkCreateGraphicsPipelines(
        device, 0, 1,
        INFO(VkGraphicsPipelineCreateInfo, GRAPHICS_PIPELINE_CREATE_INFO, .stageCount = 1, .pStages = &stage,
             .layout = plainLayout(),
             .pInputAssemblyState =
                 INFO(VkPipelineInputAssemblyStateCreateInfo, PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = 3),
             .pRasterizationState = INFO(VkPipelineRasterizationStateCreateInfo,
                                         PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .rasterizerDiscardEnable = VK_TRUE),
             .pTessellationState = WILD(void*), .pViewportState = WILD(void*), .pMultisampleState = WILD(void*),
             .pDepthStencilState = WILD(void*), .pColorBlendState = WILD(void*), .basePipelineHandle = 0xdeadbeef),
        NULL, &pipeline));
}

static void draws(void) {
    Image picture = IMAGE(0);
    Set set = SET(TYPE(UNIFORM_BUFFER));
    const VkPipelineLayout layout = createLayout(1, &set);
    name(set.handle, VK_OBJECT_TYPE_DESCRIPTOR_SET, "material");
    vkCmdDraw(commands, 3, 1, 0, 0);
    EXPECT_MESSAGE("vkCmdDraw: commandBuffer is outside a render pass");
    beginPicture(&picture, NULL);
    vkCmdDraw(commands, 3, 1, 0, 0);
    EXPECT_MESSAGE("graphics pipeline is not bound");
    PIPELINE(.fragment = SHADER(uniform_frag), .layout = layout);
    cover(0);
    EXPECT_MESSAGE("Set 0 is used by the pipeline, and not bound");
    bindSet(GRAPHICS, set);
    cover(0);
    EXPECT_MESSAGE("binding 0 of set 0 \"material\" is used by a shader, and has not been written");
    Set large = SET(TYPE(UNIFORM_BUFFER_DYNAMIC));
    const VkPipelineLayout dynamic = createLayout(1, &large);
    writeBuffer(large, 0, TYPE(UNIFORM_BUFFER_DYNAMIC), noise(16), 0, 16);
    PIPELINE(.fragment = SHADER(uniform_frag), .layout = dynamic);
    vkCmdBindDescriptorSets(commands, GRAPHICS, dynamic, 0, 1, &large.handle, 1, &(uint32_t){512});
    cover(0);
    EXPECT_MESSAGE("too small for the 16 bytes that a shader has from 512");
    PIPELINE(0);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
    EXPECT_MESSAGE("index buffer is not bound");
    quad(0, 0, 8, SIDE, GREEN);
    endPicture();
    const uint32_t* texels = SHOW("the one good draw", picture);
    EXPECT(AT(texels, 0, 0) == GREEN && AT(texels, 8, 0) == BLACK);

    beginPicture(&picture, NULL);
    vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_ALL, 252, 8, &picture);
    EXPECT_MESSAGE("8 bytes from 252");
    vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_ALL, 0, 64, WILD(void*));
    EXPECT_MESSAGE("pValues");
    vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 1, &set.handle, 1, &(uint32_t){0});
    EXPECT_MESSAGE("dynamicOffsetCount is 1");
    vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 1, &layout, 0, NULL);
    EXPECT_MESSAGE("a VkPipelineLayout");
    setViewport(0, 0, __builtin_nanf(""), 1);
    EXPECT_MESSAGE("finite");
    vkCmdDispatch(commands, 1, 1, 1);
    refuseCommands("within a render pass");
    beginPicture(&picture, NULL);
    REFUSED(INVALID, vkEndCommandBuffer(commands), "within a render pass");
    CHECK(vkResetCommandBuffer(commands, 0));
    begin();
}

static void transfers(void) {
    Image image = IMAGE(0);
    Buffer small = noise(100);
    vkCmdCopyBuffer(commands, small.handle, noise(200).handle, 1, &(VkBufferCopy){50, 0, 51});
    refuseCommands("51 bytes from 50, of 100");
    upload(&image, 0, small);
    refuseCommands("1024 bytes from 0, of 100");
    vkCmdCopyBufferToImage(commands, small.handle, image.handle, GENERAL, 1,
                           &(VkBufferImageCopy){0, 0, 0, {COLOR, 0, 0, 1}, {15, 0, 0}, {2, 1, 1}});
    refuseCommands("2 × 1 × 1 texels from 15, 0, 0");
    vkCmdBlitImage(commands, image.handle, GENERAL,
                   IMAGE(.format = VK_FORMAT_R8G8B8A8_SNORM, .usage = VK_IMAGE_USAGE_SAMPLED_BIT).handle, GENERAL, 0,
                   NULL, 0);
    refuseCommands("blit to rgba8snorm");
}

static void updates(void) {
    Image picture = IMAGE(0);
    Set set = SET(TYPE(UNIFORM_BUFFER));
    Buffer red = bufferOf((float[]){1, 0, 0, 1}, 16), green = bufferOf((float[]){0, 1, 0, 1}, 16);
    name(set.handle, VK_OBJECT_TYPE_DESCRIPTOR_SET, "tint");
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), red, 0, 16);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(uniform_frag), .layout = bindSet(GRAPHICS, set));
    cover(0);
    endPicture();
    const VkCommandBuffer recorded = detach();

    /* The second write is refused, so the first is not made. Nor does writing the same count as a change. */
#define TO(binding)                                                                                \
    *INFO(VkWriteDescriptorSet, WRITE_DESCRIPTOR_SET, .dstSet = set.handle, .dstBinding = binding, \
          .descriptorCount = 1, .descriptorType = TYPE(UNIFORM_BUFFER),                            \
          .pBufferInfo = &(VkDescriptorBufferInfo){green.handle, 0, 16})
    vkUpdateDescriptorSets(device, 2, (VkWriteDescriptorSet[]){TO(0), TO(1)}, 0, NULL);
    EXPECT_MESSAGE("binding 1");
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), red, 0, 16);
    submit(recorded);
    EXPECT(*SHOW("red", picture) == RED);
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), green, 0, 16);
    REFUSED(INVALID,
            vkQueueSubmit(queue, 1,
                          INFO(VkSubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &recorded), 0),
            "\"tint\", which has changed");

    const VkDescriptorPool full = createPool(1);
    CHECK(allocateSet(full, &set));
    EXPECT(allocateSet(full, &set) == VK_ERROR_OUT_OF_POOL_MEMORY && !set.handle);
}

static void webGpuErrors(void) {
    Image picture = IMAGE(0), depth = IMAGE(.format = VK_FORMAT_D32_SFLOAT, .aspects = DEPTH);
    name(picture.handle, VK_OBJECT_TYPE_IMAGE, "feedback loop");
    Set set = SET(TYPE(COMBINED_IMAGE_SAMPLER)), other = SET(TYPE(COMBINED_IMAGE_SAMPLER));
    writeImage(set, 0, TYPE(COMBINED_IMAGE_SAMPLER), picture.view, SAMPLER(.flags = 0));
    writeImage(other, 0, TYPE(COMBINED_IMAGE_SAMPLER), depth.view, SAMPLER(.magFilter = VK_FILTER_LINEAR));
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(textured_frag), .layout = bindSet(GRAPHICS, other));
    cover(0);
    EXPECT(!*heard);
    bindSet(GRAPHICS, set);
    cover(0);
    endPicture();
    while (!*heard) finish();
    finish();
    EXPECT_MESSAGE("feedback loop");
}

static const Scene scenes[] = {
    {"objects that WebGPU lacks are refused at creation", objects},
    {"memory is checked, and not written once it is freed", memory},
    {"pipelines that WebGPU lacks are refused at creation, and are null", pipelines},
    {"a shader that cannot be translated is named, with the cause", shaders},
    {"members that Vulkan ignores are not read", ignoredMembers},
    {"a draw says what it is missing and is left out, and other commands spoil the buffer", draws},
    {"transfers stay within their resources", transfers},
    {"an update is whole or nothing, and spoils what has recorded the set", updates},
    {"what only a draw can show reaches the messenger, with the debug name", webGpuErrors},
};
MAIN(scenes)
