/* What changes from one frame to the next, or comes in great numbers. The driver has a short cut for each. */
#include "draw.h"

#define STORAGE TYPE(STORAGE_BUFFER)
#define UNIFORM TYPE(UNIFORM_BUFFER)
#define EACH(index, count) for (uint32_t index = 0; index < (count); index++)

static const uint32_t TINTS[] = {RED, GREEN, BLUE};

/* What one frame of objects is drawn with. Object 0 draws the first pixel, and so on. */
typedef struct Frame {
    uint32_t firstKind, count, skipped, row;
    bool hasOffsets;
} Frame;

/* The same buffer is recorded in each frame. Runs of alike frames let the driver keep what it has made of them. */
static void recordedAgain(void) {
    const Image picture = IMAGE(0);
    const Buffer tints = bufferIn(&hostHeap, 256 * 3), indices = bufferOf((uint16_t[]){0, 1, 2, 2, 1, 3, 0, 0, 0, 0, 0, 0}, 24);
    const Buffer corners = bufferOf((float[]){0, 0, 1, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0}, 64);
    Set sets[3], dynamic = SET(TYPE(UNIFORM_BUFFER_DYNAMIC));
    writeBuffer(dynamic, 0, TYPE(UNIFORM_BUFFER_DYNAMIC), tints, 0, 16);
    EACH(kind, 3) {
        float* tint = (float*)(tints.bytes + 256 * kind);
        tint[kind] = tint[3] = 1;
        sets[kind] = SET(UNIFORM);
        writeBuffer(sets[kind], 0, UNIFORM, tints, 256 * kind, 16);
    }
    const VkPipelineLayout layouts[] = {createLayout(1, sets), createLayout(1, &dynamic)};
    VkPipeline pipelines[2];
    EACH(i, 2)
    pipelines[i] = PIPELINE(.vertex = SHADER(object_vert), .fragment = SHADER(uniform_frag), .layout = layouts[i],
                            .input = {.vertexBindingDescriptionCount = 1,
                                      .pVertexBindingDescriptions = &(VkVertexInputBindingDescription){0, 8, 0},
                                      .vertexAttributeDescriptionCount = 1,
                                      .pVertexAttributeDescriptions =
                                          &(VkVertexInputAttributeDescription){0, 0, VK_FORMAT_R32G32_SFLOAT, 0}});
    const Frame frames[] = {{0, 64, 99, 0, false}, {0, 64, 99, 5, false}, {1, 64, 99, 5, false}, {1, 48, 99, 5, false},
                            {1, 64, 99, 5, false}, {1, 64, 60, 5, false}, {1, 64, 61, 5, false}, {1, 64, 62, 5, false},
                            {0, 64, 99, 0, true},  {2, 64, 99, 0, true}};
    EACH(step, 3 * COUNT(frames)) {
        const Frame frame = frames[step / 3];
        const VkPipelineLayout layout = layouts[frame.hasOffsets];
        beginPicture(&picture, NULL);
        vkCmdBindPipeline(commands, GRAPHICS, pipelines[frame.hasOffsets]);
        EACH(object, frame.count) {
            const uint32_t kind = (frame.firstKind + object) % 3, way = object == frame.skipped ? object % 3 : 3;
            const float x = (float)(object % SIDE) / 8 - 1, y = (float)(frame.row + object / SIDE) / 8 - 1;
            const float place[9] = {x, y, x + 0.125f, y + 0.125f};
            vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 1, frame.hasOffsets ? &dynamic.handle : &sets[kind].handle,
                                    frame.hasOffsets, &(uint32_t){256 * kind});
            /* An object is skipped by its vertices, its indices or its draw. */
            vkCmdBindVertexBuffers(commands, 0, 1, &corners.handle, &(VkDeviceSize){way == 0 ? 32 : 0});
            vkCmdBindIndexBuffer(commands, indices.handle, way == 1 ? 12 : 0, VK_INDEX_TYPE_UINT16);
            vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_ALL, 0, sizeof(place), place);
            vkCmdDrawIndexed(commands, 6, 1, 0, way == 2 ? 4 : 0, 0);
        }
        endPicture();
        const uint32_t* texels = SHOW(step == 17 ? "a frame" : NULL, picture);
        EACH(at, SIDE * SIDE) {
            const uint32_t object = at - SIDE * frame.row;
            EXPECT(texels[at] == (object < frame.count && object != frame.skipped ? TINTS[(frame.firstKind + object) % 3] : BLACK));
        }
    }
}

/* Each pixel is a draw with push constants of its own. Updates come between the rows, and some are wider than those. */
static void manyConstants(void) {
    const uint32_t width = 64, cases[][2] = {{40, 4}, {22, 100}, {40, 128}, {40, 132}, {40, 300}};
    const Buffer data = noise(1024), updated = bufferIn(&hostHeap, 40 * 512);
    EACH(c, COUNT(cases)) {
        const uint32_t height = cases[c][0], size = cases[c][1];
        const Image picture = IMAGE(.width = width, .height = height);
        PIPELINE(0);
        setViewport(0, 0, width, height);
        setScissor(0, 0, width, height);
        EACH(y, height) {
            vkCmdBeginRendering(commands, RENDERING(.renderArea = {{0, 0}, {width, height}}, .colorAttachmentCount = 1,
                                                    .pColorAttachments = ATTACHMENT(picture.view, .loadOp = 0)));
            const float across = (float)SIDE / width, down = (float)SIDE / height;
            EACH(x, width) quad(x * across, y * down, (x + 1) * across, (y + 1) * down, BLACK | c << 16 | y << 8 | x);
            endPicture();
            if (y % 8 == 7) vkCmdUpdateBuffer(commands, updated.handle, 512 * y, size, data.bytes + 4 * y);
        }
        const uint32_t* texels = SHOW(NULL, picture);
        EACH(y, height) EACH(x, width) EXPECT(texels[y * width + x] == (BLACK | c << 16 | y << 8 | x));
        for (uint32_t y = 7; y < height; y += 8) EXPECT(!memcmp(updated.bytes + 512 * y, data.bytes + 4 * y, size));
    }
    showBytes("the first update", 0, updated.bytes + 512 * 7, 16);
}

static void manyUpdates(void) {
    const uint32_t count = 1200;
    const Buffer target = bufferIn(&hostHeap, 4 * count);
    const VkCommandBuffer secondary = allocateCommands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    const VkCommandBufferInheritanceInfo* inherited = INFO(VkCommandBufferInheritanceInfo, COMMAND_BUFFER_INHERITANCE_INFO, .subpass = 0);
    CHECK(vkBeginCommandBuffer(secondary, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, .pInheritanceInfo = inherited)));
    EACH(i, count) vkCmdUpdateBuffer(secondary, target.handle, 4 * i, 4, &(uint32_t){~i});
    CHECK(vkEndCommandBuffer(secondary));
    vkCmdExecuteCommands(commands, 1, &secondary);
    const VkCommandBuffer primary = detach();
    EACH(round, 2) {
        memset(target.bytes, 0, 4 * count);
        submit(primary);
        CHECK(vkQueueWaitIdle(queue));
        EACH(i, count) EXPECT(((uint32_t*)target.bytes)[i] == ~i);
    }
    showBytes("the first words", 0, target.bytes, 16);
}

/* The host writes every other word while a batch that writes the rest is under way. */
static void interleavedWrites(void) {
    const uint32_t objects = 4096;
    const Buffer buffer = bufferIn(&hostHeap, 8 * objects), copy = bufferIn(&hostHeap, 8 * objects);
    uint32_t *words = (uint32_t*)buffer.bytes, *copied = (uint32_t*)copy.bytes;
    EACH(object, objects) vkCmdFillBuffer(commands, buffer.handle, 8 * object + 4, 4, 0);
    finish();
    EACH(round, 3) {
        EACH(object, objects) vkCmdUpdateBuffer(commands, buffer.handle, 8 * object + 4, 4, &(uint32_t){~(object + round)});
        submit(detach());
        EACH(object, objects) words[2 * object] = 1 + 3 * object + round;
        vkCmdCopyBuffer(commands, buffer.handle, copy.handle, 1, &(VkBufferCopy){0, 0, 8 * objects});
        finish();
        EACH(object, objects) EXPECT(words[2 * object] == 1 + 3 * object + round && words[2 * object + 1] == ~(object + round));
        EXPECT(!memcmp(words, copied, 8 * objects));
    }
    showBytes("the first objects", 0, copied, 64);
}

static void manyRanges(void) {
    const Buffer source = noise(1 << 16), target = bufferIn(&hostHeap, 1 << 18);
    EACH(i, 100) vkCmdCopyBuffer(commands, source.handle, target.handle, 1, &(VkBufferCopy){8 * i, i * 7 % 100 * 2048, 4 + i % 5 * 4});
    finish();
    EACH(i, 100) {
        const uint8_t* part = target.bytes + i * 7 % 100 * 2048;
        EXPECT(!memcmp(part, source.bytes + 8 * i, 4 + i % 5 * 4) && !part[4 + i % 5 * 4]);
    }
    showBytes("the first range", 0, target.bytes, 16);
}

/* Each size of texel, with few rows and with many, from and to rows that have room between them. */
static void unevenRows(void) {
    const struct {
        VkFormat format;
        uint32_t size;
    } formats[] = {{VK_FORMAT_R8_UNORM, 1}, {VK_FORMAT_R8G8_UNORM, 2}, {RGBA, 4}, {VK_FORMAT_R32G32_UINT, 8}, {VK_FORMAT_R32G32B32A32_UINT, 16}};
    const uint32_t shapes[][3] = {{5, 3, 5}, {7, 601, 9}, {40, 77, 40}, {33, 130, 48}};
    EACH(f, COUNT(formats)) EACH(s, COUNT(shapes)) {
        const uint32_t size = formats[f].size, width = shapes[s][0], height = shapes[s][1], pitch = shapes[s][2] * size;
        const Image image = IMAGE(.format = formats[f].format, .width = width, .height = height);
        const Buffer source = noise(width * size * height), target = bufferIn(&hostHeap, 48 + pitch * height);
        VkBufferImageCopy region = levelOf(&image, 0, COLOR);
        region.bufferOffset = 48, region.bufferRowLength = pitch / size;
        memset(target.bytes, 0xee, 48 + pitch * height);
        upload(&image, 0, source);
        vkCmdCopyImageToBuffer(commands, image.handle, GENERAL, target.handle, 1, &region);
        finish();
        EACH(y, height) EACH(x, pitch)
            EXPECT(target.bytes[48 + y * pitch + x] == (x < width * size ? source.bytes[y * width * size + x] : 0xee));
        if (!s) showBytes("the smallest", 0, target.bytes + 48, pitch * height);
    }
}

/* Buffers of many sizes overlap one large one, and some overlap their neighbours. */
static void manyAliases(void) {
    Heap heap = allocate(1 << 16, false);
    const Buffer result = bufferIn(&hostHeap, 1 << 16);
    Buffer parts[60];
    EACH(i, COUNT(parts)) heap.used = 1024 * (i * 7 % 60), parts[i] = bufferIn(&heap, 16 << i % 8);
    heap.used = 0;
    const Buffer all = bufferIn(&heap, 1 << 16);
    vkCmdFillBuffer(commands, all.handle, 0, VK_WHOLE_SIZE, 0);
    barrier();
    EACH(i, COUNT(parts)) vkCmdFillBuffer(commands, parts[i].handle, (16 << i % 8) - 4, 4, i + 1);
    barrier();
    vkCmdCopyBuffer(commands, all.handle, result.handle, 1, &(VkBufferCopy){0, 0, 1 << 16});
    finish();
    const uint32_t* words = (const uint32_t*)result.bytes;
    EACH(i, COUNT(parts)) {
        const uint32_t at = (1024 * (i * 7 % 60) + (16 << i % 8)) / 4 - 1;
        /* One of 2048 bytes may end where one of 1024 does. */
        EXPECT(words[at] == i + 1 || (i % 8 >= 6 && words[at]));
    }
    showBytes("the first part", 0, words, 16);
}

static const Scene SCENES[] = {
    {"a buffer that is recorded again draws what has changed", recordedAgain},
    {"thousands of draws have their own push constants", manyConstants},
    {"a secondary buffer with many updates runs twice", manyUpdates},
    {"the host and a pending batch write alternate words", interleavedWrites},
    {"many ranges of one buffer are read back", manyRanges},
    {"rows of any pitch go to an image and back", unevenRows},
    {"buffers of many sizes alias one another", manyAliases},
};
MAIN(SCENES)
