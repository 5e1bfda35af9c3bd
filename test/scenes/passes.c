/* Render passes, dynamic rendering and secondary command buffers. */
#include "draw.h"

#define LOAD(name) VK_ATTACHMENT_LOAD_OP_##name
#define STORE(name) VK_ATTACHMENT_STORE_OP_##name
#define DESCRIBE(format, samples, load, store) \
    {0, format, samples, LOAD(load), STORE(store), LOAD(load), STORE(store), GENERAL, GENERAL}
#define USE(index) (&(VkAttachmentReference){index, GENERAL})
#define TESTED .depth = {.depthTestEnable = VK_TRUE, .depthWriteEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_LESS}
#define D32 VK_FORMAT_D32_SFLOAT

static VkRenderPass createPass(uint32_t count, const VkAttachmentDescription* attachments, uint32_t subpassCount,
                               const VkSubpassDescription* subpasses) {
    const VkFlags stages = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT;
    const VkSubpassDependency order = {0, 1, stages, stages, VK_ACCESS_MEMORY_WRITE_BIT, VK_ACCESS_MEMORY_READ_BIT, 0};
    VkRenderPass pass;
    CHECK(vkCreateRenderPass(device,
                             INFO(VkRenderPassCreateInfo, RENDER_PASS_CREATE_INFO, .attachmentCount = count,
                                  .pAttachments = attachments, .subpassCount = subpassCount, .pSubpasses = subpasses,
                                  .dependencyCount = subpassCount - 1, .pDependencies = &order),
                             NULL, &pass));
    return pass;
}

static void beginPass(VkRenderPass pass, uint32_t count, const VkImageView* views, VkRect2D area,
                      const VkClearValue* clears, VkSubpassContents contents) {
    VkFramebuffer framebuffer;
    CHECK(vkCreateFramebuffer(
        device,
        INFO(VkFramebufferCreateInfo, FRAMEBUFFER_CREATE_INFO, .renderPass = pass, .attachmentCount = count,
             .pAttachments = views, .width = SIDE, .height = SIDE, .layers = 1),
        NULL, &framebuffer));
    coverAll();
    vkCmdBeginRenderPass(
        commands,
        INFO(VkRenderPassBeginInfo, RENDER_PASS_BEGIN_INFO, .renderPass = pass, .framebuffer = framebuffer,
             .renderArea = area, .clearValueCount = count, .pClearValues = clears),
        contents);
}

static const VkClearValue CLEARS[] = {
    {.color = {{0, 0, 1, 1}}}, {.depthStencil = {0.6f, 7}}, {.color = {{0, 1, 1, 1}}}};

static void subpasses(void) {
    Image first = IMAGE(0), depth = IMAGE(.format = D32, .aspects = DEPTH), picture = IMAGE(0);
    const VkAttachmentDescription attachments[] = {DESCRIBE(RGBA, 1, CLEAR, DONT_CARE),
                                                   DESCRIBE(D32, 1, CLEAR, DONT_CARE), DESCRIBE(RGBA, 1, CLEAR, STORE)};
    const VkAttachmentReference readOnly = {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL};
    const VkRenderPass pass =
        createPass(3, attachments, 2,
                   (VkSubpassDescription[]){
                       {.colorAttachmentCount = 1, .pColorAttachments = USE(0), .pDepthStencilAttachment = USE(1)},
                       {.colorAttachmentCount = 1,
                        .pColorAttachments = USE(2),
                        .pDepthStencilAttachment = &readOnly,
                        .inputAttachmentCount = 2,
                        .pInputAttachments = (VkAttachmentReference[]){*USE(0), readOnly}}});
    Set set = SET(TYPE(INPUT_ATTACHMENT), TYPE(INPUT_ATTACHMENT));
    writeImage(set, 0, TYPE(INPUT_ATTACHMENT), first.view, VK_NULL_HANDLE);
    WRITE(set, .dstBinding = 1, .descriptorCount = 1, .descriptorType = TYPE(INPUT_ATTACHMENT),
          .pImageInfo = &(VkDescriptorImageInfo){VK_NULL_HANDLE, depth.view, readOnly.layout});
    beginPass(pass, 3, (VkImageView[]){first.view, depth.view, picture.view}, (VkRect2D)ALL_PIXELS, CLEARS,
              VK_SUBPASS_CONTENTS_INLINE);
    PIPELINE(.renderPass = pass, TESTED);
    quadAt(1, 1, 9, 9, RED, 0.2f);
    quadAt(5, 5, 13, 13, GREEN, 0.4f);
    vkCmdNextSubpass(commands, VK_SUBPASS_CONTENTS_INLINE);
    PIPELINE(.renderPass = pass, .subpass = 1, .fragment = SHADER(subpass_frag), .layout = bindSet(GRAPHICS, set),
             .depth = {.depthTestEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_GREATER});
    cover(0);
    vkCmdEndRenderPass(commands);
    SHOW_WITH("the second subpass", picture, .tolerance = 1);
}

/* A pass with colour, depth and stencil, and a resolve if it has samples. */
static const uint32_t* drawInArea(const char* name, uint32_t samples, VkRect2D area, uint32_t colorSide,
                                  uint32_t depthSide) {
    Image color = IMAGE(.samples = samples, .width = colorSide, .height = colorSide), resolved = IMAGE(0);
    Image depth = IMAGE(.format = DEPTH_STENCIL, .aspects = DEPTH | STENCIL, .samples = samples, .width = depthSide,
                        .height = depthSide);
    const VkImageSubresourceRange range = whole(&depth);
    clear(&color, 1, 1, 0, 1);
    clear(&resolved, 1, 0, 1, 1);
    vkCmdClearDepthStencilImage(commands, depth.handle, GENERAL, &(VkClearDepthStencilValue){0, 1}, 1, &range);
    barrier();
    const VkAttachmentDescription attachments[] = {DESCRIBE(RGBA, samples, CLEAR, STORE),
                                                   DESCRIBE(DEPTH_STENCIL, samples, CLEAR, STORE),
                                                   DESCRIBE(RGBA, 1, DONT_CARE, STORE)};
    const VkRenderPass pass = createPass(3, attachments, 1,
                                         &(VkSubpassDescription){.colorAttachmentCount = 1,
                                                                 .pColorAttachments = USE(0),
                                                                 .pResolveAttachments = samples > 1 ? USE(2) : NULL,
                                                                 .pDepthStencilAttachment = USE(1)});
    beginPass(pass, 3, (VkImageView[]){color.view, depth.view, resolved.view}, area, CLEARS,
              VK_SUBPASS_CONTENTS_INLINE);
    vkCmdSetScissor(commands, 0, 1, &area);
    PIPELINE(.renderPass = pass, .samples = samples, TESTED);
    quadAt(1.25f, 1.25f, 9.75f, 9.25f, RED, 0.2f);
    quadAt(5, 5, 15, 15, GREEN, 0.4f);
    quadAt(0, 0, SIDE, SIDE, BLACK, 0.8f);
    vkCmdEndRenderPass(commands);
    if (samples == 1) SHOW_WITH("the stencil", depth, .aspect = STENCIL, .texelSize = 1);
    return showImage(name, samples > 1 ? &resolved : &color, (Shown){.tolerance = 1});
}

static void multisampling(void) { drawInArea("resolved", 4, (VkRect2D)ALL_PIXELS, SIDE, SIDE); }

static void renderAreas(void) {
    drawInArea("one sample", 1, (VkRect2D){{3, 2}, {9, 11}}, SIDE, SIDE);
    const uint32_t* texels = drawInArea(NULL, 4, (VkRect2D){{3, 2}, {9, 11}}, SIDE, SIDE);
    EXPECT(AT(texels, 3, 2) == RED && AT(texels, 3, 12) == BLUE && AT(texels, 11, 12) == GREEN);
#ifdef __wasm__
    /* Debian's lavapipe resolves beyond the area. */
    EXPECT(AT(texels, 2, 2) == (RED | BLUE) && AT(texels, 12, 12) == (RED | BLUE));
#endif
}

static void unequalSizes(void) {
    drawInArea("a larger depth", 1, (VkRect2D)ALL_PIXELS, SIDE, 20);
    drawInArea("a larger colour", 1, (VkRect2D)ALL_PIXELS, 20, SIDE);
    drawInArea("larger samples", 4, (VkRect2D)ALL_PIXELS, 18, 20);
}

static void clearsWithin(void) {
    Image picture = IMAGE(0), numbers = IMAGE(.format = VK_FORMAT_R32_UINT),
          depth = IMAGE(.format = DEPTH_STENCIL, .aspects = DEPTH | STENCIL);
    const VkRenderingAttachmentInfo colors[] = {*ATTACHMENT(picture.view, CLEARED(.color = {{0, 0, 0, 1}})),
                                                *ATTACHMENT(numbers.view, CLEARED(.color = {.uint32 = {0x80000001}}))};
    const VkRenderingAttachmentInfo* other = ATTACHMENT(depth.view, CLEARED(.depthStencil = {1, 2}));
    vkCmdBeginRendering(commands,
                        RENDERING(.renderArea = ALL_PIXELS, .colorAttachmentCount = 2, .pColorAttachments = colors,
                                  .pDepthAttachment = other, .pStencilAttachment = other));
    PIPELINE(.fragment = SHADER(two_frag), .colorCount = 2, .formats = {RGBA, VK_FORMAT_R32_UINT},
             .depthFormat = DEPTH_STENCIL, .stencilFormat = DEPTH_STENCIL, TESTED);
    setViewport(0, 0, SIDE, 8);
    setScissor(0, 0, 12, SIDE);
    quad(0, 0, SIDE, 4, RED);
    const VkClearAttachment clears[] = {{COLOR, 0, CLEARS[0]},
                                        {COLOR, 1, {.color = {.uint32 = {0xfffffff0}}}},
                                        {DEPTH | STENCIL, 0, {.depthStencil = {0.1f, 99}}}};
    vkCmdClearAttachments(commands, 3, clears, 2,
                          (VkClearRect[]){{{{2, 1}, {3, 12}}, 0, 1}, {{{10, 5}, {6, 2}}, 0, 1}});
    quad(0, 8, SIDE, SIDE, GREEN);
    endPicture();
    SHOW("the first attachment", picture);
    SHOW("the second", numbers);
    SHOW_WITH("the stencil", depth, .aspect = STENCIL, .texelSize = 1);
}

static void suspended(void) {
    Image samples = IMAGE(.samples = 4), picture = IMAGE(0);
    Image depths = IMAGE(.format = D32, .aspects = DEPTH, .samples = 4), depth = IMAGE(.format = D32, .aspects = DEPTH);
    PIPELINE(.samples = 4, .depthFormat = D32, TESTED);
    coverAll();
#define RESOLVED(view, mode) \
    .resolveImageView = view, .resolveImageLayout = GENERAL, .resolveMode = VK_RESOLVE_MODE_##mode##_BIT
    for (int part = 0; part < 2; part++) {
        ((PFN_vkCmdBeginRendering)vkGetDeviceProcAddr(device, "vkCmdBeginRenderingKHR"))(
            commands, RENDERING(.flags = part ? VK_RENDERING_RESUMING_BIT : VK_RENDERING_SUSPENDING_BIT,
                                .renderArea = ALL_PIXELS, .colorAttachmentCount = 1,
                                .pColorAttachments = ATTACHMENT(samples.view, CLEARED(.color = {{0, 0, 1, 1}}),
                                                                RESOLVED(picture.view, AVERAGE)),
                                .pDepthAttachment = ATTACHMENT(depths.view, CLEARED(.depthStencil = {1, 0}),
                                                               RESOLVED(depth.view, SAMPLE_ZERO))));
        quadAt(1.5f + 4 * part, 2.25f, 8.5f + 4 * part, 9 + part, part ? GREEN : RED, 0.25f + 0.5f * part);
        ((PFN_vkCmdEndRendering)vkGetDeviceProcAddr(device, "vkCmdEndRenderingKHR"))(commands);
    }
    SHOW_WITH("the colour", picture, .tolerance = 1);
    SHOW_WITH("the depth", depth, .aspect = DEPTH);
}

static void imageless(void) {
    const VkFormat format = RGBA;
    Image picture = IMAGE(.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    VkRenderPass pass;
    VkFramebuffer framebuffer;
    const VkAttachmentReference2 references[] = {
        *INFO(VkAttachmentReference2, ATTACHMENT_REFERENCE_2, .attachment = 0, .layout = GENERAL),
        *INFO(VkAttachmentReference2, ATTACHMENT_REFERENCE_2, .attachment = VK_ATTACHMENT_UNUSED)};
    CHECK(vkCreateRenderPass2(
        device,
        INFO(VkRenderPassCreateInfo2, RENDER_PASS_CREATE_INFO_2, .attachmentCount = 1, .subpassCount = 1,
             .pAttachments = INFO(VkAttachmentDescription2, ATTACHMENT_DESCRIPTION_2, .format = RGBA, .samples = 1,
                                  .loadOp = LOAD(CLEAR), .finalLayout = GENERAL, .stencilLoadOp = LOAD(DONT_CARE)),
             .pSubpasses = INFO(VkSubpassDescription2, SUBPASS_DESCRIPTION_2, .colorAttachmentCount = 2,
                                .pColorAttachments = references)),
        NULL, &pass));
    const VkFlags usage =
        picture.usage | VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    CHECK(vkCreateFramebuffer(
        device,
        INFO(VkFramebufferCreateInfo, FRAMEBUFFER_CREATE_INFO, .flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT,
             .renderPass = pass, .attachmentCount = 1, .width = SIDE, .height = SIDE, .layers = 1,
             .pNext = INFO(
                 VkFramebufferAttachmentsCreateInfo, FRAMEBUFFER_ATTACHMENTS_CREATE_INFO, .attachmentImageInfoCount = 1,
                 .pAttachmentImageInfos = INFO(VkFramebufferAttachmentImageInfo, FRAMEBUFFER_ATTACHMENT_IMAGE_INFO,
                                               .usage = usage, .width = SIDE, .height = SIDE, .layerCount = 1,
                                               .viewFormatCount = 1, .pViewFormats = &format))),
        NULL, &framebuffer));
    vkCmdBeginRenderPass2(
        commands,
        INFO(VkRenderPassBeginInfo, RENDER_PASS_BEGIN_INFO, .renderPass = pass, .framebuffer = framebuffer,
             .renderArea = ALL_PIXELS, .clearValueCount = 1, .pClearValues = CLEARS,
             .pNext = INFO(VkRenderPassAttachmentBeginInfo, RENDER_PASS_ATTACHMENT_BEGIN_INFO, .attachmentCount = 1,
                           .pAttachments = &picture.view)),
        INFO(VkSubpassBeginInfo, SUBPASS_BEGIN_INFO, .contents = VK_SUBPASS_CONTENTS_INLINE));
    PIPELINE(.renderPass = pass, .colorCount = 2, .fragment = SHADER(two_frag));
    coverAll();
    quad(2, 3, 7, 9, RED);
    vkCmdEndRenderPass2(commands, INFO(VkSubpassEndInfo, SUBPASS_END_INFO, .pNext = NULL));
    SHOW("the one attachment that is used", picture);
}

static void noAttachments(void) {
    Buffer counter = bufferIn(&hostHeap, 4);
    Set set = SET(TYPE(STORAGE_BUFFER));
    writeBuffer(set, 0, TYPE(STORAGE_BUFFER), counter, 0, 4);
    beginPicture(NULL, NULL);
    PIPELINE(.hasNoColor = true, .fragment = SHADER(count_frag), .layout = bindSet(GRAPHICS, set));
    quad(1, 2, 8, 5, 0);
    endPicture();
    finish();
    EXPECT(*(uint32_t*)counter.bytes == 21);
}

static void secondaries(void) {
    Image picture = IMAGE(0);
    Buffer result = bufferIn(&hostHeap, 8), tint = bufferIn(&hostHeap, 16);
    Set set = SET(TYPE(UNIFORM_BUFFER));
    writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), tint, 0, 16);
    const VkRenderPass pass =
        createPass(1, &(VkAttachmentDescription)DESCRIBE(RGBA, 1, CLEAR, STORE), 1,
                   &(VkSubpassDescription){.colorAttachmentCount = 1, .pColorAttachments = USE(0)});
    const VkCommandBuffer primary = commands;
    VkCommandBuffer parts[3];
    for (int part = 0; part < 3; part++) {
        commands = parts[part] = allocateCommands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
        CHECK(vkBeginCommandBuffer(
            commands, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO,
                           .flags = part < 2 ? VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT : 0,
                           .pInheritanceInfo = INFO(VkCommandBufferInheritanceInfo, COMMAND_BUFFER_INHERITANCE_INFO,
                                                    .renderPass = part < 2 ? pass : VK_NULL_HANDLE))));
        if (part == 2)
            vkCmdFillBuffer(commands, result.handle, 4, 4, 42);
        else {
            if (part)
                vkCmdClearAttachments(commands, 1, &(VkClearAttachment){COLOR, 0, CLEARS[2]}, 1,
                                      &(VkClearRect){{{0, 4}, {3, 9}}, 0, 1});
            PIPELINE(.renderPass = pass, .fragment = part ? SHADER(uniform_frag) : VK_NULL_HANDLE,
                     .layout = bindSet(GRAPHICS, set));
            setViewport(0, 0, SIDE, SIDE);
            setScissor(4 * part, 0, 100, 100);
            quad(1, 1 + 5 * part, 12, 8 + 5 * part, RED);
        }
        CHECK(vkEndCommandBuffer(commands));
    }
    commands = primary;
    vkCmdExecuteCommands(commands, 1, &parts[2]);
    beginPass(pass, 1, &picture.view, (VkRect2D)ALL_PIXELS, CLEARS, VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
    vkCmdExecuteCommands(commands, 2, parts);
    vkCmdEndRenderPass(commands);
    memcpy(tint.bytes, (float[]){0, 1, 0, 1}, 16);
    EXPECT(AT(SHOW("both parts", picture), 8, 8) == GREEN && result.bytes[4] == 42);
}

/* The second subpass tests against stencil that it only reads, and writes depth. */
static void separateLayouts(void) {
    Image picture = IMAGE(0), depth = IMAGE(.format = DEPTH_STENCIL, .aspects = DEPTH | STENCIL);
#define DESCRIBE2(kind)                                                                                            \
    *INFO(VkAttachmentDescription2, ATTACHMENT_DESCRIPTION_2, .format = kind, .samples = 1, .loadOp = LOAD(CLEAR), \
          .stencilLoadOp = LOAD(CLEAR), .initialLayout = GENERAL, .finalLayout = GENERAL)
#define USE2(index, ...) INFO(VkAttachmentReference2, ATTACHMENT_REFERENCE_2, .attachment = index, __VA_ARGS__)
#define SUBPASS2(other)                                                            \
    *INFO(VkSubpassDescription2, SUBPASS_DESCRIPTION_2, .colorAttachmentCount = 1, \
          .pColorAttachments = USE2(0, .layout = GENERAL), .pDepthStencilAttachment = other)
    const VkAttachmentReference2* apart =
        USE2(1, .layout = VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL,
             .pNext = INFO(VkAttachmentReferenceStencilLayout, ATTACHMENT_REFERENCE_STENCIL_LAYOUT,
                           .stencilLayout = VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL));
    const VkFlags stages = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT;
    VkRenderPass pass;
    CHECK(vkCreateRenderPass2(
        device,
        INFO(VkRenderPassCreateInfo2, RENDER_PASS_CREATE_INFO_2, .attachmentCount = 2,
             .pAttachments = (VkAttachmentDescription2[]){DESCRIBE2(RGBA), DESCRIBE2(DEPTH_STENCIL)}, .subpassCount = 2,
             .pSubpasses = (VkSubpassDescription2[]){SUBPASS2(USE2(1, .layout = GENERAL)), SUBPASS2(apart)},
             .dependencyCount = 1,
             .pDependencies = INFO(VkSubpassDependency2, SUBPASS_DEPENDENCY_2, .dstSubpass = 1, .srcStageMask = stages,
                                   .dstStageMask = stages, .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                   .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT)),
        NULL, &pass));
    VkExtent2D granularity = {0, 0};
    vkGetRenderAreaGranularity(device, pass, &granularity);
    EXPECT(granularity.width && granularity.height);

    const VkStencilOpState mark = {
        .passOp = VK_STENCIL_OP_REPLACE, .compareOp = VK_COMPARE_OP_ALWAYS, .writeMask = 0xff, .reference = 1};
    const VkStencilOpState marked = {.compareOp = VK_COMPARE_OP_EQUAL, .compareMask = 0xff, .reference = 1};
    beginPass(pass, 2, (VkImageView[]){picture.view, depth.view}, (VkRect2D)ALL_PIXELS, CLEARS,
              VK_SUBPASS_CONTENTS_INLINE);
    PIPELINE(.renderPass = pass, .depth = {.stencilTestEnable = VK_TRUE, .front = mark, .back = mark});
    quad(0, 0, 8, SIDE, BLACK);
    vkCmdNextSubpass2(commands, INFO(VkSubpassBeginInfo, SUBPASS_BEGIN_INFO, .contents = VK_SUBPASS_CONTENTS_INLINE),
                      INFO(VkSubpassEndInfo, SUBPASS_END_INFO, .pNext = NULL));
    PIPELINE(.renderPass = pass, .subpass = 1,
             .depth = {.depthTestEnable = VK_TRUE,
                       .depthWriteEnable = VK_TRUE,
                       .depthCompareOp = VK_COMPARE_OP_LESS,
                       .stencilTestEnable = VK_TRUE,
                       .front = marked,
                       .back = marked});
    quadAt(0, 0, SIDE, 8, RED, 0.2f);
    quadAt(0, 0, SIDE, SIDE, GREEN, 0.4f);
    vkCmdEndRenderPass(commands);
    const uint32_t* texels = SHOW("the marked half", picture);
    EXPECT(AT(texels, 0, 0) == RED && AT(texels, 0, 8) == GREEN && AT(texels, 8, 0) == BLUE);
}

static const Scene scenes[] = {
    {"a subpass reads what the one before has drawn", subpasses},
    {"samples are resolved at the end of a pass", multisampling},
    {"a pass keeps to its render area", renderAreas},
    {"attachments may be larger than the framebuffer", unequalSizes},
    {"attachments are cleared within a pass, whose state stays", clearsWithin},
    {"rendering is suspended, resumed and resolved, depth too", suspended},
    {"the second generation works, with an imageless framebuffer", imageless},
    {"a pass may have no attachments", noAttachments},
    {"secondary buffers run within a pass and outside", secondaries},
    {"depth and stencil have layouts of their own", separateLayouts},
};
MAIN(scenes)
