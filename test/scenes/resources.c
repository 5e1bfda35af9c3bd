/* Images, views and samplers, as shaders see them. */
#include "draw.h"

#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)
#define SAMPLED VK_IMAGE_USAGE_SAMPLED_BIT
#define LINEAR .magFilter = VK_FILTER_LINEAR, .minFilter = VK_FILTER_LINEAR

/* Fills one quarter of the picture from a view. */
static void quarter(int index, VkImageView view, VkSampler sampler, uint32_t scale, uint32_t level) {
    Set set = SET(COMBINED);
    writeImage(set, 0, COMBINED, view, sampler);
    PIPELINE(.fragment = SHADER(textured_frag), .layout = bindSet(GRAPHICS, set));
    quad(index % 2 * 8, index / 2 * 8, index % 2 * 8 + 8, index / 2 * 8 + 8, scale | level << 8);
}

static void samplers(void) {
    Image image = noisy(IMAGE(.width = 4, .height = 4, .levels = 3)), picture = IMAGE(0);
    beginPicture(&picture, NULL);
    for (int mode = 0; mode < 3; mode++)
        quarter(mode, image.view, SAMPLER(.addressModeU = mode, .addressModeV = 2 - mode), 2, 0);
    quarter(3, image.view, SAMPLER(LINEAR), 1, 0);
    endPicture();
    SHOW_WITH("address modes, and a filter", picture, .tolerance = 2);

    beginPicture(&picture, NULL);
    quarter(0, image.view, SAMPLER(.minLod = -1000), 1, 1);
    quarter(1, image.view, SAMPLER(.minLod = 2), 1, 0);
    quarter(2, VIEW(image, .level = 1), SAMPLER(.flags = 0), 1, 0);
    quarter(3, image.view, SAMPLER(.minLod = 0.5f, .mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR), 1, 0);
    endPicture();
    SHOW_WITH("levels", picture, .tolerance = 2);
}

static void views(void) {
    Image image = noisy(IMAGE(.width = 4, .height = 4, .layers = 2, .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT));
    Image floats = IMAGE(.format = VK_FORMAT_R32G32_SFLOAT, .width = 2, .height = 1), picture = IMAGE(0);
    upload(&floats, 0, bufferOf((float[]){0.2f, 0.4f, 0.6f, 0.8f}, 16));
    const VkSampler sampler = SAMPLER(.flags = 0);
    beginPicture(&picture, NULL);
    quarter(0, VIEW(image, .layer = 1), sampler, 1, 0);
    quarter(1, VIEW(image, .layers = 1, .format = VK_FORMAT_R8G8B8A8_SRGB), sampler, 1, 0);
    quarter(3, floats.view, sampler, 1, 0);
    endPicture();
    SHOW_WITH("a layer, sRGB and floats", picture, .tolerance = 1);
}

static void swizzles(void) {
    Image image = noisy(IMAGE(.width = 4, .height = 4)), picture = IMAGE(0);
    const VkComponentMapping swizzle = {VK_COMPONENT_SWIZZLE_B, VK_COMPONENT_SWIZZLE_ONE, VK_COMPONENT_SWIZZLE_IDENTITY,
                                        VK_COMPONENT_SWIZZLE_R};
    beginPicture(&picture, NULL);
    quarter(0, VIEW(image, .components = swizzle), SAMPLER(.flags = 0), 1, 0);
    endPicture();
    SHOW("a quarter", picture);
}

static void shapes(void) {
    Image cube = noisy(IMAGE(.width = 4, .height = 4, .layers = 7, .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT));
    Image volume = noisy(IMAGE(.width = 4, .height = 4, .depth = 4, .usage = SAMPLED));
    Image line = noisy(IMAGE(.isLine = true, .width = 8, .usage = SAMPLED));
    Image numbers = noisy(IMAGE(.format = VK_FORMAT_R8G8B8A8_UINT, .width = 5, .height = 3)), picture = IMAGE(0);
    const VkImageView all[] = {VIEW(cube, .type = VK_IMAGE_VIEW_TYPE_CUBE, .layer = 1),
                               VIEW(cube, .type = VK_IMAGE_VIEW_TYPE_2D_ARRAY, .layer = 2, .layers = 3), volume.view,
                               line.view, numbers.view};
    Set set = SET(COMBINED, COMBINED, COMBINED, COMBINED, COMBINED);
    for (uint32_t i = 0; i < COUNT(all); i++) writeImage(set, i, COMBINED, all[i], SAMPLER(.flags = 0));
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(shapes_frag), .layout = bindSet(GRAPHICS, set));
    cover(0);
    endPicture();
    SHOW("a band of each", picture);
}

static void depthAndStencil(void) {
    Image depth = IMAGE(.format = DEPTH_STENCIL, .aspects = DEPTH | STENCIL), picture = IMAGE(0);
    const VkStencilOpState mark = {
        .passOp = VK_STENCIL_OP_REPLACE, .compareOp = VK_COMPARE_OP_ALWAYS, .writeMask = 0xff, .reference = 90};
    beginPicture(NULL, &depth);
    PIPELINE(.hasNoColor = true, .depthFormat = DEPTH_STENCIL, .stencilFormat = DEPTH_STENCIL,
             .depth = {.depthTestEnable = VK_TRUE,
                       .depthWriteEnable = VK_TRUE,
                       .depthCompareOp = VK_COMPARE_OP_LESS,
                       .stencilTestEnable = VK_TRUE,
                       .front = mark,
                       .back = mark});
    quadAt(2, 2, 10, 10, 0, 0.2f);
    quadAt(6, 6, 14, 14, 0, 0.8f);
    endPicture();
    Set set = SET(COMBINED, COMBINED, COMBINED);
    writeImage(set, 0, COMBINED, VIEW(depth, .aspects = DEPTH),
               SAMPLER(.compareEnable = VK_TRUE, .compareOp = VK_COMPARE_OP_LESS));
    writeImage(set, 1, COMBINED, VIEW(depth, .aspects = DEPTH), SAMPLER(.flags = 0));
    writeImage(set, 2, COMBINED, VIEW(depth, .aspects = STENCIL), SAMPLER(.flags = 0));
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(shadow_frag), .layout = bindSet(GRAPHICS, set));
    cover(0);
    endPicture();
    SHOW_WITH("a shadow map", picture, .tolerance = 1);
}

static void samples(void) {
    Image image = IMAGE(.samples = 4), picture = IMAGE(0);
    beginPicture(&image, NULL);
    PIPELINE(.samples = 4);
    quad(1.25f, 2.5f, 9.5f, 6.75f, RED);
    PIPELINE(.samples = 4, .multisample = {.pSampleMask = &(VkSampleMask){5}});
    quad(0, 10, 8, 14, RED);
    endPicture();
    Set set = SET(COMBINED);
    writeImage(set, 0, COMBINED, image.view, SAMPLER(.flags = 0));
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(samples_frag), .layout = bindSet(GRAPHICS, set));
    cover(0);
    endPicture();
    SHOW("a sample in each channel", picture);
}

static void renderedParts(void) {
    Image cube =
        IMAGE(.width = 32, .height = 32, .levels = 2, .layers = 6, .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT);
    Image volume = IMAGE(.depth = 3, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                         .flags = VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT);
    const Image targets[] = {{.view = VIEW(cube, .level = 1, .layer = 4, .layers = 1)},
                             {.view = VIEW(volume, .levels = 1, .layer = 2, .layers = 1)}};
    clear(&cube, 0, 0, 1, 1);
    clear(&volume, 0, 0, 1, 1);
    for (int i = 0; i < 2; i++) {
        beginPicture(&targets[i], NULL);
        PIPELINE(0);
        quad(1, 2, 5, 9, GREEN);
        endPicture();
    }
    SHOW_WITH("a level of a face", cube, .level = 1);
    SHOW("a slice", volume);
}

static const Scene scenes[] = {
    {"samplers address, filter and pick levels", samplers},
    {"views pick layers and decode", views},
    {"views swizzle", swizzles},
    {"cubes, arrays, volumes, lines and integers are sampled", shapes},
    {"depth and stencil are sampled", depthAndStencil},
    {"each sample is fetched", samples},
    {"faces, levels and slices are rendered to", renderedParts},
};
MAIN(scenes)
