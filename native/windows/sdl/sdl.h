/*
 * Vulkan for SDL's Emscripten driver, with SDL's source unchanged. The linker sends some of SDL's functions here.
 *
 * SDL still creates a Vulkan window and keeps its state, but the host owns its canvas. So the driver's listeners are
 * left out, its changes to the canvas are dropped, and the host's events go in through the functions that every video
 * driver calls. Any other window stays the driver's.
 *
 * sdl.c has what the two versions share. They have the same names with other signatures, so each has a file too.
 */
#pragma once

#include <stdlib.h>

#include "host.h"

/* Defines what takes the place of a function. The build reads the linker's flags from these lines. */
#define WRAP(result, name, ...)        \
    result __real_##name(__VA_ARGS__); \
    result __wrap_##name(__VA_ARGS__)

enum { SDL_WINDOW_FULLSCREEN = 1, SDL_WINDOW_OPENGL = 2, SDL_WINDOW_HIDDEN = 8, SDL_WINDOW_VULKAN = 0x10000000 };

typedef struct SDL_Window SDL_Window;

/* A Vulkan window. Its address is its id. */
typedef struct Window {
    struct Window* next;
    SDL_Window* sdl;
    /* The driver's own record, and its own copy of the selector, by whose address its calls are known. */
    const void* driverData;
    const char* target;
    /* What SDL has last been told. */
    Size size;
    bool isRelative;
    /* SDL 2 has these flags as soon as they are asked for, and whole pixels of motion. */
    uint32_t fullScreenFlags;
    double restX, restY;
} Window;

#define ID(window) ((WindowId)(window))

/* What differs between the versions. */
typedef struct {
    /* The numbers of window events. */
    int shown, hidden, exposed, resized, sizeChanged, minimized, restored, close;
    /* sizeChanged has pixels in SDL 3, and the window's size in SDL 2. */
    bool isSizeChangedInPixels;
    void (*sendInput)(Window* window, const Event* event);
} Version;

/* Null for a window that is the driver's. */
Window* findWindow(const SDL_Window* sdl) PRIVATE(sdl_findWindow);
SDL_Window* latestWindow(void) PRIVATE(sdl_latestWindow);
/* Every creation of a window starts by asking whose it is. */
bool isForHost(uint64_t flags) PRIVATE(sdl_isForHost);
/* SDL's own creation goes between these two. The first sets SDL's error if it fails. */
bool beginWindow(const Version* version, int width, int height) PRIVATE(sdl_beginWindow);
Window* finishWindow(SDL_Window* sdl, uint64_t flags) PRIVATE(sdl_finishWindow);
/* Each gives false, and does nothing, for a window that is the driver's. */
bool resize(const SDL_Window* sdl, int width, int height) PRIVATE(sdl_resize);
bool measurePixels(const SDL_Window* sdl, int* width, int* height) PRIVATE(sdl_measurePixels);
bool createSurfaceFor(SDL_Window* sdl, void* instance, const void* allocator, void* surface) PRIVATE(sdl_createSurface);
/* SDL's numbers for left, right, middle, back and forward. */
static const uint8_t BUTTONS[] = {1, 3, 2, 4, 5};

/* Both versions have these, with results that are not needed here. */
int SDL_SetError(const char* format, ...);
int SDL_SendWindowEvent(SDL_Window* window, int event, int data1, int data2);
void SDL_SetMouseFocus(SDL_Window* window);
SDL_Window* SDL_GetMouseFocus(void);
SDL_Window* SDL_GetKeyboardFocus(void);
