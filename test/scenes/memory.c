/* Memory, as the host and the GPU both see it. */
#include "draw.h"

static void copy(Buffer from, VkDeviceSize start, Buffer to, VkDeviceSize offset, VkDeviceSize size) {
    vkCmdCopyBuffer(commands, from.handle, to.handle, 1, &(VkBufferCopy){start, offset, size});
    barrier();
}

static void coherent(void) {
    Buffer source = noise(64), middle = bufferIn(&deviceHeap, 64), result = bufferIn(&hostHeap, 64);
    copy(source, 0, middle, 0, 64);
    copy(middle, 0, result, 0, 64);
    const VkCommandBuffer recorded = detach();
    for (uint8_t round = 0; round < 3; round++) {
        source.bytes[7] = round;
        memset(result.bytes, 0xee, 32);
        submit(recorded);
        CHECK(vkQueueWaitIdle(queue));
        EXPECT(!memcmp(source.bytes, result.bytes, 64));
    }
    showBytes("the last round", 0, result.bytes, 64);
}

static void remapped(void) {
    Heap heap = allocate(1 << 16, true);
    Buffer source = bufferIn(&heap, 4096), result = bufferIn(&hostHeap, 4096);
    memset(source.bytes, 1, 4096);
    vkUnmapMemory(device, heap.memory);
    for (uint8_t round = 2; round < 5; round++) {
        uint8_t* part;
        CHECK(vkMapMemory(device, heap.memory, 256 * round, 256, 0, (void**)&part));
        memset(part, round, 256);
        const VkMappedMemoryRange* range = INFO(VkMappedMemoryRange, MAPPED_MEMORY_RANGE, .memory = heap.memory,
                                                .offset = 256 * round, .size = VK_WHOLE_SIZE);
        CHECK(vkFlushMappedMemoryRanges(device, 1, range));
        CHECK(vkInvalidateMappedMemoryRanges(device, 1, range));
        vkUnmapMemory(device, heap.memory);
        /* In parts, until the whole has been read several times over. */
        for (int part = 0; part < 10; part++) {
            copy(source, part % 4 * 1024, result, part % 4 * 1024, 1024);
            finish();
        }
        EXPECT(result.bytes[256 * round] == round && result.bytes[4095] == 1);
    }
    showBytes("each part", 0, result.bytes, 1536);
}

static void bothWrite(void) {
    Buffer shared = bufferIn(&hostHeap, 256), result = bufferIn(&hostHeap, 256);
    vkCmdFillBuffer(commands, shared.handle, 0, 16, 0x11111111);
    vkCmdFillBuffer(commands, shared.handle, 128, 16, 0x22222222);
    submit(detach());
    /* The fills are under way, and the host writes between them. */
    memset(shared.bytes + 64, 0x33, 16);
    copy(shared, 0, result, 0, 96);
    submit(detach());
    memset(shared.bytes + 100, 0x44, 16);
    CHECK(vkQueueWaitIdle(queue));
    EXPECT(result.bytes[0] == 0x11 && result.bytes[64] == 0x33);
    EXPECT(shared.bytes[0] == 0x11 && shared.bytes[64] == 0x33 && shared.bytes[100] == 0x44 &&
           shared.bytes[128] == 0x22);
    showBytes("the shared buffer", 0, shared.bytes, 256);
}

static void heldBatch(void) {
    VkSemaphore timeline;
    CHECK(vkCreateSemaphore(device,
                            INFO(VkSemaphoreCreateInfo, SEMAPHORE_CREATE_INFO,
                                 .pNext = INFO(VkSemaphoreTypeCreateInfo, SEMAPHORE_TYPE_CREATE_INFO,
                                               .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE)),
                            NULL, &timeline));
    Buffer source = bufferIn(&hostHeap, 16), result = bufferIn(&hostHeap, 16);
    copy(source, 0, result, 0, 16);
#define POINT(number)                                                                          \
    INFO(VkSemaphoreSubmitInfo, SEMAPHORE_SUBMIT_INFO, .semaphore = timeline, .value = number, \
         .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT)
    CHECK(vkQueueSubmit2(
        queue, 1,
        INFO(VkSubmitInfo2, SUBMIT_INFO_2, .waitSemaphoreInfoCount = 1, .pWaitSemaphoreInfos = POINT(1),
             .signalSemaphoreInfoCount = 1, .pSignalSemaphoreInfos = POINT(2), .commandBufferInfoCount = 1,
             .pCommandBufferInfos =
                 INFO(VkCommandBufferSubmitInfo, COMMAND_BUFFER_SUBMIT_INFO, .commandBuffer = detach())),
        VK_NULL_HANDLE));
    memcpy(source.bytes, "after the submit", 16);
    CHECK(vkSignalSemaphore(device,
                            INFO(VkSemaphoreSignalInfo, SEMAPHORE_SIGNAL_INFO, .semaphore = timeline, .value = 1)));
    CHECK(vkWaitSemaphores(device,
                           INFO(VkSemaphoreWaitInfo, SEMAPHORE_WAIT_INFO, .semaphoreCount = 1, .pSemaphores = &timeline,
                                .pValues = &(uint64_t){2}),
                           UINT64_MAX));
    EXPECT(!memcmp(result.bytes, "after the submit", 16));
}

static void aliases(void) {
    for (int isMapped = 0; isMapped < 2; isMapped++) {
        Heap heap = allocate(1 << 16, isMapped);
        Buffer all = bufferIn(&heap, 1024), result = bufferIn(&hostHeap, 512);
        copy(noise(1024), 0, all, 0, 1024);
        finish();
        heap.used = 256;
        Buffer part = bufferIn(&heap, 256);
        copy(part, 0, result, 0, 256);
        vkCmdFillBuffer(commands, part.handle, 16, 32, 0xabababab);
        barrier();
        copy(all, 256, result, 256, 256);
        finish();
        EXPECT(result.bytes[256 + 16] == 0xab);
        showBytes(isMapped ? "mapped" : "on the device", 0, result.bytes, 512);
    }
}

static void events(void) {
    VkEvent event;
    const VkFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    CHECK(vkCreateEvent(device, INFO(VkEventCreateInfo, EVENT_CREATE_INFO, .flags = 0), NULL, &event));
    vkCmdSetEvent(commands, event, stage);
    vkCmdWaitEvents(commands, 1, &event, stage, stage, 0, NULL, 0, NULL, 0, NULL);
    EXPECT(vkGetEventStatus(device, event) == VK_EVENT_RESET);
    submit(detach());
    while (vkGetEventStatus(device, event) != VK_EVENT_SET) continue;
    vkCmdResetEvent2(commands, event, stage);
    finish();
    EXPECT(vkGetEventStatus(device, event) == VK_EVENT_RESET);
    CHECK(vkSetEvent(device, event));
    EXPECT(vkGetEventStatus(device, event) == VK_EVENT_SET);
    CHECK(vkResetEvent(device, event));
    EXPECT(vkGetEventStatus(device, event) == VK_EVENT_RESET);

    const VkDependencyInfo* order =
        INFO(VkDependencyInfo, DEPENDENCY_INFO, .memoryBarrierCount = 1,
             .pMemoryBarriers = INFO(VkMemoryBarrier2, MEMORY_BARRIER_2, .srcStageMask = stage, .dstStageMask = stage));
    vkCmdSetEvent2(commands, event, order);
    vkCmdWaitEvents2(commands, 1, &event, order);
    finish();
    EXPECT(vkGetEventStatus(device, event) == VK_EVENT_SET);
    vkCmdResetEvent(commands, event, stage);
    finish();
    EXPECT(vkGetEventStatus(device, event) == VK_EVENT_RESET);
    vkDestroyEvent(device, event, NULL);
}

static void secondGeneration(void) {
    const VkBufferCreateInfo* info =
        INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = 100, .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    VkMemoryDedicatedRequirements* dedicated =
        INFO(VkMemoryDedicatedRequirements, MEMORY_DEDICATED_REQUIREMENTS, .requiresDedicatedAllocation = VK_TRUE);
    VkMemoryRequirements2* before = INFO(VkMemoryRequirements2, MEMORY_REQUIREMENTS_2, .pNext = NULL);
    VkMemoryRequirements2* after = INFO(VkMemoryRequirements2, MEMORY_REQUIREMENTS_2, .pNext = dedicated);
    VkBuffer buffer;
    vkGetDeviceBufferMemoryRequirements(
        device, INFO(VkDeviceBufferMemoryRequirements, DEVICE_BUFFER_MEMORY_REQUIREMENTS, .pCreateInfo = info), before);
    CHECK(vkCreateBuffer(device, info, NULL, &buffer));
    vkGetBufferMemoryRequirements2(
        device, INFO(VkBufferMemoryRequirementsInfo2, BUFFER_MEMORY_REQUIREMENTS_INFO_2, .buffer = buffer), after);
    EXPECT(before->memoryRequirements.size == after->memoryRequirements.size &&
           !dedicated->requiresDedicatedAllocation);
    const VkDeviceSize offset = take(&hostHeap, after->memoryRequirements);
    CHECK(vkBindBufferMemory2(device, 1,
                              INFO(VkBindBufferMemoryInfo, BIND_BUFFER_MEMORY_INFO, .buffer = buffer,
                                   .memory = hostHeap.memory, .memoryOffset = offset)));
    vkCmdFillBuffer(commands, buffer, 0, VK_WHOLE_SIZE, 0x01020304);
    finish();
    showBytes("the buffer", 0, hostHeap.mapped + offset, 100);

    VkPrivateDataSlot slot;
    uint64_t data = 1;
    CHECK(vkCreatePrivateDataSlot(device, INFO(VkPrivateDataSlotCreateInfo, PRIVATE_DATA_SLOT_CREATE_INFO, .flags = 0),
                                  NULL, &slot));
    vkGetPrivateData(device, VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer, slot, &data);
    EXPECT(data == 0);
    CHECK(vkSetPrivateData(device, VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer, slot, UINT64_MAX - 1));
    vkGetPrivateData(device, VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer, slot, &data);
    EXPECT(data == UINT64_MAX - 1);
}

static void newerImages(void) {
    const VkImageCreateInfo* info =
        INFO(VkImageCreateInfo, IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = RGBA,
             .extent = {SIDE, SIDE, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = 1,
             .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    Image image = {.width = SIDE, .height = SIDE, .levels = 1, .layers = 1, .aspects = COLOR};
    VkMemoryRequirements2* before = INFO(VkMemoryRequirements2, MEMORY_REQUIREMENTS_2, .pNext = NULL);
    VkMemoryRequirements2* after = INFO(VkMemoryRequirements2, MEMORY_REQUIREMENTS_2, .pNext = NULL);
    vkGetDeviceImageMemoryRequirements(
        device, INFO(VkDeviceImageMemoryRequirements, DEVICE_IMAGE_MEMORY_REQUIREMENTS, .pCreateInfo = info), before);
    CHECK(vkCreateImage(device, info, NULL, &image.handle));
    vkGetImageMemoryRequirements2(
        device, INFO(VkImageMemoryRequirementsInfo2, IMAGE_MEMORY_REQUIREMENTS_INFO_2, .image = image.handle), after);
    EXPECT(before->memoryRequirements.size == after->memoryRequirements.size &&
           after->memoryRequirements.size >= 4 * SIDE * SIDE);
#ifdef __wasm__
    /* Debian's lavapipe has only a stub of this. */
    uint32_t sparseCount = 1;
    vkGetImageSparseMemoryRequirements(device, image.handle, &sparseCount, NULL);
    EXPECT(sparseCount == 0);
#endif
    CHECK(vkBindImageMemory2(
        device, 1,
        INFO(VkBindImageMemoryInfo, BIND_IMAGE_MEMORY_INFO, .image = image.handle, .memory = deviceHeap.memory,
             .memoryOffset = take(&deviceHeap, after->memoryRequirements))));
    changeLayout(&image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    clear(&image, 0, 1, 0, 1);
    EXPECT(*SHOW("the image", image) == GREEN);
}

static const Scene scenes[] = {
    {"coherent memory needs no flush, in either direction", coherent},
    {"memory is mapped in parts, and unmapped between them", remapped},
    {"the host and the GPU write to one buffer at once", bothWrite},
    {"a batch that waits sees what the host writes until then", heldBatch},
    {"buffers on the same memory have the same bytes", aliases},
    {"events are set by commands and by the host", events},
    {"the newer commands bind, and keep private data", secondGeneration},
    {"the newer commands bind images", newerImages},
};
MAIN(scenes)
