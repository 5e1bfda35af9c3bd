/* Buffers with device addresses, and shaders that follow those. */
#include "draw.h"

#define STORAGE TYPE(STORAGE_BUFFER)

static Heap addressable(bool isMapped) {
    const uint32_t type = memoryType(isMapped);
    Heap heap = {0};
    CHECK(vkAllocateMemory(
        device,
        INFO(VkMemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .allocationSize = 1 << 16, .memoryTypeIndex = type,
             .pNext = INFO(VkMemoryAllocateFlagsInfo, MEMORY_ALLOCATE_FLAGS_INFO,
                           .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT)),
        NULL, &heap.memory));
    if (!isMapped) return heap;
    CHECK(vkMapMemory(device, heap.memory, 0, VK_WHOLE_SIZE, 0, (void**)&heap.mapped));
    memset(heap.mapped, 0, 1 << 16);
    return heap;
}

/* A buffer of every usage, with an address. Any data is copied to it by a command. */
static Buffer addressed(Heap* heap, const void* data, size_t size) {
    const Buffer buffer = bufferWith(VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT, heap, size);
    if (!data) return buffer;
    vkCmdCopyBuffer(commands, bufferOf(data, size).handle, buffer.handle, 1, &(VkBufferCopy){0, 0, size});
    barrier();
    return buffer;
}

#define ADDRESSED(heap, array) addressed(&(heap), array, sizeof(array))

static VkDeviceAddress addressOf(Buffer buffer) {
    return vkGetBufferDeviceAddress(
        device, INFO(VkBufferDeviceAddressInfo, BUFFER_DEVICE_ADDRESS_INFO, .buffer = buffer.handle));
}

static void pushAddress(VkDeviceAddress address) {
    pushWords(2, (uint32_t[]){(uint32_t)address, (uint32_t)(address >> 32)});
}

static void pulledVertices(void) {
    Heap local = addressable(false), mapped = addressable(true);
    const float vertices[][8] = {
        {0}, {-0.9f, -0.9f, 0, 0, 1, 0, 0, 1}, {0.33f, -0.9f, 0, 0, 0, 1, 0, 1}, {-0.9f, 0.31f, 0, 0, 0, 0, 1, 1}};
    const float identity[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    const uint16_t indices[] = {0, 1, 2};
    const uint32_t command[] = {3, 1, 0, 0};
    const Buffer mesh = ADDRESSED(local, vertices), moving = addressed(&mapped, NULL, sizeof(identity));
    const VkDeviceAddress transforms[] = {addressOf(ADDRESSED(local, identity)), addressOf(moving)};
    const Buffer indexBuffer = ADDRESSED(local, indices), commandBuffer = ADDRESSED(local, command);
    const Set set = SET(TYPE(UNIFORM_BUFFER));
    /* The elements of an array in a uniform block are 16 bytes apart. */
    const VkDeviceAddress spaced[] = {transforms[0], 0, transforms[1], 0};
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), ADDRESSED(local, spaced), 0, sizeof(spaced));
    const Image picture = IMAGE(0);
    finish();

    beginPicture(&picture, NULL);
    PIPELINE(.vertex = SHADER(pulled_vert), .layout = bindSet(GRAPHICS, set));
    pushAddress(addressOf(mesh) + sizeof(*vertices));
    vkCmdBindIndexBuffer(commands, indexBuffer.handle, 0, VK_INDEX_TYPE_UINT16);
    /* Two draws, as Mesa 22's lavapipe, on which Firefox may run, ignores the offset of an indirect draw's indices. */
    vkCmdDrawIndirect(commands, commandBuffer.handle, 0, 1, 0);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 1);
    endPicture();
    const VkCommandBuffer recorded = detach();
    /* What the host writes between two submits is seen by the second. */
    for (int frame = 0; frame < 2; frame++) {
        float* matrix = memcpy(moving.bytes, identity, sizeof(identity));
        matrix[frame ? 3 : 7] = 0.6f;
        submit(recorded);
        const uint32_t* texels = SHOW_WITH("two triangles", picture, .tolerance = 2);
        EXPECT((AT(texels, 12, 1) != BLACK) == frame && (AT(texels, 1, 12) != BLACK) == !frame);
    }
}

typedef struct Node {
    VkDeviceAddress next;
    int32_t number, padding;
} Node;

static void linkedLists(void) {
    Heap local = addressable(false), mapped = addressable(true);
    const Node last[] = {{0, 7, 0}};
    const Buffer tail = ADDRESSED(local, last), nodes = addressed(&mapped, NULL, 3 * sizeof(Node)),
                 totals = addressed(&mapped, NULL, 16);
    const VkDeviceAddress first = addressOf(nodes), heads[] = {first + 2 * sizeof(Node), first + sizeof(Node)};
    memcpy(nodes.bytes, (Node[]){{addressOf(tail), 20, 0}, {0, -3, 0}, {first, 100, 0}}, 3 * sizeof(Node));
    const Set set = SET(STORAGE);
    writeBuffer(set, 0, STORAGE, ADDRESSED(local, heads), 0, sizeof(heads));
    bindCompute(SHADER(linked_comp), set, NULL);
    pushAddress(addressOf(totals));
    for (int round = 0; round < 2; round++) {
        vkCmdDispatch(commands, 1, 1, 1);
        barrier();
    }
    vkCmdCopyBuffer(commands, tail.handle, totals.handle, 1, &(VkBufferCopy){8, 0, 4});
    const int32_t* results = (const int32_t*)showBuffer("totals", totals, 16);
    EXPECT(results[0] == 28 && results[1] == 3 * 124 && results[2] == 254 && results[3] == -6);
    EXPECT(((Node*)nodes.bytes)[2].number == 400);
}

static void besideDescriptors(void) {
    Heap local = addressable(false), mapped = addressable(true);
    const uint32_t words[] = {1, 2, 3, 4};
    const Buffer targets[] = {addressed(&mapped, NULL, 1024), bufferIn(&hostHeap, 1024)};
    const VkDescriptorType type = TYPE(STORAGE_BUFFER_DYNAMIC);
    const Set sets[] = {SET(type), SET(type)};
    const VkPipelineLayout layout = createLayout(1, sets);
    VkPipeline pipeline;
    CHECK(tryCompute(SHADER(mixed_comp), layout, NULL, &pipeline));
    for (int i = 0; i < 2; i++) writeBuffer(sets[i], 0, type, targets[i], 256, 24);
    pushAddress(addressOf(ADDRESSED(local, words)));
    vkCmdBindPipeline(commands, COMPUTE, pipeline);
    for (uint32_t round = 0; round < 3; round++) {
        vkCmdBindDescriptorSets(commands, COMPUTE, layout, 0, 1, &sets[round % 2].handle, 1, &(uint32_t){256 * round});
        vkCmdDispatch(commands, 1, 1, 1);
        barrier();
    }
    const uint32_t* sums = showBuffer("with an address", targets[0], 1024);
    EXPECT(sums[64] == 4 && sums[65] == 5 && sums[192 + 4] == 30);
    EXPECT(showBuffer("with none", targets[1], 1024)[129] == 10);
}

static void step(VkDeviceAddress address) {
    VkPipeline pipeline;
    CHECK(tryCompute(SHADER(stepped_comp_spvasm), plainLayout(), NULL, &pipeline));
    vkCmdBindPipeline(commands, COMPUTE, pipeline);
    pushAddress(address);
    vkCmdDispatch(commands, 1, 1, 1);
    barrier();
}

static void aliases(void) {
    Heap local = addressable(false);
    const uint32_t words[8] = {41};
    const Buffer one = ADDRESSED(local, words), seen = bufferIn(&hostHeap, 64);
    local.used = 0;
    const Buffer other = addressed(&local, NULL, sizeof(words));
    local.used = 0;
    const Buffer plain = bufferIn(&local, sizeof(words));
    finish();
    vkCmdUpdateBuffer(commands, plain.handle, 0, 4, words);
    barrier();
    step(addressOf(one) + 4);
    step(addressOf(other) + 16);
    vkCmdCopyBuffer(commands, one.handle, seen.handle, 1, &(VkBufferCopy){0, 0, 32});
    vkCmdCopyBuffer(commands, plain.handle, seen.handle, 1, &(VkBufferCopy){0, 32, 32});
    const uint32_t* both = showBuffer("both", seen, 64);
    EXPECT(both[3] == 42 && both[6] == 43 && both[8 + 6] == 43);
}

/* None of these follows an address. The buffers only have one. */
static void otherUses(void) {
    Heap local = addressable(false), mapped = addressable(true);
    const Buffer gone = addressed(&local, NULL, 1000), kept = addressed(&mapped, NULL, 1024);
    vkDestroyBuffer(device, gone.handle, NULL);
    const float vertices[] = {8, 8, 1.2f, 1.1f, 14.3f, 1.1f, 14.3f, 13.2f};
    const uint32_t constants[] = {GREEN, 0};
    const Buffer positions = ADDRESSED(local, vertices), others = ADDRESSED(local, constants);
    const VkVertexInputBindingDescription bindings[] = {{0, 8, 0}, {1, 0, 0}};
    const VkVertexInputAttributeDescription attributes[] = {
        {0, 0, VK_FORMAT_R32G32_SFLOAT, 0}, {1, 1, RGBA, 0}, {3, 1, VK_FORMAT_R16G16_SINT, 4}};
    const Image picture = IMAGE(0);
    for (VkPrimitiveTopology topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP;
         topology <= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN; topology++) {
        beginPicture(&picture, NULL);
        PIPELINE(.vertex = SHADER(mesh_vert), .topology = topology,
                 .input = {.vertexBindingDescriptionCount = 2,
                           .pVertexBindingDescriptions = bindings,
                           .vertexAttributeDescriptionCount = 3,
                           .pVertexAttributeDescriptions = attributes});
        vkCmdBindVertexBuffers(commands, 0, 2, (VkBuffer[]){positions.handle, others.handle}, (VkDeviceSize[]){0, 0});
        vkCmdDraw(commands, 4, 1, 0, 0);
        endPicture();
        vkCmdCopyImageToBuffer(commands, picture.handle, GENERAL, kept.handle, 1,
                               (VkBufferImageCopy[]){levelOf(&picture, 0, COLOR)});
        barrier();
        vkCmdFillBuffer(commands, kept.handle, 8, 8, topology);
        EXPECT(AT(showBuffer("picture", kept, 1024), 8, 3) == GREEN);
    }
}

static const Scene scenes[] = {
    {"a vertex shader follows addresses from push constants and a uniform buffer", pulledVertices},
    {"a compute shader walks and changes lists that are linked by addresses", linkedLists},
    {"a compute shader writes through an address and through a descriptor", besideDescriptors},
    {"a pointer is stepped, and what it writes reaches the buffers that overlap", aliases},
    {"a buffer with an address is drawn from, copied to and filled as any other", otherUses},
};
MAIN(scenes)
