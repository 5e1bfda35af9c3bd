/* Prints what GLFW tells it. */
#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>

#include "echo.h"

static int isProcessing, wantsTimedWait;

#define HEAR(...) ((void)window, EXPECT(isProcessing), SAY(__VA_ARGS__))

static void onWindowSize(GLFWwindow* window, int width, int height) { HEAR("window %d %d", width, height); }
static void onIconify(GLFWwindow* window, int isOn) { HEAR("minimised %d", isOn); }
static void onFocus(GLFWwindow* window, int isOn) { HEAR("focus %d", isOn); }
static void onRefresh(GLFWwindow* window) { HEAR("exposed"); }
static void onClose(GLFWwindow* window) { HEAR("close"); }
static void onEnter(GLFWwindow* window, int isOn) { HEAR("hover %d", isOn); }
static void onChar(GLFWwindow* window, unsigned character) { HEAR("text %u", character); }
static void onCursor(GLFWwindow* window, double x, double y) { HEAR("motion %.0f %.0f", x, y); }
static void onScroll(GLFWwindow* window, double x, double y) { HEAR("wheel %.0f %.0f", 0 - x, y); }

static void onButton(GLFWwindow* window, int button, int action, int modifiers) {
    HEAR("button %s %d%s",
         button == 0   ? "left"
         : button == 1 ? "right"
                       : "middle",
         action, modifiers & 1 ? " shift" : "");
}

static void onFramebufferSize(GLFWwindow* window, int width, int height) {
    int asked[2];
    glfwGetFramebufferSize(window, &asked[0], &asked[1]);
    EXPECT(isProcessing && asked[0] == width && asked[1] == height);
    redraw(width, height);
}

static void onKey(GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    (void)scancode, (void)modifiers;
    HEAR("key %d %d", key, action);
    if (action != GLFW_RELEASE) return;
    const int isRelative = glfwGetInputMode(window, GLFW_CURSOR) == GLFW_CURSOR_DISABLED;
    GLFWmonitor* otherMonitor = glfwGetWindowMonitor(window) ? NULL : glfwGetPrimaryMonitor();
    if (key == 'R') glfwSetWindowSize(window, ASKED_WIDTH, ASKED_HEIGHT);
    if (key == 'L') glfwSetInputMode(window, GLFW_CURSOR, isRelative ? GLFW_CURSOR_NORMAL : GLFW_CURSOR_DISABLED);
    if (key == 'F') glfwSetWindowMonitor(window, otherMonitor, 0, 0, FIRST_WIDTH, FIRST_HEIGHT, 0);
    if (key == 'Q') glfwSetWindowShouldClose(window, 1);
    wantsTimedWait = key == 'T';
}

int main(int argc, char** argv) {
    EXPECT(glfwInit());
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    GLFWwindow* window = glfwCreateWindow(FIRST_WIDTH, FIRST_HEIGHT, "echo <b>é", NULL, NULL);
    if (isCase(argc, argv, "grab")) {
        glfwSetInputMode(window, GLFW_CURSOR, GLFW_CURSOR_DISABLED);
        glfwSetWindowMonitor(window, glfwGetPrimaryMonitor(), 0, 0, FIRST_WIDTH, FIRST_HEIGHT, 0);
    }
    createInstance(&rig, NULL, NULL);
    CHECK(glfwCreateWindowSurface(rig.instance, window, NULL, &rig.surface));
    createDevice(&rig, NULL);
    createCommands(&rig);
    glfwSetWindowSizeCallback(window, onWindowSize);
    glfwSetFramebufferSizeCallback(window, onFramebufferSize);
    glfwSetWindowIconifyCallback(window, onIconify);
    glfwSetWindowFocusCallback(window, onFocus);
    glfwSetWindowRefreshCallback(window, onRefresh);
    glfwSetWindowCloseCallback(window, onClose);
    glfwSetCursorEnterCallback(window, onEnter);
    glfwSetKeyCallback(window, onKey);
    glfwSetCharCallback(window, onChar);
    glfwSetMouseButtonCallback(window, onButton);
    glfwSetCursorPosCallback(window, onCursor);
    glfwSetScrollCallback(window, onScroll);
    int width, height;
    glfwGetFramebufferSize(window, &width, &height);
    redraw(width, height);

    for (; !glfwWindowShouldClose(window); wakeUps++) {
        const double began = nowInMilliseconds();
        isProcessing = 1;
        if (wantsTimedWait) wantsTimedWait = 0, glfwWaitEventsTimeout(TIMED_WAIT_MS / 1e3), sayWaited(began);
        else glfwWaitEvents();
        isProcessing = 0;
        /* Events come during this wait too, and must be kept for later. */
        CHECK(vkDeviceWaitIdle(rig.device));
    }
    SAY("woke %d", wakeUps);
    destroyAll(&rig);
    glfwTerminate();
    return 42;
}
