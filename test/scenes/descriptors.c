/* Layouts, pools, sets, updates, dynamic offsets and push constants. */
#include "draw.h"

#define COMBINED TYPE(COMBINED_IMAGE_SAMPLER)
#define FRAGMENT VK_SHADER_STAGE_FRAGMENT_BIT
#define STEP 256

static void arrays(void) {
    const VkSampler nearest = SAMPLER(.flags = 0);
    const VkDescriptorSetLayoutBinding bindings[] = {{7, TYPE(SAMPLER), 1, FRAGMENT, &nearest},
                                                     {2, COMBINED, 2, FRAGMENT, NULL},
                                                     {3, TYPE(STORAGE_BUFFER), 1, FRAGMENT, NULL},
                                                     {5, TYPE(SAMPLED_IMAGE), 1, FRAGMENT, NULL}};
    const Set written = createSetOf(COUNT(bindings), bindings), copied = createSetOf(COUNT(bindings), bindings);
    const Set templated = createSetOf(COUNT(bindings), bindings);
    struct Entry {
        int padding;
        VkDescriptorImageInfo info;
    } entries[3];
    for (uint32_t i = 0; i < 3; i++)
        entries[i].info = (VkDescriptorImageInfo){nearest, noisy(IMAGE(.width = 2 << i, .height = 4)).view, GENERAL};

    /* Binding 3 is never written, and no shader uses it. */
    WRITE(written, .dstBinding = 2, .descriptorCount = 2, .descriptorType = COMBINED,
          .pImageInfo = (VkDescriptorImageInfo[]){entries[0].info, entries[1].info});
    writeImage(written, 5, TYPE(SAMPLED_IMAGE), entries[2].info.imageView, VK_NULL_HANDLE);
#define COPY(binding, from, to)                                                                        \
    *INFO(VkCopyDescriptorSet, COPY_DESCRIPTOR_SET, .srcSet = written.handle, .dstSet = copied.handle, \
          .descriptorCount = 1, .srcBinding = binding, .dstBinding = binding, .srcArrayElement = from, \
          .dstArrayElement = to)
    vkUpdateDescriptorSets(device, 0, NULL, 3, (VkCopyDescriptorSet[]){COPY(2, 0, 1), COPY(2, 1, 0), COPY(5, 0, 0)});
    const size_t first = offsetof(struct Entry, info), stride = sizeof(struct Entry);
    const VkDescriptorUpdateTemplateEntry steps[] = {{2, 0, 2, COMBINED, first + stride, stride},
                                                     {5, 0, 1, TYPE(SAMPLED_IMAGE), first, 0}};
    VkDescriptorUpdateTemplate template;
    CHECK(vkCreateDescriptorUpdateTemplate(
        device,
        INFO(VkDescriptorUpdateTemplateCreateInfo, DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO,
             .descriptorUpdateEntryCount = 2, .pDescriptorUpdateEntries = steps,
             .descriptorSetLayout = templated.layout),
        NULL, &template));
    vkUpdateDescriptorSetWithTemplate(device, templated.handle, template, entries);

    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(arrays_frag), .layout = createLayout(1, &written));
    const Set sets[] = {written, copied, templated};
    for (int i = 0; i < 3; i++) {
        bindSet(GRAPHICS, sets[i]);
        quad(0, 4 * i, SIDE, 4 * i + 4, 0);
    }
    endPicture();
    SHOW("written, copied and from a template", picture);
}

static void dynamicOffsets(void) {
    Buffer buffer = bufferIn(&hostHeap, 16 * STEP);
    for (int at = 0; at < 16 * STEP / 4; at++) ((float*)buffer.bytes)[at] = (float)(at / 64 * 3 + at % 64 + 2);
    const VkDescriptorType uniform = TYPE(UNIFORM_BUFFER_DYNAMIC), storage = TYPE(STORAGE_BUFFER_DYNAMIC);
    const Set sets[] = {SET(TYPE(UNIFORM_BUFFER)), SET(uniform, storage, uniform), SET(TYPE(UNIFORM_BUFFER)),
                        SET(uniform)};
    writeBuffer(sets[0], 0, TYPE(UNIFORM_BUFFER), buffer, 15 * STEP, VK_WHOLE_SIZE);
    writeBuffer(sets[1], 0, uniform, buffer, STEP, 4);
    writeBuffer(sets[1], 1, storage, buffer, 0, 20);
    writeBuffer(sets[1], 2, uniform, buffer, 0, 4);
    writeBuffer(sets[2], 0, TYPE(UNIFORM_BUFFER), buffer, 0, 4);
    writeBuffer(sets[3], 0, uniform, buffer, 0, 4);
    const VkPipelineLayout layout = createLayout(4, sets);

    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.fragment = SHADER(sets_frag), .layout = layout);
    vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, 4,
                            (VkDescriptorSet[]){sets[0].handle, sets[1].handle, sets[2].handle, sets[3].handle}, 4,
                            (uint32_t[]){0, 2 * STEP, 3 * STEP, 4 * STEP});
    for (uint32_t row = 0; row < 12; row++) {
        if (row % 3 == 0) vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_ALL, 64, 4, &(float){(float)row});
        if (row % 3 == 1)
            vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 1, 1, &sets[1].handle, 3,
                                    (uint32_t[]){row * STEP, (12 - row) * STEP, 0});
        if (row % 3 == 2)
            vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 3, 1, &sets[3].handle, 1, (uint32_t[]){row * STEP});
        quad(0, row, SIDE, row + 1, 0);
    }
    endPicture();
    SHOW("a row for each draw", picture);
}

static void manyPushes(void) {
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    PIPELINE(.blend = {VK_TRUE, VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_ONE, VK_BLEND_OP_ADD, VK_BLEND_FACTOR_ONE,
                       VK_BLEND_FACTOR_ONE, VK_BLEND_OP_ADD, 0});
    for (uint32_t draw = 0; draw < 24 * SIDE * SIDE; draw++) {
        const uint32_t x = draw % SIDE, y = draw / SIDE % SIDE;
        quad(x, y, x + 1, y + 1, (draw % 7) | (draw % 11) << 8);
    }
    endPicture();
    SHOW("the sum of 6,144 draws", picture);
}

static void lives(void) {
    const VkDescriptorPool small = createPool(1);
    Set set = SET(TYPE(UNIFORM_BUFFER));
    Image picture = IMAGE(0);
    for (int round = 0; round < 4; round++) {
        if (round == 2) CHECK(vkFreeDescriptorSets(device, small, 1, &set.handle));
        if (round == 3) CHECK(vkResetDescriptorPool(device, small, 0));
        if (round != 1) CHECK(allocateSet(small, &set));
        writeBuffer(set, 0, TYPE(UNIFORM_BUFFER), bufferOf((float[]){round & 1, round >> 1, 1, 1}, 16), 0, 16);
        beginPicture(&picture, NULL);
        PIPELINE(.fragment = SHADER(uniform_frag), .layout = bindSet(GRAPHICS, set));
        cover(0);
        endPicture();
        EXPECT(*SHOW("a round", picture) == (BLUE | (round & 1 ? RED : 0) | (round & 2 ? GREEN : 0)));
    }
    vkDestroyDescriptorPool(device, small, NULL);
}

static const Scene scenes[] = {
    {"arrays and separate samplers are written, copied and set by templates", arrays},
    {"four sets with dynamic offsets work beside push constants", dynamicOffsets},
    {"each of thousands of draws has its own push constants", manyPushes},
    {"sets are written again, freed and reset", lives},
};
MAIN(scenes)
