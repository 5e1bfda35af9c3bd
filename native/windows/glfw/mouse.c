/* The mouse, cursors and input modes. */
#include "glfw.h"

enum { GLFW_CURSOR = 0x33001, GLFW_STICKY_KEYS, GLFW_STICKY_MOUSE_BUTTONS, GLFW_LOCK_KEY_MODS, GLFW_RAW_MOUSE_MOTION };
enum { GLFW_ARROW_CURSOR = 0x36001 };

typedef struct {
    int width, height;
    const unsigned char* pixels;
} Image;

void handlePointer(Window* window, const Event* event) {
    const bool isDisabled = window->cursorMode == GLFW_CURSOR_DISABLED;
    if (event->type == EVENT_HOVER) {
        window->attributes[HOVERED] = (int)event->isOn;
        CALL(window, CursorEnter, (int)event->isOn);
    } else if (event->type == EVENT_BUTTON) {
        setState(&window->buttons[event->code], event->isOn, window->hasStickyButtons);
        CALL(window, MouseButton, (int)event->code, (int)event->isOn, modifiersFor(window, event));
    } else if (event->type == EVENT_WHEEL) {
        CALL(window, Scroll, 0 - event->dx, event->dy + 0);
    } else if (!isDisabled || event->dx || event->dy) {
        window->cursorX = isDisabled ? window->cursorX + event->dx : event->x;
        window->cursorY = isDisabled ? window->cursorY + event->dy : event->y;
        CALL(window, CursorPos, window->cursorX, window->cursorY);
    }
}

PUBLIC int glfwGetMouseButton(Window* window, int button) {
    if (button >= 0 && button <= GLFW_MOUSE_BUTTON_LAST) return takeState(&checked(window)->buttons[button]);
    report(GLFW_INVALID_ENUM, "There is no such mouse button");
    return GLFW_RELEASE;
}

PUBLIC void glfwGetCursorPos(Window* window, double* x, double* y) {
    window = checked(window);
    STORE(x, window->cursorX), STORE(y, window->cursorY);
}

/* No page can move the pointer, so this lasts only while the cursor is disabled. */
PUBLIC void glfwSetCursorPos(Window* window, double x, double y) {
    window = checked(window);
    window->cursorX = x, window->cursorY = y;
}

static void showCursor(Window* window) {
    const char* css = window->cursor ? window->cursor->css : "";
    setCursor(ID(window), window->cursorMode == GLFW_CURSOR_NORMAL ? css : "none");
}

/* Takes over `css`. */
static Cursor* addCursor(char* css) {
    Cursor* cursor = css ? malloc(sizeof(Cursor)) : NULL;
    if (!cursor) {
        free(css);
        report(GLFW_PLATFORM_ERROR, "The cursor could not be created");
        return NULL;
    }
    *cursor = (Cursor){glfw.cursors, css};
    return glfw.cursors = cursor;
}

PUBLIC Cursor* glfwCreateCursor(const Image* image, int hotX, int hotY) {
    if (image->width > 0 && image->height > 0)
        return addCursor(describeCursor(image->pixels, image->width, image->height, hotX, hotY));
    report(GLFW_INVALID_VALUE, "A cursor's width and height must be above 0");
    return NULL;
}

PUBLIC Cursor* glfwCreateStandardCursor(int shape) {
    /* The last four are GLFW 3.4's. */
    static const char* const NAMES[] = {"default",   "text",        "crosshair",   "pointer", "ew-resize",
                                        "ns-resize", "nwse-resize", "nesw-resize", "move",    "not-allowed"};
    const size_t index = (size_t)shape - GLFW_ARROW_CURSOR;
    if (index < COUNT(NAMES)) return addCursor(strdup(NAMES[index]));
    report(GLFW_INVALID_ENUM, "There is no such cursor shape");
    return NULL;
}

PUBLIC void glfwSetCursor(Window* window, Cursor* cursor) {
    window = checked(window);
    if (window->cursor == cursor) return;
    window->cursor = cursor;
    showCursor(window);
}

PUBLIC void glfwDestroyCursor(Cursor* cursor) {
    Cursor** link = &glfw.cursors;
    while (*link && *link != cursor) link = &(*link)->next;
    if (!*link) return;
    *link = cursor->next;
    for (Window* window = glfw.windows; window; window = window->next)
        if (window->cursor == cursor) glfwSetCursor(window, NULL);
    free(cursor->css);
    free(cursor);
}

PUBLIC int glfwRawMouseMotionSupported(void) { return false; }

PUBLIC int glfwGetInputMode(Window* window, int mode) {
    window = checked(window);
    const int values[] = {window->cursorMode, window->hasStickyKeys, window->hasStickyButtons, window->hasLockModifiers,
                          false};
    if (mode >= GLFW_CURSOR && mode <= GLFW_RAW_MOUSE_MOTION) return values[mode - GLFW_CURSOR];
    report(GLFW_INVALID_ENUM, "There is no such input mode");
    return 0;
}

static void setSticky(bool* isSticky, bool isOn, char* states, size_t count) {
    *isSticky = isOn;
    for (size_t i = 0; !isOn && i < count; i++) takeState(&states[i]);
}

PUBLIC void glfwSetInputMode(Window* window, int mode, int value) {
    window = checked(window);
    switch (mode) {
        case GLFW_CURSOR:
            if (value < GLFW_CURSOR_NORMAL || value > GLFW_CURSOR_DISABLED)
                return report(GLFW_INVALID_ENUM, "There is no such cursor mode");
            if (window->cursorMode == value) return;
            window->cursorMode = value;
            lockPointer(ID(window), value == GLFW_CURSOR_DISABLED);
            return showCursor(window);
        case GLFW_STICKY_KEYS:
            return setSticky(&window->hasStickyKeys, value, window->keys, COUNT(window->keys));
        case GLFW_STICKY_MOUSE_BUTTONS:
            return setSticky(&window->hasStickyButtons, value, window->buttons, COUNT(window->buttons));
        case GLFW_LOCK_KEY_MODS:
            window->hasLockModifiers = value;
            return;
        case GLFW_RAW_MOUSE_MOTION:
            /* Programs set this without asking, and an error often ends them. Motion stays as the browser gives it. */
            return;
        default:
            return report(GLFW_INVALID_ENUM, "There is no such input mode");
    }
}
