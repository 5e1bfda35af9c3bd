/* Copies, fills, clears, resolves and blits. */
#include "draw.h"

#define LAYER(level, layer) {COLOR, level, layer, 1}
#define SAMPLED VK_IMAGE_USAGE_SAMPLED_BIT

static void bytes(void) {
    Buffer source = noise(300), result = bufferIn(&hostHeap, 303);
    memset(result.bytes, 0xee, 303);
    const VkBufferCopy regions[] = {{0, 0, 16}, {1, 21, 7}, {258, 33, 1}, {7, 40, 64}, {100, 290, 13}};
    vkCmdCopyBuffer(commands, source.handle, result.handle, COUNT(regions), regions);
    barrier();
    vkCmdCopyBuffer(commands, result.handle, result.handle, 2, (VkBufferCopy[]){{0, 112, 16}, {41, 131, 10}});
    vkCmdFillBuffer(commands, result.handle, 160, 12, 0x04030201);
    vkCmdFillBuffer(commands, result.handle, 176, 8, 0);
    char text[] = "as it was recorded..";
    vkCmdUpdateBuffer(commands, result.handle, 200, 20, text);
    memset(text, 0, sizeof(text));
    finish();
    showBytes("the buffer", 0, result.bytes, 303);

    vkCmdFillBuffer(commands, result.handle, 4, VK_WHOLE_SIZE, 0x08070605);
    finish();
    showBytes("filled to the last whole word", 0, result.bytes, 303);
}

/* More than is moved in one piece. */
static void manyBytes(void) {
    const size_t size = 9 << 20;
    Heap heap = allocate(2 * size + 4096, true);
    Buffer source = bufferIn(&heap, size), result = bufferIn(&heap, size);
    for (size_t at = 0; at < size; at++) source.bytes[at] = (uint8_t)(at % 251);
    vkCmdFillBuffer(commands, result.handle, 0, size, 0x07070707);
    finish();
    EXPECT(result.bytes[0] == 7 && !memcmp(result.bytes, result.bytes + 1, size - 1));
    vkCmdCopyBuffer(commands, source.handle, result.handle, 1, &(VkBufferCopy){1, 2, size - 3});
    finish();
    EXPECT(!memcmp(source.bytes + 1, result.bytes + 2, size - 3) && result.bytes[1] == 7 &&
           result.bytes[size - 1] == 7);

    Image image = IMAGE(.width = 1501, .height = 1500);
    const VkBufferImageCopy region = levelOf(&image, 0, COLOR);
    upload(&image, 0, source);
    vkCmdCopyImageToBuffer(commands, image.handle, GENERAL, result.handle, 1, &region);
    finish();
    EXPECT(!memcmp(source.bytes, result.bytes, 4 * 1501 * 1500));
}

static void rowLengths(void) {
    const struct {
        VkFormat format;
        uint32_t size;
    } formats[] = {{VK_FORMAT_R8_UNORM, 1}, {VK_FORMAT_R8G8_UINT, 2}, {RGBA, 4}, {VK_FORMAT_R32G32B32A32_UINT, 16}};
    for (uint32_t i = 0; i < COUNT(formats); i++) {
        const uint32_t size = formats[i].size;
        Image image = IMAGE(.format = formats[i].format, .width = 14, .height = 10, .levels = 2, .layers = 3);
        clear(&image, 0, 0, 0, 0);
        vkCmdCopyBufferToImage(commands, noise(4096).handle, image.handle, GENERAL, 2,
                               (VkBufferImageCopy[]){{3 * size, 9, 4, {COLOR, 1, 1, 2}, {1, 2, 0}, {5, 3, 1}},
                                                     {0, 256 / size, 0, LAYER(1, 0), {0, 0, 0}, {7, 2, 1}}});
        SHOW_WITH("the level", image, .level = 1, .texelSize = size);
        Buffer result = bufferIn(&hostHeap, 64 * size);
        memset(result.bytes, 0xee, 64 * size);
        vkCmdCopyImageToBuffer(commands, image.handle, GENERAL, result.handle, 1,
                               &(VkBufferImageCopy){5 * size, 7, 4, {COLOR, 1, 1, 2}, {2, 1, 0}, {3, 3, 1}});
        finish();
        showBytes("rows with gaps", 0, result.bytes, 64 * size);
    }
}

static void copyImage(Image from, Image to, VkImageCopy region) {
    vkCmdCopyImage(commands, from.handle, GENERAL, to.handle, GENERAL, 1, &region);
    barrier();
}

static void images(void) {
    Image source = noisy(IMAGE(.layers = 2)), numbers = noisy(IMAGE(.format = VK_FORMAT_R32_UINT));
    Image volume = noisy(IMAGE(.width = 4, .height = 4, .depth = 3, .usage = SAMPLED));
    copyImage(source, numbers, (VkImageCopy){LAYER(0, 1), {1, 2, 0}, LAYER(0, 0), {5, 6, 0}, {7, 3, 1}});
    SHOW("into another format", numbers);
    copyImage(source, source, (VkImageCopy){LAYER(0, 0), {0, 0, 0}, LAYER(0, 0), {8, 9, 0}, {5, 4, 1}});
    copyImage(source, source, (VkImageCopy){LAYER(0, 0), {3, 3, 0}, LAYER(0, 1), {0, 0, 0}, {5, 4, 1}});
    SHOW("within an image", source);
    copyImage(source, volume, (VkImageCopy){{COLOR, 0, 0, 2}, {3, 3, 0}, LAYER(0, 0), {1, 0, 1}, {3, 2, 2}});
    SHOW("from layers to slices", volume);
}

static void compressed(void) {
    NEEDS(features().textureCompressionBC);
    Image image =
        IMAGE(.format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK, .width = 12, .height = 8, .levels = 3, .usage = SAMPLED);
    Image blocks = IMAGE(.format = VK_FORMAT_R32G32_UINT, .width = 3, .height = 2);
    noisy(image);
    copyImage(image, blocks, (VkImageCopy){LAYER(0, 0), {0, 0, 0}, LAYER(0, 0), {0, 0, 0}, {12, 8, 1}});
    copyImage(image, blocks, (VkImageCopy){LAYER(2, 0), {0, 0, 0}, LAYER(0, 0), {2, 1, 0}, {3, 2, 1}});
    SHOW_WITH("blocks as texels", blocks, .texelSize = 8);
}

static void depthAndStencil(void) {
    VkFormatProperties floatWithStencil;
    vkGetPhysicalDeviceFormatProperties(physicalDevice, VK_FORMAT_D32_SFLOAT_S8_UINT, &floatWithStencil);
    NEEDS(floatWithStencil.optimalTilingFeatures);
    const struct {
        VkFormat format;
        VkFlags aspects;
        uint32_t size;
    } formats[] = {{VK_FORMAT_D16_UNORM, DEPTH, 2},
                   {VK_FORMAT_D32_SFLOAT, DEPTH, 4},
                   {DEPTH_STENCIL, DEPTH | STENCIL, 4},
                   {VK_FORMAT_D32_SFLOAT_S8_UINT, DEPTH | STENCIL, 4}};
    for (uint32_t i = 0; i < COUNT(formats); i++) {
        const VkFlags aspects = formats[i].aspects;
        Image image = IMAGE(.format = formats[i].format, .aspects = aspects, .width = 8, .height = 8);
        Image other = IMAGE(.format = formats[i].format, .aspects = aspects, .width = 8, .height = 8);
        const VkImageSubresourceRange range = whole(&image);
        vkCmdClearDepthStencilImage(commands, image.handle, GENERAL, &(VkClearDepthStencilValue){1, 9}, 1, &range);
        vkCmdClearDepthStencilImage(commands, other.handle, GENERAL, &(VkClearDepthStencilValue){0, 200}, 1, &range);
        barrier();
        Buffer values = noise(64);
        for (int at = 0; at < 16 && formats[i].size == 4; at++) {
            if (formats[i].format == DEPTH_STENCIL)
                ((uint32_t*)values.bytes)[at] = at * 0x0f1230 + 0x80;
            else
                ((float*)values.bytes)[at] = at / 17.0f;
        }
        for (VkFlags aspect = DEPTH; aspect <= aspects; aspect <<= 1)
            vkCmdCopyBufferToImage(commands, values.handle, image.handle, GENERAL, 1,
                                   &(VkBufferImageCopy){0, 5, 0, {aspect, 0, 0, 1}, {1, 2, 0}, {4, 3, 1}});
        barrier();
        copyImage(image, other, (VkImageCopy){{aspects, 0, 0, 1}, {0, 1, 0}, {aspects, 0, 0, 1}, {2, 3, 0}, {6, 5, 1}});
        if (aspects & STENCIL) SHOW_WITH("stencil", other, .aspect = STENCIL, .texelSize = 1);
        Buffer depths = bufferIn(&hostHeap, 64 * formats[i].size);
        const VkBufferImageCopy region = levelOf(&other, 0, DEPTH);
        vkCmdCopyImageToBuffer(commands, other.handle, GENERAL, depths.handle, 1, &region);
        finish();
        /* The last byte of 24 bits is undefined, and each of the three copies may round the rest as a float. */
        for (int at = 0; at < 64 && formats[i].format == DEPTH_STENCIL; at++) depths.bytes[4 * at + 3] = 0;
        showBytes("depth", formats[i].format == DEPTH_STENCIL ? 3 : 0, depths.bytes, 64 * formats[i].size);
    }
}

static void clears(void) {
    const struct {
        VkFormat format;
        uint32_t size;
        VkClearColorValue value;
    } formats[] = {{VK_FORMAT_B8G8R8A8_SRGB, 4, {.float32 = {1, 0.5f, 0, 0.2f}}},
                   {VK_FORMAT_R16G16B16A16_SFLOAT, 8, {.float32 = {-2, 0.5f, 1000, 0}}},
                   {VK_FORMAT_R16G16_SINT, 4, {.int32 = {-300, 7}}},
                   {VK_FORMAT_R32_UINT, 4, {.uint32 = {0xfedcba98}}},
                   {VK_FORMAT_R8G8B8A8_SNORM, 4, {.float32 = {-1, 0.25f, 1, 0}}},
                   {VK_FORMAT_R8_SNORM, 1, {.float32 = {-0.25f}}},
                   {VK_FORMAT_B10G11R11_UFLOAT_PACK32, 4, {.float32 = {0.75f, 96, 0}}},
                   {VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, 4, {.float32 = {0.75f, 3, 0.125f}}}};
    for (uint32_t i = 0; i < COUNT(formats); i++) {
        Image image =
            IMAGE(.format = formats[i].format, .width = 6, .height = 4, .levels = 2, .layers = 3, .usage = SAMPLED);
        clear(&image, 0, 0, 0, 0);
        vkCmdClearColorImage(commands, image.handle, GENERAL, &formats[i].value, 1,
                             &(VkImageSubresourceRange){COLOR, 1, 1, 1, VK_REMAINING_ARRAY_LAYERS});
        SHOW_WITH("two layers of three", image, .level = 1, .texelSize = formats[i].size, .tolerance = !i);
    }
    Image volume = IMAGE(.width = 2, .height = 2, .depth = 3, .usage = SAMPLED),
          line = IMAGE(.isLine = true, .usage = SAMPLED);
    clear(&volume, 1, 0, 1, 0);
    clear(&line, 0, 1, 1, 0);
    SHOW("a volume", volume);
    SHOW("a line", line);
}

static void blit(Image from, Image to, VkFilter filter, VkImageBlit region) {
    vkCmdBlitImage(commands, from.handle, GENERAL, to.handle, GENERAL, 1, &region, filter);
    barrier();
}

static void mips(void) {
    for (int isSrgb = 0; isSrgb < 2; isSrgb++) {
        Image image = noisy(IMAGE(.format = isSrgb ? VK_FORMAT_R8G8B8A8_SRGB : RGBA, .width = 14, .height = 10,
                                  .levels = 4, .layers = 2));
        for (uint32_t level = 1; level < 4; level++) {
            blit(image, image, VK_FILTER_LINEAR,
                 (VkImageBlit){{COLOR, level - 1, 0, 2},
                               {{0, 0, 0}, {14 >> (level - 1), 10 >> (level - 1), 1}},
                               {COLOR, level, 0, 2},
                               {{0, 0, 0}, {14 >> level, 10 >> level, 1}}});
            SHOW_WITH("a level", image, .level = level, .tolerance = 3);
        }
    }
}

static void blits(void) {
    Image source = noisy(IMAGE(.width = 4, .height = 4)), target = IMAGE(.format = VK_FORMAT_B8G8R8A8_UNORM);
    clear(&target, 0, 0, 0, 1);
    blit(source, target, VK_FILTER_NEAREST,
         (VkImageBlit){LAYER(0, 0), {{0, 0, 0}, {4, 4, 1}}, LAYER(0, 0), {{0, 0, 0}, {8, 8, 1}}});
    blit(source, target, VK_FILTER_NEAREST,
         (VkImageBlit){LAYER(0, 0), {{4, 1, 0}, {1, 3, 1}}, LAYER(0, 0), {{9, 7, 0}, {15, 1, 1}}});
    blit(source, target, VK_FILTER_LINEAR,
         (VkImageBlit){LAYER(0, 0), {{0, 0, 0}, {4, 4, 1}}, LAYER(0, 0), {{0, 8, 0}, {8, 16, 1}}});
    blit(target, target, VK_FILTER_NEAREST,
         (VkImageBlit){LAYER(0, 0), {{0, 0, 0}, {2, 6, 1}}, LAYER(0, 0), {{10, 10, 0}, {16, 16, 1}}});
    SHOW_WITH("scaled, mirrored, filtered and within itself", target, .tolerance = 2);

    Image volume = noisy(IMAGE(.width = 4, .height = 4, .depth = 4, .levels = 2, .usage = SAMPLED));
    blit(volume, volume, VK_FILTER_LINEAR,
         (VkImageBlit){LAYER(0, 0), {{0, 0, 0}, {4, 4, 4}}, LAYER(1, 0), {{0, 0, 0}, {2, 2, 2}}});
    SHOW_WITH("a volume", volume, .level = 1, .tolerance = 2);

    Image narrow = noisy(IMAGE(.format = VK_FORMAT_R8G8B8A8_UINT, .width = 2, .height = 2));
    Image wide = IMAGE(.format = VK_FORMAT_R32_UINT, .width = 4, .height = 4);
    blit(narrow, wide, VK_FILTER_NEAREST,
         (VkImageBlit){LAYER(0, 0), {{0, 0, 0}, {2, 2, 1}}, LAYER(0, 0), {{0, 0, 0}, {4, 4, 1}}});
    SHOW("integers", wide);
}

static void resolves(void) {
    Image samples = IMAGE(.samples = 4), copy = IMAGE(.samples = 4), picture = IMAGE(0);
    beginPicture(&samples, NULL);
    PIPELINE(.samples = 4);
    quad(1.5f, 2.25f, 9.75f, 11.5f, RED);
    endPicture();
    clear(&picture, 0, 0, 1, 1);
    clear(&copy, 0, 1, 0, 1);
    copyImage(samples, copy, (VkImageCopy){LAYER(0, 0), {1, 1, 0}, LAYER(0, 0), {2, 3, 0}, {10, 11, 1}});
    vkCmdResolveImage(commands, copy.handle, GENERAL, picture.handle, GENERAL, 1,
                      &(VkImageResolve){LAYER(0, 0), {1, 1, 0}, LAYER(0, 0), {1, 1, 0}, {14, 14, 1}});
    SHOW_WITH("a part of a copy", picture, .tolerance = 1);
}

#define COMMAND(name) ((PFN_##name)vkGetDeviceProcAddr(device, #name "KHR"))

static void secondGeneration(void) {
    Buffer source = noise(64), middle = bufferIn(&deviceHeap, 64), result = bufferIn(&hostHeap, 256);
    Image one = IMAGE(.width = 4, .height = 4), two = IMAGE(.width = 4, .height = 4),
          three = IMAGE(.width = 8, .height = 8);
    Image samples = IMAGE(.width = 2, .height = 2, .samples = 4);
    const VkPipelineStageFlags2 stage = VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT;
    const VkDependencyInfo* order =
        INFO(VkDependencyInfo, DEPENDENCY_INFO, .memoryBarrierCount = 1,
             .pMemoryBarriers =
                 INFO(VkMemoryBarrier2, MEMORY_BARRIER_2, .srcStageMask = stage, .dstStageMask = stage,
                      .srcAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT, .dstAccessMask = VK_ACCESS_2_TRANSFER_READ_BIT));
#define BETWEEN(from, to)                                                                                 \
    .srcImage = from.handle, .srcImageLayout = GENERAL, .dstImage = to.handle, .dstImageLayout = GENERAL, \
    .regionCount = 1
#define LAYERS .srcSubresource = LAYER(0, 0), .dstSubresource = LAYER(0, 0)
    COMMAND(vkCmdCopyBuffer2)(
        commands, INFO(VkCopyBufferInfo2, COPY_BUFFER_INFO_2, .srcBuffer = source.handle, .dstBuffer = middle.handle,
                       .regionCount = 1, .pRegions = INFO(VkBufferCopy2, BUFFER_COPY_2, .size = 64)));
    COMMAND(vkCmdPipelineBarrier2)(commands, order);
    vkCmdCopyBufferToImage2(
        commands, INFO(VkCopyBufferToImageInfo2, COPY_BUFFER_TO_IMAGE_INFO_2, .srcBuffer = middle.handle,
                       .dstImage = one.handle, .dstImageLayout = GENERAL, .regionCount = 1,
                       .pRegions = INFO(VkBufferImageCopy2, BUFFER_IMAGE_COPY_2, .imageSubresource = LAYER(0, 0),
                                        .imageExtent = {4, 4, 1})));
    vkCmdPipelineBarrier2(commands, order);
    vkCmdCopyImage2(commands, INFO(VkCopyImageInfo2, COPY_IMAGE_INFO_2, BETWEEN(one, two),
                                   .pRegions = INFO(VkImageCopy2, IMAGE_COPY_2, LAYERS, .extent = {4, 4, 1})));
    clear(&samples, 1, 0, 1, 1);
    vkCmdResolveImage2(commands, INFO(VkResolveImageInfo2, RESOLVE_IMAGE_INFO_2, BETWEEN(samples, two),
                                      .pRegions = INFO(VkImageResolve2, IMAGE_RESOLVE_2, LAYERS, .extent = {2, 2, 1})));
    vkCmdPipelineBarrier2(commands, order);
    COMMAND(vkCmdBlitImage2)(
        commands, INFO(VkBlitImageInfo2, BLIT_IMAGE_INFO_2, BETWEEN(two, three),
                       .pRegions = INFO(VkImageBlit2, IMAGE_BLIT_2, LAYERS, .srcOffsets = {{0, 0, 0}, {4, 4, 1}},
                                        .dstOffsets = {{0, 0, 0}, {8, 8, 1}})));
    vkCmdPipelineBarrier2(commands, order);
    vkCmdCopyImageToBuffer2(
        commands, INFO(VkCopyImageToBufferInfo2, COPY_IMAGE_TO_BUFFER_INFO_2, .srcImage = three.handle,
                       .srcImageLayout = GENERAL, .dstBuffer = result.handle, .regionCount = 1,
                       .pRegions = INFO(VkBufferImageCopy2, BUFFER_IMAGE_COPY_2, .imageSubresource = LAYER(0, 0),
                                        .imageExtent = {8, 8, 1})));
    finish();
    showBytes("the end of the chain", 0, result.bytes, 256);
}

static const Scene scenes[] = {
    {"buffers are copied at any offset, filled and updated", bytes},
    {"megabytes are copied at odd offsets", manyBytes},
    {"images and buffers are copied with any row length", rowLengths},
    {"images are copied across formats, layers and slices", images},
    {"compressed images are copied by blocks", compressed},
    {"depth and stencil are copied in parts, both ways", depthAndStencil},
    {"images of every kind are cleared", clears},
    {"blits make mips of odd sizes", mips},
    {"blits scale, mirror and convert", blits},
    {"samples are copied and resolved in parts", resolves},
    {"the second generation works, in both spellings", secondGeneration},
};
MAIN(scenes)
