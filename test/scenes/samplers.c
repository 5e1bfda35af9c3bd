/* What a sampler has in Vulkan and lacks in WebGPU: borders, a bias, and coordinates in texels. */
#include "draw.h"

#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)
#define BORDER VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER
#define EDGE VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE
#define WHITE VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE
#define LINEAR VK_FILTER_LINEAR
#define FILTERED .magFilter = LINEAR, .minFilter = LINEAR
#define BORDERED(color) .addressModeU = BORDER, .addressModeV = BORDER, .addressModeW = BORDER, .borderColor = color
#define CLAMPED(...) createSampler(INFO(VkSamplerCreateInfo, SAMPLER_CREATE_INFO, __VA_ARGS__))
/* Drivers round the weights of a filter differently. */
#define ROUNDING 4

enum { IMPLICIT, LOD, GRADIENTS, BIASED, GATHERED, OFFSET };

static const uint32_t* showWay(const char* name, int within, VkImageView view, VkSampler sampler, int way, float lod) {
    const Set set = SET(COMBINED);
    const struct {
        int way;
        float lod;
    } constants = {way, lod};
    writeImage(set, 0, COMBINED, view, sampler);
    return SHOW_COVERED(name, within, .fragment = SHADER(ways_frag), .layout = bindSet(GRAPHICS, set),
                        .specialization = &(VkSpecializationInfo){2, (VkSpecializationMapEntry[]){{0, 0, 4}, {1, 4, 4}},
                                                                  sizeof(constants), &constants});
}

static Image small(void) { return noisy(IMAGE(.width = 4, .height = 4)); }

static Image mipmapped(void) { return noisy(IMAGE(.width = 8, .height = 8, .levels = 4)); }

static void colors(void) {
    const VkBorderColor borders[] = {VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK, VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK,
                                     WHITE};
    const uint32_t texels[] = {0, BLACK, ~0u};
    const Image image = small();
    for (uint32_t i = 0; i < COUNT(borders); i++) {
        EXPECT(*showWay("nearest", 0, image.view, SAMPLER(BORDERED(borders[i])), IMPLICIT, 0) == texels[i]);
        showWay("linear", ROUNDING, image.view, SAMPLER(FILTERED, BORDERED(borders[i])), IMPLICIT, 0);
    }
    showWay("one axis", ROUNDING, image.view, SAMPLER(FILTERED, .addressModeV = BORDER, .borderColor = WHITE), IMPLICIT,
            0);
    showWay("gathered", 0, image.view, SAMPLER(BORDERED(WHITE)), GATHERED, 0);
    showWay("with an offset", ROUNDING, image.view, SAMPLER(FILTERED, BORDERED(WHITE)), OFFSET, 0);
    showWay("one texel", ROUNDING, noisy(IMAGE(.width = 1, .height = 1)).view, SAMPLER(FILTERED, BORDERED(WHITE)), LOD,
            0);
}

static void channels(void) {
    const Image red = noisy(IMAGE(.format = VK_FORMAT_R8_UNORM, .width = 4, .height = 4)), image = small();
    EXPECT(*showWay("white in one channel", 0, red.view, SAMPLER(BORDERED(WHITE)), IMPLICIT, 0) == RED);
    EXPECT(*showWay("transparent with no alpha", 0, red.view, SAMPLER(BORDERED(0)), IMPLICIT, 0) == BLACK);
    const VkComponentMapping mapping = {VK_COMPONENT_SWIZZLE_B, VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_R, 0};
    EXPECT(*showWay("swizzled", 0, VIEW(image, .components = mapping), SAMPLER(BORDERED(WHITE)), IMPLICIT, 0) ==
           (RED | BLUE));
}

static void levels(void) {
    const VkImageView view = mipmapped().view;
    const VkSampler trilinear = SAMPLER(FILTERED, .mipmapMode = 1, BORDERED(WHITE));
    const float lods[] = {0, 0.25f, 1.5f, 2.75f, 9};
    for (uint32_t i = 0; i < COUNT(lods); i++) showWay("between levels", ROUNDING, view, trilinear, LOD, lods[i]);
    showWay("the nearest level", ROUNDING, view, SAMPLER(FILTERED, BORDERED(WHITE)), LOD, 1.75f);
    showWay("by derivatives", ROUNDING, view, SAMPLER(FILTERED, BORDERED(WHITE)), BIASED, 2);
    showWay("between clamps", ROUNDING, view,
            CLAMPED(FILTERED, .mipmapMode = 1, BORDERED(WHITE), .minLod = 1.25f, .maxLod = 1.5f), LOD, 3);
    for (int lod = 0; lod < 2; lod++)
        showWay("only magnified linearly", ROUNDING, view, SAMPLER(.magFilter = LINEAR, BORDERED(WHITE)), LOD,
                (float)lod);
}

static void shapes(void) {
    const Image volume = noisy(IMAGE(.width = 4, .height = 4, .depth = 2, .usage = VK_IMAGE_USAGE_SAMPLED_BIT));
    const Image layers =
        noisy(IMAGE(.width = 4, .height = 4, .layers = 6, .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT));
    const Image integers = noisy(IMAGE(.format = VK_FORMAT_R8G8B8A8_UINT, .width = 4, .height = 4));
    const VkImageView views[] = {volume.view, VIEW(layers, .type = VK_IMAGE_VIEW_TYPE_2D_ARRAY),
                                 VIEW(layers, .type = VK_IMAGE_VIEW_TYPE_CUBE), integers.view};
    const Set sets[] = {SET(TYPE(SAMPLED_IMAGE), TYPE(SAMPLED_IMAGE), TYPE(SAMPLED_IMAGE), TYPE(SAMPLED_IMAGE)),
                        SET(TYPE(SAMPLER), TYPE(SAMPLER))};
    for (uint32_t i = 0; i < COUNT(views); i++) writeImage(sets[0], i, TYPE(SAMPLED_IMAGE), views[i], VK_NULL_HANDLE);
    writeImage(sets[1], 0, TYPE(SAMPLER), VK_NULL_HANDLE, SAMPLER(FILTERED, BORDERED(WHITE)));
    writeImage(sets[1], 1, TYPE(SAMPLER), VK_NULL_HANDLE, SAMPLER(BORDERED(VK_BORDER_COLOR_INT_OPAQUE_WHITE)));
    const VkPipelineLayout layout = createLayout(2, sets);
    vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 2, (VkDescriptorSet[]){sets[0].handle, sets[1].handle}, 0,
                            NULL);
    SHOW_COVERED("each shape", ROUNDING, .fragment = SHADER(beyond_frag), .layout = layout);
}

static void shadows(void) {
    const Image depth = unevenDepth();
    const VkCompareOp ops[] = {VK_COMPARE_OP_LESS, VK_COMPARE_OP_GREATER_OR_EQUAL, VK_COMPARE_OP_NEVER,
                               VK_COMPARE_OP_ALWAYS};
    for (uint32_t i = 0; i < 2 * COUNT(ops); i++) {
        const Set set = SET(COMBINED, COMBINED);
        const VkBorderColor color = i % 2 ? WHITE : VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK;
        writeImage(set, 0, COMBINED, depth.view,
                   SAMPLER(FILTERED, BORDERED(color), .compareEnable = VK_TRUE, .compareOp = ops[i / 2]));
        writeImage(set, 1, COMBINED, depth.view, SAMPLER(FILTERED, BORDERED(color)));
        SHOW_COVERED("shadow", ROUNDING, .fragment = SHADER(lit_frag), .layout = bindSet(GRAPHICS, set));
    }
}

/* With no bias, the picture has the first level, texel for pixel. */
static void bias(void) {
    const VkImageView view = mipmapped().view;
    const uint32_t* second = showWay("the level 2", 0, view, SAMPLER(.flags = 0), LOD, 2);
    const struct {
        int way;
        float own, given;
    } cases[] = {{IMPLICIT, 2, 0}, {LOD, 3, -1}, {LOD, -1, 3}, {GRADIENTS, 2, 0}, {BIASED, 1, 1}};
    for (uint32_t i = 0; i < COUNT(cases); i++) {
        const uint32_t* texels =
            showWay("biased", 0, view, SAMPLER(.mipLodBias = cases[i].own), cases[i].way, cases[i].given);
        EXPECT(!memcmp(texels, second, 4 * SIDE * SIDE));
    }
    showWay("by a fraction", ROUNDING, view, SAMPLER(FILTERED, .mipmapMode = 1, .mipLodBias = 0.5f), LOD, 1);
    showWay("and with a border", ROUNDING, view, SAMPLER(FILTERED, BORDERED(WHITE), .mipLodBias = 2), IMPLICIT, 0);
}

static void unnormalized(void) {
    const Image image = noisy(IMAGE(.width = 11, .height = 7));
    for (uint32_t i = 0; i < 4; i++) {
        const Set set = SET(COMBINED);
        const VkSamplerAddressMode mode = i / 2 ? BORDER : EDGE;
        writeImage(set, 0, COMBINED, image.view,
                   CLAMPED(.unnormalizedCoordinates = VK_TRUE, .magFilter = i % 2, .minFilter = i % 2,
                           .addressModeU = mode, .addressModeV = mode, .borderColor = WHITE));
        SHOW_COVERED("texels", i % 2 ? ROUNDING : 0, .fragment = SHADER(texels_frag), .layout = bindSet(GRAPHICS, set));
    }
}

static const Scene scenes[] = {
    {"a border has each colour, and is filtered and gathered", colors},
    {"a border has the channels of its format, and the swizzle of its view", channels},
    {"a border is as wide as a texel of each level", levels},
    {"a separate sampler gives a border to each shape but a cube", shapes},
    {"a border is compared, and filtered as depth", shadows},
    {"a sampler's bias adds to each way of choosing a level", bias},
    {"coordinates are in texels", unnormalized},
};
MAIN(scenes)
