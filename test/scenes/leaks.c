/* Each scene makes large objects and frees them, many times over. The page then counts what is still held. */
#define MORE_INSTANCE_EXTENSIONS
#define MORE_DEVICE_EXTENSIONS "VK_KHR_push_descriptor"
#include "draw.h"

#define STORAGE TYPE(STORAGE_BUFFER)
#define SIZE (1 << 20)
#define ROUNDS 24

/* Gives a new mapped buffer to `use`, which has the GPU write to it, and frees its memory. */
static void cycle(void (*use)(Buffer), bool destroysBuffer) {
    for (int round = 0; round < ROUNDS; round++) {
        Heap heap = allocate(SIZE, true);
        const Buffer buffer = bufferIn(&heap, SIZE);
        memset(buffer.bytes, 0, SIZE);
        use(buffer);
        finish();
        EXPECT(((uint32_t*)buffer.bytes)[1] == 1);
        if (destroysBuffer) vkDestroyBuffer(device, buffer.handle, NULL);
        vkFreeMemory(device, heap.memory, NULL);
    }
}

static void fill(Buffer buffer) { vkCmdFillBuffer(commands, buffer.handle, 0, 16, 1); }

static void push(Buffer buffer) {
    static VkPipelineLayout layout;
    static VkPipeline pipeline;
    if (!layout) {
        Set set;
        CHECK(vkCreateDescriptorSetLayout(
            device,
            INFO(VkDescriptorSetLayoutCreateInfo, DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1,
                 .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR,
                 .pBindings = &(VkDescriptorSetLayoutBinding){0, STORAGE, 1, VK_SHADER_STAGE_ALL, NULL}),
            NULL, &set.layout));
        layout = createLayout(1, &set);
        CHECK(tryCompute(SHADER(tally_comp), layout, NULL, &pipeline));
    }
    vkCmdBindPipeline(commands, COMPUTE, pipeline);
    ((PFN_vkCmdPushDescriptorSetKHR)vkGetDeviceProcAddr(device, "vkCmdPushDescriptorSetKHR"))(
        commands, COMPUTE, layout, 0, 1,
        INFO(VkWriteDescriptorSet, WRITE_DESCRIPTOR_SET, .descriptorCount = 1, .descriptorType = STORAGE,
             .pBufferInfo = &(VkDescriptorBufferInfo){buffer.handle, 0, VK_WHOLE_SIZE}));
    vkCmdDispatch(commands, 1, 1, 1);
}

static void writeToSet(Buffer buffer) {
    writeBuffer(SET(STORAGE), 0, STORAGE, buffer, 0, VK_WHOLE_SIZE);
    fill(buffer);
}

static void record(Buffer buffer) {
    fill(buffer);
    submit(detach());
}

/* The vertex shader fetches a fan's indices by itself, through a set of the driver's. */
static void drawFan(Buffer buffer) {
    static Image picture;
    static VkPipeline pipeline;
    if (!pipeline) {
        picture = IMAGE(0);
        pipeline = PIPELINE(.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN);
    }
    fill(buffer);
    barrier();
    beginPicture(&picture, NULL);
    vkCmdBindPipeline(commands, GRAPHICS, pipeline);
    vkCmdBindIndexBuffer(commands, buffer.handle, 0, VK_INDEX_TYPE_UINT32);
    vkCmdDrawIndexed(commands, 4, 1, 0, 0, 0);
    endPicture();
}

static void pushed(void) { cycle(push, true); }
static void inSets(void) { cycle(writeToSet, true); }
static void recorded(void) { cycle(record, true); }
static void fetched(void) { cycle(drawFan, true); }
static void undestroyedBuffers(void) { cycle(fill, false); }

static void undestroyedImages(void) {
    for (int round = 0; round < ROUNDS; round++) {
        deviceHeap = allocate(2 * SIZE, false);
        const Image image = IMAGE(.width = 512, .height = 512);
        clear(&image, 1, 0, 0, 1);
        finish();
        vkFreeMemory(device, deviceHeap.memory, NULL);
    }
}

static void modules(void) {
    enum { OP_NOP = 0x10000, GENERATOR = 2 };
    static uint32_t words[SIZE / 4];
    for (uint32_t at = 0; at < COUNT(words); at++) words[at] = at < COUNT(tally_comp) ? tally_comp[at] : OP_NOP;
    const Set set = SET(STORAGE);
    const VkPipelineLayout layout = createLayout(1, &set);
    for (int round = 0; round < ROUNDS; round++) {
        words[GENERATOR] = round;
        const VkShaderModule module = SHADER(words);
        VkPipeline pipeline;
        CHECK(tryCompute(module, layout, NULL, &pipeline));
        vkDestroyShaderModule(device, module, NULL);
        vkDestroyPipeline(device, pipeline, NULL);
    }
}

static const Scene scenes[] = {
    {"buffers that were pushed", pushed},
    {"buffers that sets still name", inSets},
    {"buffers that command buffers still name", recorded},
    {"buffers that a fan's vertex shader has read", fetched},
    {"buffers whose memory alone is freed", undestroyedBuffers},
    {"images whose memory alone is freed", undestroyedImages},
    {"shader modules and their pipelines", modules},
};
MAIN(scenes)
