/* The benchmark's drawing. test/bench/drawing.js has the same in WebGPU. The arguments are a kind of work and its size.
 */
#define MORE_INSTANCE_EXTENSIONS "VK_KHR_surface", "VK_WEB_canvas_surface"
#define MORE_DEVICE_EXTENSIONS "VK_KHR_swapchain"
#include "bench.h"
#include <vulkan/vulkan_web.h>

#define IN_FLIGHT 2

static Image picture;

static void recordDraws(VkPipeline pipeline, uint32_t count) {
    const VkPipelineLayout layout = plainLayout();
    float values[9] = {0, 0, 0.01f, 0.01f, 0, 0, 0, 1, 0.5f};
    beginPicture(&picture, NULL);
    vkCmdBindPipeline(commands, GRAPHICS, pipeline);
    for (uint32_t draw = 0; draw < count; draw++) {
        values[4] = (float)draw;
        vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_ALL, 0, sizeof(values), values);
        vkCmdDraw(commands, 3, 1, 0, 0);
    }
    vkCmdEndRendering(commands);
    CHECK(vkEndCommandBuffer(commands));
}

static void draws(uint32_t count, bool isRecordedOnce) {
    const VkPipeline pipeline = PIPELINE(0);
    recordDraws(pipeline, count);
    do {
        CHECK(vkQueueWaitIdle(queue));
        beginFrame();
        if (!isRecordedOnce) {
            begin();
            recordDraws(pipeline, count);
        }
        submit(commands);
    } while (endFrame());
}

/* If `isReordered`, no draw is as in the frame before. */
static void objects(uint32_t count, bool isReordered) {
    uint32_t frame = 0;
    Kind kinds[KINDS];
    for (int i = 0; i < KINDS; i++) kinds[i] = createKind();
    const VkPipelineLayout layout = createLayout(1, &kinds[0].set);
    const VkPipeline pipeline = objectPipeline(layout);
    finish();
    CHECK(vkEndCommandBuffer(commands));
    do {
        CHECK(vkQueueWaitIdle(queue));
        beginFrame();
        begin();
        beginPicture(&picture, NULL);
        vkCmdBindPipeline(commands, GRAPHICS, pipeline);
        drawObjects(layout, kinds, frame += isReordered, count);
        vkCmdEndRendering(commands);
        CHECK(vkEndCommandBuffer(commands));
        submit(commands);
    } while (endFrame());
}

/* One buffer takes the whole allocation, which is the harder case. */
static void uniforms(uint32_t size) {
    Heap heap = allocate(size, true);
    const Buffer buffer = bufferIn(&heap, size);
    const Set set = SET(UNIFORM);
    writeBuffer(set, 0, UNIFORM, buffer, size / 2, 256);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(uniform_frag), .layout = bindSet(GRAPHICS, set));
    cover(0);
    endPicture();
    const VkCommandBuffer recorded = detach();
    uint8_t frame = 0;
    do {
        CHECK(vkQueueWaitIdle(queue));
        beginFrame();
        for (int repeat = 0; repeat < 20; repeat++) {
            memset(buffer.bytes + size / 2, frame++ & 0x3f, 256);
            submit(recorded);
        }
    } while (endFrame());
}

/* Begins a pass on a new picture of 512 by 512. */
static void beginLarge(void) {
    const Image large = IMAGE(.width = 512, .height = 512);
    vkCmdBeginRendering(commands, RENDERING(.renderArea = {{0, 0}, {512, 512}}, .colorAttachmentCount = 1,
                                            .pColorAttachments = ATTACHMENT(large.view, CLEARED(.color = {{0}}))));
    setViewport(0, 0, 512, 512);
    setScissor(0, 0, 512, 512);
}

/* Ends the pass, and submits it in each frame. */
static void repeatPass(void) {
    endPicture();
    const VkCommandBuffer recorded = detach();
    do {
        CHECK(vkQueueWaitIdle(queue));
        beginFrame();
        submit(recorded);
    } while (endFrame());
}

static void points(uint32_t count) {
    const Buffer mapped = bufferIn(&hostHeap, 8 * count), positions = bufferIn(&deviceHeap, 8 * count);
    for (uint32_t at = 0; at < 2 * count; at++)
        ((float*)mapped.bytes)[at] = (float)(at * (at % 2 ? 613 : 389) % 1999) / 1000 - 1;
    vkCmdCopyBuffer(commands, mapped.handle, positions.handle, 1, &(VkBufferCopy){0, 0, 8 * count});
    finish();
    beginLarge();
    PIPELINE(.vertex = SHADER(particle_vert), .fragment = SHADER(particle_frag), .hasPoints = true,
             .input = {.vertexBindingDescriptionCount = 1,
                       .pVertexBindingDescriptions = &(VkVertexInputBindingDescription){0, 8, 0},
                       .vertexAttributeDescriptionCount = 1,
                       .pVertexAttributeDescriptions =
                           &(VkVertexInputAttributeDescription){0, 0, VK_FORMAT_R32G32_SFLOAT, 0}});
    vkCmdBindVertexBuffers(commands, 0, 1, &positions.handle, &(VkDeviceSize){0});
    vkCmdDraw(commands, count, 1, 0, 0);
    repeatPass();
}

static void border(uint32_t count) {
    const Set set = SET(TYPE(COMBINED_IMAGE_SAMPLER));
    const VkSamplerAddressMode mode = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
    writeImage(set, 0, TYPE(COMBINED_IMAGE_SAMPLER), picture.view,
               SAMPLER(.magFilter = VK_FILTER_LINEAR, .minFilter = VK_FILTER_LINEAR, .addressModeU = mode,
                       .addressModeV = mode, .borderColor = VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE));
    beginLarge();
    PIPELINE(.fragment = SHADER(bordered_frag), .layout = bindSet(GRAPHICS, set));
    while (count--) cover(0);
    repeatPass();
}

/* Presents what `record` draws, with two frames in flight. */
static void present(VkPresentModeKHR mode, void (*record)(const Image*, VkExtent2D, uint32_t), uint32_t size) {
    VkSurfaceKHR surface;
    VkSurfaceCapabilitiesKHR capabilities;
    VkSwapchainKHR swapchain;
    VkImage handles[8];
    Image images[8];
    uint32_t count = COUNT(handles), index;
    CHECK(vkCreateCanvasSurfaceWEB(
        instance, INFO(VkCanvasSurfaceCreateInfoWEB, CANVAS_SURFACE_CREATE_INFO_WEB, .flags = 0), NULL, &surface));
    CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface, &capabilities));
    CHECK(vkCreateSwapchainKHR(device,
                               INFO(VkSwapchainCreateInfoKHR, SWAPCHAIN_CREATE_INFO_KHR, .surface = surface,
                                    .minImageCount = 3, .imageFormat = RGBA, .imageExtent = capabilities.currentExtent,
                                    .imageArrayLayers = 1, .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                    .preTransform = 1, .compositeAlpha = 1, .presentMode = mode),
                               NULL, &swapchain));
    CHECK(vkGetSwapchainImagesKHR(device, swapchain, &count, handles));
    for (uint32_t i = 0; i < count; i++) {
        images[i] = (Image){.handle = handles[i], .format = RGBA, .aspects = COLOR};
        images[i].view = VIEW(images[i], .level = 0);
    }
    VkFence fences[IN_FLIGHT];
    VkSemaphore acquired[IN_FLIGHT], rendered[IN_FLIGHT];
    VkCommandBuffer buffers[IN_FLIGHT] = {0};
    for (int i = 0; i < IN_FLIGHT; i++) {
        const VkSemaphoreCreateInfo* info = INFO(VkSemaphoreCreateInfo, SEMAPHORE_CREATE_INFO, .flags = 0);
        CHECK(vkCreateFence(device, INFO(VkFenceCreateInfo, FENCE_CREATE_INFO, .flags = VK_FENCE_CREATE_SIGNALED_BIT),
                            NULL, &fences[i]));
        CHECK(vkCreateSemaphore(device, info, NULL, &acquired[i]));
        CHECK(vkCreateSemaphore(device, info, NULL, &rendered[i]));
    }
    int slot = 0;
    do {
        slot = (slot + 1) % IN_FLIGHT;
        CHECK(vkWaitForFences(device, 1, &fences[slot], VK_TRUE, UINT64_MAX));
        CHECK(vkResetFences(device, 1, &fences[slot]));
        CHECK(vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired[slot], VK_NULL_HANDLE, &index));
        beginFrame();
        vkFreeCommandBuffers(device, pool, 1, &buffers[slot]);
        record(&images[index], capabilities.currentExtent, size);
        buffers[slot] = detach();
        CHECK(vkQueueSubmit(
            queue, 1,
            INFO(VkSubmitInfo, SUBMIT_INFO, .waitSemaphoreCount = 1, .pWaitSemaphores = &acquired[slot],
                 .pWaitDstStageMask = &(VkFlags){VK_PIPELINE_STAGE_ALL_COMMANDS_BIT}, .commandBufferCount = 1,
                 .pCommandBuffers = &buffers[slot], .signalSemaphoreCount = 1, .pSignalSemaphores = &rendered[slot]),
            fences[slot]));
        CHECK(vkQueuePresentKHR(
            queue, INFO(VkPresentInfoKHR, PRESENT_INFO_KHR, .waitSemaphoreCount = 1, .pWaitSemaphores = &rendered[slot],
                        .swapchainCount = 1, .pSwapchains = &swapchain, .pImageIndices = &index)));
    } while (endFrame());
}

static void recordHeavy(const Image* target, VkExtent2D extent, uint32_t steps) {
    static VkPipeline pipeline;
    pipeline = OR(pipeline, PIPELINE(.fragment = SHADER(heavy_frag)));
    const float values[9] = {-1, -1, 1, 1, (steps + 0.5f) / 255};
    vkCmdBeginRendering(commands, RENDERING(.renderArea = {{0, 0}, extent}, .colorAttachmentCount = 1,
                                            .pColorAttachments = ATTACHMENT(target->view, CLEARED(.color = {{0}}))));
    vkCmdBindPipeline(commands, GRAPHICS, pipeline);
    setViewport(0, 0, extent.width, extent.height);
    setScissor(0, 0, extent.width, extent.height);
    vkCmdPushConstants(commands, plainLayout(), VK_SHADER_STAGE_ALL, 0, sizeof(values), values);
    vkCmdDraw(commands, 6, 1, 0, 0);
    vkCmdEndRendering(commands);
}

/* A frame that makes and drops a buffer and a set, blits, and reads back. */
static void recordChurn(const Image* target, VkExtent2D extent, uint32_t size) {
    static struct {
        Buffer tint;
        Heap heap;
        Set set;
        VkDescriptorPool pool;
    } slots[IN_FLIGHT];
    static VkPipelineLayout layout;
    static VkPipeline pipeline;
    static Buffer result;
    static Image small;
    static int frame;
    (void)extent;
    if (!frame) {
        for (int i = 0; i < IN_FLIGHT; i++) slots[i].set = SET(UNIFORM), slots[i].pool = createPool(1);
        layout = createLayout(1, &slots[0].set);
        pipeline = PIPELINE(.fragment = SHADER(uniform_frag), .layout = layout);
        result = bufferIn(&hostHeap, 100);
        small = IMAGE(.width = 5, .height = 5);
    }
    __typeof__(*slots)* own = &slots[frame++ % IN_FLIGHT];
    vkDestroyBuffer(device, own->tint.handle, NULL);
    vkFreeMemory(device, own->heap.memory, NULL);
    CHECK(vkResetDescriptorPool(device, own->pool, 0));
    own->heap = allocate(size, true);
    own->tint = bufferIn(&own->heap, size);
    CHECK(allocateSet(own->pool, &own->set));
    writeBuffer(own->set, 0, UNIFORM, own->tint, 0, 16);
    beginPicture(target, NULL);
    vkCmdBindPipeline(commands, GRAPHICS, pipeline);
    vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 1, &own->set.handle, 0, NULL);
    cover(0);
    endPicture();
    const VkBufferImageCopy region = levelOf(&small, 0, COLOR);
    vkCmdBlitImage(
        commands, picture.handle, GENERAL, small.handle, GENERAL, 1,
        &(VkImageBlit){{COLOR, 0, 0, 1}, {{0, 0, 0}, {SIDE, SIDE, 1}}, {COLOR, 0, 0, 1}, {{0, 0, 0}, {5, 5, 1}}},
        VK_FILTER_LINEAR);
    vkCmdCopyImageToBuffer(commands, small.handle, GENERAL, result.handle, 1, &region);
}

int main(int argc, char** argv) {
    EXPECT(argc == 3);
    const uint32_t size = (uint32_t)atoi(argv[2]);
    start();
    picture = IMAGE(0);
    if (!strcmp(argv[1], "draws") || !strcmp(argv[1], "again")) draws(size, !strcmp(argv[1], "again"));
    if (!strcmp(argv[1], "objects") || !strcmp(argv[1], "reordered")) objects(size, !strcmp(argv[1], "reordered"));
    if (!strcmp(argv[1], "uniforms")) uniforms(size);
    if (!strcmp(argv[1], "points")) points(size);
    if (!strcmp(argv[1], "border")) border(size);
    if (!strcmp(argv[1], "heavy")) present(VK_PRESENT_MODE_FIFO_KHR, recordHeavy, size);
    if (!strcmp(argv[1], "churn")) present(VK_PRESENT_MODE_MAILBOX_KHR, recordChurn, size);
    CHECK(vkDeviceWaitIdle(device));
    EXPECT(!*heard);
    return 0;
}
