/* What engines do on several threads. Each scene checks itself. */
#define MORE_INSTANCE_EXTENSIONS
#define MORE_DEVICE_EXTENSIONS "VK_KHR_push_descriptor"
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "scenes/draw.h"

#define THREADS 4
#define EACH(index, count) for (uint32_t index = 0; index < (count); index++)
#define UNIFORM TYPE(UNIFORM_BUFFER)

static pthread_mutex_t queueLock = PTHREAD_MUTEX_INITIALIZER;

static pthread_t spawn(void* (*run)(void*), uintptr_t argument) {
    pthread_t thread;
    EXPECT(!pthread_create(&thread, NULL, run, (void*)argument));
    return thread;
}

static void* join(pthread_t thread) {
    void* result;
    EXPECT(!pthread_join(thread, &result));
    return result;
}

/* Runs a function on several threads at once, and gives each its number. */
static void inParallel(void* (*run)(void*)) {
    pthread_t threads[THREADS];
    EACH(i, THREADS) threads[i] = spawn(run, i);
    EACH(i, THREADS) join(threads[i]);
}

/* A command buffer with a pool of its own. */
static VkCommandBuffer ownCommands(VkCommandBufferLevel level) {
    VkCommandPool own;
    VkCommandBuffer buffer;
    CHECK(vkCreateCommandPool(
        device, INFO(VkCommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO, .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT),
        NULL, &own));
    CHECK(vkAllocateCommandBuffers(device,
                                   INFO(VkCommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = own,
                                        .level = level, .commandBufferCount = 1),
                                   &buffer));
    return buffer;
}

static VkCommandBuffer begun(VkCommandBuffer buffer) {
    CHECK(vkBeginCommandBuffer(buffer, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, .flags = 0)));
    return buffer;
}

static void endAndWait(VkCommandBuffer buffer) {
    VkFence fence;
    CHECK(vkEndCommandBuffer(buffer));
    CHECK(vkCreateFence(device, INFO(VkFenceCreateInfo, FENCE_CREATE_INFO, .flags = 0), NULL, &fence));
    pthread_mutex_lock(&queueLock);
    CHECK(vkQueueSubmit(queue, 1, INFO(VkSubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &buffer), fence));
    pthread_mutex_unlock(&queueLock);
    CHECK(vkWaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX));
    vkDestroyFence(device, fence, NULL);
}

/* Sends a pattern through the GPU and back, in memory of its own. */
static void roundTrip(VkCommandBuffer buffer, uint32_t size, uint32_t seed) {
    Heap heap = allocate(2 * size, true);
    const Buffer source = bufferIn(&heap, size), target = bufferIn(&heap, size);
    EACH(at, size / 4)((uint32_t*)source.bytes)[at] = at * 2654435761u + seed;
    vkCmdCopyBuffer(begun(buffer), source.handle, target.handle, 1, &(VkBufferCopy){0, 0, size});
    endAndWait(buffer);
    EACH(at, size / 4) EXPECT(((uint32_t*)target.bytes)[at] == at * 2654435761u + seed);
    vkDestroyBuffer(device, source.handle, NULL), vkDestroyBuffer(device, target.handle, NULL);
    vkFreeMemory(device, heap.memory, NULL);
}

static void* load(void* number) {
    const VkCommandBuffer buffer = ownCommands(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    VkPipeline pipeline;
    EACH(round, 20) roundTrip(buffer, 4096 << round % 5, 100 * (uintptr_t)number + round);
    CHECK(tryPipeline((Draft){.blend.colorWriteMask = 1 + (uintptr_t)number}, &pipeline));
    return NULL;
}

static void loaders(void) { plainLayout(), inParallel(load); }

static VkPipeline quads;
static VkCommandBuffer secondaries[THREADS];
static pthread_barrier_t frameBarrier;
#define FRAMES 12

static uint32_t colorOf(uint32_t frame, uint32_t pixel) { return BLACK | frame << 16 | (pixel * 7 & 0xff) << 8 | pixel; }

static void drawPixel(VkCommandBuffer buffer, uint32_t pixel, uint32_t color) {
    const float x = (float)(pixel % SIDE) / 8 - 1, y = (float)(pixel / SIDE) / 8 - 1;
    float values[9] = {x, y, x + 0.125f, y + 0.125f};
    EACH(i, 4) values[4 + i] = (float)(color >> 8 * i & 0xff) / 255;
    vkCmdPushConstants(buffer, plainLayout(), VK_SHADER_STAGE_ALL, 0, sizeof(values), values);
    vkCmdDraw(buffer, 6, 1, 0, 0);
}

static void* recordFrames(void* number) {
    const VkCommandBuffer buffer = secondaries[(uintptr_t)number] = ownCommands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    EACH(frame, FRAMES) {
        CHECK(vkBeginCommandBuffer(
            buffer, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, .flags = VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT)));
        vkCmdBindPipeline(buffer, GRAPHICS, quads);
        vkCmdSetViewport(buffer, 0, 1, &(VkViewport){0, 0, SIDE, SIDE, 0, 1});
        vkCmdSetScissor(buffer, 0, 1, &(VkRect2D)ALL_PIXELS);
        for (uint32_t pixel = (uintptr_t)number; pixel < SIDE * SIDE; pixel += THREADS) drawPixel(buffer, pixel, colorOf(frame, pixel));
        CHECK(vkEndCommandBuffer(buffer));
        pthread_barrier_wait(&frameBarrier), pthread_barrier_wait(&frameBarrier);
    }
    return NULL;
}

static void recorders(void) {
    const Image picture = IMAGE(0);
    pthread_t threads[THREADS];
    quads = PIPELINE(0);
    pthread_barrier_init(&frameBarrier, NULL, THREADS + 1);
    EACH(i, THREADS) threads[i] = spawn(recordFrames, i);
    EACH(frame, FRAMES) {
        pthread_barrier_wait(&frameBarrier);
        vkCmdBeginRendering(commands, RENDERING(.flags = VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT, .renderArea = ALL_PIXELS,
                                                .colorAttachmentCount = 1,
                                                .pColorAttachments = ATTACHMENT(picture.view, CLEARED(.color = {{0}}))));
        vkCmdExecuteCommands(commands, THREADS, secondaries);
        endPicture();
        const uint32_t* texels = SHOW(NULL, picture);
        EACH(pixel, SIDE * SIDE) EXPECT(texels[pixel] == colorOf(frame, pixel));
        pthread_barrier_wait(&frameBarrier);
    }
    EACH(i, THREADS) join(threads[i]);
}

static VkSemaphore timeline;
static atomic_uint woken;

static void createTimeline(void) {
    CHECK(vkCreateSemaphore(device,
                            INFO(VkSemaphoreCreateInfo, SEMAPHORE_CREATE_INFO,
                                 .pNext = INFO(VkSemaphoreTypeCreateInfo, SEMAPHORE_TYPE_CREATE_INFO,
                                               .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE)),
                            NULL, &timeline));
}

static void* awaitValue(void* number) {
    const VkResult result = vkWaitSemaphores(device,
                                             INFO(VkSemaphoreWaitInfo, SEMAPHORE_WAIT_INFO, .semaphoreCount = 1,
                                                  .pSemaphores = &timeline, .pValues = &(uint64_t){1 + (uintptr_t)number}),
                                             UINT64_MAX);
    woken++;
    return (void*)(intptr_t)result;
}

static void waiters(void) {
    pthread_t threads[THREADS];
    createTimeline();
    woken = 0;
    EACH(i, THREADS) threads[i] = spawn(awaitValue, i);
    EACH(i, THREADS) {
        EACH(frame, 3) EXPECT(showCovered(NULL, 0, (Draft){0})[0] == GREEN);
        EXPECT(woken == i);
        CHECK(vkQueueSubmit2(queue, 1,
                             INFO(VkSubmitInfo2, SUBMIT_INFO_2, .signalSemaphoreInfoCount = 1,
                                  .pSignalSemaphoreInfos = INFO(VkSemaphoreSubmitInfo, SEMAPHORE_SUBMIT_INFO, .semaphore = timeline,
                                                                .value = i + 1)),
                             VK_NULL_HANDLE));
        EXPECT(!join(threads[i]));
    }
}

static atomic_bool hasGrown;

/* Each call has its arguments in memory that did not exist at the call before. */
static void* grow(void* unused) {
    const VkCommandBuffer buffer = ownCommands(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    Heap heap = allocate(256, true);
    const Buffer target = bufferIn(&heap, 256);
    EACH(round, 12) {
        const size_t size = 24 << 20;
        char* block = malloc(size);
        VkPhysicalDeviceProperties* properties = (VkPhysicalDeviceProperties*)(block + size) - 1;
        EXPECT(block);
        properties->apiVersion = 0;
        vkGetPhysicalDeviceProperties(physicalDevice, properties);
        vkCmdUpdateBuffer(begun(buffer), target.handle, 0, 4, &properties->apiVersion);
        endAndWait(buffer);
        EXPECT(*(uint32_t*)target.bytes >= VK_API_VERSION_1_3);
    }
    hasGrown = true;
    return unused;
}

static void growth(void) {
    const VkCommandBuffer buffer = ownCommands(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    const pthread_t thread = spawn(grow, 0);
    for (uint32_t round = 0; !hasGrown; round++) roundTrip(buffer, 1 << 20, round);
    join(thread);
    /* This thread's stack is in new memory too. */
    join(spawn(load, 0));
}

static uint32_t* counters;
static atomic_bool isCounting;
#define COUNTERS 4096

static void* count(void* unused) {
    uint8_t rounds = 0;
    for (; isCounting; rounds++) EACH(i, COUNTERS)((volatile uint8_t*)&counters[i])[1]++;
    (void)unused;
    return (void*)(uintptr_t)rounds;
}

/* A read-back must not write the bytes that a thread is changing, even in the same word. */
static void writesBeside(void) {
    const Buffer buffer = bufferIn(&hostHeap, 4 * COUNTERS), source = bufferIn(&hostHeap, 4);
    static VkBufferCopy regions[16];
    EACH(i, COUNT(regions)) regions[i] = (VkBufferCopy){0, 1024 * i, 1};
    counters = (uint32_t*)buffer.bytes, isCounting = true;
    const pthread_t thread = spawn(count, 0);
    EACH(round, 40) {
        *source.bytes = round;
        vkCmdCopyBuffer(commands, source.handle, buffer.handle, COUNT(regions), regions);
        finish();
    }
    isCounting = false;
    const uint32_t rounds = (uintptr_t)join(thread);
    EACH(i, COUNTERS) EXPECT(counters[i] == (rounds << 8 | (i % 256 ? 0 : 39)));
}

static PFN_vkCmdFillBuffer fill;

static void* findFill(void* unused) {
    const PFN_vkGetDeviceProcAddr find = dlsym(dlopen("libvulkan.so.1", RTLD_NOW), "vkGetDeviceProcAddr");
    fill = (PFN_vkCmdFillBuffer)find(device, "vkCmdFillBuffer");
    return unused;
}

static Buffer shared;

static void* fillFrom(void* word) {
    fill(commands, shared.handle, 4 * (uintptr_t)word, VK_WHOLE_SIZE, (uintptr_t)word);
    barrier();
    return NULL;
}

/* Each fill covers a part of the one before, so the result tells their order. */
static void handOver(void) {
    shared = bufferIn(&hostHeap, 32);
    join(spawn(findFill, 0));
    EACH(word, 8) word % 2 ? join(spawn(fillFrom, word)) : fillFrom((void*)(uintptr_t)word);
    finish();
    EACH(word, 8) EXPECT(((uint32_t*)shared.bytes)[word] == word);
}

/* The page counts the calls between the two lines. */
static void manyCommands(void) {
    const Image picture = IMAGE(0);
    const Buffer tint = bufferOf((float[]){0, 0, 1, 1}, 16);
    Set set;
    VkDescriptorUpdateTemplate template;
    CHECK(vkCreateDescriptorSetLayout(
        device,
        INFO(VkDescriptorSetLayoutCreateInfo, DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1,
             .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR,
             .pBindings = &(VkDescriptorSetLayoutBinding){0, UNIFORM, 1, VK_SHADER_STAGE_ALL, NULL}),
        NULL, &set.layout));
    const VkPipelineLayout layout = createLayout(1, &set);
    CHECK(vkCreateDescriptorUpdateTemplate(
        device,
        INFO(VkDescriptorUpdateTemplateCreateInfo, DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO, .descriptorUpdateEntryCount = 1,
             .pDescriptorUpdateEntries = &(VkDescriptorUpdateTemplateEntry){0, 0, 1, UNIFORM, sizeof(VkDescriptorBufferInfo), 0},
             .templateType = VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR, .pipelineLayout = layout),
        NULL, &template));
    const PFN_vkCmdPushDescriptorSetWithTemplateKHR pushSet =
        (PFN_vkCmdPushDescriptorSetWithTemplateKHR)vkGetDeviceProcAddr(device, "vkCmdPushDescriptorSetWithTemplateKHR");
    PIPELINE(.fragment = SHADER(uniform_frag), .layout = layout);
    puts("recording");
    EACH(round, 20) {
        beginPicture(&picture, NULL);
        EACH(pixel, SIDE * SIDE) {
            volatile VkDescriptorBufferInfo data[2] = {[1] = {tint.handle, 0, 16}};
            pushSet(commands, template, layout, 0, (void*)data);
            data[1].buffer = VK_NULL_HANDLE;
            drawPixel(commands, pixel, 0);
        }
        endPicture();
    }
    puts("recorded");
    /* Its commands have been recorded, so it may go. */
    vkDestroyDescriptorUpdateTemplate(device, template, NULL);
    const uint32_t* texels = SHOW(NULL, picture);
    EACH(pixel, SIDE * SIDE) EXPECT(texels[pixel] == BLUE);
}

static _Thread_local char own[512];
static atomic_uint messageCount;

/* It calls Vulkan itself, and waits. */
static VkBool32 hearOwn(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                        const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    (void)severity, (void)types, (void)user;
    snprintf(own, sizeof(own), "%s", data->pMessage);
    messageCount++;
    const VkSemaphoreWaitInfo* soon =
        INFO(VkSemaphoreWaitInfo, SEMAPHORE_WAIT_INFO, .semaphoreCount = 1, .pSemaphores = &timeline, .pValues = &(uint64_t){1});
    EXPECT(vkWaitSemaphores(device, soon, 100000) == VK_TIMEOUT);
    return VK_FALSE;
}

/* Runs some code with that callback. The kit's own has one buffer for all threads, so its text is dropped. */
static void withOwnMessages(void (*run)(void)) {
    VkDebugUtilsMessengerEXT messenger;
    createTimeline();
    messageCount = 0;
    CHECK(vkCreateDebugUtilsMessengerEXT(
        instance,
        INFO(VkDebugUtilsMessengerCreateInfoEXT, DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT, .pfnUserCallback = hearOwn,
             .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT, .messageType = 7),
        NULL, &messenger));
    run();
    vkDestroyDebugUtilsMessengerEXT(instance, messenger, NULL);
    *heard = 0;
}

#define EXPECT_OWN(...)                            \
    do {                                           \
        char text[64];                             \
        snprintf(text, sizeof(text), __VA_ARGS__); \
        EXPECT(strstr(own, text));                 \
        *own = 0;                                  \
    } while (0)

static void* misuse(void* number) {
    const VkCommandBuffer buffer = ownCommands(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    const uint32_t tooRoomy[] = {1, 1, 1, limits().maxComputeSharedMemorySize};
    const VkSpecializationMapEntry entries[] = {{0, 0, 4}, {1, 4, 4}, {2, 8, 4}, {3, 12, 4}};
    EACH(round, 5) {
        const uint32_t type = 100 * (1 + (uintptr_t)number) + round;
        VkDeviceMemory memory;
        VkPipeline pipeline;
        EXPECT(vkAllocateMemory(device, INFO(VkMemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .allocationSize = 1, .memoryTypeIndex = type),
                                NULL, &memory));
        EXPECT_OWN("memoryTypeIndex is %u", type);
        vkCmdBindIndexBuffer(begun(buffer), shared.handle, 0, type);
        usleep(1000);
        EXPECT(vkEndCommandBuffer(buffer));
        EXPECT_OWN("vkCmdBindIndexBuffer: indexType is %u", type);
        EXPECT(tryCompute(SHADER(roomy_comp), createLayout(1, (Set[]){SET(TYPE(STORAGE_BUFFER))}),
                          &(VkSpecializationInfo){4, entries, 16, tooRoomy}, &pipeline));
        EXPECT_OWN("refused by the browser");
    }
    return NULL;
}

static void misuseInParallel(void) {
    shared = bufferIn(&hostHeap, 16);
    inParallel(misuse);
    EXPECT(messageCount == 3 * 5 * THREADS && !*own);
}

static void ownMessages(void) { withOwnMessages(misuseInParallel); }

static void* callOnce(void* unused) {
    limits();
    EXPECT_OWN("WebGPU: ");
    return unused;
}

static void awaitStrayMessage(void) {
    /* The page has WebGPU find an error. */
    printf("spoil %u\n", (unsigned)(uintptr_t)device);
    usleep(1000000);
    EXPECT(!messageCount);
    join(spawn(callOnce, 0));
    EXPECT(messageCount == 1 && !*own);
}

static void strayMessage(void) { withOwnMessages(awaitStrayMessage); }

/* The commands take more than the largest chunk of a stream, and one is larger than the first. */
static void longRecording(void) {
    static uint32_t words[1 << 14];
    const Buffer target = bufferIn(&hostHeap, 100 * sizeof(words));
    EACH(round, 2) {
        EACH(part, 100) {
            words[0] = words[COUNT(words) - 1] = part + round;
            vkCmdUpdateBuffer(commands, target.handle, part * sizeof(words), sizeof(words), words);
        }
        finish();
        EACH(part, 100) {
            const uint32_t* own = (uint32_t*)target.bytes + part * COUNT(words);
            EXPECT(own[0] == part + round && own[COUNT(words) - 1] == part + round);
        }
    }
}

/* A pointer that cannot be followed must not trap while its command is copied. */
static void badPointers(void) {
    const Buffer buffer = bufferIn(&hostHeap, 16);
    VkDependencyInfo loop = *INFO(VkDependencyInfo, DEPENDENCY_INFO, .pNext = &loop);
    const char* const problems[] = {"pRegions is null", "beyond memory", "Pass a valid pointer", "beyond memory", "no end", "no live handle"};
    EACH(way, COUNT(problems)) {
        const VkBufferCopy* regions[] = {NULL, (void*)0xfffffff0, (void*)(buffer.bytes + 1), (void*)buffer.bytes};
        if (way < 4) vkCmdCopyBuffer(commands, buffer.handle, buffer.handle, way == 3 ? 0x7fffffff : 1, regions[way]);
        else vkCmdPipelineBarrier2(way == 4 ? commands : (VkCommandBuffer)0x1234, &loop);
        EXPECT(!vkEndCommandBuffer(commands) == (way == 5) && strstr(heard, problems[way]));
        *heard = 0;
        begin();
    }
}

static const Scene SCENES[] = {
    {"loaders create, map, submit and wait at once", loaders},
    {"recorders fill secondary buffers in every frame", recorders},
    {"threads wait for timeline values while main draws", waiters},
    {"memory grows on another thread", growth},
    {"a thread writes beside the bytes that the GPU writes", writesBeside},
    {"a function pointer and a command buffer pass from thread to thread", handOver},
    {"a callback runs on the thread whose call has caused it", ownMessages},
    {"a callback with no call runs on the next thread that calls", strayMessage},
    {"a recording takes megabytes", longRecording},
    {"a bad pointer in a command is refused", badPointers},
    {"recording makes no trip to the page", manyCommands},
};
MAIN(SCENES)
