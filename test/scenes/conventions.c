/* The picture is Vulkan's, where WebGPU's would be another. */
#include "draw.h"

static void yPointsDown(void) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(0);
    quad(0, 0, 8, 4, RED);
    endPicture();
    const uint32_t* texels = SHOW("a quad from -1", picture);
    EXPECT(AT(texels, 0, 0) == RED && AT(texels, 0, SIDE - 1) == BLACK);

    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(slopes_frag));
    cover(0);
    endPicture();
    EXPECT(*SHOW("derivatives", picture) == (RED | GREEN));
}

/* A row for each front face and cull mode, with a clockwise quad at the left and the other kind at the right. */
static const uint32_t* drawWindings(const char* name, float viewportY, float viewportHeight) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    setViewport(0, viewportY, SIDE, viewportHeight);
    for (int row = 0; row < 8; row++) {
        PIPELINE(.raster = {.frontFace = row / 4, .cullMode = row % 4});
        quad(0, row * 2, 8, row * 2 + 2, RED);
        quad(16, row * 2, 8, row * 2 + 2, GREEN);
    }
    endPicture();
    return SHOW(name, picture);
}

static void winding(void) {
    const uint32_t* texels = drawWindings("culling", 0, SIDE);
    /* Counter-clockwise is the front, and the back is culled. */
    EXPECT(AT(texels, 0, 4) == BLACK && AT(texels, 8, 4) == GREEN);
}

static void fragCoord(void) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(place_frag));
    quadAt(0, 0, 8, SIDE, 0, 0.2f);
    quadAt(SIDE, 0, 8, SIDE, 0, 0.8f);
    endPicture();
    const uint32_t* texels = SHOW_WITH("places", picture, .tolerance = 1);
    EXPECT((AT(texels, 1, 3) & 0xff00ffff) == 0x0703);
}

static void negativeHeight(void) {
    const uint32_t* texels = drawWindings("culling, upside down", SIDE, -SIDE);
    EXPECT(AT(texels, 0, SIDE - 5) == RED && AT(texels, 8, SIDE - 5) == BLACK);

    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(place_frag));
    setViewport(2, 12, 6, -8);
    quadAt(0, 0, SIDE, 8, 0, 0.2f);
    setViewport(8, 4, 6, 8);
    quadAt(0, 0, SIDE, 8, 0, 0.2f);
    endPicture();
    SHOW_WITH("one pipeline both ways up", picture, .tolerance = 1);
}

static void depthRange(void) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(place_frag));
    vkCmdSetViewport(commands, 0, 1, &(VkViewport){0, 0, SIDE, SIDE, 0.2f, 0.6f});
    quadAt(0, 0, 8, 8, 0, 0.25f);
    vkCmdSetViewport(commands, 0, 1, &(VkViewport){0, 0, SIDE, SIDE, 1, 0});
    quadAt(8, 0, SIDE, 8, 0, 0.2f);
    quadAt(0, 8, 8, SIDE, 0, -0.1f);
    quadAt(8, 8, SIDE, SIDE, 0, 1.1f);
    endPicture();
    const uint32_t* texels = SHOW_WITH("depths", picture, .tolerance = 1);
    EXPECT(AT(texels, 0, 8) == BLACK && AT(texels, 8, 8) == BLACK);
}

static void beyondTheFramebuffer(void) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(0);
    setScissor(10, 12, 1000, 0x7ffffff0);
    cover(RED);
    setScissor(100, 100, 5, 5);
    cover(GREEN);
    setScissor(0, 0, 0, 0);
    cover(GREEN);
    setScissor(0, 0, 0x7fffffff, 0x7fffffff);
    setViewport(-8, -8, 32, 32);
    quad(0, 0, 6, 7, BLUE);
    endPicture();
    const uint32_t* texels = SHOW("scissors and a viewport", picture);
    EXPECT(AT(texels, 15, 15) == RED && AT(texels, 9, 15) == BLACK && AT(texels, 3, 5) == BLUE);
}

static void stateCarriesIn(void) {
    Image picture = IMAGE(0);
    clear(&picture, 0, 0, 0, 1);
    PIPELINE(0);
    setViewport(0, 0, 8, SIDE);
    setScissor(0, 0, SIDE, 12);
    for (int pass = 0; pass < 2; pass++) {
        vkCmdBeginRendering(commands, RENDERING(.renderArea = ALL_PIXELS, .colorAttachmentCount = 1,
                                                .pColorAttachments = ATTACHMENT(picture.view, .pNext = NULL)));
        if (pass)
            vkCmdDraw(commands, 6, 1, 0, 0);
        else
            cover(GREEN);
        endPicture();
        if (!pass) clear(&picture, 0, 0, 1, 1);
    }
    const uint32_t* texels = SHOW("the second pass", picture);
    EXPECT(AT(texels, 0, 0) == GREEN && AT(texels, 8, 0) == BLUE && AT(texels, 0, 12) == BLUE);
}

static const Scene scenes[] = {
    {"Y points down", yPointsDown},
    {"winding is judged in the framebuffer", winding},
    {"gl_FragCoord starts at the top left", fragCoord},
    {"a viewport of negative height turns the picture over", negativeHeight},
    {"depth runs from minDepth to maxDepth, either way", depthRange},
    {"scissors and viewports may reach beyond the framebuffer", beyondTheFramebuffer},
    {"state that is bound outside a pass carries into it, and into the next", stateCarriesIn},
};
MAIN(scenes)
