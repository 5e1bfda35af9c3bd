/*
 * Makes as many pipelines as its first argument says, each with a shader of its own, and prints a pixel that the last has drawn.
 * With a second, it keeps its pipeline cache in that file. If that is "flip", it draws a variant that no creation has made.
 */
#include "draw.h"

static VkPipelineCache load(const char* path) {
    static uint8_t data[1 << 22];
    FILE* file = path ? fopen(path, "rb") : NULL;
    const size_t size = file ? fread(data, 1, sizeof(data), file) : 0;
    VkPipelineCache loaded, merged;
    CHECK(vkCreatePipelineCache(
        device, INFO(VkPipelineCacheCreateInfo, PIPELINE_CACHE_CREATE_INFO, .initialDataSize = size, .pInitialData = data),
        NULL, &loaded));
    CHECK(vkCreatePipelineCache(device, INFO(VkPipelineCacheCreateInfo, PIPELINE_CACHE_CREATE_INFO, .flags = 0), NULL, &merged));
    CHECK(vkMergePipelineCaches(device, merged, 1, &loaded));
    vkDestroyPipelineCache(device, loaded, NULL);
    return merged;
}

static void store(VkPipelineCache cache, const char* path) {
    size_t size;
    CHECK(vkGetPipelineCacheData(device, cache, &size, NULL));
    uint8_t* data = malloc(size);
    /* What fits must be valid data, and less than a header is nothing. */
    size_t room = size - 1;
    EXPECT(vkGetPipelineCacheData(device, cache, &room, data) == VK_INCOMPLETE && room == 32);
    room = 31;
    EXPECT(vkGetPipelineCacheData(device, cache, &room, data) == VK_INCOMPLETE && room == 0);
    CHECK(vkGetPipelineCacheData(device, cache, &size, data));
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(physicalDevice, &properties);
    EXPECT(!memcmp(data + 16, properties.pipelineCacheUUID, VK_UUID_SIZE));
    FILE* file = fopen(path, "wb");
    EXPECT(file && fwrite(data, 1, size, file) == size && !fclose(file));
}

int main(int argc, char** argv) {
    start();
    const bool flips = argc > 2 && !strcmp(argv[2], "flip");
    const char* path = argc > 2 && !flips ? argv[2] : NULL;
    const VkPipelineCache cache = load(path);
    const VkShaderModule module = SHADER(special_frag);
    Image picture = IMAGE(0);
    beginPicture(&picture, NULL);
    for (uint32_t blue = 1; blue <= (uint32_t)atoi(argv[1]); blue++)
        PIPELINE(.fragment = module, .cache = cache,
                 .specialization = &(VkSpecializationInfo){1, &(VkSpecializationMapEntry){9, 0, 4}, 4, &blue});
    if (flips) setViewport(0, SIDE, SIDE, -SIDE);
    quad(0, 0, SIDE, SIDE, 0);
    vkCmdEndRendering(commands);
    printf("%08x\n", SHOW(NULL, picture)[0]);
    if (path) store(cache, path);
    return 0;
}
