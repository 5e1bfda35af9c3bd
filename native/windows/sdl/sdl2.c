/* The calls of SDL 2. */
#include "sdl.h"

enum { SDL_WINDOW_FULLSCREEN_DESKTOP = 0x1001 };

void SDL_SetKeyboardFocus(SDL_Window* window);
int SDL_SendKeyboardKey(uint8_t state, int scancode);
int SDL_SendKeyboardKeyAndKeycode(uint8_t state, int scancode, int keycode);
int SDL_SendKeyboardText(const char* text);
int SDL_SendMouseMotion(SDL_Window* window, uint32_t mouse, int isRelative, int x, int y);
int SDL_SendMouseButton(SDL_Window* window, uint32_t mouse, uint8_t state, uint8_t button);
int SDL_SendMouseWheel(SDL_Window* window, uint32_t mouse, float x, float y, int direction);
int SDL_SetWindowFullscreen(SDL_Window* window, uint32_t flags);

static int takeWhole(double* rest, double delta) {
    const int whole = (int)(*rest += delta);
    *rest -= whole;
    return whole;
}

static void sendInput(Window* window, const Event* event) {
    SDL_Window* sdl = window->sdl;
    char text[5];
    switch (event->type) {
        case EVENT_FOCUS:
            if (event->isOn || SDL_GetKeyboardFocus() == sdl) SDL_SetKeyboardFocus(event->isOn ? sdl : NULL);
            break;
        case EVENT_FULL_SCREEN:
            if (!event->isOn) window->fullScreenFlags = 0;
            break;
        case EVENT_KEY:
            if (event->symbol) SDL_SendKeyboardKeyAndKeycode(event->isOn, event->code, event->symbol);
            else SDL_SendKeyboardKey(event->isOn, event->code);
            break;
        case EVENT_TEXT:
            SDL_SendKeyboardText(encodeUtf8(event->code, text));
            break;
        case EVENT_BUTTON:
            SDL_SendMouseButton(sdl, 0, event->isOn, BUTTONS[event->code]);
            break;
        case EVENT_MOTION:
            if (!window->isRelative) SDL_SendMouseMotion(sdl, 0, false, (int)event->x, (int)event->y);
            else
                SDL_SendMouseMotion(sdl, 0, true, takeWhole(&window->restX, event->dx),
                                    takeWhole(&window->restY, event->dy));
            break;
        case EVENT_WHEEL:
            SDL_SendMouseWheel(sdl, 0, (float)event->dx, (float)event->dy, 0);
            break;
        default:
            break;
    }
}

static const Version VERSION = {
    .shown = 1,
    .hidden = 2,
    .exposed = 3,
    .resized = 5,
    .sizeChanged = 6,
    .minimized = 7,
    .restored = 9,
    .close = 14,
    .sendInput = sendInput,
};

WRAP(SDL_Window*, SDL_CreateWindow, const char* title, int x, int y, int width, int height, uint32_t flags) {
    if (!isForHost(flags)) return __real_SDL_CreateWindow(title, x, y, width, height, flags);
    if (!beginWindow(&VERSION, width, height)) return NULL;
    SDL_Window* sdl = __real_SDL_CreateWindow(title, x, y, width, height,
                                              flags & ~(SDL_WINDOW_VULKAN | SDL_WINDOW_FULLSCREEN_DESKTOP));
    if (finishWindow(sdl, flags)) SDL_SetWindowFullscreen(sdl, flags);
    return sdl;
}

WRAP(uint32_t, SDL_GetWindowFlags, SDL_Window* sdl) {
    const Window* window = findWindow(sdl);
    return __real_SDL_GetWindowFlags(sdl) | (window ? SDL_WINDOW_VULKAN | window->fullScreenFlags : 0);
}

WRAP(void, SDL_SetWindowSize, SDL_Window* sdl, int width, int height) {
    if (!resize(sdl, width, height)) __real_SDL_SetWindowSize(sdl, width, height);
}

WRAP(int, SDL_SetWindowFullscreen, SDL_Window* sdl, uint32_t flags) {
    Window* window = findWindow(sdl);
    if (!window) return __real_SDL_SetWindowFullscreen(sdl, flags);
    setFullScreen(ID(window), window->fullScreenFlags = flags & SDL_WINDOW_FULLSCREEN_DESKTOP);
    return 0;
}

/* The driver locks the window that the mouse is over, and fails if there is none. */
WRAP(int, SDL_SetRelativeMouseMode, int isOn) {
    if (isOn && !SDL_GetMouseFocus())
        SDL_SetMouseFocus(SDL_GetKeyboardFocus() ? SDL_GetKeyboardFocus() : latestWindow());
    return __real_SDL_SetRelativeMouseMode(isOn);
}

WRAP(void, SDL_GetWindowSizeInPixels, SDL_Window* sdl, int* width, int* height) {
    if (!measurePixels(sdl, width, height)) __real_SDL_GetWindowSizeInPixels(sdl, width, height);
}

WRAP(void, SDL_GL_GetDrawableSize, SDL_Window* sdl, int* width, int* height) {
    if (!measurePixels(sdl, width, height)) __real_SDL_GL_GetDrawableSize(sdl, width, height);
}

WRAP(void, SDL_Vulkan_GetDrawableSize, SDL_Window* sdl, int* width, int* height) {
    if (!measurePixels(sdl, width, height)) __real_SDL_Vulkan_GetDrawableSize(sdl, width, height);
}

WRAP(int, SDL_Vulkan_LoadLibrary, const char*) { return hasVulkan() ? 0 : SDL_SetError("This browser has no WebGPU"); }

WRAP(int, SDL_Vulkan_GetInstanceExtensions, SDL_Window*, unsigned* count, const char** names) {
    uint32_t available;
    const char* const* all = windowExtensions(&available);
    if (!count) return SDL_SetError("Parameter 'count' is invalid"), false;
    if (names && *count < available) return SDL_SetError("There is room for %u of %u names", *count, available), false;
    for (uint32_t i = 0; names && i < available; i++) names[i] = all[i];
    *count = available;
    return true;
}

WRAP(int, SDL_Vulkan_CreateSurface, SDL_Window* sdl, void* instance, void* surface) {
    return createSurfaceFor(sdl, instance, NULL, surface);
}
