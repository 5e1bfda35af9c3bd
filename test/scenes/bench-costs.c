/* Work whose cost could fall off a cliff, or grow faster than its size. The arguments are a kind of work and its size. */
#include "bench.h"

#define STORAGE TYPE(STORAGE_BUFFER)
/* The body is timed, again and again. */
#define TIMED for (int more = 1; more && (beginFrame(), 1); more = endFrame())
#define EACH(index, count) for (uint32_t index = 0; index < (count); index++)
#define NEW(type, count) ((type*)calloc(count, sizeof(type)))

static Image picture;

/* A module that no cache has seen: its constant 0.8125 gets a new value. */
#define NEW_SHADER(code) newShader(code, COUNT(code))
static VkShaderModule newShader(const uint32_t* code, uint32_t count) {
    static uint32_t latest;
    uint32_t words[count];
    EACH(at, count) words[at] = code[at] == 0x3f500000 ? code[at] + ++latest : code[at];
    return createShader(words, sizeof(words));
}

/* Pipelines with one vertex shader. No two have the same state, or the browser would hand out one twice. */
static void createPipelines(uint32_t count, bool sharesFragmentShader, uint32_t perCall) {
    const VkPipelineLayout layout = createLayout(1, (Set[]){SET(UNIFORM)});
    VkPipeline* pipelines = NEW(VkPipeline, count);
    VkGraphicsPipelineCreateInfo* infos = NEW(VkGraphicsPipelineCreateInfo, count);
    struct {
        VkPipelineShaderStageCreateInfo stages[2];
        VkPipelineColorBlendAttachmentState attachment;
        VkPipelineColorBlendStateCreateInfo blend;
    }* parts = calloc(count, sizeof(*parts));
    const VkGraphicsPipelineCreateInfo* common = INFO(
        VkGraphicsPipelineCreateInfo, GRAPHICS_PIPELINE_CREATE_INFO, .stageCount = 2, .layout = layout,
        .pNext = INFO(VkPipelineRenderingCreateInfo, PIPELINE_RENDERING_CREATE_INFO, .colorAttachmentCount = 1,
                      .pColorAttachmentFormats = &(VkFormat){RGBA}),
        .pVertexInputState = &POSITIONS,
        .pInputAssemblyState = INFO(VkPipelineInputAssemblyStateCreateInfo, PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                                    .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST),
        .pViewportState = INFO(VkPipelineViewportStateCreateInfo, PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1,
                               .pViewports = &(VkViewport){0, 0, SIDE, SIDE, 0, 1}, .scissorCount = 1,
                               .pScissors = &(VkRect2D)ALL_PIXELS),
        .pRasterizationState =
            INFO(VkPipelineRasterizationStateCreateInfo, PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1),
        .pMultisampleState = INFO(VkPipelineMultisampleStateCreateInfo, PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                  .rasterizationSamples = 1));
    for (int more = 1; more; more = endFrame()) {
        const VkShaderModule vertex = NEW_SHADER(object_vert), shared = NEW_SHADER(material_frag);
        EACH(i, count) {
            vkDestroyPipeline(device, pipelines[i], NULL);
            parts[i].stages[0] = stageOf(VK_SHADER_STAGE_VERTEX_BIT, vertex, NULL);
            parts[i].stages[1] =
                stageOf(VK_SHADER_STAGE_FRAGMENT_BIT, sharesFragmentShader ? shared : NEW_SHADER(material_frag), NULL);
            parts[i].attachment = (VkPipelineColorBlendAttachmentState){
                VK_TRUE, i % 10, i / 10 % 10, VK_BLEND_OP_ADD, i / 100 % 10, 0, VK_BLEND_OP_ADD, 0xf};
            parts[i].blend = *INFO(VkPipelineColorBlendStateCreateInfo, PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                   .attachmentCount = 1, .pAttachments = &parts[i].attachment);
            infos[i] = *common;
            infos[i].pStages = parts[i].stages, infos[i].pColorBlendState = &parts[i].blend;
        }
        CHECK(vkQueueWaitIdle(queue));
        beginFrame();
        for (uint32_t i = 0; i < count; i += perCall)
            CHECK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, perCall, infos + i, NULL, pipelines + i));
    }
}

static void sharedShaders(uint32_t count) { createPipelines(count, true, 1); }
static void ownShaders(uint32_t count) { createPipelines(count, false, 1); }
static void oneCall(uint32_t count) { createPipelines(count, false, count); }

/* Each frame has its own half of one mapped buffer. Ten frames are timed together. */
static void framesInFlight(uint32_t frames) {
    const uint32_t objects = 32768, half = 8 * objects;
    const Buffer buffer = bufferIn(&hostHeap, 2 * half);
    VkCommandBuffer recorded[2];
    VkFence fences[2];
    EACH(slot, 2) {
        const Set set = SET(STORAGE);
        writeBuffer(set, 0, STORAGE, buffer, slot * half, half);
        bindCompute(SHADER(tally_comp), set, NULL);
        vkCmdDispatch(commands, objects / 64, 1, 1);
        recorded[slot] = detach();
        CHECK(vkCreateFence(device, INFO(VkFenceCreateInfo, FENCE_CREATE_INFO, .flags = VK_FENCE_CREATE_SIGNALED_BIT),
                            NULL, &fences[slot]));
    }
    TIMED EACH(frame, 10) {
        const uint32_t slot = frame % 2;
        CHECK(vkWaitForFences(device, 1, &fences[frames == 2 ? slot : !slot], VK_TRUE, UINT64_MAX));
        CHECK(vkResetFences(device, 1, &fences[slot]));
        EACH(object, objects)((uint32_t*)(buffer.bytes + slot * half))[2 * object]++;
        CHECK(vkQueueSubmit(
            queue, 1, INFO(VkSubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &recorded[slot]),
            fences[slot]));
    }
}

static void uploadTexture(uint32_t width) {
    const Image texture = IMAGE(.width = width, .height = 1024);
    const Buffer staging = noise(4 * width * 1024);
    TIMED upload(&texture, 0, staging), finish();
}

/* Each buffer has another size, and all are read back in one batch. */
static void readBack(uint32_t count) {
    const uint32_t size = 8 << 20;
    const Buffer source = bufferIn(&deviceHeap, size);
    Buffer buffers[count];
    finish();
    beginFrame();
    Heap heap = allocate(count * size, true);
    EACH(i, count) {
        buffers[i] = bufferIn(&heap, size - 256 * i);
        vkCmdCopyBuffer(commands, source.handle, buffers[i].handle, 1, &(VkBufferCopy){0, 0, size - 256 * i});
    }
    finish();
    EACH(i, count) vkDestroyBuffer(device, buffers[i].handle, NULL);
    vkFreeMemory(device, heap.memory, NULL);
    endFrame();
}

/* Only the binding is timed. */
static void bindBuffersWith(VkFlags usage, uint32_t count) {
    const Heap heap = allocate(256 * count, false);
    VkBuffer* buffers = NEW(VkBuffer, count);
    for (int more = 1; more; more = endFrame()) {
        EACH(i, count) {
            vkDestroyBuffer(device, buffers[i], NULL);
            CHECK(vkCreateBuffer(device, INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = 256, .usage = usage), NULL,
                                 &buffers[i]));
        }
        finish();
        beginFrame();
        EACH(i, count) CHECK(vkBindBufferMemory(device, buffers[i], heap.memory, 256 * i));
    }
}

static void bindBuffers(uint32_t count) { bindBuffersWith(VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, count); }
static void bindAddressed(uint32_t count) { bindBuffersWith(VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT, count); }

/* Creates so many objects, and destroys them from the first on. */
#define LIVES(name, Type, ...)                                                       \
    static void name(uint32_t count) {                                               \
        Vk##Type* all = NEW(Vk##Type, count);                                        \
        TIMED {                                                                      \
            EACH(i, count) CHECK(vkCreate##Type(device, __VA_ARGS__, NULL, &all[i])); \
            EACH(i, count) vkDestroy##Type(device, all[i], NULL);                    \
            finish();                                                                \
        }                                                                            \
    }
LIVES(fences, Fence, INFO(VkFenceCreateInfo, FENCE_CREATE_INFO, .flags = 0))
LIVES(semaphores, Semaphore, INFO(VkSemaphoreCreateInfo, SEMAPHORE_CREATE_INFO, .flags = 0))
LIVES(events, Event, INFO(VkEventCreateInfo, EVENT_CREATE_INFO, .flags = 0))
LIVES(samplers, Sampler, INFO(VkSamplerCreateInfo, SAMPLER_CREATE_INFO, .maxLod = (float)i / (float)count))
LIVES(queryPools, QueryPool, INFO(VkQueryPoolCreateInfo, QUERY_POOL_CREATE_INFO, .queryCount = 1))
LIVES(views, ImageView,
      INFO(VkImageViewCreateInfo, IMAGE_VIEW_CREATE_INFO, .image = picture.handle, .viewType = VK_IMAGE_VIEW_TYPE_2D,
           .format = RGBA, .subresourceRange = whole(&picture)))

static void allocations(uint32_t count) {
    Heap* heaps = NEW(Heap, count);
    TIMED {
        EACH(i, count) heaps[i] = allocate(256, true);
        EACH(i, count) vkFreeMemory(device, heaps[i].memory, NULL);
    }
}

static void images(uint32_t count) {
    Image* all = NEW(Image, count);
    const VkDeviceSize used = deviceHeap.used;
    TIMED {
        deviceHeap.used = used;
        EACH(i, count) all[i] = IMAGE(.width = 2, .height = 2);
        finish();
        EACH(i, count) vkDestroyImageView(device, all[i].view, NULL), vkDestroyImage(device, all[i].handle, NULL);
    }
}

/* Sets that are allocated, written and drawn with in each frame. Each has its own part of a mapped buffer. */
static void sets(uint32_t count) {
    Set set = SET(UNIFORM);
    const Buffer tints = bufferIn(&hostHeap, 256 * count);
    const VkDescriptorPool from = createPool(count);
    const VkPipelineLayout layout = createLayout(1, &set);
    const VkPipeline pipeline = PIPELINE(.fragment = SHADER(uniform_frag), .layout = layout);
    TIMED {
        CHECK(vkResetDescriptorPool(device, from, 0));
        beginPicture(&picture, NULL);
        vkCmdBindPipeline(commands, GRAPHICS, pipeline);
        EACH(i, count) {
            CHECK(allocateSet(from, &set));
            writeBuffer(set, 0, UNIFORM, tints, 256 * (i * 7 % count), 16);
            vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 1, &set.handle, 0, NULL);
            quad(0, 0, 0, 0, RED);
        }
        endPicture(), finish();
    }
}

static void secondaries(uint32_t count) {
    VkCommandBuffer* all = NEW(VkCommandBuffer, count);
    const Buffer target = bufferIn(&deviceHeap, 4 * count);
    TIMED {
        EACH(i, count) {
            all[i] = allocateCommands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
            CHECK(vkBeginCommandBuffer(all[i], INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, .flags = 0)));
            vkCmdUpdateBuffer(all[i], target.handle, 4 * i, 4, &i);
            CHECK(vkEndCommandBuffer(all[i]));
        }
        vkCmdExecuteCommands(commands, count, all);
        finish();
        vkFreeCommandBuffers(device, pool, count, all);
    }
}

/* Batches that are all under way at once, each with a word to read back. */
static void submits(uint32_t count) {
    const Buffer target = bufferIn(&hostHeap, 16);
    vkCmdFillBuffer(commands, target.handle, 0, 4, 0);
    const VkCommandBuffer recorded = detach();
    TIMED {
        EACH(i, count) target.bytes[8]++, submit(recorded);
        finish();
    }
}

/* Records so many of a command, and runs them. */
#define COMMANDS(name, setUp, command, tearDown)                                                 \
    static void name(uint32_t count) {                                                           \
        const Buffer mapped = bufferIn(&hostHeap, 2048 * count), local = bufferIn(&deviceHeap, 2048 * count); \
        const Set set = SET(STORAGE);                                                            \
        writeBuffer(set, 0, STORAGE, local, 0, 512);                                             \
        VkQueryPool queries;                                                                     \
        CHECK(vkCreateQueryPool(device, INFO(VkQueryPoolCreateInfo, QUERY_POOL_CREATE_INFO, .queryCount = count), NULL, \
                                &queries));                                                      \
        (void)mapped;                                                                            \
        TIMED {                                                                                  \
            setUp;                                                                               \
            EACH(i, count) command;                                                              \
            tearDown;                                                                            \
            finish();                                                                            \
        }                                                                                        \
    }
#define APART(i) (2048 * ((i) * 7 % count))
#define IN_PICTURE (beginPicture(&picture, NULL), PIPELINE(0))
COMMANDS(uploads, , vkCmdCopyBuffer(commands, mapped.handle, local.handle, 1, &(VkBufferCopy){APART(i), 0, 16}), )
COMMANDS(downloads, , vkCmdCopyBuffer(commands, local.handle, mapped.handle, 1, &(VkBufferCopy){0, APART(i), 16}), )
COMMANDS(barriers, , barrier(), )
COMMANDS(passes, , (beginPicture(&picture, NULL), endPicture()), )
COMMANDS(dispatches, bindCompute(SHADER(tally_comp), set, NULL), (vkCmdDispatch(commands, 1, 1, 1), barrier()), )
COMMANDS(scissors, IN_PICTURE, (setScissor(i % 2, 0, 1, 1), quad(0, 0, 0, 0, RED)), endPicture())
COMMANDS(indirectDraws, (IN_PICTURE, cover(RED)), vkCmdDrawIndirect(commands, mapped.handle, APART(i), 1, 16), endPicture())
COMMANDS(occlusionQueries, (vkCmdResetQueryPool(commands, queries, 0, count), IN_PICTURE),
         (vkCmdBeginQuery(commands, queries, i, 0), quad(0, 0, 0, 0, RED), vkCmdEndQuery(commands, queries, i)), endPicture())

static const struct {
    const char* name;
    void (*run)(uint32_t size);
} WORKS[] = {
#define WORK(name) {#name, name}
    WORK(sharedShaders), WORK(ownShaders), WORK(oneCall), WORK(framesInFlight), WORK(uploadTexture), WORK(readBack),
    WORK(bindBuffers), WORK(bindAddressed), WORK(fences), WORK(semaphores), WORK(events), WORK(samplers),
    WORK(queryPools), WORK(views), WORK(allocations), WORK(images), WORK(sets), WORK(secondaries), WORK(submits),
    WORK(uploads), WORK(downloads), WORK(barriers), WORK(passes), WORK(dispatches), WORK(scissors), WORK(indirectDraws),
    WORK(occlusionQueries),
};

int main(int argc, char** argv) {
    EXPECT(argc == 3);
    start();
    picture = IMAGE(0);
    uint32_t work = 0;
    while (strcmp(argv[1], WORKS[work].name)) EXPECT(++work < COUNT(WORKS));
    WORKS[work].run((uint32_t)atoi(argv[2]));
    CHECK(vkDeviceWaitIdle(device));
    EXPECT(!*heard);
    return 0;
}
