/* Cases of GLFW, by the first argument. At each line that it prints, the page does its part. */
#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>
#include <unistd.h>

#include "cases.h"

#pragma clang diagnostic ignored "-Wc23-extensions"

static GLFWwindow* window;
static int presses, releases, moves;
static double scrolled;

static void say(const char* line) { puts(line), fflush(stdout); }

static void onKey(GLFWwindow*, int, int, int action, int) { action ? presses++ : releases++; }
static void onCursor(GLFWwindow*, double, double) { moves++; }
static void onScroll(GLFWwindow*, double, double up) { scrolled += up; }

static void stay(void) {
    say("ready");
    for (;;) glfwWaitEvents();
}

static void deliversOnlyWhenAsked(void) {
    say("press");
    usleep(1000);
    EXPECT(!presses && glfwGetKey(window, GLFW_KEY_A) == GLFW_RELEASE);
    glfwSetInputMode(window, GLFW_STICKY_KEYS, 1);
    glfwPollEvents();
    EXPECT(presses == 1 && releases == 1);
    EXPECT(glfwGetKey(window, GLFW_KEY_A) == GLFW_PRESS && glfwGetKey(window, GLFW_KEY_A) == GLFW_RELEASE);
    /* The page has pressed the key of a French keyboard. */
    EXPECT(!strcmp(glfwGetKeyName(GLFW_KEY_A, 0), "q"));
    EXPECT(!strcmp(glfwGetKeyName(GLFW_KEY_UNKNOWN, glfwGetKeyScancode('Z')), "z") &&
           !glfwGetKeyName(GLFW_KEY_ESCAPE, 0));
}

static void takesMadeUpClick(void) {
    say("click");
    glfwPollEvents();
    EXPECT(moves == 1 && glfwGetMouseButton(window, 1) == GLFW_PRESS && !glfwGetMouseButton(window, 0));
}

static void wakes(void) {
    glfwPostEmptyEvent();
    glfwWaitEvents();
    /* An event of the browser's own may end a wait early, as when the new canvas comes under the pointer. */
    double waited = 0;
    for (int tries = 0; waited < 0.099; tries++) {
        EXPECT(tries < 5);
        const double began = glfwGetTime();
        glfwWaitEventsTimeout(0.1);
        waited = glfwGetTime() - began;
    }
    say("press later");
    glfwWaitEventsTimeout(3600);
    EXPECT(presses == 1);
}

static void survivesBurst(void) {
    say("burst");
    glfwPollEvents();
    printf("%d %d %d %.0f\n", presses, releases, moves, scrolled);
}

static void onAnyKey(GLFWwindow*, int key, int scancode, int action, int) {
    EXPECT(key == GLFW_KEY_UNKNOWN || glfwGetKeyScancode(key) == scancode);
    if (action) printf("%d:%d\n", key, scancode);
}

static void listsKeys(void) {
    glfwSetKeyCallback(window, onAnyKey);
    say("press");
    glfwPollEvents();
}

static void showIn(const Rig* base, GLFWwindow* target, float red, float green) {
    Rig rig = *base;
    int width, height;
    CHECK(glfwCreateWindowSurface(rig.instance, target, NULL, &rig.surface));
    glfwGetFramebufferSize(target, &width, &height);
    const VkExtent2D extent = describeSwapchain(&rig, 0).imageExtent;
    printf("%d %d %u %u\n", width, height, extent.width, extent.height);
    if (width > 1000) return;
    createSwapchain(&rig);
    drawFrame(&rig, red, green, 0);
    waitForPresent(&rig);
}

static void hasTwoWindows(void) {
    Rig rig;
    createInstance(&rig, NULL, NULL);
    createDevice(&rig, NULL);
    createCommands(&rig);
    GLFWwindow* second = glfwCreateWindow(24, 12, "second", NULL, NULL);
    showIn(&rig, second, 0, 1);
    showIn(&rig, window, 1, 0);
    say("shown");
    while (!presses) glfwWaitEvents();
    EXPECT(glfwGetWindowAttrib(window, GLFW_FOCUSED) && !glfwGetWindowAttrib(second, GLFW_FOCUSED));
}

static void onFramebufferSize(GLFWwindow*, int width, int height) {
    printf("%d %d\n", width, height);
    glfwSetWindowShouldClose(window, 1);
}

static void onContentScale(GLFWwindow*, float x, float y) { printf("scale %g %g\n", x, y); }

static void pollsUntilResized(void) {
    glfwSetWindowContentScaleCallback(window, onContentScale);
    glfwSetFramebufferSizeCallback(window, onFramebufferSize);
    say("ready");
    while (!glfwWindowShouldClose(window)) glfwPollEvents();
}

static void refusesMisuse(void) {
    Rig rig;
    int width = 5;
    createInstance(&rig, NULL, NULL);
    EXPECT(!glfwCreateWindow(0, 8, "", NULL, NULL) && glfwGetError(NULL) == GLFW_INVALID_VALUE && !glfwGetError(NULL));
    glfwSetWindowSize(window, 8, -1);
    EXPECT(glfwGetError(NULL) == GLFW_INVALID_VALUE);
    EXPECT(!glfwGetKey(window, 9999) && glfwGetError(NULL) == GLFW_INVALID_ENUM);
    EXPECT(!glfwGetMouseButton(window, -1) && glfwGetError(NULL) == GLFW_INVALID_ENUM);
    glfwDestroyWindow(window);
    glfwGetWindowSize(window, &width, NULL);
    EXPECT(!width && glfwGetError(NULL) == GLFW_INVALID_VALUE);
    EXPECT(glfwCreateWindowSurface(rig.instance, NULL, NULL, &rig.surface) == VK_ERROR_INITIALIZATION_FAILED);
}

static void dressesWindow(void) {
    glfwDestroyWindow(window);
    glfwWindowHint(GLFW_VISIBLE, 0);
    window = glfwCreateWindow(8, 8, "named", NULL, NULL);
    say("hidden");
    glfwShowWindow(window);
    glfwSetCursor(window, glfwCreateStandardCursor(GLFW_HAND_CURSOR));
    say("shown");
    glfwSetCursor(window, glfwCreateCursor(&(GLFWimage){1, 1, (unsigned char[]){255, 0, 0, 255}}, 0, 0));
    glfwSetClipboardString(window, "copied");
    EXPECT(!strcmp(glfwGetClipboardString(window), "copied"));
    say("drawn");
}

static void onDrop(GLFWwindow*, int count, const char** paths) {
    for (int i = 0; i < count; i++) {
        char text[16] = "";
        FILE* file = fopen(paths[i], "r");
        printf("%s %s\n", strrchr(paths[i], '/'), fgets(text, sizeof(text), file));
        fclose(file);
    }
    glfwSetWindowShouldClose(window, 1);
}

static void waitsForClose(void) {
    glfwSetDropCallback(window, onDrop);
    say("ready");
    while (!glfwWindowShouldClose(window)) glfwWaitEvents();
}

static void onJoystick(int joystick, int event) { presses += joystick == 1 && event == GLFW_CONNECTED; }

static void readsGamepad(void) {
    GLFWgamepadstate state;
    glfwSetJoystickCallback(onJoystick);
    glfwPollEvents();
    EXPECT(presses == 1 && !glfwGetGamepadState(0, &state) && glfwGetGamepadState(1, &state));
    EXPECT(state.buttons[12] && !state.buttons[13] && state.axes[1] == -0.5f && state.axes[4] == -1 &&
           state.axes[5] == 1);
}

static const Case cases[] = {
    {"stay", stay},
    {"asked", deliversOnlyWhenAsked},
    {"wakes", wakes},
    {"burst", survivesBurst},
    {"keys", listsKeys},
    {"two", hasTwoWindows},
    {"misuse", refusesMisuse},
    {"dress", dressesWindow},
    {"close", waitsForClose},
    {"gamepad", readsGamepad},
    {"click", takesMadeUpClick},
    {"poll", pollsUntilResized},
};

int main(int argc, char** argv) {
    glfwInit();
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    if (!(window = glfwCreateWindow(40, 20, "first", NULL, NULL))) return 3;
    glfwSetKeyCallback(window, onKey);
    glfwSetCursorPosCallback(window, onCursor);
    glfwSetScrollCallback(window, onScroll);
    glfwPollEvents();
    for (uint32_t i = 0; i < COUNT(cases); i++)
        if (isCase(argc, argv, cases[i].title)) return cases[i].run(), 0;
    return 2;
}
