/* Runs the shaders that tools/shaders/ generates from a seed. */
#define WANTS_GENERATED
#include "draw.h"

#define STORAGE TYPE(STORAGE_BUFFER)
#define GROUPS 2
#define INVOCATIONS (GROUPS * 4)

static void generatedShaders(void) {
    const size_t sizes[] = {4 * 4 * INVOCATIONS, 4 * 24 * INVOCATIONS, 4 * 12 * INVOCATIONS};
    const Buffer buffers[] = {noise(sizes[0]), noise(sizes[1]), noise(sizes[2])};
    const Set set = SET(STORAGE, STORAGE, STORAGE);
    for (uint32_t i = 0; i < COUNT(buffers); i++) writeBuffer(set, i, STORAGE, buffers[i], 0, VK_WHOLE_SIZE);
    memcpy(buffers[0].bytes, (uint32_t[]){0, 1, 0x7fffffff, 0x80000000, 0xffffffff}, 20);
    for (uint32_t i = 0; i < COUNT(GENERATED); i++) {
        char name[32];
        for (int results = 1; results < 3; results++) memset(buffers[results].bytes, 0, sizes[results]);
        bindCompute(createShader(GENERATED[i].code, GENERATED[i].size), set, NULL);
        vkCmdDispatch(commands, GROUPS, 1, 1);
        finish();
        snprintf(name, sizeof(name), "shader %u, exact", i);
        showBytes(name, 0, buffers[1].bytes, sizes[1]);
        snprintf(name, sizeof(name), "shader %u, inexact", i);
        showBytes(name, 1, buffers[2].bytes, sizes[2]);
    }
}

static const Scene scenes[] = {
    {"generated shaders give the same results", generatedShaders},
};
MAIN(scenes)
