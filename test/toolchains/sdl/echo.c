/* Prints what SDL tells it. */
#include <emscripten.h>
#include <pthread.h>
#include <unistd.h>

#include "echo.h"
#include "stand-in.h"

static SDL_Window* window;

#ifdef SDL3
#define CREATE(title, flags) SDL_CreateWindow(title, FIRST_WIDTH, FIRST_HEIGHT, flags)
#define CREATE_SURFACE(window) SDL_Vulkan_CreateSurface(window, rig.instance, NULL, &rig.surface)
#define GET_PIXELS SDL_GetWindowSizeInPixels
#define SET_RELATIVE(isOn) SDL_SetWindowRelativeMouseMode(window, isOn)
#else
#define CREATE(title, flags) SDL_CreateWindow(title, 0, 0, FIRST_WIDTH, FIRST_HEIGHT, flags)
#define CREATE_SURFACE(window) SDL_Vulkan_CreateSurface(window, rig.instance, &rig.surface)
#define GET_PIXELS SDL_Vulkan_GetDrawableSize
#define SET_RELATIVE(isOn) !SDL_SetRelativeMouseMode(isOn)
#endif

static void checkExtensions(void) {
    uint32_t count = 1;
#ifdef SDL3
    const char* const* names = SDL_Vulkan_GetInstanceExtensions(&count);
    EXPECT(SDL_Vulkan_LoadLibrary(NULL));
#else
    const char* names[2];
    EXPECT(!SDL_Vulkan_GetInstanceExtensions(window, &count, names) && strstr(SDL_GetError(), "room for 1 of 2"));
    EXPECT(SDL_Vulkan_GetInstanceExtensions(window, &count, NULL) &&
           SDL_Vulkan_GetInstanceExtensions(window, &count, names));
    EXPECT(!SDL_Vulkan_LoadLibrary(NULL));
#endif
    EXPECT(count == 2 && !strcmp(names[1], "VK_WEB_canvas_surface"));
    EXPECT(((PFN_vkGetInstanceProcAddr)SDL_Vulkan_GetVkGetInstanceProcAddr())(NULL, "vkCreateInstance"));
}

static void pushFromTimer(void*) { SDL_PushEvent(&(SDL_Event){"timer"}); }

#ifdef __EMSCRIPTEN_PTHREADS__
/* A worker that blocks runs no timer of its own. With threads, SDL's timers have a thread too. */
static void* runTimer(void*) { return usleep(50000), pushFromTimer(NULL), NULL; }
static void startTimer(void) { EXPECT(!pthread_create(&(pthread_t){0}, NULL, runTimer, NULL)); }
#else
static void startTimer(void) { emscripten_async_call(pushFromTimer, NULL, 50); }
#endif

/* A window without the flag stays the driver's, and a timer's event ends a wait. */
static int checkTheRest(void) {
    SDL_Event event;
    /* An engine that falls back on OpenGL has had a Vulkan window first. */
    SDL_DestroyWindow(CREATE("first", SDL_WINDOW_VULKAN));
    SDL_Window* plain = CREATE("plain", 0);
    EXPECT(!(SDL_GetWindowFlags(plain) & SDL_WINDOW_VULKAN));
    EXPECT(!CREATE_SURFACE(plain) && strstr(SDL_GetError(), "SDL_WINDOW_VULKAN"));
    SAY("canvas %d", MAIN_THREAD_EM_ASM_INT({ return Module['canvas'].width; }));
    SDL_DestroyWindow(plain);
    while (SDL_PollEvent(&event))
        if (strstr(event.text, "driver")) SAY("%s", event.text);
    startTimer();
    EXPECT(SDL_WaitEvent(NULL) && SDL_WaitEvent(&event));
    SAY("%s", event.text);
    return 0;
}

static void handle(const char* text) {
    static bool isRelative;
    int width, height, told[2];
    SDL_Event event;
    GET_PIXELS(window, &width, &height);
    if (sscanf(text, "resized %d %d", &told[0], &told[1]) == 2) {
#ifdef SDL3
        EXPECT(told[0] == width && told[1] == height);
#endif
        return redraw(width, height);
    }
    SAY("%s", text);
    if (!strcmp(text, "key 21 0")) SDL_SetWindowSize(window, ASKED_WIDTH, ASKED_HEIGHT);
    if (!strcmp(text, "key 15 0")) EXPECT(SET_RELATIVE(isRelative = !isRelative));
    if (!strcmp(text, "key 9 0")) SDL_SetWindowFullscreen(window, ~SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN);
    const double began = nowInMilliseconds();
    if (!strcmp(text, "key 23 0") && !SDL_WaitEventTimeout(&event, TIMED_WAIT_MS)) sayWaited(began);
}

int main(int argc, char** argv) {
    if (isCase(argc, argv, "rest")) return checkTheRest();
    const bool grabs = isCase(argc, argv, "grab");
    window = CREATE("echo <b>é", SDL_WINDOW_VULKAN | (grabs ? SDL_WINDOW_FULLSCREEN : 0));
    EXPECT(window && SDL_GetWindowFlags(window) & SDL_WINDOW_VULKAN);
    if (grabs) EXPECT(SET_RELATIVE(true));
    checkExtensions();
    createInstance(&rig, NULL, NULL);
    EXPECT(CREATE_SURFACE(window));
    createDevice(&rig, NULL);
    createCommands(&rig);
    for (SDL_Event event; SDL_WaitEvent(&event) && strcmp(event.text, "key 20 0"); wakeUps++) handle(event.text);
    SAY("woke %d", wakeUps);
#ifdef SDL3
    CHECK(vkDeviceWaitIdle(rig.device));
    vkDestroySwapchainKHR(rig.device, rig.swapchain, NULL);
    SDL_Vulkan_DestroySurface(rig.instance, rig.surface, NULL);
    rig.swapchain = rig.surface = VK_NULL_HANDLE;
#endif
    destroyAll(&rig);
    SDL_DestroyWindow(window);
    return 42;
}
