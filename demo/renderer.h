/* Draws the model: a mapped buffer, a texture with mips, a depth buffer and one pipeline. */
#pragma once
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>
#include "knot.h"
#include "shaders.h"

#define CHECK(call) check(call, #call)
/* A pointer to a struct with its sType. */
#define INFO(type, tag, ...) (&(type){.sType = VK_STRUCTURE_TYPE_##tag, __VA_ARGS__})
#define CLOTH_LEVELS 7
#define DEPTH_FORMAT VK_FORMAT_D32_SFLOAT

typedef struct Image {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
} Image;

static VkPhysicalDevice physicalDevice;
static VkDevice device;
static VkCommandBuffer commands;
static VkBuffer modelBuffer;
static VkDescriptorSet clothSet;
static VkPipelineLayout layout;
static VkPipeline pipeline;
static Image depth;

static void check(VkResult result, const char* call) {
    if (result >= VK_SUCCESS) return;
    fprintf(stderr, "%s has failed with %d.\n", call, result);
    exit(1);
}

static VkDeviceMemory allocate(VkMemoryRequirements needs, VkMemoryPropertyFlags wanted) {
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(physicalDevice, &properties);
    uint32_t type = 0;
    while (!(needs.memoryTypeBits >> type & 1) || !(properties.memoryTypes[type].propertyFlags & wanted)) type++;
    VkDeviceMemory memory;
    CHECK(vkAllocateMemory(
        device, INFO(VkMemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .allocationSize = needs.size, .memoryTypeIndex = type),
        NULL, &memory));
    return memory;
}

static VkImageSubresourceRange allOf(VkFormat format) {
    const VkImageAspectFlags aspect = format == DEPTH_FORMAT ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    return (VkImageSubresourceRange){aspect, 0, VK_REMAINING_MIP_LEVELS, 0, 1};
}

static VkImageView createView(VkImage image, VkFormat format) {
    VkImageView view;
    CHECK(vkCreateImageView(device,
                            INFO(VkImageViewCreateInfo, IMAGE_VIEW_CREATE_INFO, .image = image, .format = format,
                                 .viewType = VK_IMAGE_VIEW_TYPE_2D, .subresourceRange = allOf(format)),
                            NULL, &view));
    return view;
}

static Image createImage(VkFormat format, VkExtent2D extent, uint32_t levels, VkImageUsageFlags usage) {
    Image image;
    VkMemoryRequirements needs;
    CHECK(vkCreateImage(device,
                        INFO(VkImageCreateInfo, IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = format,
                             .extent = {extent.width, extent.height, 1}, .mipLevels = levels, .arrayLayers = 1,
                             .samples = VK_SAMPLE_COUNT_1_BIT, .usage = usage),
                        NULL, &image.handle));
    vkGetImageMemoryRequirements(device, image.handle, &needs);
    image.memory = allocate(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(vkBindImageMemory(device, image.handle, image.memory, 0));
    image.view = createView(image.handle, format);
    return image;
}

static void transition(VkImage image, VkFormat format, VkImageLayout from, VkImageLayout to) {
    const VkPipelineStageFlags stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    vkCmdPipelineBarrier(commands, stages, stages, 0, 0, NULL, 0, NULL, 1,
                         INFO(VkImageMemoryBarrier, IMAGE_MEMORY_BARRIER, .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                              .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                              .oldLayout = from, .newLayout = to, .image = image, .subresourceRange = allOf(format)));
}

static void createModel(void) {
    const VkBufferUsageFlags usage =
        VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT;
    VkMemoryRequirements needs;
    Model* model;
    CHECK(vkCreateBuffer(device, INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = sizeof(Model), .usage = usage),
                         NULL, &modelBuffer));
    vkGetBufferMemoryRequirements(device, modelBuffer, &needs);
    const VkDeviceMemory memory = allocate(needs, VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    CHECK(vkBindBufferMemory(device, modelBuffer, memory, 0));
    CHECK(vkMapMemory(device, memory, 0, VK_WHOLE_SIZE, 0, (void**)&model));
    shapeModel(model);
    vkUnmapMemory(device, memory);
}

/* Records the upload of the cloth, and the blits that make its mips. */
static VkImageView createCloth(void) {
    const VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
    const VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
    const Image cloth =
        createImage(format, (VkExtent2D){CLOTH_SIDE, CLOTH_SIDE}, CLOTH_LEVELS,
                    VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    const VkBufferImageCopy copy = {.bufferOffset = offsetof(Model, cloth),
                                    .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                    .imageExtent = {CLOTH_SIDE, CLOTH_SIDE, 1}};
    transition(cloth.handle, format, VK_IMAGE_LAYOUT_UNDEFINED, general);
    vkCmdCopyBufferToImage(commands, modelBuffer, cloth.handle, general, 1, &copy);
    for (uint32_t level = 1; level < CLOTH_LEVELS; level++) {
        const int32_t side = CLOTH_SIDE >> level;
        const VkImageBlit blit = {{VK_IMAGE_ASPECT_COLOR_BIT, level - 1, 0, 1},
                                  {{0, 0, 0}, {2 * side, 2 * side, 1}},
                                  {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, 1},
                                  {{0, 0, 0}, {side, side, 1}}};
        transition(cloth.handle, format, general, general);
        vkCmdBlitImage(commands, cloth.handle, general, cloth.handle, general, 1, &blit, VK_FILTER_LINEAR);
    }
    transition(cloth.handle, format, general, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    return cloth.view;
}

static void createDescriptors(VkImageView cloth) {
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    VkDescriptorImageInfo image = {.imageView = cloth, .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    VkDescriptorSetLayout setLayout;
    VkDescriptorPool pool;
    CHECK(vkCreateSampler(device,
                          INFO(VkSamplerCreateInfo, SAMPLER_CREATE_INFO, .magFilter = VK_FILTER_LINEAR,
                               .minFilter = VK_FILTER_LINEAR, .maxLod = VK_LOD_CLAMP_NONE),
                          NULL, &image.sampler));
    CHECK(vkCreateDescriptorSetLayout(
        device,
        INFO(VkDescriptorSetLayoutCreateInfo, DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1,
             .pBindings = &(VkDescriptorSetLayoutBinding){0, type, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL}),
        NULL, &setLayout));
    CHECK(vkCreateDescriptorPool(device,
                                 INFO(VkDescriptorPoolCreateInfo, DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1,
                                      .poolSizeCount = 1, .pPoolSizes = &(VkDescriptorPoolSize){type, 1}),
                                 NULL, &pool));
    CHECK(vkAllocateDescriptorSets(device,
                                   INFO(VkDescriptorSetAllocateInfo, DESCRIPTOR_SET_ALLOCATE_INFO,
                                        .descriptorPool = pool, .descriptorSetCount = 1, .pSetLayouts = &setLayout),
                                   &clothSet));
    vkUpdateDescriptorSets(device, 1,
                           INFO(VkWriteDescriptorSet, WRITE_DESCRIPTOR_SET, .dstSet = clothSet, .descriptorCount = 1,
                                .descriptorType = type, .pImageInfo = &image),
                           0, NULL);
    CHECK(vkCreatePipelineLayout(device,
                                 INFO(VkPipelineLayoutCreateInfo, PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1,
                                      .pSetLayouts = &setLayout, .pushConstantRangeCount = 1,
                                      .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_VERTEX_BIT, 0, 20}),
                                 NULL, &layout));
}

static VkPipelineShaderStageCreateInfo createStage(VkShaderStageFlagBits stage, const uint32_t* code, size_t size) {
    VkShaderModule module;
    CHECK(vkCreateShaderModule(
        device, INFO(VkShaderModuleCreateInfo, SHADER_MODULE_CREATE_INFO, .codeSize = size, .pCode = code), NULL,
        &module));
    return *INFO(VkPipelineShaderStageCreateInfo, PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = stage, .module = module,
                 .pName = "main");
}

static void createPipeline(VkFormat format) {
    const VkPipelineShaderStageCreateInfo stages[] = {
        createStage(VK_SHADER_STAGE_VERTEX_BIT, knot_vert, sizeof(knot_vert)),
        createStage(VK_SHADER_STAGE_FRAGMENT_BIT, knot_frag, sizeof(knot_frag))};
    const VkVertexInputBindingDescription binding = {0, sizeof(Vertex), VK_VERTEX_INPUT_RATE_VERTEX};
    const VkVertexInputAttributeDescription attributes[] = {
        {0, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(Vertex, position)},
        {1, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(Vertex, normal)},
        {2, 0, VK_FORMAT_R32G32_SFLOAT, offsetof(Vertex, u)}};
    const VkGraphicsPipelineCreateInfo* info = INFO(
        VkGraphicsPipelineCreateInfo, GRAPHICS_PIPELINE_CREATE_INFO, .stageCount = 2, .pStages = stages,
        .layout = layout,
        .pNext = INFO(VkPipelineRenderingCreateInfo, PIPELINE_RENDERING_CREATE_INFO, .colorAttachmentCount = 1,
                      .pColorAttachmentFormats = &format, .depthAttachmentFormat = DEPTH_FORMAT),
        .pVertexInputState = INFO(VkPipelineVertexInputStateCreateInfo, PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                                  .vertexBindingDescriptionCount = 1, .pVertexBindingDescriptions = &binding,
                                  .vertexAttributeDescriptionCount = 3, .pVertexAttributeDescriptions = attributes),
        .pInputAssemblyState = INFO(VkPipelineInputAssemblyStateCreateInfo, PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                                    .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST),
        .pViewportState = INFO(VkPipelineViewportStateCreateInfo, PIPELINE_VIEWPORT_STATE_CREATE_INFO,
                               .viewportCount = 1, .scissorCount = 1),
        .pRasterizationState = INFO(VkPipelineRasterizationStateCreateInfo, PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
                                    .cullMode = VK_CULL_MODE_BACK_BIT, .lineWidth = 1),
        .pMultisampleState = INFO(VkPipelineMultisampleStateCreateInfo, PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                  .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT),
        .pDepthStencilState =
            INFO(VkPipelineDepthStencilStateCreateInfo, PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                 .depthTestEnable = VK_TRUE, .depthWriteEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_LESS),
        .pColorBlendState =
            INFO(VkPipelineColorBlendStateCreateInfo, PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
                 .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf}),
        .pDynamicState =
            INFO(VkPipelineDynamicStateCreateInfo, PIPELINE_DYNAMIC_STATE_CREATE_INFO, .dynamicStateCount = 2,
                 .pDynamicStates = (VkDynamicState[]){VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR}));
    CHECK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, info, NULL, &pipeline));
}

/* Records what has to run once, before the first frame. */
static void createRenderer(VkFormat format) {
    createModel();
    createDescriptors(createCloth());
    createPipeline(format);
}

static void resizeRenderer(VkExtent2D extent) {
    vkDestroyImageView(device, depth.view, NULL);
    vkDestroyImage(device, depth.handle, NULL);
    vkFreeMemory(device, depth.memory, NULL);
    depth = createImage(DEPTH_FORMAT, extent, 1, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
}

/* How the knot is seen: how far it has spun by itself, and how the user has turned it and zoomed. */
typedef struct {
    float angle, yaw, pitch, zoom;
} View;

/* Records a frame, into an image that is ready to be rendered to. */
static void render(VkImageView target, VkExtent2D extent, View seen) {
    const VkRect2D area = {{0, 0}, extent};
    const float view[] = {seen.angle, seen.yaw, seen.pitch, seen.zoom, (float)extent.width / extent.height};
    transition(depth.handle, DEPTH_FORMAT, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL);
    vkCmdBeginRendering(
        commands,
        INFO(VkRenderingInfo, RENDERING_INFO, .renderArea = area, .layerCount = 1, .colorAttachmentCount = 1,
             .pColorAttachments =
                 INFO(VkRenderingAttachmentInfo, RENDERING_ATTACHMENT_INFO, .imageView = target,
                      .imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                      .clearValue = {.color = {{0.08f, 0.1f, 0.14f, 1}}}),
             .pDepthAttachment = INFO(
                 VkRenderingAttachmentInfo, RENDERING_ATTACHMENT_INFO, .imageView = depth.view,
                 .imageLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL, .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                 .storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE, .clearValue = {.depthStencil = {1, 0}})));
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdSetViewport(commands, 0, 1, &(VkViewport){0, 0, (float)extent.width, (float)extent.height, 0, 1});
    vkCmdSetScissor(commands, 0, 1, &area);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1, &clothSet, 0, NULL);
    vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(view), view);
    vkCmdBindVertexBuffers(commands, 0, 1, &modelBuffer, &(VkDeviceSize){offsetof(Model, vertices)});
    vkCmdBindIndexBuffer(commands, modelBuffer, offsetof(Model, indices), VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(commands, RINGS * SIDES * 6, 1, 0, 0, 0);
    vkCmdEndRendering(commands);
}
