/* Linear images, which the host reads and writes where they lie. */
#include "draw.h"

typedef struct Linear {
    Image image;
    uint8_t* bytes;
    VkDeviceSize pitch;
} Linear;

static Linear createLinear(VkFormat format, uint32_t width, uint32_t height) {
    Linear linear = {
        .image = {.format = format, .width = width, .height = height, .levels = 1, .layers = 1, .aspects = COLOR}};
    VkMemoryRequirements needs;
    VkSubresourceLayout layout;
    CHECK(vkCreateImage(
        device,
        INFO(VkImageCreateInfo, IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = format,
             .extent = {width, height, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = 1,
             .tiling = VK_IMAGE_TILING_LINEAR, .initialLayout = VK_IMAGE_LAYOUT_PREINITIALIZED,
             .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT),
        NULL, &linear.image.handle));
    vkGetImageMemoryRequirements(device, linear.image.handle, &needs);
    const VkDeviceSize offset = take(&hostHeap, needs);
    CHECK(vkBindImageMemory(device, linear.image.handle, hostHeap.memory, offset));
    vkGetImageSubresourceLayout(device, linear.image.handle, &(VkImageSubresource){COLOR, 0, 0}, &layout);
    EXPECT(layout.offset + layout.size <= needs.size);
    linear.bytes = hostHeap.mapped + offset + layout.offset, linear.pitch = layout.rowPitch;
    linear.image.view = VIEW(linear.image, .level = 0);
    changeLayout(&linear.image, VK_IMAGE_LAYOUT_PREINITIALIZED, GENERAL);
    return linear;
}

static uint32_t* rowOf(Linear linear, uint32_t y) { return (uint32_t*)(linear.bytes + y * linear.pitch); }

static void paint(Linear linear, uint32_t seed) {
    for (uint32_t y = 0; y < linear.image.height; y++)
        for (uint32_t x = 0; x < linear.image.width; x++)
            rowOf(linear, y)[x] = BLACK | seed << 16 | 20 * y << 8 | 3 * x;
}

static void showRows(Linear linear) {
    finish();
    for (uint32_t y = 0; y < linear.image.height; y++) showBytes("row", 0, rowOf(linear, y), 4 * linear.image.width);
}

static void screenshots(void) {
    const Image picture = noisy(IMAGE(.format = VK_FORMAT_B8G8R8A8_UNORM));
    const Linear blitted = createLinear(RGBA, SIDE, 3), copied = createLinear(picture.format, 70, 4);
    paint(copied, 9);
    vkCmdBlitImage(
        commands, picture.handle, GENERAL, blitted.image.handle, GENERAL, 1,
        &(VkImageBlit){{COLOR, 0, 0, 1}, {{0, 0, 0}, {SIDE, 3, 1}}, {COLOR, 0, 0, 1}, {{0, 0, 0}, {SIDE, 3, 1}}},
        VK_FILTER_NEAREST);
    vkCmdCopyImage(commands, picture.handle, GENERAL, copied.image.handle, GENERAL, 1,
                   &(VkImageCopy){{COLOR, 0, 0, 1}, {0, 0, 0}, {COLOR, 0, 0, 1}, {60, 1, 0}, {8, 2, 1}});
    showRows(blitted), showRows(copied);
    EXPECT(rowOf(copied, 1)[60] == *(uint32_t*)noise(4).bytes &&
           rowOf(copied, 1)[59] == (BLACK | 9 << 16 | 20 << 8 | 177));
}

static void uploads(void) {
    const Linear linear = createLinear(RGBA, 8, 8);
    const Image picture = IMAGE(0), copy = IMAGE(.width = 8, .height = 8);
    const Set set = SET(TYPE(COMBINED_IMAGE_SAMPLER));
    writeImage(set, 0, TYPE(COMBINED_IMAGE_SAMPLER), linear.image.view, SAMPLER(.flags = 0));
    finish();
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(textured_frag), .layout = bindSet(GRAPHICS, set));
    cover(1);
    endPicture();
    vkCmdCopyImage(commands, linear.image.handle, GENERAL, copy.handle, GENERAL, 1,
                   &(VkImageCopy){{COLOR, 0, 0, 1}, {0, 0, 0}, {COLOR, 0, 0, 1}, {0, 0, 0}, {8, 8, 1}});
    const VkCommandBuffer recorded = detach();
    for (uint32_t frame = 1; frame <= 2; frame++) {
        paint(linear, frame);
        submit(recorded);
        EXPECT(*SHOW("sampled", picture) == (BLACK | frame << 16) && *SHOW("copied", copy) == (BLACK | frame << 16));
    }
    /* The host has yet to get what the first submit writes when the second reads it. */
    clear(&linear.image, 0, 1, 0, 1);
    submit(detach());
    submit(recorded);
    EXPECT(*SHOW("cleared", picture) == GREEN && rowOf(linear, 7)[7] == GREEN);
}

static const Scene scenes[] = {
    {"a picture is blitted and copied to a linear image, which the host reads", screenshots},
    {"what the host writes to a linear image is sampled and copied, at each submit", uploads},
};
MAIN(scenes)
