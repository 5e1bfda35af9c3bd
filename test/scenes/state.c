/* State and formats that WebGPU has only in part. */
#include "draw.h"

#define FORMAT(name) VK_FORMAT_##name
#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)
#define D32 VK_FORMAT_D32_SFLOAT
#define WRITTEN .depthTestEnable = VK_TRUE, .depthWriteEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_ALWAYS
/* With this colour, textured.frag shows its image as it is. */
#define UNSCALED 0xff000001u

static void showSampledWith(const char* name, int within, VkImageView view, VkSampler sampler) {
    Image picture = IMAGE(0);
    const Set set = SET(COMBINED);
    writeImage(set, 0, COMBINED, view, sampler);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(textured_frag), .layout = bindSet(GRAPHICS, set));
    cover(UNSCALED);
    endPicture();
    SHOW_WITH(name, picture, .tolerance = within);
}

static void showSampled(const char* name, int within, VkImageView view) {
    showSampledWith(name, within, view, SAMPLER(.flags = 0));
}

static void infiniteClears(void) {
    const float infinity = __builtin_inff();
    Image wide = IMAGE(.format = FORMAT(R32G32_SFLOAT)), half = IMAGE(.format = FORMAT(R16G16_SFLOAT));
    Image small = IMAGE(.format = FORMAT(B10G11R11_UFLOAT_PACK32), .usage = VK_IMAGE_USAGE_SAMPLED_BIT);
    clear(&wide, infinity, -infinity, 0, 0);
    clear(&half, -infinity, 2, 0, 0);
    clear(&small, infinity, 1, infinity, 0);
    EXPECT(*SHOW_WITH("32 bits", wide, .texelSize = 8) == 0x7f800000);
    EXPECT(*SHOW("16 bits", half) == 0x4000fc00);
    SHOW("11 bits", small);
    vkCmdBeginRendering(commands,
                        RENDERING(.renderArea = ALL_PIXELS, .colorAttachmentCount = 1,
                                  .pColorAttachments = ATTACHMENT(wide.view, CLEARED(.color = {{3, infinity}}))));
    endPicture();
    EXPECT(SHOW_WITH("by a pass", wide, .texelSize = 8)[1] == 0x7f800000);
}

static void copyAll(const Image* source, const Image* target, uint32_t width) {
    const VkImageCopy region = {{COLOR, 0, 0, 1}, {0, 0, 0}, {COLOR, 0, 0, 1}, {0, 0, 0}, {width, SIDE, 1}};
    vkCmdCopyImage(commands, source->handle, GENERAL, target->handle, GENERAL, 1, &region);
    barrier();
}

static void multisampledCopies(void) {
    const VkFormat formats[] = {FORMAT(B8G8R8A8_UNORM), FORMAT(R8G8B8A8_SRGB), FORMAT(B8G8R8A8_SRGB),
                                FORMAT(A2B10G10R10_UNORM_PACK32)};
    Image source = IMAGE(.samples = 4);
    beginPicture(&source, NULL);
    PIPELINE(.samples = 4);
    quad(0.5f, 0, 9.5f, 12.5f, 0x80c04010);
    endPicture();
    for (uint32_t i = 0; i < COUNT(formats); i++) {
        Image other = IMAGE(.format = formats[i], .samples = 4), back = IMAGE(.samples = 4);
        clear(&other, 0, 0, 0, 0);
        copyAll(&source, &other, SIDE - 1);
        showSamples("the other format", 1, &other);
        copyAll(&other, &back, SIDE);
        EXPECT(AT(showSamples("copied back", 0, &back), 4, 4) == 0x10101010);
    }
}

static void sampleShading(void) {
    Image picture = IMAGE(.samples = 4);
    const Buffer counter = bufferIn(&hostHeap, 4);
    const Set set = SET(TYPE(STORAGE_BUFFER));
    writeBuffer(set, 0, TYPE(STORAGE_BUFFER), counter, 0, 4);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(count_frag), .samples = 4, .layout = bindSet(GRAPHICS, set),
             .multisample = {.sampleShadingEnable = VK_TRUE, .minSampleShading = 1});
    quad(0, 0, 8, 4, 0);
    endPicture();
    EXPECT(*showBuffer("invocations", counter, 4) == 8 * 4 * 4);
}

static void feedback(void) {
    VkPipelineCreationFeedback whole, stages[2];
    memset(&whole, 0xff, sizeof(whole));
    memset(stages, 0xff, sizeof(stages));
    PIPELINE(.next = INFO(VkPipelineCreationFeedbackCreateInfo, PIPELINE_CREATION_FEEDBACK_CREATE_INFO,
                          .pPipelineCreationFeedback = &whole, .pipelineStageCreationFeedbackCount = 2,
                          .pPipelineStageCreationFeedbacks = stages));
    EXPECT(whole.flags & VK_PIPELINE_CREATION_FEEDBACK_VALID_BIT && whole.flags < 8 && whole.duration < 1ull << 40);
    for (int i = 0; i < 2; i++) EXPECT(stages[i].flags < 8 && (!stages[i].flags || stages[i].duration < 1ull << 40));
}

static void fragmentDepth(void) {
    EXPECT(*SHOW_COVERED("with no depth", 0, .fragment = SHADER(deep_frag)) == GREEN);
    Image picture = IMAGE(0), depth = IMAGE(.format = D32, .aspects = DEPTH);
    beginPicture(&picture, &depth);
    PIPELINE(.fragment = SHADER(deep_frag), .depthFormat = D32, .depth = {WRITTEN});
    cover(GREEN);
    endPicture();
    SHOW_WITH("the depth", depth, .aspect = DEPTH);
    beginPicture(&picture, &depth);
    PIPELINE(.fragment = SHADER(hints_frag), .depthFormat = D32, .depth = {WRITTEN});
    cover(GREEN);
    endPicture();
    EXPECT(*SHOW_WITH("after early tests", depth, .aspect = DEPTH) == 0x3f000000);
}

static void alphaToCoverage(void) {
    Image depth = IMAGE(.format = D32, .aspects = DEPTH, .samples = 4);
    beginPicture(NULL, &depth);
    PIPELINE(.hasNoColor = true, .fragment = SHADER(plain_frag), .samples = 4, .depthFormat = D32, .depth = {WRITTEN},
             .multisample = {.alphaToCoverageEnable = VK_TRUE});
    quadAt(0, 0, 8, SIDE, RED, 0.2f);
    quadAt(4, 0, 12, SIDE, 0x000000ff, 0.6f);
    endPicture();
    const uint32_t* texels = showSamples("with no colour", 0, &depth);
    EXPECT(AT(texels, 5, 0) == 0x33333333 && AT(texels, 9, 0) == 0xffffffff);

    Image red = IMAGE(.format = FORMAT(R8_UNORM), .samples = 4);
    beginPicture(&red, NULL);
    PIPELINE(.formats = {FORMAT(R8_UNORM)}, .samples = 4, .multisample = {.alphaToCoverageEnable = VK_TRUE});
    quad(0, 0, 8, SIDE, RED);
    quad(4, 0, 12, SIDE, 0x00000080);
    endPicture();
    showSamples("with a colour that has no alpha", 0, &red);

    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.multisample = {.alphaToCoverageEnable = VK_TRUE});
    quad(0, 0, 8, SIDE, RED);
    quad(4, 0, 12, SIDE, 0x0000ff00);
    endPicture();
    SHOW("with one sample", picture);
}

static void fiveTargets(void) {
    NEEDS(limits().maxColorAttachments >= 5);
    Image pictures[5];
    VkRenderingAttachmentInfo attachments[5];
    for (int i = 0; i < 5; i++) {
        pictures[i] = IMAGE(0);
        attachments[i] = *ATTACHMENT(pictures[i].view, CLEARED(.color = {{0}}));
    }
    vkCmdBeginRendering(
        commands, RENDERING(.renderArea = ALL_PIXELS, .colorAttachmentCount = 5, .pColorAttachments = attachments));
    coverAll();
    PIPELINE(.fragment = SHADER(five_frag), .colorCount = 5, .formats = {RGBA, RGBA, RGBA, RGBA, RGBA});
    quad(0, 0, 8, 8, RED);
    endPicture();
    SHOW_WITH("the last", pictures[4], .tolerance = 1);
}

static void linearDepth(void) {
    const Set set = SET(TYPE(SAMPLED_IMAGE), TYPE(SAMPLED_IMAGE), TYPE(SAMPLER));
    Image depth = IMAGE(.format = D32, .aspects = DEPTH, .width = 4, .height = 4, .levels = 2);
    upload(&depth, 0, bufferOf((float[16]){0, 1, 0.5f, 0.25f, 1, 0.75f, 0, 0.125f, 0.5f, 0, 1, 1, 0.25f}, 64));
    upload(&depth, 1, bufferOf((float[4]){1, 0.25f, 0, 0.5f}, 16));
    const VkSampler linear = SAMPLER(.magFilter = VK_FILTER_LINEAR, .minFilter = VK_FILTER_LINEAR,
                                     .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE);
    writeImage(set, 0, TYPE(SAMPLED_IMAGE), depth.view, VK_NULL_HANDLE);
    writeImage(set, 1, TYPE(SAMPLED_IMAGE), noisy(IMAGE(.width = 4, .height = 4)).view, VK_NULL_HANDLE);
    writeImage(set, 2, TYPE(SAMPLER), VK_NULL_HANDLE, linear);
    SHOW_COVERED("separate", 2, .fragment = SHADER(separate_frag), .layout = bindSet(GRAPHICS, set));
    showSampledWith("combined", 1, VIEW(depth, .levels = 1), linear);
    showSampledWith("between levels, with the nearest texel of each", 1, depth.view,
                    SAMPLER(.magFilter = VK_FILTER_LINEAR, .mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR, .minLod = 0.25f));
#ifdef VALIDATE
    /* lavapipe filters depth, as desktop drivers do, but does not say so. */
    for (const char* at = heard; (at = strstr(at, "[ VUID")); at++) EXPECT(strstr(at, "VUID-vkCmdDraw-m") == at + 2);
    *heard = 0;
#endif
}

static void longBlocks(void) {
    const VkDescriptorType types[] = {TYPE(UNIFORM_BUFFER), TYPE(UNIFORM_BUFFER_DYNAMIC)};
    for (uint32_t isDynamic = 0; isDynamic < 2; isDynamic++) {
        const Buffer table = noise(256 + 48), results = bufferIn(&hostHeap, 32);
        memcpy(table.bytes + 256, (uint32_t[]){2, 0}, 8);
        const Set set = SET(types[isDynamic], TYPE(STORAGE_BUFFER));
        writeBuffer(set, 0, types[isDynamic], table, isDynamic ? 0 : 256, 48);
        writeBuffer(set, 1, TYPE(STORAGE_BUFFER), results, 0, VK_WHOLE_SIZE);
        const VkPipelineLayout layout = createLayout(1, &set);
        VkPipeline pipeline;
        CHECK(tryCompute(SHADER(long_comp), layout, NULL, &pipeline));
        vkCmdBindPipeline(commands, COMPUTE, pipeline);
        vkCmdBindDescriptorSets(commands, COMPUTE, layout, 0, 1, &set.handle, isDynamic, &(uint32_t){256});
        vkCmdDispatch(commands, 1, 1, 1);
        EXPECT(showBuffer("two entries", results, 32)[7] == ((uint32_t*)table.bytes)[75] + 1);
    }
}

static void opaqueBlocks(void) {
    NEEDS(features().textureCompressionBC);
    /* The first colour is the lesser, so index 3 is black: transparent with alpha, and opaque without. */
    const uint32_t block[] = {0xf800001f, 0xe4e4e4e4};
    Image image = IMAGE(.format = FORMAT(BC1_RGB_UNORM_BLOCK), .width = 4, .height = 4,
                        .usage = VK_IMAGE_USAGE_SAMPLED_BIT);
    Image picture = IMAGE(.width = 4, .height = 4);
    upload(&image, 0, bufferOf(block, sizeof(block)));
    showSampled("sampled", 2, image.view);
    const VkImageBlit region = {{COLOR, 0, 0, 1}, {{0, 0, 0}, {4, 4, 1}}, {COLOR, 0, 0, 1}, {{0, 0, 0}, {4, 4, 1}}};
    vkCmdBlitImage(commands, image.handle, GENERAL, picture.handle, GENERAL, 1, &region, VK_FILTER_NEAREST);
    EXPECT(SHOW_WITH("blitted", picture, .tolerance = 2)[3] == BLACK);
}

static void packedFormats(void) {
    const VkFormat pairs[][2] = {{FORMAT(A8B8G8R8_SNORM_PACK32), RGBA},
                                 {FORMAT(A8B8G8R8_UINT_PACK32), FORMAT(R16G16B16A16_UINT)},
                                 {FORMAT(A8B8G8R8_SINT_PACK32), FORMAT(R16G16B16A16_SINT)}};
    for (uint32_t i = 0; i < COUNT(pairs); i++) {
        Image image = noisy(IMAGE(.format = pairs[i][0], .width = 4, .height = 4, .usage = VK_IMAGE_USAGE_SAMPLED_BIT));
        Image other = IMAGE(.format = pairs[i][1], .width = 4, .height = 4);
        const VkImageBlit region = {{COLOR, 0, 0, 1}, {{0, 0, 0}, {4, 4, 1}}, {COLOR, 0, 0, 1}, {{0, 0, 0}, {4, 4, 1}}};
        vkCmdBlitImage(commands, image.handle, GENERAL, other.handle, GENERAL, 1, &region, VK_FILTER_NEAREST);
        SHOW_WITH("converted", other, .texelSize = i ? 8 : 4, .tolerance = !i);
    }
}

static void storedSrgb(void) {
    Image image = {.format = FORMAT(R8G8B8A8_SRGB), .width = 4, .height = 4, .levels = 1, .layers = 1, .aspects = COLOR};
    CHECK(vkCreateImage(device,
                        INFO(VkImageCreateInfo, IMAGE_CREATE_INFO, .format = image.format, .imageType = VK_IMAGE_TYPE_2D,
                             .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT,
                             .extent = {4, 4, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = 1,
                             .usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
                                      VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT),
                        NULL, &image.handle));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, image.handle, &needs);
    CHECK(vkBindImageMemory(device, image.handle, deviceHeap.memory, take(&deviceHeap, needs)));
    changeLayout(&image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    clear(&image, 0.5f, 0.25f, 0, 1);
    SHOW_WITH("cleared, which encodes", image, .tolerance = 1);

    const Set set = SET(COMBINED, TYPE(STORAGE_IMAGE));
    writeImage(set, 0, COMBINED, noisy(IMAGE(0)).view, SAMPLER(.flags = 0));
    writeImage(set, 1, TYPE(STORAGE_IMAGE), VIEW(image, .format = RGBA), VK_NULL_HANDLE);
    bindCompute(SHADER(halve_comp), set, NULL);
    pushWords(1, (uint32_t[]){0});
    vkCmdDispatch(commands, 1, 1, 1);
    SHOW("stored, which does not", image);
    VkImageView view;
    CHECK(vkCreateImageView(device,
                            INFO(VkImageViewCreateInfo, IMAGE_VIEW_CREATE_INFO, .image = image.handle,
                                 .pNext = INFO(VkImageViewUsageCreateInfo, IMAGE_VIEW_USAGE_CREATE_INFO,
                                               .usage = VK_IMAGE_USAGE_SAMPLED_BIT),
                                 .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = image.format,
                                 .subresourceRange = whole(&image)),
                            NULL, &view));
    showSampled("sampled, which decodes", 1, view);
}

static const Scene scenes[] = {
    {"a float image is cleared to infinity", infiniteClears},
    {"a copy between multisampled formats keeps the bits", multisampledCopies},
    {"a shader with no inputs runs for each sample", sampleShading},
    {"creation feedback is written for each stage", feedback},
    {"a fragment's own depth is written, or ignored where there is none", fragmentDepth},
    {"alpha becomes coverage without a colour, without alpha in it, and with one sample", alphaToCoverage},
    {"five targets are drawn to", fiveTargets},
    {"a linear sampler filters depth, whether it is separate or combined", linearDepth},
    {"blocks are declared longer than their buffers", longBlocks},
    {"BC1 without alpha is opaque", opaqueBlocks},
    {"the packed formats of four bytes are signed, and integers", packedFormats},
    {"an sRGB image is stored to through a view without sRGB", storedSrgb},
};
MAIN(scenes)
