/* Vertices and indices at the edges of what Vulkan allows. */
/* Many programs use this without asking for it, and every desktop driver lets them. */
#define FEATURE_LEFT_OUT drawIndirectFirstInstance
#include "draw.h"

#define FORMAT(name) VK_FORMAT_##name
#define TOPOLOGY(name) VK_PRIMITIVE_TOPOLOGY_##name
#define DATA(array) bufferOf(array, sizeof(array))

typedef struct Vertex {
    float x, y;
    uint32_t color;
} Vertex;

static const Vertex TRIANGLE[] = {{1, 1, RED}, {14.25f, 1, RED}, {1, 14.25f, RED}};
static const VkVertexInputAttributeDescription PLAIN[] = {{0, 0, FORMAT(R32G32_SFLOAT), 0}, {1, 0, RGBA, 8}};
static const int16_t SHIFTS[] = {0, 0, 1, 1, 0, 1};

static void bind(uint32_t binding, Buffer buffer, VkDeviceSize offset) {
    vkCmdBindVertexBuffers(commands, binding, 1, &buffer.handle, &offset);
}

/* Binds a pipeline with mesh.vert. Binding 0 has positions and colours, and binding 1 a shift for each instance. */
static void bindMesh(VkPrimitiveTopology topology, VkBool32 restarts, uint32_t stride,
                     const VkVertexInputAttributeDescription two[2]) {
    const VkVertexInputBindingDescription bindings[] = {{0, stride, VK_VERTEX_INPUT_RATE_VERTEX},
                                                        {1, 4, VK_VERTEX_INPUT_RATE_INSTANCE}};
    const VkVertexInputAttributeDescription attributes[] = {two[0], two[1], {3, 1, FORMAT(R16G16_SINT), 0}};
    PIPELINE(.vertex = SHADER(mesh_vert), .topology = topology, .restarts = restarts,
             .input = {.vertexBindingDescriptionCount = 2,
                       .pVertexBindingDescriptions = bindings,
                       .vertexAttributeDescriptionCount = 3,
                       .pVertexAttributeDescriptions = attributes});
}

static Image beginWith(VkPrimitiveTopology topology, uint32_t stride, const VkVertexInputAttributeDescription two[2]) {
    Image picture = IMAGE(0);
    bind(1, DATA(SHIFTS), 0);
    beginPicture(&picture, NULL);
    bindMesh(topology, VK_FALSE, stride, two);
    return picture;
}

static Image beginPlain(VkPrimitiveTopology topology) { return beginWith(topology, sizeof(Vertex), PLAIN); }

static const uint32_t* show(const char* name, Image picture) {
    endPicture();
    return SHOW_WITH(name, picture, .tolerance = 1);
}

/* The triangle as the vertices 0, 1 and 65535. */
static Buffer farTriangle(void) {
    const Buffer vertices = bufferIn(&hostHeap, 65536 * sizeof(Vertex));
    memcpy(vertices.bytes, TRIANGLE, 2 * sizeof(Vertex));
    ((Vertex*)vertices.bytes)[65535] = TRIANGLE[2];
    return vertices;
}

static void largestIndex(void) {
    const VkPrimitiveTopology topologies[] = {TOPOLOGY(TRIANGLE_LIST), TOPOLOGY(TRIANGLE_STRIP)};
    for (uint32_t i = 0; i < COUNT(topologies); i++) {
        const Buffer vertices = farTriangle();
        Image picture = beginPlain(topologies[i]);
        bind(0, vertices, 0);
        vkCmdBindIndexBuffer(commands, DATA(((uint16_t[]){9, 9, 0, 1, 65535})).handle, 2, VK_INDEX_TYPE_UINT16);
        vkCmdDrawIndexed(commands, 3, 1, 1, 0, 0);
        EXPECT(AT(show(i ? "a strip that does not restart" : "a list", picture), 2, 10) == RED);
    }
}

static void listAfterStrip(void) {
    const Buffer vertices = farTriangle();
    Image picture = beginPlain(TOPOLOGY(TRIANGLE_LIST));
    bind(0, vertices, 0);
    vkCmdBindIndexBuffer(commands, DATA(((uint16_t[]){0, 0, 0, 1, 65535, 0})).handle, 0, VK_INDEX_TYPE_UINT16);
    /* Only the last draw covers anything. Nothing is bound or set between it and the one before. */
    bindMesh(TOPOLOGY(TRIANGLE_STRIP), VK_TRUE, sizeof(Vertex), PLAIN);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
    bindMesh(TOPOLOGY(TRIANGLE_LIST), VK_FALSE, sizeof(Vertex), PLAIN);
    vkCmdDraw(commands, 3, 1, 2, 0);
    vkCmdDrawIndexed(commands, 3, 1, 2, 0, 0);
    EXPECT(AT(show("the list", picture), 2, 10) == RED);
}

static void shortBuffers(void) {
    Image picture = beginPlain(TOPOLOGY(TRIANGLE_LIST));
    bind(0, DATA(TRIANGLE), 0);
    /* What lies beyond is zero, or any vertex of the buffer. Either way it draws nothing new. */
    vkCmdDraw(commands, 3000, 1, 0, 0);
    EXPECT(AT(show("vertices", picture), 2, 2) == RED);

    picture = beginPlain(TOPOLOGY(TRIANGLE_LIST));
    bind(0, DATA(TRIANGLE), 0);
    bind(1, bufferIn(&hostHeap, 4), 0);
    vkCmdBindIndexBuffer(commands, DATA(((uint16_t[]){0, 1, 2})).handle, 0, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(commands, 3, 200, 0, 0, 1);
    EXPECT(AT(show("instances", picture), 2, 2) == (RED | 200 << 16));
}

static void oddOffsets(void) {
    /* After two bytes come a position in halves, and a colour in 16 bits each. */
    const uint16_t halves[3][8] = {{9, 0x3c00, 0x3c00, 0xffff, 0, 0x8000, 0xffff, 9},
                                   {9, 0x4b20, 0x3c00, 0, 0xffff, 0x8000, 0xffff, 9},
                                   {9, 0x3c00, 0x4b20, 0x4000, 0, 0x2000, 0xffff, 9}};
    const VkFormat colors[] = {FORMAT(R16G16B16A16_UNORM), FORMAT(R16G16_SNORM), FORMAT(B8G8R8A8_UNORM),
                               FORMAT(R8G8_SNORM)};
    for (uint32_t i = 0; i < COUNT(colors); i++) {
        const VkVertexInputAttributeDescription two[] = {{0, 0, FORMAT(R16G16_SFLOAT), 2}, {1, 0, colors[i], 6 + i / 2}};
        Image picture = beginWith(TOPOLOGY(TRIANGLE_LIST), 16, two);
        bind(0, DATA(halves), 0);
        vkCmdDraw(commands, 3, 1, 0, 0);
        show("attributes", picture);
    }
    const VkVertexInputAttributeDescription aligned[] = {{0, 0, FORMAT(R16G16_SFLOAT), 0}, {1, 0, colors[0], 4}};
    Image picture = beginWith(TOPOLOGY(TRIANGLE_LIST), 16, aligned);
    bind(0, DATA(halves), 2);
    vkCmdDraw(commands, 3, 1, 0, 0);
    show("a binding", picture);
}

static void firstInstance(void) {
    NEEDS(features().drawIndirectFirstInstance);
    Image picture = beginPlain(TOPOLOGY(TRIANGLE_LIST));
    bind(0, DATA(TRIANGLE), 0);
    vkCmdDrawIndirect(commands, DATA(((uint32_t[]){3, 1, 0, 2})).handle, 0, 1, 0);
    EXPECT(AT(show("the third instance", picture), 2, 4) == (RED | 2 << 16));
}

static void manyDraws(void) {
    const uint32_t count = 262144;
    const Buffer draws = bufferIn(&hostHeap, count * 16);
    memcpy(draws.bytes + (count - 1) * 16, (uint32_t[]){3, 1, 0, 0}, 16);
    Image picture = beginPlain(TOPOLOGY(TRIANGLE_LIST));
    bind(0, DATA(TRIANGLE), 0);
    vkCmdDrawIndirect(commands, draws.handle, 0, count, 16);
    EXPECT(AT(show("the last draw", picture), 2, 2) == RED);
}

static const Scene scenes[] = {
    {"the index 65535 is a vertex, unless it is to restart a strip", largestIndex},
    {"the index 65535 is a vertex again after a strip that restarts", listAfterStrip},
    {"a draw may read beyond its vertex buffers", shortBuffers},
    {"attributes and bindings are aligned only to their components", oddOffsets},
    {"an indirect draw has a first instance, although that feature is not enabled", firstInstance},
    {"one command has 262,144 indirect draws", manyDraws},
};
MAIN(scenes)
