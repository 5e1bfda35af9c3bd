/* Command buffers, views and images. */
#include "cases.h"

static void lifecycle(void) {
    Rig rig = start();
    const VkImage image = rig.images[acquire(&rig)];
    EXPECT_REFUSAL(submitCommands(&rig, VK_NULL_HANDLE), "in the initial state");
    EXPECT_REFUSAL(vkEndCommandBuffer(rig.commands), "not being recorded");
    for (VkCommandBufferUsageFlags isForOne = 0; isForOne < 2; isForOne++) {
        beginCommands(&rig, isForOne);
        recordClear(&rig, image, 0, 0, 0);
        EXPECT_REFUSAL(submitCommands(&rig, VK_NULL_HANDLE), "in the recording state");
        CHECK(vkEndCommandBuffer(rig.commands));
        /* A submit that is refused does not spend it. */
        EXPECT_REFUSAL(submitCommands(&rig, (VkFence)1), "fence");
        CHECK(submitCommands(&rig, VK_NULL_HANDLE));
        if (isForOne) EXPECT_REFUSAL(submitCommands(&rig, VK_NULL_HANDLE), "in the invalid state");
        else CHECK(submitCommands(&rig, VK_NULL_HANDLE));
    }
    CHECK(vkResetCommandPool(rig.device, rig.pool, 0));
    EXPECT_REFUSAL(submitCommands(&rig, VK_NULL_HANDLE), "in the initial state");
    vkFreeCommandBuffers(rig.device, rig.pool, 1, &rig.commands);
    EXPECT_REFUSAL(vkResetCommandBuffer(rig.commands, 0), "no live handle");
    createCommands(&rig);
    vkDestroyCommandPool(rig.device, rig.pool, NULL);
    EXPECT_REFUSAL(vkResetCommandBuffer(rig.commands, 0), "no live handle");
    rig.pool = VK_NULL_HANDLE;
    destroyAll(&rig);
}

static void refusedCommands(void) {
    Rig rig = start();
    VkClearColorValue color = {{0, 0, 0, 0}};
    VkImageSubresourceRange range = wholeImage();
    range.layerCount = 2;
    beginCommands(&rig, 0);
    vkCmdClearColorImage(rig.commands, rig.images[0], VK_IMAGE_LAYOUT_GENERAL, &color, 1, &range);
    EXPECT_REFUSAL(vkEndCommandBuffer(rig.commands), "pRanges is 2 layers from 0, of an image with 1");
    EXPECT_REFUSAL(submitCommands(&rig, VK_NULL_HANDLE), "in the invalid state");

    beginCommands(&rig, 0);
    recordClear(&rig, rig.images[0], 0, 0, 0);
    CHECK(vkEndCommandBuffer(rig.commands));
    createSwapchain(&rig);
    EXPECT_REFUSAL(submitCommands(&rig, VK_NULL_HANDLE), "using the destroyed object \"swapchain image 0\"");

    Rig other = rig;
    createDevice(&other, NULL);
    createCommands(&other);
    beginCommands(&other, 0);
    recordClear(&other, rig.images[0], 0, 0, 0);
    EXPECT_MESSAGE("image is of another VkDevice");
    vkDestroyCommandPool(rig.device, other.pool, NULL);
    EXPECT_MESSAGE("commandPool is of another VkDevice");
    CHECK(vkResetCommandPool(other.device, other.pool, 0));
    destroyAll(&rig);
}

static void secondGeneration(void) {
    Rig rig = start();
    STRUCT(VkImageMemoryBarrier2, barrier, IMAGE_MEMORY_BARRIER_2);
    barrier.srcStageMask = VK_PIPELINE_STAGE_2_CLEAR_BIT;
    barrier.image = rig.images[acquire(&rig)];
    barrier.subresourceRange = wholeImage();
    STRUCT(VkDependencyInfo, dependency, DEPENDENCY_INFO);
    dependency.imageMemoryBarrierCount = 1;
    dependency.pImageMemoryBarriers = &barrier;
    STRUCT(VkDebugUtilsLabelEXT, label, DEBUG_UTILS_LABEL_EXT);
    label.pLabelName = "left open";
    beginCommands(&rig, 0);
    vkCmdBeginDebugUtilsLabelEXT(rig.commands, &label);
    vkCmdPipelineBarrier2(rig.commands, &dependency);
    recordClear(&rig, barrier.image, 1e30f * 1e30f, __builtin_nanf(""), -1);
    CHECK(vkEndCommandBuffer(rig.commands));
    STRUCT(VkCommandBufferSubmitInfo, commands, COMMAND_BUFFER_SUBMIT_INFO);
    commands.commandBuffer = rig.commands;
    STRUCT(VkSubmitInfo2, submit, SUBMIT_INFO_2);
    submit.commandBufferInfoCount = 1;
    submit.pCommandBufferInfos = &commands;
    CHECK(vkQueueSubmit2(rig.queue, 1, &submit, VK_NULL_HANDLE));
    destroyAll(&rig);
}

static void views(void) {
    Rig rig = start();
    VkImageView view;
    STRUCT(VkImageViewCreateInfo, info, IMAGE_VIEW_CREATE_INFO);
    info.image = rig.images[0];
    info.viewType = VK_IMAGE_VIEW_TYPE_2D;
    info.format = rig.format;
    info.components.g = VK_COMPONENT_SWIZZLE_G;
    info.subresourceRange = wholeImage();
    CHECK(vkCreateImageView(rig.device, &info, NULL, &view));
    vkDestroyImageView(rig.device, view, NULL);
    vkDestroyImageView(rig.device, view, NULL);
    EXPECT_MESSAGE("no live handle");
    info.components.g = (VkComponentSwizzle)7;
    EXPECT_REFUSAL(vkCreateImageView(rig.device, &info, NULL, &view), "pCreateInfo.components");
    info.format = VK_FORMAT_R32_UINT;
    EXPECT_REFUSAL(vkCreateImageView(rig.device, &info, NULL, &view), "pCreateInfo.format");
    destroyAll(&rig);
}

static void imageRequirements(void) {
    Rig rig = start();
    VkImage image;
    STRUCT(VkImageCreateInfo, info, IMAGE_CREATE_INFO);
    info.imageType = VK_IMAGE_TYPE_2D;
    info.format = VK_FORMAT_R8G8B8A8_UNORM;
    info.extent.width = info.extent.height = 64;
    info.extent.depth = info.arrayLayers = 1;
    info.mipLevels = 2;
    info.samples = VK_SAMPLE_COUNT_1_BIT;
    info.usage = VK_IMAGE_USAGE_SAMPLED_BIT;
    info.queueFamilyIndexCount = 1;
    info.pQueueFamilyIndices = WILD(const uint32_t*);
    CHECK(vkCreateImage(rig.device, &info, NULL, &image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(rig.device, image, &needs);
    EXPECT(needs.size == 4 * (64 * 64 + 32 * 32) && needs.alignment && needs.memoryTypeBits);
    vkDestroyImage(rig.device, image, NULL);
    vkDestroyImage(rig.device, rig.images[0], NULL);
    EXPECT_MESSAGE("image is a swapchain's");
    info.extent.width = 1 << 20;
    EXPECT_REFUSAL(vkCreateImage(rig.device, &info, NULL, &image), "pCreateInfo.extent.width is 1048576");
    info.format = VK_FORMAT_R8G8B8_UNORM;
    EXPECT(vkCreateImage(rig.device, &info, NULL, &image) == VK_ERROR_FORMAT_NOT_SUPPORTED);
    EXPECT_MESSAGE("WebGPU has no image of this format");
    drawFrame(&rig, 0, 0, 0);
    destroyAll(&rig);
}

static const Case CASES[] = {
    {"takes a command buffer through its states", lifecycle},
    {"submits no buffer in which a command was refused, or whose image has gone", refusedCommands},
    {"has the second generation of barriers and submits, and takes any colour", secondGeneration},
    {"creates the views that WebGPU has", views},
    {"says what memory an image needs", imageRequirements},
};
MAIN(CASES)
