/* Draws of every kind, and dispatches. */
#include "draw.h"

#define TOPOLOGY(name) VK_PRIMITIVE_TOPOLOGY_##name
#define MEGABYTE (1 << 20)

typedef struct Vertex {
    float x, y;
    uint32_t color;
} Vertex;

/* Two squares, as strips. */
static const Vertex VERTICES[] = {{0, 0, RED},   {3, 0, RED},   {0, 3, RED},   {3, 3, RED},
                                  {4, 0, GREEN}, {7, 0, GREEN}, {4, 2, GREEN}, {7, 2, GREEN}};
static const int16_t SHIFTS[] = {0, 0, 8, 1, 1, 5, 9, 6, 2, 11};
static const uint16_t INDICES[] = {9, 0, 1, 2, 2, 1, 3};

static const VkVertexInputBindingDescription BINDINGS[] = {{2, sizeof(Vertex), VK_VERTEX_INPUT_RATE_VERTEX},
                                                           {5, 4, VK_VERTEX_INPUT_RATE_INSTANCE}};
/* No shader reads location 2. */
static const VkVertexInputAttributeDescription ATTRIBUTES[] = {{0, 2, VK_FORMAT_R32G32_SFLOAT, 0},
                                                               {1, 2, RGBA, 8},
                                                               {2, 2, VK_FORMAT_R32_SFLOAT, 0},
                                                               {3, 5, VK_FORMAT_R16G16_SINT, 0}};

#define MESH_WITH(attributes, ...)                                           \
    PIPELINE(.vertex = SHADER(mesh_vert),                                    \
             .input = {.vertexBindingDescriptionCount = 2,                   \
                       .pVertexBindingDescriptions = BINDINGS,               \
                       .vertexAttributeDescriptionCount = COUNT(attributes), \
                       .pVertexAttributeDescriptions = attributes},          \
             __VA_ARGS__)
#define MESH(...) MESH_WITH(ATTRIBUTES, __VA_ARGS__)
#define DATA(array) bufferOf(array, sizeof(array))

static void bind(uint32_t binding, Buffer buffer, VkDeviceSize offset) {
    vkCmdBindVertexBuffers(commands, binding, 1, &buffer.handle, &offset);
}

static Image beginMesh(void) {
    Image picture = IMAGE(0);
    bind(2, DATA(VERTICES), 0);
    bind(5, DATA(SHIFTS), 0);
    vkCmdBindIndexBuffer(commands, DATA(INDICES).handle, 2, VK_INDEX_TYPE_UINT16);
    beginPicture(&picture, NULL);
    return picture;
}

static void showMesh(const char* name, Image picture) {
    endPicture();
    SHOW(name, picture);
}

static void direct(void) {
    Image picture = beginMesh();
    MESH(.topology = TOPOLOGY(TRIANGLE_STRIP));
    vkCmdDraw(commands, 4, 2, 0, 0);
    vkCmdDraw(commands, 4, 2, 4, 3);
    vkCmdDraw(commands, 0, 1, 0, 0);
    MESH(.restarts = VK_FALSE);
    vkCmdDrawIndexed(commands, 6, 1, 0, 4, 1);
    vkCmdBindIndexBuffer(commands, bufferOf((uint32_t[]){0, 0, 10, 11, 12, 12, 11, 13}, 32).handle, 4,
                         VK_INDEX_TYPE_UINT32);
    vkCmdDrawIndexed(commands, 6, 3, 1, -10, 2);
    showMesh("squares", picture);
}

static void topologies(void) {
    Image picture = beginMesh();
    MESH(.dynamic = {DYNAMIC(PRIMITIVE_TOPOLOGY), DYNAMIC(PRIMITIVE_RESTART_ENABLE)});
    vkCmdSetPrimitiveTopology(commands, TOPOLOGY(TRIANGLE_STRIP));
    vkCmdSetPrimitiveRestartEnable(commands, VK_TRUE);
    vkCmdBindIndexBuffer(commands, bufferOf((uint16_t[]){0, 1, 2, 3, 0xffff, 4, 5, 6, 7}, 18).handle, 0,
                         VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(commands, 9, 1, 0, 0, 0);
    vkCmdBindIndexBuffer(commands, bufferOf((uint32_t[]){0, 1, 2, 3, ~0u, 4, 5, 6, 7}, 36).handle, 0,
                         VK_INDEX_TYPE_UINT32);
    vkCmdDrawIndexed(commands, 9, 1, 0, 0, 1);
    /* The lines end beyond the picture, since drivers differ in a line's last pixel. */
    const Vertex marks[] = {{-4, 8.5f, RED}, {20, 8.5f, RED}, {10.5f, 12.5f, GREEN}, {3.5f, 14.5f, BLUE}};
    bind(2, DATA(marks), 0);
    MESH(.topology = TOPOLOGY(LINE_LIST));
    vkCmdDraw(commands, 2, 1, 0, 0);
    MESH(.hasPoints = true);
    vkCmdDraw(commands, 2, 1, 2, 0);
    showMesh("strips, a line and points", picture);
}

static void vertexLayouts(void) {
    /* The colours lie a whole array further on, at an offset beyond the stride. */
    const VkVertexInputAttributeDescription apart[] = {
        ATTRIBUTES[0], {1, 2, VK_FORMAT_B8G8R8A8_UNORM, 32}, ATTRIBUTES[3]};
    const struct {
        float places[8];
        uint32_t colors[8];
    } arrays = {{1, 1, 6, 1, 1, 4, 6, 4}, {RED, 0, RED, 0, RED, 0, RED, 0}};
    Image picture = beginMesh();
    MESH_WITH(apart, .topology = TOPOLOGY(TRIANGLE_STRIP), .dynamic = {DYNAMIC(VERTEX_INPUT_BINDING_STRIDE)});
    vkCmdBindVertexBuffers2(commands, 5, 1, (VkBuffer[]){DATA(SHIFTS).handle}, (VkDeviceSize[]){8}, NULL,
                            (VkDeviceSize[]){0});
    Buffer spread = bufferIn(&hostHeap, 256);
    for (int i = 0; i < 4; i++) {
        memcpy(spread.bytes + 40 * i, arrays.places + 2 * i, 8);
        memcpy(spread.bytes + 40 * i + 32, arrays.colors, 4);
    }
    vkCmdBindVertexBuffers2(commands, 2, 1, &spread.handle, (VkDeviceSize[]){0}, NULL, (VkDeviceSize[]){40});
    vkCmdDraw(commands, 4, 3, 0, 0);

    static const VkVertexInputBindingDescription narrow[] = {{2, 8, VK_VERTEX_INPUT_RATE_VERTEX},
                                                             {5, 4, VK_VERTEX_INPUT_RATE_INSTANCE}};
    PIPELINE(.vertex = SHADER(mesh_vert), .topology = TOPOLOGY(TRIANGLE_STRIP),
             .input = {.vertexBindingDescriptionCount = 2,
                       .pVertexBindingDescriptions = narrow,
                       .vertexAttributeDescriptionCount = 3,
                       .pVertexAttributeDescriptions = apart});
    bind(2, bufferOf(&arrays, sizeof(arrays)), 0);
    bind(5, DATA(SHIFTS), 4);
    vkCmdDraw(commands, 4, 1, 0, 0);
    showMesh("dynamic strides, and arrays apart", picture);
}

static void indirect(void) {
    NEEDS(features().drawIndirectFirstInstance);
    Image picture = beginMesh();
    MESH(.topology = TOPOLOGY(TRIANGLE_STRIP));
    vkCmdDrawIndirect(commands, bufferOf((uint32_t[]){7, 4, 1, 0, 0, 7, 4, 2, 4, 1}, 40).handle, 4, 2, 20);
    MESH(.restarts = VK_FALSE);
    /* Debian's lavapipe ignores an offset here, if the draw is indirect. */
    vkCmdBindIndexBuffer(commands, DATA(INDICES).handle, 0, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexedIndirect(commands, bufferOf((uint32_t[]){6, 2, 1, 0, 3}, 20).handle, 0, 1, 0);
    showMesh("squares", picture);
}

/* Only what the draws reach goes to the GPU, so each part must be found. */
static void ring(void) {
    Buffer ring = bufferIn(&hostHeap, 4 * MEGABYTE);
    Image picture = IMAGE(0);
    const uint32_t plain = 30000, indexed = 100000, instance = 500000, first = 3 * MEGABYTE / 2;
    beginPicture(&picture, NULL);
    bind(2, ring, 0);
    bind(5, ring, 0);
    vkCmdBindIndexBuffer(commands, ring.handle, 0, VK_INDEX_TYPE_UINT16);
    MESH(.topology = TOPOLOGY(TRIANGLE_STRIP), .blend = {.colorWriteMask = 3});
    vkCmdDraw(commands, 4, 2, plain, instance);
    vkCmdDrawIndexed(commands, 4, 1, first, (int32_t)indexed, instance + 2);
    endPicture();
    const VkCommandBuffer recorded = detach();
    for (uint16_t round = 0; round < 2; round++) {
        const uint16_t base = 9000 * round + 500;
        memcpy((Vertex*)ring.bytes + plain, VERTICES + 4 * round, 4 * sizeof(Vertex));
        memcpy((Vertex*)ring.bytes + indexed + base, VERTICES + 4 - 4 * round, 4 * sizeof(Vertex));
        memcpy(ring.bytes + 4 * instance, SHIFTS + 2 * round, 12);
        memcpy(ring.bytes + 2 * first, (uint16_t[]){base, base + 1, base + 2, base + 3}, 8);
        submit(recorded);
        SHOW("a frame", picture);
    }
}

/* From the second submit, a long run of draws is a bundle. */
static void again(void) {
    Buffer tints = bufferIn(&hostHeap, 64 * 256);
    Set set = SET(TYPE(UNIFORM_BUFFER_DYNAMIC));
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER_DYNAMIC), tints, 0, 16);
    const VkPipelineLayout layout = createLayout(1, &set);
    Image picture = IMAGE(0);
    finish();
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(uniform_frag), .layout = layout);
    for (uint32_t draw = 0; draw < 64; draw++) {
        if (draw == 40) setScissor(1, 0, 13, SIDE);
        vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 1, &set.handle, 1, (uint32_t[]){256 * draw});
        quad(draw % 8 * 2, draw / 8 * 2, draw % 8 * 2 + 2, draw / 8 * 2 + 2, 0);
    }
    endPicture();
    const VkCommandBuffer recorded = detach();
    for (int round = 0; round < 3; round++) {
        for (int draw = 0; draw < 64; draw++) ((float*)tints.bytes)[64 * draw + round] = (float)(draw * 4) / 255;
        submit(recorded);
        SHOW("a submit", picture);
    }
}

static void dispatches(void) {
    Buffer numbers = bufferIn(&hostHeap, 4 + 48 * 4), groups = bufferIn(&deviceHeap, 16);
    for (uint32_t at = 0; at < 48; at++) ((uint32_t*)numbers.bytes)[at + 1] = at;
    Set set = SET(TYPE(STORAGE_BUFFER));
    writeBuffer(set, 0, TYPE(STORAGE_BUFFER), numbers, 0, VK_WHOLE_SIZE);
    bindCompute(SHADER(sums_comp), set,
                &(VkSpecializationInfo){1, &(VkSpecializationMapEntry){0, 0, 4}, 4, &(uint32_t){12}});
    for (uint32_t factor = 2; factor < 5; factor++) {
        vkCmdPushConstants(commands, plainLayout(), VK_SHADER_STAGE_ALL, 0, 4, &factor);
        if (factor == 2) vkCmdDispatch(commands, 4, 1, 1);
        if (factor == 3) vkCmdDispatchBase(commands, 0, 0, 0, 1, 1, 1);
        if (factor == 4) vkCmdDispatchIndirect(commands, groups.handle, 4);
        if (factor == 3) vkCmdUpdateBuffer(commands, groups.handle, 4, 12, (uint32_t[]){2, 1, 1});
        barrier();
    }
    finish();
    EXPECT(*(uint32_t*)numbers.bytes == 12 * (16 + 1 + 4));
    showBytes("the numbers", 0, numbers.bytes, 4 + 48 * 4);
}

static void storageImages(void) {
    Image source = noisy(IMAGE(.usage = VK_IMAGE_USAGE_STORAGE_BIT)),
          result = IMAGE(.usage = VK_IMAGE_USAGE_STORAGE_BIT);
    Set set = SET(TYPE(STORAGE_IMAGE), TYPE(STORAGE_IMAGE));
    writeImage(set, 0, TYPE(STORAGE_IMAGE), source.view, VK_NULL_HANDLE);
    writeImage(set, 1, TYPE(STORAGE_IMAGE), result.view, VK_NULL_HANDLE);
    bindCompute(SHADER(invert_comp), set, NULL);
    vkCmdDispatch(commands, 2, 2, 1);
    SHOW("turned and inverted", result);
}

static const Scene scenes[] = {
    {"draws are plain, indexed and instanced", direct},
    {"strips restart, and lines and points are drawn", topologies},
    {"vertices have any layout", vertexLayouts},
    {"draws are indirect", indirect},
    {"draws take their parts of one large mapped buffer", ring},
    {"a command buffer is submitted again and again", again},
    {"dispatches are direct and indirect", dispatches},
    {"a dispatch reads and writes images", storageImages},
};
MAIN(scenes)
