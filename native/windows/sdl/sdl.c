/* What SDL 2 and SDL 3 share: the windows, the driver's calls to the page, and the calls that process events. */
#include "sdl.h"

enum { SDL_PEEKEVENT = 1, SDL_GETEVENT, SDL_LASTEVENT = 0xffff, SDL_INIT_JOYSTICK = 0x200 };
/* Only polling tells of a gamepad. */
#define JOYSTICK_POLL_MS 8

int SDL_PeepEvents(void* events, int count, int action, uint32_t minType, uint32_t maxType);
uint32_t SDL_WasInit(uint32_t flags);
void SDL_PumpEvents(void);
int SDL_WaitEventTimeout(void* event, int timeout);

/* The address of the list is the library's client. */
static Window *windows, *creating;
/* The driver still writes to the canvas of a window after it has let go of it. */
static const char* closedTarget;
static volatile bool isWaiting;
/* It is known from the first window on. */
static const Version* version;

#define FIND(member, value)                                            \
    ({                                                                 \
        Window* found = windows;                                       \
        while (found && found->member != (value)) found = found->next; \
        found;                                                         \
    })

Window* findWindow(const SDL_Window* sdl) { return sdl ? FIND(sdl, sdl) : NULL; }
SDL_Window* latestWindow(void) { return windows ? windows->sdl : NULL; }

static void removeWindow(Window* window) {
    Window** link = &windows;
    while (*link != window) link = &(*link)->next;
    *link = window->next;
    if (creating == window) creating = NULL;
    closeWindow(ID(window));
    free(window);
}

static void sendSize(Window* window) {
    const Size was = window->size, now = window->size = sizeOf(ID(window));
    SDL_Window* sdl = window->sdl;
    if (isMinimised(now) != isMinimised(was))
        SDL_SendWindowEvent(sdl, isMinimised(now) ? version->minimized : version->restored, 0, 0);
    if (isMinimised(now)) return;
    SDL_SendWindowEvent(sdl, version->resized, now.width, now.height);
    if (now.pixelWidth == was.pixelWidth && now.pixelHeight == was.pixelHeight) return;
    SDL_SendWindowEvent(sdl, version->sizeChanged, now.width, now.height);
    SDL_SendWindowEvent(sdl, version->exposed, 0, 0);
}

bool isForHost(uint64_t flags) {
    /* The new window's selector may get the address of the closed one's. */
    closedTarget = NULL;
    /* SDL has an error for the two together. */
    return flags & SDL_WINDOW_VULKAN && !(flags & SDL_WINDOW_OPENGL);
}

bool beginWindow(const Version* ofCaller, int width, int height) {
    version = ofCaller;
    Window* window = calloc(1, sizeof(Window));
    if (!window || !openWindow(&windows, ID(window))) {
        free(window);
        SDL_SetError("The window could not be opened");
        return false;
    }
    *window = (Window){.next = windows, .size = {.pixelWidth = -1}};
    creating = windows = window;
    resizeWindow(ID(window), width > 1 ? width : 1, height > 1 ? height : 1, false);
    return true;
}

Window* finishWindow(SDL_Window* sdl, uint64_t flags) {
    Window* window = creating;
    /* If the creation has failed half way, SDL has destroyed the window already. */
    if (window && !sdl) removeWindow(window);
    if (!window || !sdl) return NULL;
    creating = NULL;
    window->sdl = sdl;
    showWindow(ID(window), !(flags & SDL_WINDOW_HIDDEN));
    sendSize(window);
    return window;
}

bool resize(const SDL_Window* sdl, int width, int height) {
    Window* window = findWindow(sdl);
    /* SDL has an error for such a size. */
    if (!window || width < 1 || height < 1) return false;
    resizeWindow(ID(window), width, height, false);
    sendSize(window);
    return true;
}

bool measurePixels(const SDL_Window* sdl, int* width, int* height) {
    const Window* window = findWindow(sdl);
    if (!window) return false;
    const Size size = sizeOf(ID(window));
    STORE(width, size.pixelWidth), STORE(height, size.pixelHeight);
    return true;
}

bool createSurfaceFor(SDL_Window* sdl, void* instance, const void* allocator, void* surface) {
    const Window* window = findWindow(sdl);
    if (!window) return SDL_SetError("The window was not created with SDL_WINDOW_VULKAN"), false;
    const int result = createSurface(instance, ID(window), allocator, surface);
    if (result) SDL_SetError("The surface could not be created: VkResult %d", result);
    return !result;
}

WRAP(void*, SDL_Vulkan_GetVkGetInstanceProcAddr, void) { return findSymbol(NULL, "vkGetInstanceProcAddr"); }
WRAP(void, SDL_Vulkan_UnloadLibrary, void) {}

/* SDL works sizes out by itself too, with a pixel ratio that may be stale. Each becomes the host's. */
WRAP(int, SDL_SendWindowEvent, SDL_Window* sdl, int event, int data1, int data2) {
    const Window* window = findWindow(sdl);
    if (window && (event == version->shown || event == version->hidden))
        showWindow(ID(window), event == version->shown);
    if (window && (event == version->resized || event == version->sizeChanged)) {
        const Size size = window->size;
        const bool isInPixels = event == version->sizeChanged && version->isSizeChangedInPixels;
        if (isMinimised(size)) return 0;
        data1 = isInPixels ? size.pixelWidth : size.width;
        data2 = isInPixels ? size.pixelHeight : size.height;
    }
    return __real_SDL_SendWindowEvent(sdl, event, data1, data2);
}

/* The driver. */

static bool isHostsTarget(const char* target) {
    if (creating && !creating->target) creating->target = target;
    return target && (target == closedTarget || FIND(target, target));
}

WRAP(int, emscripten_set_canvas_element_size, const char* target, int width, int height) {
    return isHostsTarget(target) ? 0 : __real_emscripten_set_canvas_element_size(target, width, height);
}

WRAP(int, emscripten_set_element_css_size, const char* target, double width, double height) {
    return isHostsTarget(target) ? 0 : __real_emscripten_set_element_css_size(target, width, height);
}

/* The driver takes 1 × 1 to mean that the size is the program's to choose. */
WRAP(int, emscripten_get_element_css_size, const char* target, double* width, double* height) {
    if (!isHostsTarget(target)) return __real_emscripten_get_element_css_size(target, width, height);
    *width = *height = 1;
    return 0;
}

WRAP(int, emscripten_request_pointerlock, const char* target, int isDeferred) {
    Window* window = target ? FIND(target, target) : NULL;
    if (!window) return __real_emscripten_request_pointerlock(target, isDeferred);
    lockPointer(ID(window), window->isRelative = true);
    return 0;
}

WRAP(int, emscripten_exit_pointerlock, void) {
    Window* window = FIND(isRelative, true);
    if (!window) return __real_emscripten_exit_pointerlock();
    lockPointer(ID(window), window->isRelative = false);
    return 0;
}

/* SDL 3.4 has listeners for all windows too. They are put off until it has a window of its own. */
static void* deviceToListenFor;
__attribute__((weak)) void __real_Emscripten_RegisterGlobalEventHandlers(void* device);

WRAP(void, Emscripten_RegisterGlobalEventHandlers, void* device) { deviceToListenFor = device; }

WRAP(void, Emscripten_RegisterEventHandlers, const void* data) {
    if (creating) return (void)(creating->driverData = data);
    if (deviceToListenFor) __real_Emscripten_RegisterGlobalEventHandlers(deviceToListenFor);
    deviceToListenFor = NULL;
    __real_Emscripten_RegisterEventHandlers(data);
}

/* Every way to destroy a window comes through here, SDL_Quit too. */
WRAP(void, Emscripten_UnregisterEventHandlers, const void* data) {
    Window* window = FIND(driverData, data);
    if (!window) return __real_Emscripten_UnregisterEventHandlers(data);
    closedTarget = window->target;
    removeWindow(window);
}

/* Events. */

static void sendEvent(Window* window, Event* event) {
    /* The driver cannot capture the mouse, so SDL would drop the rest of a drag that leaves the window. */
    event->x = clamp(event->x, 0, window->size.width - 1), event->y = clamp(event->y, 0, window->size.height - 1);
    if (event->type == EVENT_SIZE) sendSize(window);
    else if (event->type == EVENT_CLOSE) SDL_SendWindowEvent(window->sdl, version->close, 0, 0);
    else if (event->type != EVENT_HOVER) version->sendInput(window, event);
    else if (event->isOn) SDL_SetMouseFocus(window->sdl);
    else if (SDL_GetMouseFocus() == window->sdl && !window->isRelative) SDL_SetMouseFocus(NULL);
}

static void sendEvents(void) {
    Event event;
    closedTarget = NULL;
    for (int count = waitForEvents(&windows, 0); count && takeEvent(&windows, &event); count--)
        sendEvent((Window*)event.window, &event);
}

WRAP(void, SDL_PumpEvents, void) {
    sendEvents();
    __real_SDL_PumpEvents();
}

WRAP(int, SDL_PollEvent, void* event) { return SDL_WaitEventTimeout(event, 0); }
WRAP(int, SDL_WaitEvent, void* event) { return SDL_WaitEventTimeout(event, -1); }

/* SDL's own would poll once in a millisecond. */
WRAP(int, SDL_WaitEventTimeout, void* event, int timeout) {
    if (!timeout) return sendEvents(), __real_SDL_WaitEventTimeout(event, 0);
    const double end = timeout < 0 ? FOREVER : milliseconds() + timeout;
    for (uint64_t peeked[16];;) {
        SDL_PumpEvents();
        /* Another thread may push an event just after the look. */
        isWaiting = true;
        const int count =
            SDL_PeepEvents(event ? event : peeked, 1, event ? SDL_GETEVENT : SDL_PEEKEVENT, 0, SDL_LASTEVENT);
        const double left = end - milliseconds();
        if (count || left <= 0) return isWaiting = false, count > 0;
        waitForEvents(&windows, SDL_WasInit(SDL_INIT_JOYSTICK) && left > JOYSTICK_POLL_MS ? JOYSTICK_POLL_MS : left);
        isWaiting = false;
    }
}

/* Another thread, a timer's callback or a listener of the driver's has an event for a program that sleeps. */
WRAP(int, SDL_PushEvent, void* event) {
    const int result = __real_SDL_PushEvent(event);
    if (isWaiting) wakeClient(&windows);
    return result;
}
