/* The calls that process events. Callbacks run from here, with no JavaScript on the stack, so they may wait. */
#include "glfw.h"

#define AS_SETTER(name, ...)                                               \
    PUBLIC void* glfwSet##name##Callback(Window* window, void* callback) { \
        window = checked(window);                                          \
        SWAP(window->on##name, callback);                                  \
    }
CALLBACKS(AS_SETTER)

static void handle(Window* window, const Event* event) {
    switch (event->type) {
        case EVENT_SIZE:
            return handleSize(window);
        case EVENT_FOCUS:
            window->attributes[FOCUSED] = (int)event->isOn;
            return CALL(window, WindowFocus, (int)event->isOn);
        case EVENT_FULL_SCREEN:
            if (!event->isOn) window->monitor = NULL;
            return;
        case EVENT_CLOSE:
            window->shouldClose = true;
            return CALL(window, WindowClose);
        case EVENT_KEY:
            return handleKey(window, event);
        case EVENT_TEXT:
            CALL(window, CharMods, event->code, modifiersFor(window, event));
            return CALL(window, Char, event->code);
        case EVENT_HOVER:
        case EVENT_BUTTON:
        case EVENT_MOTION:
        case EVENT_WHEEL:
            return handlePointer(window, event);
        case EVENT_DROP:
            return window->handleDrop(window, (int)event->code);
    }
}

static void processEvents(double timeout) {
    Event event;
    /* What comes while a callback waits is left for the next call, or this one might never return. */
    for (int count = waitForEvents(&glfw, timeout); count && takeEvent(&glfw, &event); count--)
        handle((Window*)event.window, &event);
    if (glfw.pollJoysticks) glfw.pollJoysticks();
}

PUBLIC void glfwPollEvents(void) { processEvents(0); }
PUBLIC void glfwWaitEvents(void) { processEvents(FOREVER); }
PUBLIC void glfwPostEmptyEvent(void) { wakeClient(&glfw); }

PUBLIC void glfwWaitEventsTimeout(double seconds) {
    if (!(seconds >= 0)) report(GLFW_INVALID_VALUE, "A time to wait must be 0 or more");
    processEvents(seconds * 1e3);
}
