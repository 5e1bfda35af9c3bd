/* What the scenes that draw share: descriptors, pipelines and passes. */
#pragma once
#include "kit.h"
#include "shaders.h"

#define GRAPHICS VK_PIPELINE_BIND_POINT_GRAPHICS
#define COMPUTE VK_PIPELINE_BIND_POINT_COMPUTE
#define DEPTH_STENCIL VK_FORMAT_D24_UNORM_S8_UINT
#define TYPE(name) VK_DESCRIPTOR_TYPE_##name
#define DYNAMIC(name) VK_DYNAMIC_STATE_##name
#define PUSH_SIZE 128

/* Texels of an RGBA picture. */
#define BLACK 0xff000000u
#define RED 0xff0000ffu
#define GREEN 0xff00ff00u
#define BLUE 0xffff0000u

#define SHADER(code) createShader(code, sizeof(code))
static inline VkShaderModule createShader(const uint32_t* code, size_t size) {
    VkShaderModule module;
    CHECK(vkCreateShaderModule(
        device, INFO(VkShaderModuleCreateInfo, SHADER_MODULE_CREATE_INFO, .codeSize = size, .pCode = code), NULL,
        &module));
    return module;
}

#define SAMPLER(...) \
    createSampler(INFO(VkSamplerCreateInfo, SAMPLER_CREATE_INFO, .maxLod = VK_LOD_CLAMP_NONE, __VA_ARGS__))
static inline VkSampler createSampler(const VkSamplerCreateInfo* info) {
    VkSampler sampler;
    CHECK(vkCreateSampler(device, info, NULL, &sampler));
    return sampler;
}

typedef struct Set {
    VkDescriptorSetLayout layout;
    VkDescriptorSet handle;
} Set;

static inline VkDescriptorPool createPool(uint32_t maxSets) {
    VkDescriptorPoolSize sizes[11];
    for (uint32_t type = 0; type < COUNT(sizes); type++) sizes[type] = (VkDescriptorPoolSize){type, 16};
    VkDescriptorPool created;
    CHECK(vkCreateDescriptorPool(device,
                                 INFO(VkDescriptorPoolCreateInfo, DESCRIPTOR_POOL_CREATE_INFO, .maxSets = maxSets,
                                      .flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
                                      .poolSizeCount = COUNT(sizes), .pPoolSizes = sizes),
                                 NULL, &created));
    return created;
}

static inline VkResult allocateSet(VkDescriptorPool from, Set* set) {
    return vkAllocateDescriptorSets(device,
                                    INFO(VkDescriptorSetAllocateInfo, DESCRIPTOR_SET_ALLOCATE_INFO,
                                         .descriptorPool = from, .descriptorSetCount = 1, .pSetLayouts = &set->layout),
                                    &set->handle);
}

static inline Set createSetOf(uint32_t count, const VkDescriptorSetLayoutBinding* bindings) {
    Set set;
    CHECK(vkCreateDescriptorSetLayout(device,
                                      INFO(VkDescriptorSetLayoutCreateInfo, DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                           .bindingCount = count, .pBindings = bindings),
                                      NULL, &set.layout));
    CHECK(allocateSet(createPool(1), &set));
    return set;
}

/* A set with one descriptor of each of these types, from binding 0 on. */
#define SET(...) createSet(COUNT(((VkDescriptorType[]){__VA_ARGS__})), (VkDescriptorType[]){__VA_ARGS__})
static inline Set createSet(uint32_t count, const VkDescriptorType* types) {
    VkDescriptorSetLayoutBinding bindings[8];
    for (uint32_t i = 0; i < count; i++) {
        const VkFlags stages = types[i] == TYPE(INPUT_ATTACHMENT) ? VK_SHADER_STAGE_FRAGMENT_BIT : VK_SHADER_STAGE_ALL;
        bindings[i] = (VkDescriptorSetLayoutBinding){i, types[i], 1, stages, NULL};
    }
    return createSetOf(count, bindings);
}

#define WRITE(set, ...)     \
    vkUpdateDescriptorSets( \
        device, 1, INFO(VkWriteDescriptorSet, WRITE_DESCRIPTOR_SET, .dstSet = (set).handle, __VA_ARGS__), 0, NULL)

static inline void writeBuffer(Set set, uint32_t binding, VkDescriptorType type, Buffer buffer, VkDeviceSize offset,
                               VkDeviceSize range) {
    WRITE(set, .dstBinding = binding, .descriptorCount = 1, .descriptorType = type,
          .pBufferInfo = &(VkDescriptorBufferInfo){buffer.handle, offset, range});
}

static inline void writeImage(Set set, uint32_t binding, VkDescriptorType type, VkImageView view, VkSampler sampler) {
    WRITE(set, .dstBinding = binding, .descriptorCount = 1, .descriptorType = type,
          .pImageInfo = &(VkDescriptorImageInfo){sampler, view, GENERAL});
}

/* A layout of some sets, and of push constants for every stage. */
static inline VkPipelineLayout createLayout(uint32_t count, const Set* sets) {
    VkDescriptorSetLayout layouts[4];
    for (uint32_t i = 0; i < count; i++) layouts[i] = sets[i].layout;
    VkPipelineLayout layout;
    CHECK(vkCreatePipelineLayout(device,
                                 INFO(VkPipelineLayoutCreateInfo, PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = count,
                                      .pSetLayouts = layouts, .pushConstantRangeCount = 1,
                                      .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_ALL, 0, PUSH_SIZE}),
                                 NULL, &layout));
    return layout;
}

static inline VkPipelineLayout plainLayout(void) {
    static VkPipelineLayout layout;
    return layout = OR(layout, createLayout(0, NULL));
}

/* Binds a set that has no dynamic offsets, and gives a layout of just that. */
static inline VkPipelineLayout bindSet(VkPipelineBindPoint point, Set set) {
    const VkPipelineLayout layout = createLayout(1, &set);
    vkCmdBindDescriptorSets(commands, point, layout, 0, 1, &set.handle, 0, NULL);
    return layout;
}

/* A pipeline. What is left out is that of plain quads in one RGBA picture, with dynamic rendering. */
typedef struct Draft {
    VkShaderModule vertex, fragment;
    VkPipelineLayout layout;
    VkRenderPass renderPass;
    uint32_t subpass, samples, colorCount;
    bool hasNoColor, hasPoints, isFixedInPlace, hasDynamicCounts;
    VkFormat formats[5], depthFormat, stencilFormat;
    VkPrimitiveTopology topology;
    VkBool32 restarts;
    VkPipelineVertexInputStateCreateInfo input;
    VkPipelineRasterizationStateCreateInfo raster;
    VkPipelineMultisampleStateCreateInfo multisample;
    VkPipelineDepthStencilStateCreateInfo depth;
    VkPipelineColorBlendAttachmentState blend;
    float blendConstants[4];
    /* Beside the viewport and the scissor. It ends at the first zero. */
    VkDynamicState dynamic[16];
    const VkSpecializationInfo* specialization;
    VkPipelineCache cache;
    /* What is chained behind the formats. */
    const void* next;
} Draft;

static inline VkPipelineShaderStageCreateInfo stageOf(VkShaderStageFlagBits stage, VkShaderModule module,
                                                      const VkSpecializationInfo* specialization) {
    return *INFO(VkPipelineShaderStageCreateInfo, PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = stage, .module = module,
                 .pName = "main", .pSpecializationInfo = specialization);
}

static inline VkResult tryPipeline(Draft draft, VkPipeline* pipeline) {
    const VkPipelineShaderStageCreateInfo stages[] = {
        stageOf(VK_SHADER_STAGE_VERTEX_BIT, OR(draft.vertex, SHADER(quad_vert)), draft.specialization),
        stageOf(VK_SHADER_STAGE_FRAGMENT_BIT, OR(draft.fragment, SHADER(plain_frag)), draft.specialization)};
    VkDynamicState dynamic[18] = {DYNAMIC(VIEWPORT), DYNAMIC(SCISSOR)};
    uint32_t dynamicCount = draft.isFixedInPlace ? 0 : 2;
    if (draft.hasDynamicCounts) dynamic[0] = DYNAMIC(VIEWPORT_WITH_COUNT), dynamic[1] = DYNAMIC(SCISSOR_WITH_COUNT);
    for (int i = 0; draft.dynamic[i]; i++) dynamic[dynamicCount++] = draft.dynamic[i];
    const uint32_t colorCount = draft.hasNoColor ? 0 : OR(draft.colorCount, 1);
    draft.formats[0] = OR(draft.formats[0], RGBA);
    draft.blend.colorWriteMask = OR(draft.blend.colorWriteMask, 0xf);
    draft.input.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO;
    draft.raster.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO;
    if (draft.raster.lineWidth < 1) draft.raster.lineWidth = 1;
    draft.multisample.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO;
    draft.multisample.rasterizationSamples = OR(draft.samples, 1);
    draft.depth.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO;
    VkPipelineColorBlendStateCreateInfo* blend =
        INFO(VkPipelineColorBlendStateCreateInfo, PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = colorCount,
             .pAttachments = (VkPipelineColorBlendAttachmentState[]){draft.blend, draft.blend, draft.blend, draft.blend,
                                                                     draft.blend});
    memcpy(blend->blendConstants, draft.blendConstants, sizeof(draft.blendConstants));
    return vkCreateGraphicsPipelines(
        device, draft.cache, 1,
        INFO(VkGraphicsPipelineCreateInfo, GRAPHICS_PIPELINE_CREATE_INFO,
             .pNext =
                 draft.renderPass
                     ? NULL
                     : INFO(VkPipelineRenderingCreateInfo, PIPELINE_RENDERING_CREATE_INFO, .pNext = draft.next,
                            .colorAttachmentCount = colorCount, .pColorAttachmentFormats = draft.formats,
                            .depthAttachmentFormat = draft.depthFormat, .stencilAttachmentFormat = draft.stencilFormat),
             .stageCount = draft.hasNoColor && !draft.fragment ? 1 : 2, .pStages = stages,
             .pVertexInputState = &draft.input,
             .pInputAssemblyState =
                 INFO(VkPipelineInputAssemblyStateCreateInfo, PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                      .topology = draft.hasPoints ? 0 : OR(draft.topology, VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST),
                      .primitiveRestartEnable = draft.restarts),
             .pViewportState =
                 INFO(VkPipelineViewportStateCreateInfo, PIPELINE_VIEWPORT_STATE_CREATE_INFO,
                      .viewportCount = !draft.hasDynamicCounts, .pViewports = &(VkViewport){4, 2, 8, 12, 0, 1},
                      .scissorCount = !draft.hasDynamicCounts, .pScissors = &(VkRect2D){{5, 0}, {SIDE, 9}}),
             .pRasterizationState = &draft.raster, .pMultisampleState = &draft.multisample,
             .pDepthStencilState = &draft.depth, .pColorBlendState = blend,
             .pDynamicState = INFO(VkPipelineDynamicStateCreateInfo, PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                   .dynamicStateCount = dynamicCount, .pDynamicStates = dynamic),
             .layout = OR(draft.layout, plainLayout()), .renderPass = draft.renderPass, .subpass = draft.subpass),
        NULL, pipeline);
}

/* Creates a pipeline, and binds it. */
#define PIPELINE(...) bindPipeline((Draft){__VA_ARGS__})
static inline VkPipeline bindPipeline(Draft draft) {
    VkPipeline pipeline;
    CHECK(tryPipeline(draft, &pipeline));
    vkCmdBindPipeline(commands, GRAPHICS, pipeline);
    return pipeline;
}

static inline VkResult tryCompute(VkShaderModule module, VkPipelineLayout layout,
                                  const VkSpecializationInfo* specialization, VkPipeline* pipeline) {
    return vkCreateComputePipelines(device, VK_NULL_HANDLE, 1,
                                    INFO(VkComputePipelineCreateInfo, COMPUTE_PIPELINE_CREATE_INFO, .layout = layout,
                                         .stage = stageOf(VK_SHADER_STAGE_COMPUTE_BIT, module, specialization)),
                                    NULL, pipeline);
}

static inline void bindCompute(VkShaderModule module, Set set, const VkSpecializationInfo* specialization) {
    VkPipeline pipeline;
    CHECK(tryCompute(module, bindSet(COMPUTE, set), specialization, &pipeline));
    vkCmdBindPipeline(commands, COMPUTE, pipeline);
}

static inline void setViewport(float x, float y, float width, float height) {
    vkCmdSetViewport(commands, 0, 1, &(VkViewport){x, y, width, height, 0, 1});
}

static inline void setScissor(int32_t x, int32_t y, uint32_t width, uint32_t height) {
    vkCmdSetScissor(commands, 0, 1, &(VkRect2D){{x, y}, {width, height}});
}

static inline void coverAll(void) {
    setViewport(0, 0, SIDE, SIDE);
    setScissor(0, 0, SIDE, SIDE);
}

#define ALL_PIXELS             \
    {                          \
        {0, 0}, { SIDE, SIDE } \
    }
#define ATTACHMENT(view, ...) \
    INFO(VkRenderingAttachmentInfo, RENDERING_ATTACHMENT_INFO, .imageView = view, .imageLayout = GENERAL, __VA_ARGS__)
#define CLEARED(...) .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR, .clearValue = {__VA_ARGS__}
#define RENDERING(...) INFO(VkRenderingInfo, RENDERING_INFO, .layerCount = 1, __VA_ARGS__)

/* Begins to draw on black, with any depth at 1 and any stencil at 0. */
static inline void beginPicture(const Image* color, const Image* depth) {
    const VkRenderingAttachmentInfo* other =
        ATTACHMENT(depth ? depth->view : VK_NULL_HANDLE, CLEARED(.depthStencil = {1, 0}));
    vkCmdBeginRendering(commands, RENDERING(.renderArea = ALL_PIXELS, .colorAttachmentCount = !!color,
                                            .pColorAttachments = ATTACHMENT(color ? color->view : VK_NULL_HANDLE,
                                                                            CLEARED(.color = {{0, 0, 0, 1}})),
                                            .pDepthAttachment = depth && depth->aspects & DEPTH ? other : NULL,
                                            .pStencilAttachment = depth && depth->aspects & STENCIL ? other : NULL));
    coverAll();
}

static inline void endPicture(void) {
    vkCmdEndRendering(commands);
    barrier();
}

/* Draws with quad.vert. The edges are in pixels, given a viewport of the whole picture. */
static inline void quadAt(float left, float top, float right, float bottom, uint32_t color, float depth) {
    float values[9] = {left, top, right, bottom, 0, 0, 0, 0, depth};
    for (int i = 0; i < 4; i++) {
        values[i] = values[i] * 2 / SIDE - 1;
        values[4 + i] = (float)(color >> 8 * i & 0xff) / 255;
    }
    vkCmdPushConstants(commands, plainLayout(), VK_SHADER_STAGE_ALL, 0, sizeof(values), values);
    vkCmdDraw(commands, 6, 1, 0, 0);
}

static inline void quad(float left, float top, float right, float bottom, uint32_t color) {
    quadAt(left, top, right, bottom, color, 0.5f);
}

static inline void cover(uint32_t color) { quad(0, 0, SIDE, SIDE, color); }

/* The texel of a picture. */
#define AT(texels, x, y) (texels)[(y) * SIDE + (x)]

/* Draws one quad over a new picture, and shows that. */
#define SHOW_COVERED(name, within, ...) showCovered(name, within, (Draft){__VA_ARGS__})
static inline const uint32_t* showCovered(const char* name, int within, Draft draft) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    bindPipeline(draft);
    cover(GREEN);
    endPicture();
    return SHOW_WITH(name, picture, .tolerance = within);
}

/* Shows red of each sample of an image, in the four channels of a picture. */
static inline const uint32_t* showSamples(const char* name, int within, const Image* image) {
    const Set set = SET(TYPE(COMBINED_IMAGE_SAMPLER));
    writeImage(set, 0, TYPE(COMBINED_IMAGE_SAMPLER), image->view, SAMPLER(.flags = 0));
    return SHOW_COVERED(name, within, .fragment = SHADER(samples_frag), .layout = bindSet(GRAPHICS, set));
}

/* Runs what has been recorded, and prints the start of a mapped buffer. It gives the words. */
static inline const uint32_t* showBuffer(const char* name, Buffer buffer, size_t size) {
    finish();
    showBytes(name, 0, buffer.bytes, size);
    return (const uint32_t*)buffer.bytes;
}

static inline void pushWords(uint32_t count, const uint32_t* words) {
    vkCmdPushConstants(commands, plainLayout(), VK_SHADER_STAGE_ALL, 0, 4 * count, words);
}

/* A depth image whose texels differ from their neighbours, and from any tenth. */
static inline Image unevenDepth(void) {
    Image depth = IMAGE(.format = VK_FORMAT_D32_SFLOAT, .aspects = DEPTH);
    float values[SIDE * SIDE];
    for (int at = 0; at < SIDE * SIDE; at++) values[at] = (float)((at * 7 + at / SIDE * 3) % 10) / 10 + 0.04f;
    upload(&depth, 0, bufferOf(values, sizeof(values)));
    return depth;
}
