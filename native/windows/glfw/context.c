/*
 * OpenGL, for an engine that has it beside Vulkan. It needs Emscripten, which also has glfwGetProcAddress,
 * glfwExtensionSupported and glfwSwapInterval.
 */
#include "glfw.h"

/* In native/emscripten/glfw.js. */
void useWebGl(int width, int height, int samples, int depth, int stencil, int alpha) PRIVATE(useWebGl);

static void fitContext(Window* window) {
    const Size size = sizeOf(ID(window));
    const int* hints = window->attributes;
    useWebGl(size.pixelWidth, size.pixelHeight, hints[SAMPLES], hints[DEPTH_BITS], hints[STENCIL_BITS],
             hints[ALPHA_BITS]);
}

PUBLIC void glfwMakeContextCurrent(Window* window) {
    if (window && !checked(window)->attributes[CLIENT_API])
        return report(GLFW_NO_WINDOW_CONTEXT, "The window has no OpenGL context");
    glfw.current = window;
    if (window) (window->fitContext = fitContext)(window);
}

PUBLIC Window* glfwGetCurrentContext(void) { return glfw.current; }

/* The browser shows the canvas once the program's task has ended. */
PUBLIC void glfwSwapBuffers(Window*) {}
