/* The state of pipelines, fixed and dynamic, and what their shaders can say. */
#include "draw.h"

#define FACTOR(name) VK_BLEND_FACTOR_##name
#define WITH_DEPTH .depthFormat = DEPTH_STENCIL, .stencilFormat = DEPTH_STENCIL

static void blending(void) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(0);
    cover(0x90c06020);
    for (int factor = 0; factor <= FACTOR(SRC_ALPHA_SATURATE); factor++) {
        PIPELINE(.blend = {VK_TRUE, factor, FACTOR(ZERO), VK_BLEND_OP_ADD, factor, FACTOR(ZERO), VK_BLEND_OP_ADD, 0},
                 .blendConstants = {0.2f, 0.4f, 0.6f, 0.9f});
        quad(0, factor, 4, factor + 1, 0x4080e0b0);
    }
    for (int op = 0; op <= VK_BLEND_OP_MAX; op++) {
        PIPELINE(.blend = {VK_TRUE, FACTOR(CONSTANT_COLOR), FACTOR(SRC_ALPHA), op, FACTOR(ONE), FACTOR(ONE), op,
                           op + 9},
                 .dynamic = {DYNAMIC(BLEND_CONSTANTS)});
        vkCmdSetBlendConstants(commands, (float[]){0.1f * op, 0.5f, 1, 0});
        quad(6, op, 10, op + 1, 0x4080e0b0);
    }
    endPicture();
    SHOW_WITH("each factor, op and mask", picture, .tolerance = 2);
}

static void depthTests(void) {
    Image picture = IMAGE(0), depth = IMAGE(.format = DEPTH_STENCIL, .aspects = DEPTH | STENCIL);
    for (int isDynamic = 0; isDynamic < 2; isDynamic++) {
        beginPicture(&picture, &depth);
        PIPELINE(
            WITH_DEPTH,
            .depth = {.depthTestEnable = VK_TRUE, .depthWriteEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_LESS});
        cover(BLUE);
        /* With the test off, nothing is written. */
        PIPELINE(WITH_DEPTH, .depth = {.depthWriteEnable = VK_TRUE});
        quadAt(0, 0, SIDE, 1, RED, 0);
        if (isDynamic) {
            PIPELINE(WITH_DEPTH,
                     .dynamic = {DYNAMIC(DEPTH_TEST_ENABLE), DYNAMIC(DEPTH_WRITE_ENABLE), DYNAMIC(DEPTH_COMPARE_OP),
                                 DYNAMIC(DEPTH_BIAS), DYNAMIC(DEPTH_BIAS_ENABLE)});
            ((PFN_vkCmdSetDepthTestEnable)vkGetDeviceProcAddr(device, "vkCmdSetDepthTestEnableEXT"))(commands, VK_TRUE);
            vkCmdSetDepthWriteEnable(commands, VK_FALSE);
            vkCmdSetDepthBias(commands, -1000, 0, 0);
        }
        for (int row = 0; row < 16; row++) {
            if (isDynamic) {
                vkCmdSetDepthCompareOp(commands, row % 8);
                vkCmdSetDepthBiasEnable(commands, row / 8);
            } else {
                PIPELINE(WITH_DEPTH, .depth = {.depthTestEnable = VK_TRUE, .depthCompareOp = row % 8},
                         .raster = {.depthBiasEnable = row / 8, .depthBiasConstantFactor = -1000});
            }
            for (int step = 0; step < 3; step++)
                quadAt(4 * step, row, 4 * step + 4, row + 1, GREEN, 0.25f * (step + 1));
        }
        endPicture();
        SHOW(isDynamic ? "dynamic" : "fixed", picture);
    }
}

static void stencilTests(void) {
    Image picture = IMAGE(0), depth = IMAGE(.format = DEPTH_STENCIL, .aspects = DEPTH | STENCIL);
    const VkFlags both = VK_STENCIL_FACE_FRONT_AND_BACK;
    beginPicture(&picture, &depth);
    PIPELINE(WITH_DEPTH, .dynamic = {DYNAMIC(STENCIL_TEST_ENABLE), DYNAMIC(STENCIL_OP), DYNAMIC(STENCIL_REFERENCE),
                                     DYNAMIC(STENCIL_WRITE_MASK), DYNAMIC(STENCIL_COMPARE_MASK)});
    vkCmdSetStencilTestEnable(commands, VK_TRUE);
    vkCmdSetStencilCompareMask(commands, both, 0xff);
    vkCmdSetStencilWriteMask(commands, both, 0x7f);
    vkCmdSetStencilOp(commands, both, 0, VK_STENCIL_OP_REPLACE, 0, VK_COMPARE_OP_ALWAYS);
    vkCmdSetStencilReference(commands, both, 0xc5);
    quad(0, 0, SIDE, 8, BLUE);
    vkCmdSetStencilWriteMask(commands, both, 0xff);
    vkCmdSetStencilReference(commands, both, 3);
    for (int op = 0; op < 8; op++) {
        vkCmdSetStencilOp(commands, VK_STENCIL_FACE_BACK_BIT, 0, op, 0, VK_COMPARE_OP_ALWAYS);
        vkCmdSetStencilOp(commands, VK_STENCIL_FACE_FRONT_BIT, 7 - op, 0, 0, VK_COMPARE_OP_NEVER);
        quad(op, 0, op + 1, SIDE, RED);
        quad(op + 9, 0, op + 8, SIDE, RED);
    }
    /* The back face has values of its own, and no use for them. */
    PIPELINE(WITH_DEPTH, .raster = {.frontFace = VK_FRONT_FACE_CLOCKWISE},
             .depth = {.stencilTestEnable = VK_TRUE,
                       .front = {.compareOp = VK_COMPARE_OP_EQUAL, .compareMask = 0x0f, .reference = 0x35}});
    cover(GREEN);
    endPicture();
    SHOW("what passes", picture);
    SHOW_WITH("each op", depth, .aspect = STENCIL, .texelSize = 1);
}

static void dynamicRasterization(void) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.isFixedInPlace = true);
    cover(BLUE);
    PIPELINE(.raster = {.rasterizerDiscardEnable = VK_TRUE});
    coverAll();
    cover(RED);
    PIPELINE(.dynamic = {DYNAMIC(CULL_MODE), DYNAMIC(FRONT_FACE), DYNAMIC(RASTERIZER_DISCARD_ENABLE),
                         DYNAMIC(LINE_WIDTH)});
    vkCmdSetLineWidth(commands, 1);
    for (int row = 0; row < 16; row++) {
        vkCmdSetCullMode(commands, row % 4);
        vkCmdSetFrontFace(commands, row / 4 % 2);
        vkCmdSetRasterizerDiscardEnable(commands, row / 8);
        quad(0, row, 3, row + 1, GREEN);
    }
    endPicture();
    SHOW("a fixed viewport, and dynamic culling", picture);
}

static void specialization(void) {
    const struct {
        VkBool32 hasHoles;
        int32_t count;
        float green;
    } values = {VK_TRUE, 3, 0.4f};
    const VkSpecializationMapEntry entries[] = {{4, 0, 4}, {0, 4, 4}, {3, 8, 4}, {100, 0, 4}};
    VkPipelineCache cache, second;
    uint32_t data[1024];
    size_t size = sizeof(data);
    CHECK(vkCreatePipelineCache(device, INFO(VkPipelineCacheCreateInfo, PIPELINE_CACHE_CREATE_INFO, .flags = 0), NULL,
                                &cache));
    CHECK(vkGetPipelineCacheData(device, cache, &size, data));
    EXPECT(size >= 32 && data[0] == 32 && data[1] == 1);
    CHECK(vkCreatePipelineCache(
        device,
        INFO(VkPipelineCacheCreateInfo, PIPELINE_CACHE_CREATE_INFO, .initialDataSize = size, .pInitialData = data),
        NULL, &second));
    CHECK(vkMergePipelineCaches(device, cache, 1, &second));

    const VkShaderModule module = SHADER(special_frag);
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = module, .cache = cache);
    quad(0, 0, SIDE, 8, 0);
    PIPELINE(.fragment = module, .cache = cache,
             .specialization = &(VkSpecializationInfo){COUNT(entries), entries, sizeof(values), &values});
    vkDestroyShaderModule(device, module, NULL);
    quad(0, 8, SIDE, SIDE, 0);
    endPicture();
    SHOW_WITH("the defaults, and then others", picture, .tolerance = 1);
}

static void varyings(void) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.vertex = SHADER(varyings_vert), .fragment = SHADER(varyings_frag));
    vkCmdDraw(commands, 3, 1, 0, 0);
    endPicture();
    SHOW_WITH("a triangle in perspective", picture, .tolerance = 1);
}

static void blockLayouts(void) {
    Buffer source = bufferIn(&hostHeap, 256), result = bufferIn(&hostHeap, 52);
    for (int at = 0; at < 64; at++) ((float*)source.bytes)[at] = (float)at + 1;
    Set set = SET(TYPE(UNIFORM_BUFFER), TYPE(STORAGE_BUFFER), TYPE(STORAGE_BUFFER));
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), source, 0, VK_WHOLE_SIZE);
    writeBuffer(set, 1, TYPE(STORAGE_BUFFER), source, 0, VK_WHOLE_SIZE);
    writeBuffer(set, 2, TYPE(STORAGE_BUFFER), result, 0, VK_WHOLE_SIZE);
    bindCompute(SHADER(layouts_comp), set, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    finish();
    showBytes("what was read", 0, result.bytes, 52);
}

static void arithmetic(void) {
    const struct {
        int32_t ints[8];
        float floats[8];
    } operands = {{2000000011, -7, 7, 0, 13, 3, -3, -5}, {-2.75f, 0, 1000.5f, 0.375f, 1, -2, 0.5f, 4}};
    Buffer result = bufferIn(&hostHeap, 256);
    Set set = SET(TYPE(UNIFORM_BUFFER), TYPE(STORAGE_BUFFER), TYPE(COMBINED_IMAGE_SAMPLER));
    Image array = noisy(IMAGE(.width = 12, .height = 6, .levels = 2, .layers = 5));
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), bufferOf(&operands, sizeof(operands)), 0, VK_WHOLE_SIZE);
    writeBuffer(set, 1, TYPE(STORAGE_BUFFER), result, 0, VK_WHOLE_SIZE);
    writeImage(set, 2, TYPE(COMBINED_IMAGE_SAMPLER), VIEW(array, .type = VK_IMAGE_VIEW_TYPE_2D_ARRAY),
               SAMPLER(.flags = 0));
    bindCompute(SHADER(arithmetic_comp), set, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    finish();
    const int32_t* remainders = (const int32_t*)result.bytes;
    EXPECT(remainders[0] == 2000000011 % 13);
#ifdef __wasm__
    /* Vulkan leaves negative operands to the driver. SPIR-V gives the result the sign of the divisor. */
    EXPECT(remainders[1] == 2 && remainders[2] == -2 && remainders[3] == 0);
#endif
    showBytes("the results", 0, result.bytes + 16, 240);
}

static void countsAndDemotion(void) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    const VkPipeline pipeline = PIPELINE(.fragment = SHADER(demote_frag), .hasDynamicCounts = true,
                                         .dynamic = {DYNAMIC(DEPTH_BOUNDS), DYNAMIC(DEPTH_BOUNDS_TEST_ENABLE)});
    vkCmdSetViewportWithCount(commands, 1, &(VkViewport){0, 0, 8, SIDE, 0, 1});
    vkCmdSetScissorWithCount(commands, 1, &(VkRect2D){{0, 2}, {SIDE, SIDE}});
    vkCmdSetDepthBoundsTestEnable(commands, VK_FALSE);
    vkCmdSetDepthBounds(commands, 0, 0);
    vkCmdSetDeviceMask(commands, 1);
    cover(0);
    endPicture();
    const uint32_t* texels = SHOW("every other column", picture);
    EXPECT(AT(texels, 1, 2) == RED && AT(texels, 0, 2) == BLACK && AT(texels, 1, 1) == BLACK &&
           AT(texels, 9, 2) == BLACK);
    vkDestroyPipeline(device, pipeline, NULL);
}

static const Scene scenes[] = {
    {"colours are blended", blending},
    {"depth is tested and biased", depthTests},
    {"stencil is tested and written, face by face", stencilTests},
    {"rasterization is fixed or dynamic", dynamicRasterization},
    {"specialisation constants size arrays, and caches are accepted", specialization},
    {"structs, matrices and arrays pass between stages", varyings},
    {"blocks keep the layout that they declare", blockLayouts},
    {"arithmetic that WGSL lacks is exact", arithmetic},
    {"viewports come with counts, and a demoted fragment still helps its neighbours", countsAndDemotion},
};
MAIN(scenes)
