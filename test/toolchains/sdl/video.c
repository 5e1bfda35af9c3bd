/* The stand-in's windows. Like SDL's driver, it has no Vulkan, and writes to the canvas whose id is "canvas". */
#include <emscripten.h>
#include <emscripten/html5.h>
#include <stdlib.h>
#include <string.h>

#include "stand-in.h"

static SDL_Window* create(const char* title, int width, int height, Flags flags) {
    if (flags & (SDL_WINDOW_VULKAN | SDL_WINDOW_FULLSCREEN)) return SDL_SetError("The driver cannot"), NULL;
    SDL_Window* window = malloc(sizeof(SDL_Window));
    *window = (SDL_Window){flags, width, height, "#canvas"};
    double css[2];
    emscripten_set_canvas_element_size(window->target, 1, 1);
    emscripten_get_element_css_size(window->target, &css[0], &css[1]);
    emscripten_set_element_css_size(window->target, width, height);
    Emscripten_RegisterEventHandlers(window);
    emscripten_set_window_title((char*)title);
    return window;
}

void SDL_DestroyWindow(SDL_Window* window) {
    Emscripten_UnregisterEventHandlers(window);
    emscripten_set_canvas_element_size(window->target, 0, 0);
    free(window);
}

static int setRelative(bool isOn) {
    if (isOn && !SDL_GetMouseFocus()) return -1;
    return isOn ? emscripten_request_pointerlock(SDL_GetMouseFocus()->target, 1) : emscripten_exit_pointerlock();
}

Flags SDL_GetWindowFlags(SDL_Window* window) { return window->flags; }
int SDL_SetWindowFullscreen(SDL_Window*, uint32_t) { abort(); }

#ifdef SDL3
/* There is one set of properties, with numbers by their names' last words. */
static const char* title;
static int64_t numbers[3];

static int64_t* numberFor(const char* name) {
    const char letter = name[strlen("SDL.window.create.")];
    return &numbers[letter == 'w' ? 0 : letter == 'h' ? 1 : 2];
}

uint32_t SDL_CreateProperties(void) { return 1; }
bool SDL_CopyProperties(uint32_t, uint32_t) { return true; }
void SDL_DestroyProperties(uint32_t) {}
bool SDL_ClearProperty(uint32_t, const char*) { return true; }
bool SDL_GetBooleanProperty(uint32_t, const char*, bool otherwise) { return otherwise; }
int64_t SDL_GetNumberProperty(uint32_t, const char* name, int64_t) { return *numberFor(name); }
bool SDL_SetNumberProperty(uint32_t, const char* name, int64_t value) { return *numberFor(name) = value, true; }
bool SDL_SetStringProperty(uint32_t, const char*, const char* value) { return title = value; }

SDL_Window* SDL_CreateWindowWithProperties(uint32_t) {
    EM_ASM({ Module['requestFullscreen'] = function(){}; });
    return create(title, numbers[0], numbers[1], numbers[2]);
}

bool SDL_SetWindowSize(SDL_Window*, int, int) { abort(); }
bool SDL_GetWindowSizeInPixels(SDL_Window*, int*, int*) { abort(); }
bool SDL_GetWindowRelativeMouseMode(SDL_Window*) { return false; }
bool SDL_SetWindowRelativeMouseMode(SDL_Window*, bool isOn) { return !setRelative(isOn); }
#else
SDL_Window* SDL_CreateWindow(const char* title, int, int, int width, int height, Flags flags) {
    return create(title, width, height, flags);
}

void SDL_SetWindowSize(SDL_Window*, int, int) { abort(); }
void SDL_Vulkan_GetDrawableSize(SDL_Window*, int*, int*) { abort(); }
int SDL_SetRelativeMouseMode(int isOn) { return setRelative(isOn); }
#endif
