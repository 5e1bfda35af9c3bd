/* Shows what a program is given by its page. Each argument is a step, and some take the next as their own. */
#include <dirent.h>
#include <unistd.h>

#include "rig.h"

static void printFile(const char* path) {
    FILE* file = fopen(path, "rb");
    if (!file) return (void)printf("no %s\n", path);
    for (int byte; (byte = fgetc(file)) != EOF;) putchar(byte);
    fclose(file);
}

static void printLastByte(const char* path) {
    FILE* file = fopen(path, "rb");
    EXPECT(file && !fseek(file, -1, SEEK_END));
    const int byte = fgetc(file);
    printf("%ld bytes, ending in %d\n", ftell(file), byte);
}

static void countEntries(const char* path) {
    DIR* folder = opendir(path);
    EXPECT(folder);
    int count = 0;
    for (struct dirent* entry; (entry = readdir(folder));) count += entry->d_name[0] != '.';
    printf("%d entries\n", count);
}

static void writeFile(const char* path) {
    FILE* file = fopen(path, "w");
    EXPECT(file && fputs("written\n", file) >= 0 && !fclose(file));
}

/* Destroys an instance before its device, which only the validation layer minds. */
static void makeMistake(void) {
    Rig rig;
    createAll(&rig, NULL);
    vkDestroyInstance(rig.instance, NULL);
}

static void demandFeature(void) {
    Rig rig;
    uint32_t count = 1;
    createInstance(&rig, NULL, NULL);
    CHECK(vkEnumeratePhysicalDevices(rig.instance, &count, &rig.physicalDevice));
    const VkPhysicalDeviceFeatures features = {.fillModeNonSolid = VK_TRUE};
    STRUCT(VkDeviceCreateInfo, info, DEVICE_CREATE_INFO);
    info.pEnabledFeatures = &features;
    CHECK(vkCreateDevice(rig.physicalDevice, &info, NULL, &rig.device));
}

int main(int argc, char** argv) {
    Rig rig;
    for (char** step = argv + 1; step < argv + argc; step++) {
        if (!strcmp(*step, "say")) puts(*++step);
        else if (!strcmp(*step, "complain")) fputs(*++step, stderr);
        else if (!strcmp(*step, "env")) step++, puts(getenv(*step) ? getenv(*step) : "unset");
        else if (!strcmp(*step, "cat")) printFile(*++step);
        else if (!strcmp(*step, "read")) puts(getchar() == EOF && feof(stdin) ? "end of input" : "not the end");
        else if (!strcmp(*step, "demand")) createInstance(&rig, NULL, NULL), createDevice(&rig, "VK_KHR_push_descriptor");
        else if (!strcmp(*step, "demand-feature")) demandFeature();
        else if (!strcmp(*step, "tail")) printLastByte(*++step);
        else if (!strcmp(*step, "count")) countEntries(*++step);
        else if (!strcmp(*step, "write")) writeFile(*++step);
        else if (!strcmp(*step, "mistake")) makeMistake();
        else if (!strcmp(*step, "draw")) createAll(&rig, NULL), drawFrames(&rig, 3);
        else if (!strcmp(*step, "trap")) __builtin_trap();
        else if (!strcmp(*step, "sleep")) fflush(stdout), sleep(1000);
        else if (!strcmp(*step, "spin")) for (volatile int flushed = fflush(stdout); !flushed;) continue;
        else return atoi(*step);
    }
    return 0;
}
