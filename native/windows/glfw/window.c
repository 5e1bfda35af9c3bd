/* Windows and their attributes. */
#include "glfw.h"

#define AS_NUMBER(name, number, initial) number,
#define AS_DEFAULT(name, number, initial) initial,
static const int NUMBERS[] = {ATTRIBUTES(AS_NUMBER)};
static const int DEFAULTS[] = {ATTRIBUTES(AS_DEFAULT)};
static int hints[] = {ATTRIBUTES(AS_DEFAULT)};

/* Any other number gets a slot that reads as 0: a canvas is never maximised, for one. */
static int* slotFor(int* attributes, int number) {
    static int other;
    for (int i = 0; i < ATTRIBUTE_COUNT; i++)
        if (NUMBERS[i] == number) return &attributes[i];
    other = 0;
    return &other;
}

bool isOpen(const Window* window) {
    for (const Window* other = glfw.windows; other; other = other->next)
        if (other == window) return true;
    return false;
}

Window* checked(Window* window) {
    static Window blank;
    if (isOpen(window)) return window;
    report(GLFW_INVALID_VALUE, "The window is null, or has been destroyed");
    blank = (Window){0};
    return &blank;
}

static bool checkSize(int width, int height) {
    if (width > 0 && height > 0) return true;
    report(GLFW_INVALID_VALUE, "A window's width and height must be above 0");
    return false;
}

PUBLIC void glfwDefaultWindowHints(void) { memcpy(hints, DEFAULTS, sizeof(hints)); }
PUBLIC void glfwWindowHint(int hint, int value) { *slotFor(hints, hint) = value; }

PUBLIC Window* glfwCreateWindow(int width, int height, const char* title, Monitor* monitor, Window*) {
    if (!checkSize(width, height)) return NULL;
    Window* window = calloc(1, sizeof(Window));
    if (!window || !openWindow(&glfw, ID(window))) {
        report(window ? GLFW_PLATFORM_ERROR : GLFW_OUT_OF_MEMORY, "The window could not be opened");
        free(window);
        return NULL;
    }
    memcpy(window->attributes, hints, sizeof(hints));
    window->attributes[FOCUSED] = window->attributes[ICONIFIED] = window->attributes[HOVERED] = false;
    window->cursorMode = GLFW_CURSOR_NORMAL;
    window->monitor = monitor;
    window->next = glfw.windows;
    glfw.windows = window;

    resizeWindow(ID(window), width, height, false);
    window->size = sizeOf(ID(window));
    /* The page has chosen another size, which the callbacks hear of as from a window manager. */
    if (window->size.width != width || window->size.height != height)
        window->size = (Size){window->size.ratio, width, height, -1, -1};
    nameWindow(ID(window), title);
    showWindow(ID(window), window->attributes[VISIBLE] = hints[VISIBLE] || monitor);
    setFullScreen(ID(window), monitor);
    return window;
}

PUBLIC void glfwDestroyWindow(Window* window) {
    if (!window || checked(window) != window) return;
    Window** link = &glfw.windows;
    while (*link != window) link = &(*link)->next;
    *link = window->next;
    if (glfw.current == window) glfw.current = NULL;
    closeWindow(ID(window));
    free(window);
}

void handleSize(Window* window) {
    const Size was = window->size, now = window->size = sizeOf(ID(window));
    const bool hasNewPixels = now.pixelWidth != was.pixelWidth || now.pixelHeight != was.pixelHeight;
    if (hasNewPixels && window->fitContext) window->fitContext(window);
    window->attributes[ICONIFIED] = isMinimised(now);
    if (isMinimised(now) != isMinimised(was)) CALL(window, WindowIconify, isMinimised(now));
    if (now.ratio != was.ratio) CALL(window, WindowContentScale, (float)now.ratio, (float)now.ratio);
    if (hasNewPixels) CALL(window, FramebufferSize, now.pixelWidth, now.pixelHeight);
    if (now.width != was.width || now.height != was.height) CALL(window, WindowSize, now.width, now.height);
    if (hasNewPixels && !isMinimised(now)) CALL(window, WindowRefresh);
}

PUBLIC void glfwGetWindowSize(Window* window, int* width, int* height) {
    const Size size = sizeOf(ID(checked(window)));
    STORE(width, size.width), STORE(height, size.height);
}

PUBLIC void glfwGetFramebufferSize(Window* window, int* width, int* height) {
    const Size size = sizeOf(ID(checked(window)));
    STORE(width, size.pixelWidth), STORE(height, size.pixelHeight);
}

PUBLIC void glfwGetWindowContentScale(Window* window, float* x, float* y) {
    const float ratio = (float)sizeOf(ID(checked(window))).ratio;
    STORE(x, ratio), STORE(y, ratio);
}

PUBLIC void glfwSetWindowSize(Window* window, int width, int height) {
    if (checkSize(width, height)) resizeWindow(ID(checked(window)), width, height, false);
}

PUBLIC Monitor* glfwGetWindowMonitor(Window* window) { return checked(window)->monitor; }

PUBLIC void glfwSetWindowMonitor(Window* window, Monitor* monitor, int, int, int width, int height, int) {
    if (!checkSize(width, height)) return;
    window = checked(window);
    window->monitor = monitor;
    /* Until a gesture brings full screen, and after the user has left it, the window keeps its place in the page. */
    if (!monitor) resizeWindow(ID(window), width, height, false);
    setFullScreen(ID(window), monitor);
}

PUBLIC void glfwGetWindowPos(Window* window, int* x, int* y) {
    window = checked(window);
    STORE(x, window->x), STORE(y, window->y);
}

PUBLIC void glfwSetWindowPos(Window* window, int x, int y) {
    window = checked(window);
    window->x = x, window->y = y;
}

PUBLIC void glfwGetWindowFrameSize(Window*, int* left, int* top, int* right, int* bottom) {
    STORE(left, 0), STORE(top, 0), STORE(right, 0), STORE(bottom, 0);
}

PUBLIC void glfwShowWindow(Window* window) { showWindow(ID(window), checked(window)->attributes[VISIBLE] = true); }
PUBLIC void glfwHideWindow(Window* window) { showWindow(ID(window), checked(window)->attributes[VISIBLE] = false); }
PUBLIC void glfwFocusWindow(Window* window) { focusWindow(ID(checked(window))); }
PUBLIC void glfwSetWindowTitle(Window* window, const char* title) { nameWindow(ID(checked(window)), title); }
PUBLIC int glfwWindowShouldClose(Window* window) { return checked(window)->shouldClose; }
PUBLIC void glfwSetWindowShouldClose(Window* window, int value) { checked(window)->shouldClose = value; }
PUBLIC void* glfwGetWindowUserPointer(Window* window) { return checked(window)->user; }
PUBLIC void glfwSetWindowUserPointer(Window* window, void* pointer) { checked(window)->user = pointer; }
PUBLIC int glfwGetWindowAttrib(Window* window, int name) { return *slotFor(checked(window)->attributes, name); }
PUBLIC float glfwGetWindowOpacity(Window*) { return 1; }

PUBLIC void glfwSetWindowAttrib(Window* window, int name, int value) {
    *slotFor(checked(window)->attributes, name) = value != 0;
}

/* These ask the window manager, which may refuse. That is the page, and it does. */
PUBLIC void glfwWindowHintString(int, const char*) {}
PUBLIC void glfwSetWindowIcon(Window*, int, const void*) {}
PUBLIC void glfwSetWindowSizeLimits(Window*, int, int, int, int) {}
PUBLIC void glfwSetWindowAspectRatio(Window*, int, int) {}
PUBLIC void glfwSetWindowOpacity(Window*, float) {}
PUBLIC void glfwIconifyWindow(Window*) {}
PUBLIC void glfwMaximizeWindow(Window*) {}
PUBLIC void glfwRestoreWindow(Window*) {}
PUBLIC void glfwRequestWindowAttention(Window*) {}
