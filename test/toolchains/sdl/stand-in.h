/*
 * A stand-in for SDL 2 or, with -DSDL3, for SDL 3. It has their names and signatures, and their way of calling the
 * driver and the page. Its events are lines of text.
 */
#pragma once
#include <stdbool.h>
#include <stdint.h>

#ifdef SDL3
typedef uint64_t Flags;
#else
typedef uint32_t Flags;
#endif

enum { SDL_WINDOW_FULLSCREEN = 1, SDL_WINDOW_VULKAN = 0x10000000 };
typedef struct SDL_Window SDL_Window;
typedef struct {
    char text[56];
} SDL_Event;

const char* SDL_GetError(void);
Flags SDL_GetWindowFlags(SDL_Window* window);
void SDL_DestroyWindow(SDL_Window* window);
int SDL_PollEvent(SDL_Event* event);
int SDL_WaitEvent(SDL_Event* event);
int SDL_WaitEventTimeout(SDL_Event* event, int timeout);
int SDL_PushEvent(SDL_Event* event);
int SDL_SetWindowFullscreen(SDL_Window* window, uint32_t flags);
int SDL_Vulkan_LoadLibrary(const char* path);
void* SDL_Vulkan_GetVkGetInstanceProcAddr(void);

#ifdef SDL3
SDL_Window* SDL_CreateWindow(const char* title, int width, int height, Flags flags);
bool SDL_SetWindowSize(SDL_Window* window, int width, int height);
bool SDL_GetWindowSizeInPixels(SDL_Window* window, int* width, int* height);
bool SDL_SetWindowRelativeMouseMode(SDL_Window* window, bool isOn);
const char* const* SDL_Vulkan_GetInstanceExtensions(uint32_t* count);
bool SDL_Vulkan_CreateSurface(SDL_Window* window, void* instance, const void* allocator, void* surface);
void SDL_Vulkan_DestroySurface(void* instance, uint64_t surface, const void* allocator);
#else
SDL_Window* SDL_CreateWindow(const char* title, int x, int y, int width, int height, Flags flags);
void SDL_SetWindowSize(SDL_Window* window, int width, int height);
void SDL_Vulkan_GetDrawableSize(SDL_Window* window, int* width, int* height);
int SDL_SetRelativeMouseMode(int isOn);
int SDL_Vulkan_GetInstanceExtensions(SDL_Window* window, unsigned* count, const char** names);
int SDL_Vulkan_CreateSurface(SDL_Window* window, void* instance, void* surface);
#endif

/* Within SDL. The driver is a source of its own, as the linker can step in only between two. */
int SDL_SendWindowEvent(SDL_Window* window, int event, int data1, int data2);
void Emscripten_RegisterEventHandlers(void* data);
void Emscripten_UnregisterEventHandlers(void* data);
int SDL_SetError(const char* format, ...);
SDL_Window* SDL_GetMouseFocus(void);

struct SDL_Window {
    Flags flags;
    int width, height;
    char target[8];
};
