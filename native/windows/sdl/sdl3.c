/* The calls of SDL 3. */
#include "sdl.h"

enum { SDL_EVENT_WINDOW_ENTER_FULLSCREEN = 0x217, SDL_EVENT_WINDOW_LEAVE_FULLSCREEN };
/* The ids of the keyboard and of the mouse that the driver has added. A time of 0 is now. */
enum { DEVICE = 1, NOW = 0 };
#define PROPERTY(name) "SDL.window.create." name

bool SDL_SetKeyboardFocus(SDL_Window* window);
bool SDL_SendKeyboardKey(uint64_t time, uint32_t keyboard, int rawCode, int scancode, bool isDown);
bool SDL_SendKeyboardKeyAndKeycode(uint64_t time, uint32_t keyboard, int rawCode, int scancode, uint32_t key,
                                   bool isDown);
void SDL_SendKeyboardText(const char* text);
void SDL_SendMouseMotion(uint64_t time, SDL_Window* window, uint32_t mouse, bool isRelative, float x, float y);
void SDL_SendMouseButton(uint64_t time, SDL_Window* window, uint32_t mouse, uint8_t button, bool isDown);
void SDL_SendMouseWheel(uint64_t time, SDL_Window* window, uint32_t mouse, float x, float y, int direction);
bool SDL_GetWindowRelativeMouseMode(SDL_Window* window);
uint32_t SDL_CreateProperties(void);
bool SDL_CopyProperties(uint32_t from, uint32_t to);
void SDL_DestroyProperties(uint32_t properties);
int64_t SDL_GetNumberProperty(uint32_t properties, const char* name, int64_t otherwise);
bool SDL_GetBooleanProperty(uint32_t properties, const char* name, bool otherwise);
bool SDL_SetNumberProperty(uint32_t properties, const char* name, int64_t value);
bool SDL_SetStringProperty(uint32_t properties, const char* name, const char* value);
bool SDL_ClearProperty(uint32_t properties, const char* name);
SDL_Window* SDL_CreateWindowWithProperties(uint32_t properties);

static void sendInput(Window* window, const Event* event) {
    SDL_Window* sdl = window->sdl;
    char text[5];
    switch (event->type) {
        case EVENT_FOCUS:
            /* Relative mode comes back with the focus, and the driver locks the window that the mouse is over. */
            if (event->isOn && SDL_GetWindowRelativeMouseMode(sdl)) SDL_SetMouseFocus(sdl);
            if (event->isOn || SDL_GetKeyboardFocus() == sdl) SDL_SetKeyboardFocus(event->isOn ? sdl : NULL);
            break;
        case EVENT_FULL_SCREEN:
            SDL_SendWindowEvent(
                sdl, event->isOn ? SDL_EVENT_WINDOW_ENTER_FULLSCREEN : SDL_EVENT_WINDOW_LEAVE_FULLSCREEN, 0, 0);
            break;
        case EVENT_KEY:
            /* SDL notes the symbol as that of the key with the modifiers that are down. */
            if (event->symbol && !(event->modifiers & ~NUM_LOCK))
                SDL_SendKeyboardKeyAndKeycode(NOW, DEVICE, event->scancode, event->code, event->symbol, event->isOn);
            else SDL_SendKeyboardKey(NOW, DEVICE, event->scancode, event->code, event->isOn);
            break;
        case EVENT_TEXT:
            SDL_SendKeyboardText(encodeUtf8(event->code, text));
            break;
        case EVENT_BUTTON:
            SDL_SendMouseButton(NOW, sdl, DEVICE, BUTTONS[event->code], event->isOn);
            break;
        case EVENT_MOTION:
            if (window->isRelative) SDL_SendMouseMotion(NOW, sdl, DEVICE, true, (float)event->dx, (float)event->dy);
            else SDL_SendMouseMotion(NOW, sdl, DEVICE, false, (float)event->x, (float)event->y);
            break;
        case EVENT_WHEEL:
            SDL_SendMouseWheel(NOW, sdl, DEVICE, (float)event->dx, (float)event->dy, 0);
            break;
        default:
            break;
    }
}

static const Version VERSION = {
    .shown = 0x202,
    .hidden = 0x203,
    .exposed = 0x204,
    .resized = 0x206,
    .sizeChanged = 0x207,
    .minimized = 0x209,
    .restored = 0x20b,
    .close = 0x210,
    .isSizeChangedInPixels = true,
    .sendInput = sendInput,
};

/* A flag can be given among the flags, or as a property of its own. */
static uint64_t flagsIn(uint32_t properties) {
    static const struct {
        const char* name;
        uint32_t flag;
    } FLAGS[] = {
        {PROPERTY("vulkan"), SDL_WINDOW_VULKAN},
        {PROPERTY("opengl"), SDL_WINDOW_OPENGL},
        {PROPERTY("fullscreen"), SDL_WINDOW_FULLSCREEN},
        {PROPERTY("hidden"), SDL_WINDOW_HIDDEN},
    };
    uint64_t flags = (uint64_t)SDL_GetNumberProperty(properties, PROPERTY("flags"), 0);
    for (size_t i = 0; i < COUNT(FLAGS); i++)
        if (SDL_GetBooleanProperty(properties, FLAGS[i].name, false)) flags |= FLAGS[i].flag;
    return flags;
}

WRAP(SDL_Window*, SDL_CreateWindowWithProperties, uint32_t given) {
    const uint64_t flags = flagsIn(given);
    if (!isForHost(flags)) return __real_SDL_CreateWindowWithProperties(given);
    const int width = (int)SDL_GetNumberProperty(given, PROPERTY("width"), 0);
    if (!beginWindow(&VERSION, width, (int)SDL_GetNumberProperty(given, PROPERTY("height"), 0))) return NULL;
    const uint32_t properties = SDL_CreateProperties();
    SDL_CopyProperties(given, properties);
    SDL_ClearProperty(properties, PROPERTY("vulkan"));
    SDL_ClearProperty(properties, PROPERTY("fullscreen"));
    SDL_SetNumberProperty(properties, PROPERTY("flags"),
                          flags & ~(uint64_t)(SDL_WINDOW_VULKAN | SDL_WINDOW_FULLSCREEN));
    SDL_Window* sdl = __real_SDL_CreateWindowWithProperties(properties);
    SDL_DestroyProperties(properties);
    const Window* window = finishWindow(sdl, flags);
    if (window) setFullScreen(ID(window), flags & SDL_WINDOW_FULLSCREEN);
    return sdl;
}

/* SDL's own makes the same call, but the compiler may have put that beyond the linker's reach. */
WRAP(SDL_Window*, SDL_CreateWindow, const char* title, int width, int height, uint64_t flags) {
    const uint32_t properties = SDL_CreateProperties();
    if (title && *title) SDL_SetStringProperty(properties, PROPERTY("title"), title);
    SDL_SetNumberProperty(properties, PROPERTY("width"), width);
    SDL_SetNumberProperty(properties, PROPERTY("height"), height);
    SDL_SetNumberProperty(properties, PROPERTY("flags"), (int64_t)flags);
    SDL_Window* sdl = SDL_CreateWindowWithProperties(properties);
    SDL_DestroyProperties(properties);
    return sdl;
}

WRAP(uint64_t, SDL_GetWindowFlags, SDL_Window* sdl) {
    return __real_SDL_GetWindowFlags(sdl) | (findWindow(sdl) ? SDL_WINDOW_VULKAN : 0);
}

WRAP(bool, SDL_SetWindowSize, SDL_Window* sdl, int width, int height) {
    return resize(sdl, width, height) || __real_SDL_SetWindowSize(sdl, width, height);
}

WRAP(bool, SDL_SetWindowFullscreen, SDL_Window* sdl, bool isOn) {
    const Window* window = findWindow(sdl);
    if (window) setFullScreen(ID(window), isOn);
    return window || __real_SDL_SetWindowFullscreen(sdl, isOn);
}

/* The driver locks the window that the mouse is over, and fails if there is none. */
WRAP(bool, SDL_SetWindowRelativeMouseMode, SDL_Window* sdl, bool isOn) {
    if (isOn && findWindow(sdl)) SDL_SetMouseFocus(sdl);
    return __real_SDL_SetWindowRelativeMouseMode(sdl, isOn);
}

WRAP(bool, SDL_GetWindowSizeInPixels, SDL_Window* sdl, int* width, int* height) {
    return measurePixels(sdl, width, height) || __real_SDL_GetWindowSizeInPixels(sdl, width, height);
}

WRAP(float, SDL_GetWindowPixelDensity, SDL_Window* sdl) {
    const Window* window = findWindow(sdl);
    return window ? (float)sizeOf(ID(window)).ratio : __real_SDL_GetWindowPixelDensity(sdl);
}

WRAP(float, SDL_GetWindowDisplayScale, SDL_Window* sdl) {
    const Window* window = findWindow(sdl);
    return window ? (float)sizeOf(ID(window)).ratio : __real_SDL_GetWindowDisplayScale(sdl);
}

WRAP(bool, SDL_Vulkan_LoadLibrary, const char*) { return hasVulkan() || SDL_SetError("This browser has no WebGPU"); }
WRAP(bool, SDL_Vulkan_GetPresentationSupport, void*, void*, uint32_t queueFamily) { return queueFamily == 0; }

WRAP(const char* const*, SDL_Vulkan_GetInstanceExtensions, uint32_t* count) {
    return windowExtensions(count ? count : &(uint32_t){0});
}

WRAP(bool, SDL_Vulkan_CreateSurface, SDL_Window* sdl, void* instance, const void* allocator, void* surface) {
    return createSurfaceFor(sdl, instance, allocator, surface);
}

WRAP(void, SDL_Vulkan_DestroySurface, void* instance, uint64_t surface, const void* allocator) {
    void (*destroySurface)(void*, uint64_t, const void*) = findSymbol(NULL, "vkDestroySurfaceKHR");
    if (instance && surface) destroySurface(instance, surface, allocator);
}
