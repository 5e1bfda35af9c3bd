/* Query pools. A count of samples is shown only as whether it is zero, which is all that Vulkan promises. */
#include "draw.h"

#define WAIT VK_QUERY_RESULT_WAIT_BIT
#define WIDE VK_QUERY_RESULT_64_BIT
#define AVAILABILITY VK_QUERY_RESULT_WITH_AVAILABILITY_BIT
#define UNTOUCHED 0xababababu

static VkQueryPool createQueries(VkQueryType type, uint32_t count) {
    VkQueryPool queries;
    CHECK(vkCreateQueryPool(device,
                            INFO(VkQueryPoolCreateInfo, QUERY_POOL_CREATE_INFO, .queryType = type, .queryCount = count),
                            NULL, &queries));
    vkCmdResetQueryPool(commands, queries, 0, count);
    return queries;
}

/* Prints for each word whether it is zero, untouched or anything else, and compares that with `expected`. */
static void showWords(const char* name, const uint32_t* words, const char* expected) {
    char kinds[64] = {0};
    for (size_t at = 0; expected[at]; at++) kinds[at] = !words[at] ? '0' : words[at] == UNTOUCHED ? '-' : '1';
    showBytes(name, 0, kinds, strlen(expected));
    if (strcmp(kinds, expected)) printf("%s is %s\n", name, kinds);
    EXPECT(!strcmp(kinds, expected));
}

static void showResults(const char* name, VkQueryPool queries, uint32_t count, VkDeviceSize stride, VkFlags flags,
                        VkResult result, const char* expected) {
    uint64_t data[32];
    memset(data, 0xab, sizeof(data));
    EXPECT(vkGetQueryPoolResults(device, queries, 0, count, sizeof(data), data, stride, flags) == result);
    showWords(name, (const uint32_t*)data, expected);
}

/* Begins a picture whose left half is hidden by a wall. */
static void beginWall(void) {
    const Image picture = IMAGE(0), depth = IMAGE(.format = VK_FORMAT_D32_SFLOAT, .aspects = DEPTH);
    beginPicture(&picture, &depth);
    PIPELINE(.depthFormat = depth.format,
             .depth = {.depthTestEnable = VK_TRUE, .depthWriteEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_LESS});
    quadAt(0, 0, 8, SIDE, RED, 0.1f);
}

static void countQuad(VkQueryPool queries, uint32_t query, float left, float top) {
    vkCmdBeginQuery(commands, queries, query, 0);
    quad(left, top, left + 2, top + 2, GREEN);
    vkCmdEndQuery(commands, queries, query);
}

static void occlusion(void) {
    const VkQueryPool queries = createQueries(VK_QUERY_TYPE_OCCLUSION, 5),
                      others = createQueries(VK_QUERY_TYPE_OCCLUSION, 2);
    beginWall();
    countQuad(queries, 0, 2, 0), countQuad(others, 1, 10, 0), countQuad(queries, 1, 7, 4), countQuad(others, 0, 10, 0);
    vkCmdBeginQuery(commands, queries, 2, 0);
    vkCmdEndQuery(commands, queries, 2);
    countQuad(queries, 4, 12, 12);
    endPicture();
    submit(detach());
    showResults("waited for", queries, 3, 4, WAIT, VK_SUCCESS, "010-");
    finish();
    showResults("another pool", others, 2, 16, WIDE, VK_SUCCESS, "00--10--");
    showResults("one is missing", queries, 5, 4, 0, VK_NOT_READY, "010-1-");
    showResults("with availability", queries, 5, 12, AVAILABILITY, VK_NOT_READY, "01-11-01--0-11-");
    vkResetQueryPool(device, queries, 1, 1);
    showResults("reset by the host", queries, 3, 8, AVAILABILITY, VK_NOT_READY, "01-001");
    beginWall();
    countQuad(queries, 1, 2, 0);
    endPicture();
    submit(detach());
    uint32_t count;
    while (vkGetQueryPoolResults(device, queries, 1, 1, 4, &count, 0, 0) == VK_NOT_READY) continue;
    EXPECT(!count);
}

static void passes(void) {
    const VkQueryPool queries = createQueries(VK_QUERY_TYPE_OCCLUSION, 4);
    const Image picture = IMAGE(0);
    PIPELINE(0);
    /* Each query spans three passes, and all but the last draw something in one of them. */
    for (uint32_t query = 0; query < 4; query++) {
        vkCmdBeginQuery(commands, queries, query, 0);
        for (uint32_t pass = 0; pass < 3; pass++) {
            beginPicture(&picture, NULL);
            quad(0, 0, pass == query ? 4 : 0, 4, RED);
            endPicture();
        }
        vkCmdEndQuery(commands, queries, query);
    }
    finish();
    showResults("across passes", queries, 4, 4, WAIT, VK_SUCCESS, "1110");
}

/* That is more than one pass of WebGPU's can have. */
static void thousands(void) {
    enum { MANY = 4200 };
    static uint32_t counts[MANY];
    const VkQueryPool queries = createQueries(VK_QUERY_TYPE_OCCLUSION, MANY);
    const Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(0);
    for (uint32_t query = 0; query < MANY; query++) countQuad(queries, query, query % 7 ? -4 : 4, 0);
    endPicture();
    EXPECT(AT(SHOW("picture", picture), 4, 0) == GREEN);
    CHECK(vkGetQueryPoolResults(device, queries, 0, MANY, sizeof(counts), counts, 4, WAIT));
    for (uint32_t query = 0; query < MANY; query++) EXPECT(!counts[query] == !!(query % 7));
}

static void copies(void) {
    const VkQueryPool queries = createQueries(VK_QUERY_TYPE_OCCLUSION, 4);
    const Buffer buffer = bufferIn(&hostHeap, 512);
    const uint32_t* words = memset(buffer.bytes, 0xab, 512);
    beginWall();
    countQuad(queries, 1, 12, 0), countQuad(queries, 2, 2, 0);
    endPicture();
    vkCmdCopyQueryPoolResults(commands, queries, 1, 2, buffer.handle, 4, 8, WAIT);
    barrier();
    vkCmdCopyQueryPoolResults(commands, queries, 0, 3, buffer.handle, 264, 16, WIDE | AVAILABILITY);
    finish();
    showWords("words", words, "-1-0-");
    /* Lavapipe writes a zero for the first result, which is not available. */
    showWords("wide, with availability", words + 68, "0010100010-");
}

static void timestamps(void) {
    VkQueueFamilyProperties family;
    vkGetPhysicalDeviceQueueFamilyProperties(physicalDevice, &(uint32_t){1}, &family);
    EXPECT(!!family.timestampValidBits == limits().timestampComputeAndGraphics);
    NEEDS(family.timestampValidBits);
    const VkQueryPool queries = createQueries(VK_QUERY_TYPE_TIMESTAMP, 3);
    const Image picture = IMAGE(.width = 256, .height = 256);
    const VkFlags last = VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT;
    vkCmdWriteTimestamp(commands, last, queries, 0);
    finish();
    vkCmdBeginRendering(commands, RENDERING(.renderArea = {{0, 0}, {256, 256}}, .colorAttachmentCount = 1,
                                            .pColorAttachments = ATTACHMENT(picture.view, CLEARED(.color = {{0}}))));
    setViewport(0, 0, 256, 256), setScissor(0, 0, 256, 256);
    PIPELINE(.fragment = SHADER(heavy_frag));
    cover(RED);
    vkCmdWriteTimestamp2(commands, last, queries, 1);
    endPicture();
    vkCmdWriteTimestamp(commands, last, queries, 2);
    finish();
    uint64_t times[3];
    CHECK(vkGetQueryPoolResults(device, queries, 0, 3, sizeof(times), times, 8, WIDE | WAIT));
    EXPECT(times[0] < times[1] && times[1] <= times[2]);
}

static const Scene scenes[] = {
    {"occlusion queries are waited for, polled and reset", occlusion},
    {"an occlusion query spans passes", passes},
    {"a pass has thousands of queries", thousands},
    {"results are copied to a buffer", copies},
    {"timestamps are in order", timestamps},
};
MAIN(scenes)
