/* What the benchmark's programs share: their clock, and a scene of objects. */
#pragma once
#include "draw.h"

#define UNIFORM TYPE(UNIFORM_BUFFER)
#define KINDS 16

#ifdef __EMSCRIPTEN__
#include <unistd.h>
#define FRAMES 60

static inline void beginFrame(void) {}

/* The page reads its own clock at each line, while the program sleeps. The frames before the first line warm up. */
static inline int endFrame(void) {
    static int frames;
    if (++frames % FRAMES) return 1;
    CHECK(vkQueueWaitIdle(queue));
    printf("frames %d\n", frames);
    usleep(200000);
    return frames == FRAMES;
}
#else
#define IMPORT(name) __attribute__((import_module("bench"), import_name(#name))) name
/* The time between these two counts. The second says whether to go on. */
void IMPORT(beginFrame)(void);
int IMPORT(endFrame)(void);
#endif

/* The vertices of object.vert. */
static const VkPipelineVertexInputStateCreateInfo POSITIONS = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
    .vertexBindingDescriptionCount = 1,
    .pVertexBindingDescriptions = &(VkVertexInputBindingDescription){0, 8, VK_VERTEX_INPUT_RATE_VERTEX},
    .vertexAttributeDescriptionCount = 1,
    .pVertexAttributeDescriptions = &(VkVertexInputAttributeDescription){0, 0, VK_FORMAT_R32G32_SFLOAT, 0}};

/* A mesh and its material. */
typedef struct Kind {
    Set set;
    Buffer vertices, indices;
} Kind;

static inline Buffer onDevice(const void* data, size_t size) {
    const Buffer buffer = bufferIn(&deviceHeap, size);
    vkCmdUpdateBuffer(commands, buffer.handle, 0, size, data);
    return buffer;
}

static inline Kind createKind(void) {
    const Kind kind = {SET(UNIFORM), onDevice((float[]){0, 0, 1, 0, 0, 1}, 24), onDevice((uint32_t[]){0, 1, 2}, 12)};
    writeBuffer(kind.set, 0, UNIFORM, onDevice((float[]){0, 1, 0, 1}, 16), 0, 16);
    return kind;
}

/* Draws objects in an order in which each is of another kind than the last. */
static inline void drawObjects(VkPipelineLayout layout, const Kind kinds[KINDS], uint32_t firstKind, uint32_t count) {
    float values[9] = {0, 0, 0.01f, 0.01f, 0, 0, 0, 1, 0.5f};
    for (uint32_t object = 0; object < count; object++) {
        const Kind* kind = &kinds[(firstKind + object) % KINDS];
        values[4] = (float)object;
        vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 1, &kind->set.handle, 0, NULL);
        vkCmdBindVertexBuffers(commands, 0, 1, &kind->vertices.handle, &(VkDeviceSize){0});
        vkCmdBindIndexBuffer(commands, kind->indices.handle, 0, VK_INDEX_TYPE_UINT32);
        vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_ALL, 0, sizeof(values), values);
        vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
    }
}

static inline VkPipeline objectPipeline(VkPipelineLayout layout) {
    return PIPELINE(.vertex = SHADER(object_vert), .fragment = SHADER(uniform_frag), .layout = layout, .input = POSITIONS);
}
