/* What the demo and the tests use of GLFW 3.3, for a machine that does not have its header. Programs bring GLFW's own. */
#pragma once
#include <vulkan/vulkan.h>

enum { GLFW_RELEASE, GLFW_PRESS, GLFW_REPEAT };
enum { GLFW_NO_API, GLFW_MOUSE_BUTTON_LEFT = 0, GLFW_KEY_UNKNOWN = -1, GLFW_KEY_A = 'A', GLFW_KEY_ESCAPE = 256 };
enum { GLFW_INVALID_ENUM = 0x10003, GLFW_INVALID_VALUE };
enum { GLFW_FOCUSED = 0x20001, GLFW_ICONIFIED, GLFW_RESIZABLE, GLFW_VISIBLE, GLFW_CLIENT_API = 0x22001 };
enum { GLFW_CURSOR = 0x33001, GLFW_STICKY_KEYS, GLFW_CURSOR_NORMAL = 0x34001, GLFW_CURSOR_DISABLED = 0x34003 };
enum { GLFW_HAND_CURSOR = 0x36004, GLFW_CONNECTED = 0x40001 };

typedef struct GLFWwindow GLFWwindow;
typedef struct GLFWmonitor GLFWmonitor;
typedef struct GLFWcursor GLFWcursor;
typedef struct {
    int width, height;
    unsigned char* pixels;
} GLFWimage;
typedef struct {
    unsigned char buttons[15];
    float axes[6];
} GLFWgamepadstate;

int glfwInit(void);
void glfwTerminate(void);
int glfwGetError(const char** description);
double glfwGetTime(void);
void glfwSetClipboardString(GLFWwindow* window, const char* text);
const char* glfwGetClipboardString(GLFWwindow* window);
const char** glfwGetRequiredInstanceExtensions(uint32_t* count);
VkResult glfwCreateWindowSurface(VkInstance, GLFWwindow*, const VkAllocationCallbacks*, VkSurfaceKHR*);

void glfwWindowHint(int hint, int value);
GLFWwindow* glfwCreateWindow(int width, int height, const char* title, GLFWmonitor* monitor, GLFWwindow* share);
void glfwDestroyWindow(GLFWwindow* window);
int glfwWindowShouldClose(GLFWwindow* window);
void glfwSetWindowShouldClose(GLFWwindow* window, int value);
void glfwGetWindowSize(GLFWwindow* window, int* width, int* height);
void glfwSetWindowSize(GLFWwindow* window, int width, int height);
void glfwGetFramebufferSize(GLFWwindow* window, int* width, int* height);
int glfwGetWindowAttrib(GLFWwindow* window, int attribute);
void glfwShowWindow(GLFWwindow* window);
GLFWmonitor* glfwGetPrimaryMonitor(void);
GLFWmonitor* glfwGetWindowMonitor(GLFWwindow* window);
void glfwSetWindowMonitor(GLFWwindow* window, GLFWmonitor* monitor, int x, int y, int width, int height, int rate);

void glfwPollEvents(void);
void glfwWaitEvents(void);
void glfwWaitEventsTimeout(double seconds);
void glfwPostEmptyEvent(void);

int glfwGetInputMode(GLFWwindow* window, int mode);
void glfwSetInputMode(GLFWwindow* window, int mode, int value);
int glfwGetKey(GLFWwindow* window, int key);
const char* glfwGetKeyName(int key, int scancode);
int glfwGetKeyScancode(int key);
int glfwGetMouseButton(GLFWwindow* window, int button);
GLFWcursor* glfwCreateCursor(const GLFWimage* image, int hotX, int hotY);
GLFWcursor* glfwCreateStandardCursor(int shape);
void glfwSetCursor(GLFWwindow* window, GLFWcursor* cursor);
int glfwGetGamepadState(int joystick, GLFWgamepadstate* state);
void* glfwSetJoystickCallback(void (*callback)(int, int));

#define GLFW_CALLBACK(name, ...) void* glfwSet##name##Callback(GLFWwindow*, void (*)(GLFWwindow*, ##__VA_ARGS__))
GLFW_CALLBACK(WindowClose);
GLFW_CALLBACK(WindowRefresh);
GLFW_CALLBACK(WindowContentScale, float, float);
GLFW_CALLBACK(WindowSize, int, int);
GLFW_CALLBACK(FramebufferSize, int, int);
GLFW_CALLBACK(WindowFocus, int);
GLFW_CALLBACK(WindowIconify, int);
GLFW_CALLBACK(Key, int, int, int, int);
GLFW_CALLBACK(Char, unsigned);
GLFW_CALLBACK(MouseButton, int, int, int);
GLFW_CALLBACK(CursorPos, double, double);
GLFW_CALLBACK(CursorEnter, int);
GLFW_CALLBACK(Scroll, double, double);
GLFW_CALLBACK(Drop, int, const char**);
