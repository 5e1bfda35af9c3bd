/* The one monitor, which is the window's screen. */
#include "glfw.h"

/* An estimate. The true rate shows only once frames are drawn, and programs ask before that. */
#define REFRESH_RATE 60

typedef struct {
    int width, height, redBits, greenBits, blueBits, refreshRate;
} VideoMode;

static Monitor screen;
static void* onMonitor;

static Size screenSize(void) {
    Size size;
    measureScreen(&size);
    return size;
}

PUBLIC Monitor* glfwGetPrimaryMonitor(void) { return &screen; }

PUBLIC Monitor** glfwGetMonitors(int* count) {
    static Monitor* monitors[] = {&screen};
    STORE(count, 1);
    return monitors;
}

PUBLIC const VideoMode* glfwGetVideoMode(Monitor*) {
    static VideoMode mode;
    const Size size = screenSize();
    mode = (VideoMode){size.width, size.height, 8, 8, 8, REFRESH_RATE};
    return &mode;
}

PUBLIC const VideoMode* glfwGetVideoModes(Monitor* monitor, int* count) {
    STORE(count, 1);
    return glfwGetVideoMode(monitor);
}

PUBLIC void glfwGetMonitorPos(Monitor*, int* x, int* y) { STORE(x, 0), STORE(y, 0); }

PUBLIC void glfwGetMonitorWorkarea(Monitor*, int* x, int* y, int* width, int* height) {
    const Size size = screenSize();
    STORE(x, 0), STORE(y, 0), STORE(width, size.width), STORE(height, size.height);
}

PUBLIC void glfwGetMonitorPhysicalSize(Monitor*, int* width, int* height) {
    const Size size = screenSize();
    STORE(width, toMillimetres(size.width)), STORE(height, toMillimetres(size.height));
}

PUBLIC void glfwGetMonitorContentScale(Monitor*, float* x, float* y) {
    const float ratio = (float)screenSize().ratio;
    STORE(x, ratio), STORE(y, ratio);
}

PUBLIC const char* glfwGetMonitorName(Monitor*) { return "Screen"; }
PUBLIC void* glfwGetMonitorUserPointer(Monitor*) { return screen.user; }
PUBLIC void glfwSetMonitorUserPointer(Monitor*, void* pointer) { screen.user = pointer; }
PUBLIC void* glfwSetMonitorCallback(void* callback) { SWAP(onMonitor, callback); }

static void refuseGamma(void) { report(GLFW_PLATFORM_ERROR, "A page has no access to the gamma ramp"); }
PUBLIC void glfwSetGamma(Monitor*, float) { refuseGamma(); }
PUBLIC void glfwSetGammaRamp(Monitor*, const void*) { refuseGamma(); }
PUBLIC const void* glfwGetGammaRamp(Monitor*) { return refuseGamma(), NULL; }
