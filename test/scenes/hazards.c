/* One resource in two roles at once, which Vulkan allows and a usage scope of WebGPU's does not. */
#include "draw.h"

#define STORAGE TYPE(STORAGE_BUFFER)
#define UNIFORM TYPE(UNIFORM_BUFFER)
#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)
#define D32 VK_FORMAT_D32_SFLOAT
#define TESTED .depthTestEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_LESS
/* With this colour, textured.frag shows one level of its image as it is. */
#define LEVEL(level) (0xff000001u | (level) << 8)

/* A set with one range of a buffer as a uniform block, and another as storage. */
static Set rangesOf(Buffer buffer, VkDeviceSize uniform, VkDeviceSize storage) {
    const Set set = SET(UNIFORM, STORAGE);
    writeBuffer(set, 0, UNIFORM, buffer, uniform, 16);
    writeBuffer(set, 1, STORAGE, buffer, storage, 16);
    return set;
}

static void rangesInDispatches(void) {
    const Buffer buffer = bufferIn(&hostHeap, 1024);
    memcpy(buffer.bytes, (uint32_t[]){1, 2, 3, 4}, 16);
    memcpy(buffer.bytes + 768, (uint32_t[]){1, 1, 1}, 12);
    bindCompute(SHADER(ranges_comp), rangesOf(buffer, 0, 256), NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    barrier();
    bindSet(COMPUTE, rangesOf(buffer, 256, 512));
    vkCmdDispatchIndirect(commands, buffer.handle, 768);
    barrier();
    vkCmdDispatch(commands, 1, 1, 1);
    EXPECT(showBuffer("all ranges", buffer, 528)[128] == 8);
}

static void drawRanges(Buffer buffer) {
    const Set tint = SET(UNIFORM);
    writeBuffer(tint, 0, UNIFORM, buffer, 512, 16);
    coverAll();
    PIPELINE(.fragment = SHADER(uniform_frag), .layout = bindSet(GRAPHICS, tint));
    quad(0, 0, 4, 4, 0);
    PIPELINE(.fragment = SHADER(ranges_frag), .layout = bindSet(GRAPHICS, rangesOf(buffer, 0, 256)));
    quad(4, 0, 8, 4, 0);
    quad(8, 0, 12, 2, 0);
    PIPELINE(.fragment = SHADER(uniform_frag), .layout = bindSet(GRAPHICS, tint));
    quad(0, 8, 4, 12, 0);
}

/* Records what `record` draws into a secondary buffer, for a pass with an RGBA picture. */
static VkCommandBuffer recordSecondary(VkFormat depthFormat, void (*record)(Buffer), Buffer buffer) {
    const VkCommandBuffer primary = commands, secondary = commands = allocateCommands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    CHECK(vkBeginCommandBuffer(
        secondary,
        INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO,
             .flags = VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
             .pInheritanceInfo =
                 INFO(VkCommandBufferInheritanceInfo, COMMAND_BUFFER_INHERITANCE_INFO,
                      .pNext = INFO(VkCommandBufferInheritanceRenderingInfo, COMMAND_BUFFER_INHERITANCE_RENDERING_INFO,
                                    .colorAttachmentCount = 1, .pColorAttachmentFormats = &(VkFormat){RGBA},
                                    .depthAttachmentFormat = depthFormat, .rasterizationSamples = 1)))));
    record(buffer);
    CHECK(vkEndCommandBuffer(secondary));
    commands = primary;
    return secondary;
}

static void executeIn(const Image* picture, const Image* depth, VkCommandBuffer secondary) {
    vkCmdBeginRendering(commands, RENDERING(.flags = VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT,
                                            .renderArea = ALL_PIXELS, .colorAttachmentCount = 1,
                                            .pColorAttachments = ATTACHMENT(picture->view, CLEARED(.color = {{0}})),
                                            .pDepthAttachment = depth ? ATTACHMENT(depth->view, .loadOp = 0) : NULL));
    vkCmdExecuteCommands(commands, 1, &secondary);
    endPicture();
}

static void rangesInDraws(void) {
    Image picture = IMAGE(0);
    const Buffer buffer = bufferIn(&hostHeap, 1024);
    memcpy(buffer.bytes, (uint32_t[]){3, 200, 100, 255}, 16);
    memcpy(buffer.bytes + 512, (float[]){1, 0, 1, 1}, 16);
    beginPicture(&picture, NULL);
    drawRanges(buffer);
    endPicture();
    SHOW("in a primary buffer", picture);
    executeIn(&picture, NULL, recordSecondary(VK_FORMAT_UNDEFINED, drawRanges, buffer));
    SHOW("in a secondary buffer", picture);
    EXPECT(((uint32_t*)buffer.bytes)[64] == 2 * 3 * 24);
}

static Set sampling(VkImageView view) {
    const Set set = SET(COMBINED);
    writeImage(set, 0, COMBINED, view, SAMPLER(.flags = 0));
    return set;
}

static Image sampledDepth;

static void drawOverDepth(Buffer unused) {
    (void)unused;
    coverAll();
    PIPELINE(.fragment = SHADER(textured_frag), .layout = bindSet(GRAPHICS, sampling(sampledDepth.view)),
             .depthFormat = D32, .depth = {TESTED});
    cover(LEVEL(0));
}

static void depthTestedAndSampled(void) {
    Image picture = IMAGE(0);
    sampledDepth = unevenDepth();
    vkCmdBeginRendering(commands, RENDERING(.renderArea = ALL_PIXELS, .colorAttachmentCount = 1,
                                            .pColorAttachments = ATTACHMENT(picture.view, CLEARED(.color = {{0}})),
                                            .pDepthAttachment = ATTACHMENT(sampledDepth.view, .loadOp = 0)));
    drawOverDepth((Buffer){0});
    endPicture();
    SHOW_WITH("loaded", picture, .tolerance = 1);
    executeIn(&picture, &sampledDepth, recordSecondary(D32, drawOverDepth, (Buffer){0}));
    SHOW_WITH("in a secondary buffer", picture, .tolerance = 1);
    beginPicture(&picture, &sampledDepth);
    drawOverDepth((Buffer){0});
    endPicture();
    EXPECT(*SHOW("cleared by the pass", picture) == RED);
}

static void levels(void) {
    const VkFlags usage = VK_IMAGE_USAGE_STORAGE_BIT;
    Image pyramid = noisy(IMAGE(.levels = 3, .usage = usage));
    for (uint32_t level = 1; level < 3; level++) {
        const Set set = SET(COMBINED, TYPE(STORAGE_IMAGE));
        writeImage(set, 0, COMBINED, pyramid.view, SAMPLER(.flags = 0));
        writeImage(set, 1, TYPE(STORAGE_IMAGE), VIEW(pyramid, .level = level, .levels = 1), VK_NULL_HANDLE);
        bindCompute(SHADER(halve_comp), set, NULL);
        pushWords(1, (uint32_t[]){level - 1});
        vkCmdDispatch(commands, 3 - level, 3 - level, 1);
        barrier();
    }
    SHOW_WITH("the last level", pyramid, .level = 2);
}

static void aliasedWrites(void) {
    for (int isMapped = 0; isMapped < 2; isMapped++) {
        Heap heap = allocate(4096, isMapped);
        const Buffer first = bufferIn(&heap, 1024);
        heap.used = 256;
        const Buffer second = bufferIn(&heap, 1024), result = bufferIn(&hostHeap, 32), source = noise(8);
        vkCmdFillBuffer(commands, first.handle, 0, VK_WHOLE_SIZE, 0x11111111);
        barrier();
        const Buffer both[] = {first, second};
        for (uint32_t i = 0; i < 2; i++) {
            const Set set = SET(STORAGE);
            writeBuffer(set, 0, STORAGE, both[i], 0, VK_WHOLE_SIZE);
            bindCompute(SHADER(bytes_comp), set, NULL);
            pushWords(2, (uint32_t[]){i ? 1 : 64, 0xa0 + i});
            vkCmdDispatch(commands, 1, 1, 1);
            /* Two bytes of one word. */
            vkCmdCopyBuffer(commands, source.handle, both[i].handle, 1, &(VkBufferCopy){i, i ? 10 : 265, 1});
        }
        barrier();
        vkCmdCopyBuffer(commands, first.handle, result.handle, 1, &(VkBufferCopy){256, 0, 16});
        vkCmdCopyBuffer(commands, second.handle, result.handle, 1, &(VkBufferCopy){0, 16, 16});
        const uint32_t* words = showBuffer("through each", result, 32);
        EXPECT(words[0] == 0xa0 && words[1] == 0xa1 && !memcmp(words, words + 4, 16));
    }
}

static const Scene scenes[] = {
    {"a dispatch has one buffer as a uniform block, as storage and as its command", rangesInDispatches},
    {"a pass has one buffer as a uniform block and as storage", rangesInDraws},
    {"depth is tested and sampled in one pass", depthTestedAndSampled},
    {"a level is stored to while the view of all levels is sampled", levels},
    {"two buffers on one memory are written at different bytes before one barrier", aliasedWrites},
};
MAIN(scenes)
