/* The mouse. A drag holds the knot and turns it, and the wheel zooms. */
#include <math.h>

#define RADIANS_PER_PIXEL 0.01f
#define RADIANS_PER_SECOND 0.6f

static View view = {.zoom = 2.7f};

static int isHeld(GLFWwindow* window) { return glfwGetMouseButton(window, GLFW_MOUSE_BUTTON_LEFT) == GLFW_PRESS; }

static void onCursor(GLFWwindow* window, double x, double y) {
    static double lastX, lastY;
    if (isHeld(window)) {
        view.yaw += RADIANS_PER_PIXEL * (float)(x - lastX);
        view.pitch += RADIANS_PER_PIXEL * (float)(y - lastY);
    }
    lastX = x, lastY = y;
}

static void onScroll(GLFWwindow* window, double right, double up) {
    (void)window, (void)right;
    view.zoom = fminf(fmaxf(view.zoom * powf(1.1f, (float)up), 1), 8);
}

static void followMouse(GLFWwindow* window) {
    glfwSetCursorPosCallback(window, onCursor);
    glfwSetScrollCallback(window, onScroll);
    glfwSetCursor(window, glfwCreateStandardCursor(GLFW_HAND_CURSOR));
}

/* The view for a new frame. */
static View advanceView(GLFWwindow* window) {
    static double lastTime;
    const double time = glfwGetTime();
    if (!isHeld(window)) view.angle += RADIANS_PER_SECOND * (float)(time - lastTime);
    lastTime = time;
    return view;
}
