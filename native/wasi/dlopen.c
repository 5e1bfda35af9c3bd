/* WASI loads no libraries, but a program that opens the Vulkan loader finds the host. */
#include "glue.h"

FORWARD(void*, dlopen, (const char* file, int mode), return, (file, mode))
FORWARD(void*, dlsym, (void* library, const char* name), return, (library, name))
FORWARD(int, dlclose, (void* library), return, (library))
FORWARD(char*, dlerror, (void), return, ())
