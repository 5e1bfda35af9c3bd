/* Joysticks, which are the browser's gamepads. */
#include "glfw.h"

#define JOYSTICK_COUNT 16
enum { GLFW_CONNECTED = 0x40001, GLFW_DISCONNECTED };

typedef struct {
    unsigned char buttons[15];
    float axes[6];
} GamepadState;

typedef struct {
    Gamepad pad;
    float axes[COUNT(((Gamepad*)0)->axes)];
    unsigned char buttons[COUNT(((Gamepad*)0)->buttons)];
    void* user;
    bool wasConnected;
} Joystick;

static Joystick joysticks[JOYSTICK_COUNT];
static void (*onJoystick)(int, int);

/* The joystick as it is now, or null if it is not connected. */
static Joystick* poll(int index) {
    if (index < 0 || index >= JOYSTICK_COUNT) return report(GLFW_INVALID_ENUM, "There is no such joystick"), NULL;
    Joystick* joystick = &joysticks[index];
    if (!readGamepad(index, &joystick->pad)) return NULL;
    for (size_t i = 0; i < COUNT(joystick->axes); i++) joystick->axes[i] = (float)joystick->pad.axes[i];
    for (size_t i = 0; i < COUNT(joystick->buttons); i++) joystick->buttons[i] = joystick->pad.buttons[i] > 0.5;
    return joystick;
}

static Joystick* pollGamepad(int index) {
    Joystick* joystick = poll(index);
    return joystick && joystick->pad.hasStandardMapping ? joystick : NULL;
}

static void tellConnections(void) {
    for (int i = 0; onJoystick && i < JOYSTICK_COUNT; i++) {
        const bool isConnected = poll(i), isNews = isConnected != joysticks[i].wasConnected;
        joysticks[i].wasConnected = isConnected;
        if (isNews) onJoystick(i, isConnected ? GLFW_CONNECTED : GLFW_DISCONNECTED);
    }
}

PUBLIC void* glfwSetJoystickCallback(void* callback) {
    glfw.pollJoysticks = tellConnections;
    SWAP(onJoystick, callback);
}

PUBLIC int glfwJoystickPresent(int index) { return poll(index) != NULL; }
PUBLIC int glfwJoystickIsGamepad(int index) { return pollGamepad(index) != NULL; }
PUBLIC const char* glfwGetJoystickName(int index) { return poll(index) ? joysticks[index].pad.name : NULL; }
PUBLIC const char* glfwGetGamepadName(int index) { return pollGamepad(index) ? joysticks[index].pad.name : NULL; }
PUBLIC void* glfwGetJoystickUserPointer(int index) { return poll(index) ? joysticks[index].user : NULL; }

PUBLIC void glfwSetJoystickUserPointer(int index, void* pointer) {
    if (poll(index)) joysticks[index].user = pointer;
}

PUBLIC const float* glfwGetJoystickAxes(int index, int* count) {
    const Joystick* joystick = poll(index);
    STORE(count, joystick ? joystick->pad.axisCount : 0);
    return joystick ? joystick->axes : NULL;
}

PUBLIC const unsigned char* glfwGetJoystickButtons(int index, int* count) {
    const Joystick* joystick = poll(index);
    STORE(count, joystick ? joystick->pad.buttonCount : 0);
    return joystick ? joystick->buttons : NULL;
}

PUBLIC int glfwGetGamepadState(int index, GamepadState* state) {
    /* Where the browser's standard mapping has each of GLFW's buttons, and the first trigger. */
    static const unsigned char BUTTONS[] = {0, 1, 2, 3, 4, 5, 8, 9, 16, 10, 11, 12, 15, 13, 14};
    enum { STICK_AXES = 4, FIRST_TRIGGER = 6 };
    const Joystick* joystick = pollGamepad(index);
    *state = (GamepadState){0};
    if (!joystick) return false;
    for (size_t i = 0; i < COUNT(BUTTONS); i++) state->buttons[i] = joystick->buttons[BUTTONS[i]];
    memcpy(state->axes, joystick->axes, STICK_AXES * sizeof(float));
    for (int i = 0; i < 2; i++) state->axes[STICK_AXES + i] = (float)(2 * joystick->pad.buttons[FIRST_TRIGGER + i] - 1);
    return true;
}

/* The browser has mapped the buttons already, hats among them, and tells no GUID that a mapping could name. */
PUBLIC const unsigned char* glfwGetJoystickHats(int, int* count) { return STORE(count, 0), NULL; }
PUBLIC const char* glfwGetJoystickGUID(int index) { return poll(index) ? "00000000000000000000000000000000" : NULL; }
PUBLIC int glfwUpdateGamepadMappings(const char*) { return true; }
