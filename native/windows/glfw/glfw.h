/* GLFW 3.3 on the host's windows. Programs bring glfw3.h, so this has only the values that the code needs. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "host.h"

enum { GLFW_RELEASE, GLFW_PRESS, GLFW_REPEAT, /* Released, and reported as pressed once more. */ STUCK };
enum { GLFW_KEY_UNKNOWN = -1, GLFW_KEY_SPACE = 32, GLFW_KEY_LAST = 348, GLFW_MOUSE_BUTTON_LAST = 7 };
enum {
    GLFW_INVALID_ENUM = 0x10003,
    GLFW_INVALID_VALUE = 0x10004,
    GLFW_OUT_OF_MEMORY = 0x10005,
    GLFW_PLATFORM_ERROR = 0x10008,
    GLFW_FORMAT_UNAVAILABLE = 0x10009,
    GLFW_NO_WINDOW_CONTEXT = 0x1000A,
};
enum { GLFW_CURSOR_NORMAL = 0x34001, GLFW_CURSOR_HIDDEN, GLFW_CURSOR_DISABLED };

/* The hints and attributes that a window keeps, each with its name in glfw3.h, its number there and its default. */
#define ATTRIBUTES(X)                    \
    X(FOCUSED, 0x20001, 1)               \
    X(ICONIFIED, 0x20002, 0)             \
    X(RESIZABLE, 0x20003, 1)             \
    X(VISIBLE, 0x20004, 1)               \
    X(DECORATED, 0x20005, 1)             \
    X(AUTO_ICONIFY, 0x20006, 1)          \
    X(FLOATING, 0x20007, 0)              \
    X(HOVERED, 0x2000B, 0)               \
    X(FOCUS_ON_SHOW, 0x2000C, 1)         \
    X(ALPHA_BITS, 0x21004, 8)            \
    X(DEPTH_BITS, 0x21005, 24)           \
    X(STENCIL_BITS, 0x21006, 8)          \
    X(SAMPLES, 0x2100D, 0)               \
    X(CLIENT_API, 0x22001, 0x30001)      \
    X(CONTEXT_VERSION_MAJOR, 0x22002, 1) \
    X(CONTEXT_VERSION_MINOR, 0x22003, 0)
#define AS_INDEX(name, number, initial) name,
enum { ATTRIBUTES(AS_INDEX) ATTRIBUTE_COUNT };

typedef struct Window Window;
typedef struct {
    void* user;
} Monitor;
typedef struct Cursor {
    struct Cursor* next;
    char* css;
} Cursor;

/* Each callback of a window, with its name in glfwSet…Callback and its parameters after the window. */
#define CALLBACKS(X)                    \
    X(WindowPos, int, int)              \
    X(WindowSize, int, int)             \
    X(WindowClose)                      \
    X(WindowRefresh)                    \
    X(WindowFocus, int)                 \
    X(WindowIconify, int)               \
    X(WindowMaximize, int)              \
    X(FramebufferSize, int, int)        \
    X(WindowContentScale, float, float) \
    X(Key, int, int, int, int)          \
    X(Char, unsigned)                   \
    X(CharMods, unsigned, int)          \
    X(MouseButton, int, int, int)       \
    X(CursorPos, double, double)        \
    X(CursorEnter, int)                 \
    X(Scroll, double, double)
#define AS_MEMBER(name, ...) void (*on##name)(Window * __VA_OPT__(, ) __VA_ARGS__);

struct Window {
    Window* next;
    void* user;
    int attributes[ATTRIBUTE_COUNT];
    int shouldClose, x, y;
    /* What the callbacks have last been told. */
    Size size;
    Monitor* monitor;
    Cursor* cursor;
    int cursorMode;
    bool hasStickyKeys, hasStickyButtons, hasLockModifiers;
    double cursorX, cursorY;
    char keys[GLFW_KEY_LAST + 1], buttons[GLFW_MOUSE_BUTTON_LAST + 1];
    CALLBACKS(AS_MEMBER)
    void (*onDrop)(Window*, int, const char**);
    /* These two are pointers so that only a program that uses them links a file system, or OpenGL. */
    void (*handleDrop)(Window*, int);
    void (*fitContext)(Window*);
};

/* Its address is the library's client. */
typedef struct {
    Window *windows, *current;
    Cursor* cursors;
    char* clipboard;
    void (*pollJoysticks)(void);
} Library;
extern Library glfw PRIVATE(glfw);

void report(int code, const char* description) PRIVATE(glfw_report);
bool isOpen(const Window* window) PRIVATE(glfw_isOpen);
/* The window itself if it is open. Otherwise this reports an error, and gives a blank one. */
Window* checked(Window* window) PRIVATE(glfw_checked);
void handleSize(Window* window) PRIVATE(glfw_handleSize);
void handleKey(Window* window, const Event* event) PRIVATE(glfw_handleKey);
void handlePointer(Window* window, const Event* event) PRIVATE(glfw_handlePointer);

void glfwDefaultWindowHints(void);
void glfwDestroyWindow(Window* window);
void glfwDestroyCursor(Cursor* cursor);

#define ID(window) ((WindowId)(window))
/* An earlier callback for the same event may have destroyed the window. */
#define CALL(window, name, ...) \
    (isOpen(window) && (window)->on##name ? (window)->on##name(window __VA_OPT__(, ) __VA_ARGS__) : (void)0)
/* The body of a function that sets a callback, and gives the one before. */
#define SWAP(slot, callback)           \
    void* previous = (void*)(slot);    \
    (slot) = (typeof(slot))(callback); \
    return previous

static inline int modifiersFor(const Window* window, const Event* event) {
    return (int)event->modifiers & (window->hasLockModifiers ? ~0 : ~(CAPS_LOCK | NUM_LOCK));
}

/* Keeps a key's or a button's state. */
static inline void setState(char* state, bool isDown, bool isSticky) {
    *state = isDown ? GLFW_PRESS : isSticky ? STUCK : GLFW_RELEASE;
}

static inline int takeState(char* state) {
    if (*state != STUCK) return *state;
    *state = GLFW_RELEASE;
    return GLFW_PRESS;
}
