/* Images that are bound to a swapchain's. The page looks at what they draw. */
#include "cases.h"

static VkImage createLikeSwapchain(const Rig* rig, uint32_t extraWidth) {
    const VkExtent2D extent = describeSwapchain(rig, 0).imageExtent;
    STRUCT(VkImageSwapchainCreateInfoKHR, link, IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
    link.swapchain = rig->swapchain;
    STRUCT(VkImageCreateInfo, info, IMAGE_CREATE_INFO);
    info.pNext = &link;
    info.imageType = VK_IMAGE_TYPE_2D;
    info.format = rig->format;
    info.extent.width = extent.width + extraWidth;
    info.extent.height = extent.height;
    info.extent.depth = info.arrayLayers = info.mipLevels = 1;
    info.samples = VK_SAMPLE_COUNT_1_BIT;
    info.usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    VkImage image;
    CHECK(vkCreateImage(rig->device, &info, NULL, &image));
    return image;
}

static VkResult bindToSwapchain(const Rig* rig, VkImage image, uint32_t index) {
    STRUCT(VkBindImageMemorySwapchainInfoKHR, link, BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
    link.swapchain = rig->swapchain;
    link.imageIndex = index;
    STRUCT(VkBindImageMemoryInfo, info, BIND_IMAGE_MEMORY_INFO);
    info.pNext = &link;
    info.image = image;
    return vkBindImageMemory2(rig->device, 1, &info);
}

/* The last frame is cyan. It follows frames whose aliases have been destroyed. */
static void draws(void) {
    Rig rig = start();
    for (int round = 0; round < 2; round++) {
        for (uint32_t i = 0; i < rig.imageCount; i++) {
            rig.images[i] = createLikeSwapchain(&rig, 0);
            CHECK(bindToSwapchain(&rig, rig.images[i], i));
        }
        for (int frame = 0; frame < 3; frame++) drawFrame(&rig, 0, round, 1);
        waitForPresent(&rig);
        for (uint32_t i = 0; i < rig.imageCount; i++) vkDestroyImage(rig.device, rig.images[i], NULL);
    }
    destroyAll(&rig);
}

static void refusals(void) {
    Rig rig = start();
    const VkImage wide = createLikeSwapchain(&rig, 1), image = createLikeSwapchain(&rig, 0);
    EXPECT_REFUSAL(bindToSwapchain(&rig, wide, 0), "unlike the swapchain's images");
    EXPECT_REFUSAL(bindToSwapchain(&rig, image, rig.imageCount), "imageIndex is 2");
    EXPECT_REFUSAL(bindToSwapchain(&rig, rig.images[0], 1), "image is a swapchain's");
    CHECK(bindToSwapchain(&rig, image, 0));
    EXPECT_REFUSAL(bindToSwapchain(&rig, image, 1), "bound already");

    beginCommands(&rig, 0);
    recordClear(&rig, image, 0, 0, 0);
    CHECK(vkEndCommandBuffer(rig.commands));
    createSwapchain(&rig);
    EXPECT_REFUSAL(submitCommands(&rig, VK_NULL_HANDLE), "destroyed");
    beginCommands(&rig, 0);
    recordClear(&rig, image, 0, 0, 0);
    EXPECT_MESSAGE("bound to a swapchain that is destroyed");
    vkDestroyImage(rig.device, image, NULL);
    destroyAll(&rig);
}

static const Case CASES[] = {
    {"draws", draws},
    {"refusals", refusals},
};
MAIN(CASES)
