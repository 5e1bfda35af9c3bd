/* Shaders that WGSL, or a translator to it, would change or refuse. */
#include "draw.h"

#define STORAGE TYPE(STORAGE_BUFFER)
#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)
#define WORDS(...) bufferOf((uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}))

static Buffer zeros(size_t size) { return bufferIn(&hostHeap, size); }

/* Runs a shader whose only descriptor is a buffer. */
static void dispatchOn(VkShaderModule module, Buffer buffer, uint32_t groups) {
    const Set set = SET(STORAGE);
    writeBuffer(set, 0, STORAGE, buffer, 0, VK_WHOLE_SIZE);
    bindCompute(module, set, NULL);
    vkCmdDispatch(commands, groups, 1, 1);
}

static void coordinates(void) {
    const Image image = noisy(IMAGE(.levels = 3)), layers = noisy(IMAGE(.layers = 3));
    const Set set = SET(COMBINED, COMBINED);
    writeImage(set, 0, COMBINED, image.view, SAMPLER(.flags = 0));
    writeImage(set, 1, COMBINED, VIEW(layers, .type = VK_IMAGE_VIEW_TYPE_2D_ARRAY), SAMPLER(.flags = 0));
    SHOW_COVERED("rows", 0, .fragment = SHADER(coordinates_frag), .layout = bindSet(GRAPHICS, set));
}

static void comparisons(void) {
    const Image depth = unevenDepth();
    const VkSampler comparing = SAMPLER(.compareEnable = VK_TRUE, .compareOp = VK_COMPARE_OP_LESS);
    const Set set = SET(COMBINED, TYPE(SAMPLED_IMAGE), TYPE(SAMPLER), TYPE(SAMPLER));
    writeImage(set, 0, COMBINED, depth.view, comparing);
    writeImage(set, 1, TYPE(SAMPLED_IMAGE), depth.view, VK_NULL_HANDLE);
    writeImage(set, 2, TYPE(SAMPLER), VK_NULL_HANDLE, comparing);
    writeImage(set, 3, TYPE(SAMPLER), VK_NULL_HANDLE, SAMPLER(.flags = 0));
    SHOW_COVERED("rows", 1, .fragment = SHADER(compare_frag), .layout = bindSet(GRAPHICS, set));
}

static void integers(void) {
    const Set set = SET(COMBINED);
    writeImage(set, 0, COMBINED, noisy(IMAGE(.format = VK_FORMAT_R8G8B8A8_UINT)).view, SAMPLER(.flags = 0));
    SHOW_COVERED("green", 0, .fragment = SHADER(gathered_frag), .layout = bindSet(GRAPHICS, set));
}

static void lengths(void) {
    const Buffer result = zeros(48), small = WORDS(1, 2, 3, 4), large = noise(100);
    const VkDeviceSize emptyRanges[] = {16, 31, 48}, raggedRanges[] = {4, 11, 100};
    for (uint32_t i = 0; i < 3; i++) {
        const Set set = SET(STORAGE, STORAGE, STORAGE);
        writeBuffer(set, 0, STORAGE, result, 0, VK_WHOLE_SIZE);
        writeBuffer(set, 1, STORAGE, i ? large : small, 0, emptyRanges[i]);
        writeBuffer(set, 2, STORAGE, large, 0, raggedRanges[i]);
        bindCompute(SHADER(lengths_comp), set, NULL);
        pushWords(1, (uint32_t[]){4 * i});
        vkCmdDispatch(commands, 1, 1, 1);
    }
    const uint32_t* found = showBuffer("lengths", result, 48);
    EXPECT(found[0] == 0 && found[1] == 0 && found[4] == 0 && found[5] == 1 && found[8] == 2);
}

static void endless(void) {
    const uint32_t* texels = SHOW_COVERED("what is left", 1, .fragment = SHADER(endless_frag));
    EXPECT(AT(texels, 0, 9) == BLACK && AT(texels, 5, 0) == BLACK && AT(texels, 5, 9) != BLACK);
}

static void barriers(void) {
    const Buffer data = zeros(80);
    memcpy(data.bytes, (uint32_t[]){0, 5, 3, 9}, 16);
    dispatchOn(SHADER(groups_comp), data, 4);
    EXPECT(showBuffer("results", data, 80)[4] == 2);
}

static void chains(void) {
    const Buffer data = zeros(96 * 16);
    dispatchOn(SHADER(chains_comp), data, 1);
    EXPECT(showBuffer("results", data, 96 * 16)[79 * 4] == 79 * 7 + 1);
}

static void cubes(void) {
    const VkFlags usage = VK_IMAGE_USAGE_STORAGE_BIT;
    Image cube =
        IMAGE(.width = 4, .height = 4, .layers = 6, .usage = usage, .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT);
    const Image layers = noisy(IMAGE(.width = 4, .height = 5, .layers = 3, .usage = usage));
    const Set set = SET(TYPE(STORAGE_IMAGE), TYPE(STORAGE_IMAGE));
    writeImage(set, 0, TYPE(STORAGE_IMAGE), VIEW(cube, .type = VK_IMAGE_VIEW_TYPE_CUBE), VK_NULL_HANDLE);
    writeImage(set, 1, TYPE(STORAGE_IMAGE), VIEW(layers, .type = VK_IMAGE_VIEW_TYPE_2D_ARRAY), VK_NULL_HANDLE);
    bindCompute(SHADER(cubes_comp), set, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    EXPECT(*SHOW("faces", cube) == 0x03050404);
}

static void twoTypes(void) {
    const Buffer data = zeros(48);
    const Set set = SET(STORAGE, TYPE(UNIFORM_BUFFER));
    writeBuffer(set, 0, STORAGE, data, 0, VK_WHOLE_SIZE);
    writeBuffer(set, 1, TYPE(UNIFORM_BUFFER), WORDS(1, 20, 300, 4000), 0, VK_WHOLE_SIZE);
    bindCompute(SHADER(twice_comp), set, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    EXPECT(*showBuffer("words", data, 48) == 4001);
}

static void matrices(void) {
    float values[40];
    for (int at = 0; at < 40; at++) values[at] = (float)(at * 7 % 11);
    const Buffer result = zeros(96);
    const Set set = SET(TYPE(UNIFORM_BUFFER), STORAGE);
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), bufferOf(values, sizeof(values)), 0, VK_WHOLE_SIZE);
    writeBuffer(set, 1, STORAGE, result, 0, VK_WHOLE_SIZE);
    bindCompute(SHADER(matrices_comp), set, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    showBuffer("products", result, 96);
}

static void atomics(void) {
    const Buffer buffers[] = {WORDS(100, 0x40000000, 0, 0, 0, 0), WORDS(0, 0, 0, 0, 1, -9u, 50), WORDS(0, 10, 20, 30)};
    const Set set = SET(STORAGE, STORAGE, STORAGE);
    for (uint32_t i = 0; i < COUNT(buffers); i++) writeBuffer(set, i, STORAGE, buffers[i], 0, VK_WHOLE_SIZE);
    bindCompute(SHADER(counters_comp), set, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    EXPECT(showBuffer("structs", buffers[0], 24)[2] == 128);
    EXPECT(showBuffer("signed", buffers[1], 28)[4] == -4u);
    showBuffer("a vector", buffers[2], 16);
}

static void constants(void) {
    const Buffer data = WORDS(-987654321u, 5, 0x3f800000, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    dispatchOn(SHADER(constants_comp), data, 1);
    EXPECT(showBuffer("results", data, 48)[6] == 0x7f800000);
}

static void pointers(void) {
    const Buffer data = WORDS(7, 7, 7, 0, 7);
    dispatchOn(SHADER(pointer_comp_spvasm), data, 1);
    EXPECT(showBuffer("words", data, 20)[3] == 4);
}

static void derivatives(void) { SHOW_COVERED("rows", 1, .fragment = SHADER(derivatives_frag)); }

static void sampleInputs(void) {
    Image picture = IMAGE(.samples = 4);
    const Set set = SET(COMBINED);
    writeImage(set, 0, COMBINED, IMAGE(.samples = 4).view, SAMPLER(.flags = 0));
    beginPicture(&picture, NULL);
    PIPELINE(.vertex = SHADER(invariant_vert), .fragment = SHADER(shading_frag), .samples = 4,
             .layout = bindSet(GRAPHICS, set));
    vkCmdDraw(commands, 3, 1, 0, 0);
    endPicture();
    showSamples("rows", 1, &picture);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(centroid_frag), .samples = 4);
    quad(0, 0, 4.25f, SIDE, RED);
    endPicture();
    EXPECT(AT(showSamples("a centroid", 0, &picture), 4, 0) == 0x00ff0000);
}

static void clipping(void) {
    NEEDS(features().shaderClipDistance);
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.vertex = SHADER(clipped_vert));
    vkCmdDraw(commands, 3, 1, 0, 0);
    endPicture();
    const uint32_t* texels = SHOW("half", picture);
    EXPECT(AT(texels, 0, 0) == BLACK && AT(texels, 15, 15) == GREEN);
}

static void dualSource(void) {
    NEEDS(features().dualSrcBlend);
    SHOW_COVERED("a ramp", 1, .fragment = SHADER(dual_frag),
                 .blend = {.blendEnable = VK_TRUE, .srcColorBlendFactor = VK_BLEND_FACTOR_SRC1_COLOR});
}

/* Runs a shader that is given 0 and 10, and compares the words that it writes after those. */
#define EXPECT_RESULTS(code, groups, ...) \
    expectResults(SHADER(code), groups, (uint32_t[]){0, 10, __VA_ARGS__}, sizeof((uint32_t[]){0, 10, __VA_ARGS__}))
static void expectResults(VkShaderModule module, uint32_t groups, const uint32_t* expected, size_t size) {
    const Buffer buffer = zeros(size);
    memcpy(buffer.bytes, expected, 8);
    dispatchOn(module, buffer, groups);
    EXPECT(!memcmp(showBuffer("results", buffer, size), expected, size));
}

static void switches(void) {
    EXPECT_RESULTS(find_comp, 3, 7, 7, 9);
    EXPECT_RESULTS(cases_comp, 3, 1, 2, 1, 3, 5, 6, 12, 13, 11);
}

static void deadBlock(void) { EXPECT_RESULTS(dead_comp_spvasm, 1, 1); }

static void loops(void) { EXPECT_RESULTS(loops_comp, 1, 55, 892, 42, 25); }

static const Scene scenes[] = {
    {"a fetch keeps its offset, a layer is rounded, and every other operand counts", coordinates},
    {"depth is compared in functions, and one image is both read and compared", comparisons},
    {"integers are gathered", integers},
    {"a runtime array has the length that its range has room for, even none", lengths},
    {"a discard ends a loop", endless},
    {"whole workgroups return, loop and branch around barriers", barriers},
    {"eighty cases are chained, cases fall through, and expressions are long", chains},
    {"a case leaves its loop, is the default too, or returns in both arms", switches},
    {"a block that nothing branches to does not run", deadBlock},
    {"optimised loops keep their values", loops},
    {"a cube is stored to", cubes},
    {"one binding is declared as two types", twoTypes},
    {"matrices are read from and written to blocks", matrices},
    {"atomics lie in structs that are copied, in scalar blocks and in vectors", atomics},
    {"constants may divide by zero where nothing runs, and may be infinite", constants},
    {"a pointer outlasts the loop that makes it", pointers},
    {"derivatives are fine and coarse", derivatives},
    {"each sample knows its index, its place and its mask, and a centroid is covered", sampleInputs},
    {"a clip distance cuts a triangle", clipping},
    {"a second colour is a blend factor", dualSource},
};
MAIN(scenes)
