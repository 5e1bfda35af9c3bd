/* What every other file uses: the state of the library, and its errors. */
#include "glfw.h"

Library glfw;

static void (*onError)(int, const char*);
static struct {
    int code;
    const char* description;
} lastError;

void report(int code, const char* description) {
    lastError.code = code;
    lastError.description = description;
    if (onError) onError(code, description);
}

PUBLIC void* glfwSetErrorCallback(void* callback) { SWAP(onError, callback); }

PUBLIC int glfwGetError(const char** description) {
    const int code = lastError.code;
    STORE(description, code ? lastError.description : NULL);
    lastError.code = 0;
    return code;
}
