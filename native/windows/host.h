/*
 * The window system on which GLFW, SDL and XCB stand. The host owns each window's size, focus and events, and
 * src/wasm/windows/glue.ts has its side of these functions.
 *
 * The package's build compiles this folder, and the same objects go to Emscripten and to WASI. So the code may use only
 * what their libcs agree on: memory, strings and files, but not errno or time_t.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Gives a symbol a name that no program has. */
#define PRIVATE(name) __asm__("webgpu_wsi_" #name)
/* A call of a library. It gives way to a definition of the program's own. */
#define PUBLIC __attribute__((weak))
#define COUNT(array) (sizeof(array) / sizeof(*(array)))
#define FOREVER __builtin_inf()

/* What a program's surface commands name a window by. */
typedef uintptr_t WindowId;
/* Any address. Each client has a queue of its own, with the events of the windows that it has opened. */
typedef const void* Client;

/* In CSS pixels, and in the device's. The latter are a surface's currentExtent. All four are 0 while minimised. */
typedef struct {
    double ratio;
    int32_t width, height, pixelWidth, pixelHeight;
} Size;

typedef enum {
    EVENT_SIZE,        /* measureWindow may have news. */
    EVENT_FOCUS,       /* isOn. Held keys are released before the focus goes. */
    EVENT_HOVER,       /* isOn, x, y */
    EVENT_FULL_SCREEN, /* isOn */
    EVENT_CLOSE,       /* The window's document is gone. */
    EVENT_KEY,         /* isOn, also for a repeat; code, a USB usage; scancode, as Linux has it; symbol */
    EVENT_TEXT,        /* code, a character */
    EVENT_BUTTON,      /* isOn; code: left, right, middle, back or forward; x, y */
    EVENT_MOTION,      /* x, y, dx, dy. Under pointer lock only the last two change. */
    EVENT_WHEEL,       /* dx, dy, in notches to the right and up; x, y */
    EVENT_DROP,        /* code, the number of files for takeDroppedFile */
} EventType;

enum { SHIFT = 1, CONTROL = 2, ALT = 4, META = 8, CAPS_LOCK = 16, NUM_LOCK = 32 };
/* The USB usages of the modifier keys start here. */
#define FIRST_MODIFIER_KEY 224
/* X's key code is Linux's scancode plus this. */
#define X_KEYCODE_OFFSET 8

typedef struct {
    /* In CSS pixels. */
    double x, y, dx, dy;
    EventType type;
    WindowId window;
    uint32_t milliseconds, isOn, code, scancode;
    /* The character that the layout has on a key, without Shift. 0 if it has none, or the browser has not told. */
    uint32_t symbol;
    uint32_t modifiers;
} Event;

/* The caller frees both. */
typedef struct {
    char* name;
    void* bytes;
    size_t size;
} DroppedFile;

typedef struct {
    double axes[16], buttons[32];
    int32_t axisCount, buttonCount, hasStandardMapping;
    char name[128];
} Gamepad;

/* If it fails, the host has said why. */
bool openWindow(Client client, WindowId window) PRIVATE(openWindow);
void closeWindow(WindowId window) PRIVATE(closeWindow);
/* Asks for a size, which counts wherever the page's CSS sets none. An EVENT_SIZE follows. */
void resizeWindow(WindowId window, int width, int height, bool isInDevicePixels) PRIVATE(resizeWindow);
void measureWindow(WindowId window, Size* size) PRIVATE(measureWindow);
/* A window that is shown takes the focus, unless the user may be typing. */
void showWindow(WindowId window, bool isShown) PRIVATE(showWindow);
void focusWindow(WindowId window) PRIVATE(focusWindow);
void nameWindow(WindowId window, const char* title) PRIVATE(nameWindow);
/* Takes a value of CSS's cursor, or an empty string for the page's own. */
void setCursor(WindowId window, const char* cursor) PRIVATE(setCursor);
/* These two take effect at the next gesture. */
void lockPointer(WindowId window, bool isOn) PRIVATE(lockPointer);
void setFullScreen(WindowId window, bool isOn) PRIVATE(setFullScreen);
void acceptDrops(WindowId window, bool isOn) PRIVATE(acceptDrops);

/* Sleeps until there is an event, wakeClient is called or the time is up. Gives the number of events. */
int waitForEvents(Client client, double milliseconds) PRIVATE(waitForEvents);
bool takeEvent(Client client, Event* event) PRIVATE(takeEvent);
bool takeDroppedFile(Client client, DroppedFile* file) PRIVATE(takeDroppedFile);
void wakeClient(Client client) PRIVATE(wakeClient);

void measureScreen(Size* size) PRIVATE(measureScreen);
/* Gives what setCursor takes for an RGBA image, or null. The caller frees it. */
char* describeCursor(const void* pixels, int width, int height, int hotX, int hotY) PRIVATE(describeCursor);
int scancodeOf(int usage) PRIVATE(scancodeOf);
bool readGamepad(int index, Gamepad* gamepad) PRIVATE(readGamepad);
void copyText(const char* text) PRIVATE(copyText);
double milliseconds(void) PRIVATE(milliseconds);

bool hasVulkan(void) PRIVATE(hasVulkan);
const char* const* windowExtensions(uint32_t* count) PRIVATE(windowExtensions);
/* Gives a VkResult. */
int createSurface(void* instance, WindowId window, const void* allocator, void* surface) PRIVATE(createSurface);
/* Gives a command by its name. A call by that name could meet a variable of volk's. */
void* findSymbol(void* library, const char* name) PRIVATE(dlsym);

/* Lets dlsym find a function, and dlopen its library: libxcb.so for a name that begins with xcb_. */
void addSymbol(const char* name, void* function) PRIVATE(addSymbol);

static inline bool isMinimised(Size size) { return !size.pixelWidth; }

static inline Size sizeOf(WindowId window) {
    Size size = {.ratio = 1};
    measureWindow(window, &size);
    return size;
}

/* An estimate, by CSS's 96 pixels to an inch. No browser tells the true size. */
static inline int toMillimetres(int cssPixels) { return (int)(cssPixels * 25.4 / 96); }

/* If the bounds cross, the lower one wins. */
static inline double clamp(double value, double least, double most) {
    return __builtin_fmax(least, __builtin_fmin(value, most));
}

/* Many calls take a null pointer for a result that is not wanted. */
#define STORE(pointer, value) ((pointer) ? (void)(*(pointer) = (value)) : (void)0)

/* Writes a character and a zero. */
static inline char* encodeUtf8(uint32_t character, char text[5]) {
    const int following = (character > 0x7f) + (character > 0x7ff) + (character > 0xffff);
    text[0] = (char)((following ? 0xff80 >> following : 0) | character >> 6 * following);
    for (int i = 1; i <= following; i++) text[i] = (char)(0x80 | (character >> 6 * (following - i) & 0x3f));
    text[following + 1] = 0;
    return text;
}
