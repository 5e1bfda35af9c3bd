/* Primitives that WebGPU lacks, and what a vertex shader is told of its draw. */
#define MORE_INSTANCE_EXTENSIONS
#define MORE_DEVICE_EXTENSIONS "VK_KHR_shader_draw_parameters"
#include "draw.h"

#define TOPOLOGY(name) VK_PRIMITIVE_TOPOLOGY_##name
#define DATA(array) bufferOf(array, sizeof(array))
#define LINES VK_POLYGON_MODE_LINE
#define RESTART 0xffff

typedef struct Vertex {
    float x, y, z, size;
    /* This puts the colour at an offset that is no whole word. */
    uint8_t padding[2], color[4], more[2];
} Vertex;

#define AT_DEPTH(x, y, z, size, red, green)             \
    {                                                   \
        x, y, z, size, {0}, {red, green, 0, 255}, { 0 } \
    }
#define VERTEX(x, y, size, red, green) AT_DEPTH(x, y, 0.5f, size, red, green)

/* The first is never drawn. */
static const Vertex POINTS[] = {
    VERTEX(8, 8, 16, 0, 0),         VERTEX(3.25f, 3.25f, 4, 0, 50),    VERTEX(10.25f, 2.75f, 2, 0, 100),
    VERTEX(4.5f, 10.5f, 7, 0, 150), VERTEX(13.25f, 13.25f, 1, 0, 200), VERTEX(0.75f, 0.25f, 3, 0, 250)};
/* These lie on the sixteenths of a pixel that any driver can tell apart. */
static const Vertex FAN[] = {VERTEX(0, 0, 1, 0, 0),
                             VERTEX(6.3125f, 7.125f, 1, 255, 0),
                             VERTEX(0.1875f, 0.3125f, 1, 0, 255),
                             VERTEX(11.125f, 0.1875f, 1, 255, 255),
                             VERTEX(13.1875f, 9.3125f, 1, 0, 0),
                             VERTEX(5.125f, 13.8125f, 1, 90, 200),
                             VERTEX(0.3125f, 9.1875f, 1, 200, 90)};
/* Two triangles of a strip, whose edges pass through the centres of pixels. */
static const Vertex STRIP[] = {VERTEX(0, 0, 1, 0, 0), AT_DEPTH(2.5f, 2.5f, 0.25f, 3, 255, 0),
                               AT_DEPTH(12.5f, 2.5f, 0.5f, 3, 255, 0), AT_DEPTH(2.5f, 12.5f, 0.375f, 3, 255, 0),
                               AT_DEPTH(12.5f, 12.5f, 0.625f, 3, 255, 0)};
static const int16_t SHIFTS[] = {0, 0, 1, 2, 2, 1};

static void bindMesh(Draft draft) {
    static const VkVertexInputBindingDescription bindings[] = {{2, sizeof(Vertex), 0},
                                                               {1, 4, VK_VERTEX_INPUT_RATE_INSTANCE}};
    static const VkVertexInputAttributeDescription attributes[] = {
        {0, 2, VK_FORMAT_R32G32B32A32_SFLOAT, 0}, {1, 2, RGBA, 18}, {3, 1, VK_FORMAT_R16G16_SINT, 0}};
    draft.vertex = SHADER(sized_vert);
    draft.fragment = OR(draft.fragment, SHADER(facing_frag));
    draft.input = (VkPipelineVertexInputStateCreateInfo){.vertexBindingDescriptionCount = 2,
                                                         .pVertexBindingDescriptions = bindings,
                                                         .vertexAttributeDescriptionCount = 3,
                                                         .pVertexAttributeDescriptions = attributes};
    bindPipeline(draft);
}

/* The vertices lie far into a large buffer, of which only what is drawn is uploaded. */
#define BEGIN(vertices, ...) beginWith(vertices, sizeof(vertices), NULL, (Draft){__VA_ARGS__})
static Image beginWith(const Vertex* vertices, size_t size, const Image* depth, Draft draft) {
    const Image picture = IMAGE(0);
    const Buffer buffer = bufferIn(&hostHeap, 1 << 17);
    memcpy(buffer.bytes + 1000, vertices, size);
    vkCmdBindVertexBuffers(commands, 1, 2, (VkBuffer[]){DATA(SHIFTS).handle, buffer.handle}, (VkDeviceSize[]){0, 1000});
    beginPicture(&picture, depth);
    bindMesh(draft);
    return picture;
}

static const uint32_t* show(const char* name, Image picture) {
    endPicture();
    return SHOW_WITH(name, picture, .tolerance = 2);
}

static void bindIndices(const uint16_t* indices, uint32_t count, VkIndexType type) {
    const Buffer buffer = bufferIn(&hostHeap, 4 * (count + 1));
    for (uint32_t i = 0; i < count; i++) {
        if (type == VK_INDEX_TYPE_UINT16)
            ((uint16_t*)buffer.bytes)[i + 1] = indices[i];
        else
            ((uint32_t*)buffer.bytes)[i + 1] = indices[i] == RESTART ? ~0u : indices[i];
    }
    vkCmdBindIndexBuffer(commands, buffer.handle, type == VK_INDEX_TYPE_UINT16 ? 2 : 4, type);
}

enum { DIRECT, SHORT_INDICES, LONG_INDICES, INDIRECT, INDEXED_INDIRECT, WAYS };

/* Draws so many vertices from the second on. Each way gives the same picture. */
static void drawBy(int way, uint32_t count, uint32_t instances) {
    const uint16_t indices[] = {77, 3, 4, 5, 6, 7, 8, 9};
    bindIndices(indices, COUNT(indices), way == LONG_INDICES ? VK_INDEX_TYPE_UINT32 : VK_INDEX_TYPE_UINT16);
    const uint32_t plain[] = {9, 0, 1, 1, 0, 9, count, instances, 1, 0},
                   indexed[] = {9, count, instances, 1, (uint32_t)-2, 0};
    if (way == DIRECT)
        vkCmdDraw(commands, count, instances, 1, 0);
    else if (way == INDIRECT)
        vkCmdDrawIndirect(commands, DATA(plain).handle, 4, 2, 20);
    else if (way == INDEXED_INDIRECT)
        vkCmdDrawIndexedIndirect(commands, DATA(indexed).handle, 4, 1, 0);
    else
        vkCmdDrawIndexed(commands, count, instances, 1, -2, 0);
}

static void points(void) {
    for (int way = 0; way < WAYS; way++) {
        const Image picture = BEGIN(POINTS, .hasPoints = true, .fragment = SHADER(sprite_frag),
                                    .raster = {.cullMode = VK_CULL_MODE_FRONT_AND_BACK});
        drawBy(way, 5, 2);
        EXPECT(AT(show("points", picture), 1, 13) != BLACK);
    }
    const Image picture = BEGIN(POINTS, .hasPoints = true, .fragment = SHADER(sprite_frag));
    setViewport(0, SIDE, SIDE, -SIDE);
    vkCmdDraw(commands, 4, 1, 1, 1);
    setViewport(8, 8, 8, 4);
    vkCmdDraw(commands, 1, 1, 3, 0);
    show("in other viewports", picture);
}

static void fans(void) {
    for (int way = 0; way < WAYS; way++) {
        const Image picture = BEGIN(FAN, .topology = TOPOLOGY(TRIANGLE_FAN));
        drawBy(way, 6, 2);
        vkCmdDraw(commands, 2, 1, 0, 0);
        EXPECT(AT(show("fan", picture), 4, 10) != BLACK);
    }
    const uint16_t indices[] = {RESTART, 1, 2, 3, RESTART, 6, 5, RESTART, RESTART, 4, 1, 6, 5};
    for (VkIndexType type = 0; type < 2; type++) {
        const Image picture = BEGIN(FAN, .topology = TOPOLOGY(TRIANGLE_FAN), .restarts = VK_TRUE);
        bindIndices(indices, COUNT(indices), type);
        vkCmdDrawIndexed(commands, COUNT(indices), 1, 0, 0, 0);
        show("restarted", picture);
    }
    for (VkCullModeFlags mode = VK_CULL_MODE_FRONT_BIT; mode <= VK_CULL_MODE_BACK_BIT; mode++) {
        const Image picture = BEGIN(FAN, .topology = TOPOLOGY(TRIANGLE_FAN), .raster = {.cullMode = mode});
        drawBy(DIRECT, 6, 1);
        EXPECT((AT(show("culled", picture), 4, 10) == BLACK) == (mode == VK_CULL_MODE_BACK_BIT));
    }
}

static void changingTopology(void) {
    const Image picture = BEGIN(FAN, .dynamic = {DYNAMIC(PRIMITIVE_TOPOLOGY)});
    const VkPrimitiveTopology topologies[] = {TOPOLOGY(TRIANGLE_FAN), TOPOLOGY(TRIANGLE_STRIP), TOPOLOGY(TRIANGLE_FAN),
                                              TOPOLOGY(TRIANGLE_LIST)};
    for (uint32_t i = 0; i < COUNT(topologies); i++) {
        vkCmdSetPrimitiveTopology(commands, topologies[i]);
        setScissor(4 * (int)i, 0, 4, SIDE);
        drawBy((int)i % 2, 6, 1);
        drawBy(1 - (int)i % 2, 3, 1);
    }
    show("four columns", picture);
}

/* Drivers differ at the ends of a line, so the corners are painted over. */
static const uint32_t* showEdges(const char* name, Image picture) {
    const VkClearAttachment black = {COLOR, 0, {.color = {{0, 0, 0, 1}}}};
    for (int corner = 0; corner < 4; corner++)
        vkCmdClearAttachments(commands, 1, &black, 1,
                              &(VkClearRect){{{corner % 2 * 11, corner / 2 * 11}, {5, 5}}, 0, 1});
    return show(name, picture);
}

static void wireframes(void) {
    for (int way = 0; way < WAYS; way++) {
        const Image picture = BEGIN(STRIP, .topology = TOPOLOGY(TRIANGLE_STRIP), .raster = {.polygonMode = LINES});
        drawBy(way, 4, 1);
        const uint32_t* texels = showEdges("strip", picture);
        EXPECT(AT(texels, 7, 2) != BLACK && AT(texels, 7, 7) != BLACK && AT(texels, 7, 4) == BLACK);
    }
    /* The two triangles of this list face opposite ways. */
    for (uint32_t i = 0; i < 8; i++) {
        const Image picture = BEGIN(STRIP, .raster = {.polygonMode = LINES, .cullMode = i % 4, .frontFace = i / 4});
        bindIndices((uint16_t[]){1, 2, 3, 2, 3, 4}, 6, VK_INDEX_TYPE_UINT16);
        if (i == 6) setViewport(0, SIDE - 1, SIDE, -SIDE);
        vkCmdDrawIndexed(commands, 6, 1, 0, 0, 0);
        showEdges("culled", picture);
    }
    for (VkPrimitiveTopology topology = TOPOLOGY(TRIANGLE_STRIP); topology <= TOPOLOGY(TRIANGLE_FAN); topology++) {
        const Image picture = BEGIN(STRIP, .topology = topology, .restarts = VK_TRUE,
                                    .raster = {.polygonMode = LINES, .cullMode = VK_CULL_MODE_FRONT_BIT});
        bindIndices((uint16_t[]){4, 4, RESTART, 1, 2, 4, RESTART, 1, 3, 4}, 10, VK_INDEX_TYPE_UINT16);
        vkCmdDrawIndexed(commands, 10, 1, 0, 0, 0);
        showEdges("restarted", picture);
    }
}

static void corners(void) {
    for (VkCullModeFlags mode = 0; mode < 2; mode++) {
        const Image picture = BEGIN(STRIP, .fragment = SHADER(plain_frag),
                                    .raster = {.polygonMode = VK_POLYGON_MODE_POINT, .cullMode = mode});
        bindIndices((uint16_t[]){1, 2, 3, 2, 3, 4}, 6, VK_INDEX_TYPE_UINT16);
        vkCmdDrawIndexed(commands, 6, 1, 0, 0, 0);
        const uint32_t* texels = show("corners", picture);
        EXPECT(AT(texels, 2, 2) == RED && AT(texels, 12, 12) == (mode ? BLACK : RED) && AT(texels, 7, 2) == BLACK);
    }
}

static void biasedLines(void) {
    const float biases[][3] = {{0, 0, 0}, {3277, 0, 0}, {0, 0, -4}, {3277, 0.125f, 8}};
    for (uint32_t i = 0; i < COUNT(biases); i++) {
        const Image depth = IMAGE(.format = VK_FORMAT_D16_UNORM, .aspects = DEPTH);
        beginWith(STRIP, sizeof(STRIP), &depth,
                  (Draft){.depthFormat = depth.format,
                          .depth = {.depthTestEnable = VK_TRUE,
                                    .depthWriteEnable = VK_TRUE,
                                    .depthCompareOp = VK_COMPARE_OP_LESS},
                          .raster = {.polygonMode = LINES,
                                     .depthBiasEnable = VK_TRUE,
                                     .depthBiasConstantFactor = biases[i][0],
                                     .depthBiasClamp = biases[i][1],
                                     .depthBiasSlopeFactor = biases[i][2]}});
        vkCmdDraw(commands, 3, 1, 1, 0);
        endPicture();
        const uint16_t* depths = (const uint16_t*)SHOW_WITH(NULL, depth, .aspect = DEPTH, .texelSize = 2);
        /* The middle of the upper edge. The steeper slope is 0.025 for each pixel. */
        const float wanted[] = {0.375f, 0.475f, 0.275f, 0.5f}, error = AT(depths, 7, 2) / 65535.0f - wanted[i];
        EXPECT(error > -0.02f && error < 0.02f);
        showBytes("depth", 4, (uint8_t[]){(uint8_t)(AT(depths, 7, 2) >> 8), (uint8_t)(AT(depths, 2, 7) >> 8)}, 2);
    }
}

static void parameters(void) {
    const Image picture = IMAGE(0);
    NEEDS(features().drawIndirectFirstInstance);
    const uint32_t plain[] = {3, 1, 7, 3, 3, 1, 9, 4}, indexed[] = {3, 1, 0, (uint32_t)-5, 6, 3, 2, 0, 30, 7};
    beginPicture(&picture, NULL);
    PIPELINE(.vertex = SHADER(parameters_vert));
    /* At the buffer's start: Firefox may run on Mesa 22's lavapipe, which ignores the offset in an indirect draw. */
    const uint16_t indices[] = {8, 9, 10};
    vkCmdBindIndexBuffer(commands, DATA(indices).handle, 0, VK_INDEX_TYPE_UINT16);
    vkCmdDraw(commands, 3, 1, 20, 1);
    vkCmdDrawIndexed(commands, 3, 1, 0, 11, 2);
    vkCmdDrawIndirect(commands, DATA(plain).handle, 0, 2, 16);
    vkCmdDrawIndexedIndirect(commands, DATA(indexed).handle, 0, 2, 20);
    vkCmdDraw(commands, 3, 1, 0, 0);
    endPicture();
    const uint32_t* texels = SHOW("rows", picture);
    EXPECT(AT(texels, 5, 0) == 0xff000064 && AT(texels, 5, 4) == 0xff01046d && AT(texels, 5, 6) == 0xff00065f);
}

/* A secondary buffer has no pass of its own, before which its indirect commands could be converted. */
static void secondaries(void) {
    const VkCommandBuffer primary = commands;
    const VkCommandBufferInheritanceInfo* inherited =
        INFO(VkCommandBufferInheritanceInfo, COMMAND_BUFFER_INHERITANCE_INFO,
             .pNext = INFO(VkCommandBufferInheritanceRenderingInfo, COMMAND_BUFFER_INHERITANCE_RENDERING_INFO,
                           .colorAttachmentCount = 1, .pColorAttachmentFormats = &(VkFormat){RGBA},
                           .rasterizationSamples = 1));
    for (int way = 0; way < WAYS; way++) {
        const Image picture = IMAGE(0);
        const VkCommandBuffer secondary = commands = allocateCommands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
        CHECK(vkBeginCommandBuffer(
            commands, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO,
                           .flags = VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, .pInheritanceInfo = inherited)));
        coverAll();
        vkCmdBindVertexBuffers(commands, 1, 2, (VkBuffer[]){DATA(SHIFTS).handle, DATA(FAN).handle},
                               (VkDeviceSize[]){0, 0});
        bindMesh((Draft){.topology = TOPOLOGY(TRIANGLE_FAN)});
        drawBy(way, 4, 2);
        vkCmdBindVertexBuffers(commands, 2, 1, (VkBuffer[]){DATA(POINTS).handle}, (VkDeviceSize[]){0});
        bindMesh((Draft){.hasPoints = true, .fragment = SHADER(sprite_frag)});
        drawBy(way, 4, 2);
        CHECK(vkEndCommandBuffer(commands));
        commands = primary;
        vkCmdBeginRendering(commands, RENDERING(.flags = VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT,
                                                .renderArea = ALL_PIXELS, .colorAttachmentCount = 1,
                                                .pColorAttachments = ATTACHMENT(picture.view, CLEARED(.color = {{0}}))));
        vkCmdExecuteCommands(commands, 1, &secondary);
        const uint32_t* texels = show("a fan and points", picture);
        EXPECT(AT(texels, 11, 7) && AT(texels, 1, 13) && !AT(texels, 10, 15));
    }
}

static void resubmitted(void) {
    const Buffer command = bufferOf((uint32_t[]){0, 1, 1, 0}, 16), vertices = DATA(POINTS);
    const Image picture = IMAGE(0);
    VkQueryPool queries;
    CHECK(vkCreateQueryPool(device, INFO(VkQueryPoolCreateInfo, QUERY_POOL_CREATE_INFO, .queryCount = 1), NULL,
                            &queries));
    finish();
    vkCmdResetQueryPool(commands, queries, 0, 1);
    vkCmdBindVertexBuffers(commands, 1, 2, (VkBuffer[]){DATA(SHIFTS).handle, vertices.handle}, (VkDeviceSize[]){0, 0});
    beginPicture(&picture, NULL);
    bindMesh((Draft){.hasPoints = true, .fragment = SHADER(sprite_frag)});
    vkCmdDraw(commands, 1, 1, 3, 0);
    vkCmdBeginQuery(commands, queries, 0, 0);
    vkCmdDrawIndirect(commands, command.handle, 0, 1, 0);
    vkCmdEndQuery(commands, queries, 0);
    endPicture();
    const VkCommandBuffer recorded = detach();
    for (uint32_t frame = 0; frame < 4; frame++) {
        uint32_t samples;
        *(uint32_t*)command.bytes = frame % 3;
        ((Vertex*)vertices.bytes)[3].size = (float)(1 + 2 * frame);
        submit(recorded);
        EXPECT((AT(SHOW_WITH("points", picture, .tolerance = 2), 2, 10) != BLACK) == (frame >= 2));
        CHECK(vkGetQueryPoolResults(device, queries, 0, 1, 4, &samples, 4, 0));
        EXPECT(!samples == !(frame % 3));
    }
}

static void dynamicStrides(void) {
    const Image picture = BEGIN(POINTS, .hasPoints = true, .fragment = SHADER(sprite_frag),
                                .dynamic = {DYNAMIC(VERTEX_INPUT_BINDING_STRIDE)});
    const VkBuffer buffers[] = {DATA(SHIFTS).handle, DATA(POINTS).handle};
    /* The second and the fourth point, and then the third and the fifth. */
    for (uint32_t i = 0; i < 2; i++) {
        vkCmdBindVertexBuffers2(commands, 1, 2, buffers, (VkDeviceSize[]){0, (1 + i) * sizeof(Vertex)}, NULL,
                                (VkDeviceSize[]){4 * i, 2 * sizeof(Vertex)});
        vkCmdDraw(commands, 2, 2, 0, 0);
    }
    const uint32_t* texels = show("every other point", picture);
    EXPECT(AT(texels, 4, 10) != BLACK && AT(texels, 14, 15) != BLACK && AT(texels, 4, 15) == BLACK);
}

static const Scene scenes[] = {
    {"points have a size and coordinates, in each way of drawing", points},
    {"fans are drawn in each way, restarted and culled", fans},
    {"a dynamic topology changes between a fan and the others", changingTopology},
    {"polygons are drawn as lines, with their facing and their flat values", wireframes},
    {"polygons are drawn as points", corners},
    {"the lines of a polygon have its depth bias", biasedLines},
    {"a vertex shader reads the parameters of its draw", parameters},
    {"a secondary buffer draws fans and points in each way", secondaries},
    {"a buffer that is submitted again draws and counts the points of that time", resubmitted},
    {"points are fetched with dynamic strides", dynamicStrides},
};
MAIN(scenes)
