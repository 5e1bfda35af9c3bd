/* Dropped files. They are in the program's file system for as long as its callback runs. */
#include <stdio.h>
#include <sys/stat.h>

#include "glfw.h"

#define FOLDER "/.glfw_dropped_files"

/* Gives the file's path, or null. */
static char* save(const DroppedFile* dropped) {
    char* path = malloc(sizeof(FOLDER "/") + strlen(dropped->name));
    FILE* file = path ? fopen(strcat(strcpy(path, FOLDER "/"), dropped->name), "wb") : NULL;
    const bool isWritten = file && fwrite(dropped->bytes, 1, dropped->size, file) == dropped->size;
    if (file && !fclose(file) && isWritten) return path;
    if (file) remove(path);
    free(path);
    report(GLFW_PLATFORM_ERROR, "A dropped file could not be written to " FOLDER);
    return NULL;
}

static void handleDrop(Window* window, int count) {
    char** paths = calloc((size_t)count, sizeof(char*));
    int saved = 0;
    mkdir(FOLDER, 0777);
    for (DroppedFile file; paths && count--;) {
        if (!takeDroppedFile(&glfw, &file)) continue;
        if ((paths[saved] = save(&file))) saved++;
        free(file.name);
        free(file.bytes);
    }
    if (saved) CALL(window, Drop, saved, (const char**)paths);
    while (saved--) {
        remove(paths[saved]);
        free(paths[saved]);
    }
    free(paths);
}

PUBLIC void* glfwSetDropCallback(Window* window, void* callback) {
    window = checked(window);
    window->handleDrop = handleDrop;
    acceptDrops(ID(window), callback);
    SWAP(window->onDrop, callback);
}
