/* The stand-in's queue, and the functions through which a driver fills it. */
#include <emscripten.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "stand-in.h"

#define PUSH(...)                                                \
    ({                                                           \
        SDL_Event pushed;                                        \
        snprintf(pushed.text, sizeof(pushed.text), __VA_ARGS__); \
        SDL_PushEvent(&pushed);                                  \
    })
#define CAPACITY 4096

static SDL_Event queue[CAPACITY];
static unsigned head, tail;
static SDL_Window *keyboardFocus, *mouseFocus;
static bool held[256];
static char error[128];

int SDL_SetError(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error, sizeof(error), format, arguments);
    va_end(arguments);
    return -1;
}
const char* SDL_GetError(void) { return error; }
uint32_t SDL_WasInit(uint32_t) { return 0; }
void SDL_PumpEvents(void) {}
int SDL_PushEvent(SDL_Event* event) { return queue[tail++ % CAPACITY] = *event, 1; }

int SDL_PeepEvents(SDL_Event* event, int, int action, uint32_t, uint32_t) {
    if (head == tail) return 0;
    *event = queue[head % CAPACITY];
    head += action == 2;
    return 1;
}

/* SDL's own would poll. */
int SDL_WaitEventTimeout(SDL_Event* event, int timeout) {
    return timeout ? abort(), 0 : SDL_PeepEvents(event, 1, 2, 0, 0);
}

SDL_Window* SDL_GetKeyboardFocus(void) { return keyboardFocus; }
SDL_Window* SDL_GetMouseFocus(void) { return mouseFocus; }

void SDL_SetMouseFocus(SDL_Window* window) {
    if (window != mouseFocus) PUSH("hover %d", !!(mouseFocus = window));
}

/* A Vulkan window must get none of the driver's listeners. */
void Emscripten_RegisterEventHandlers(void*) { PUSH("driver listens"); }
void Emscripten_UnregisterEventHandlers(void*) { PUSH("driver stops"); }

static int key(int scancode, bool isDown) {
    const int action = isDown && held[scancode] ? 2 : isDown;
    held[scancode] = isDown;
    return PUSH("key %d %d", scancode, action);
}

static int text(const unsigned char* utf8) {
    return PUSH("text %d", utf8[1] ? (utf8[0] & 0x1f) << 6 | (utf8[1] & 0x3f) : utf8[0]);
}

static int button(int number, bool isDown) {
    return PUSH("button %s %d%s",
                number == 1   ? "left"
                : number == 2 ? "middle"
                              : "right",
                isDown, held[225] ? " shift" : "");
}

static int motion(bool isRelative, float x, float y) {
    static float at[2];
    at[0] = x + (isRelative ? at[0] : 0), at[1] = y + (isRelative ? at[1] : 0);
    return PUSH("motion %.0f %.0f", at[0], at[1]);
}

#ifdef SDL3
enum { RESIZED = 0x206, SIZE_CHANGED, MINIMIZED = 0x209, RESTORED = 0x20b, ENTER_FULLSCREEN = 0x217, LEAVE_FULLSCREEN };
enum { EXPOSED = 0x204, CLOSE = 0x210 };
bool SDL_SetKeyboardFocus(SDL_Window* window) { return PUSH("focus %d", !!(keyboardFocus = window)); }
bool SDL_SendKeyboardKey(uint64_t, uint32_t, int, int scancode, bool isDown) { return key(scancode, isDown); }
bool SDL_SendKeyboardKeyAndKeycode(uint64_t, uint32_t, int, int scancode, int, bool isDown) {
    return key(scancode, isDown);
}
void SDL_SendKeyboardText(const unsigned char* utf8) { text(utf8); }
void SDL_SendMouseMotion(uint64_t, SDL_Window*, uint32_t, bool isRelative, float x, float y) {
    motion(isRelative, x, y);
}
void SDL_SendMouseButton(uint64_t, SDL_Window*, uint32_t, uint8_t number, bool isDown) { button(number, isDown); }
void SDL_SendMouseWheel(uint64_t, SDL_Window*, uint32_t, float x, float y, int) {
    PUSH("wheel %.0f %.0f", x + 0, y + 0);
}
#else
enum { RESIZED = 5, SIZE_CHANGED, MINIMIZED, RESTORED = 9, ENTER_FULLSCREEN = -1, LEAVE_FULLSCREEN = -2 };
enum { EXPOSED = 3, CLOSE = 14 };
void SDL_SetKeyboardFocus(SDL_Window* window) { PUSH("focus %d", !!(keyboardFocus = window)); }
int SDL_SendKeyboardKey(uint8_t isDown, int scancode) { return key(scancode, isDown); }
int SDL_SendKeyboardKeyAndKeycode(uint8_t isDown, int scancode, int) { return key(scancode, isDown); }
int SDL_SendKeyboardText(const unsigned char* utf8) { return text(utf8); }
int SDL_SendMouseMotion(SDL_Window*, uint32_t, int isRelative, int x, int y) { return motion(isRelative, x, y); }
int SDL_SendMouseButton(SDL_Window*, uint32_t, uint8_t isDown, uint8_t number) { return button(number, isDown); }
int SDL_SendMouseWheel(SDL_Window*, uint32_t, float x, float y, int) { return PUSH("wheel %.0f %.0f", x + 0, y + 0); }
#endif

int SDL_SendWindowEvent(SDL_Window* window, int event, int data1, int data2) {
    if (event == RESIZED && (data1 != window->width || data2 != window->height))
        PUSH("window %d %d", window->width = data1, window->height = data2);
    if (event == SIZE_CHANGED) PUSH("resized %d %d", data1, data2);
    if (event == MINIMIZED || event == RESTORED) PUSH("minimised %d", event == MINIMIZED);
    if (event == EXPOSED) PUSH("exposed");
    if (event == CLOSE) PUSH("close");
    if (event == ENTER_FULLSCREEN) window->flags |= SDL_WINDOW_FULLSCREEN;
    if (event == LEAVE_FULLSCREEN) window->flags &= ~SDL_WINDOW_FULLSCREEN;
    return 0;
}
