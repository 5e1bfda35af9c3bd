/* Keys. A scancode is X's key code, as on Linux. */
#include "glfw.h"

enum { GLFW_KEY_WORLD_1 = 161, GLFW_KEY_KP_0 = 320, GLFW_KEY_KP_ENTER = 335, GLFW_KEY_KP_EQUAL = 336 };

/* Neighbours whose USB usages and GLFW keys both count up. */
static const struct {
    short usage, key, count;
} RUNS[] = {
    {4, 'A', 26},  {30, '1', 9},  {39, '0', 1},  {40, 257, 1},   {41, 256, 1},  {42, 259, 1},  {43, 258, 1},
    {44, ' ', 1},  {45, '-', 1},  {46, '=', 1},  {47, '[', 1},   {48, ']', 1},  {49, '\\', 1}, {51, ';', 1},
    {52, '\'', 1}, {53, '`', 1},  {54, ',', 1},  {55, '.', 2},   {57, 280, 1},  {58, 290, 12}, {70, 283, 1},
    {71, 281, 1},  {72, 284, 1},  {73, 260, 1},  {74, 268, 1},   {75, 266, 1},  {76, 261, 1},  {77, 269, 1},
    {78, 267, 1},  {79, 262, 4},  {83, 282, 1},  {84, 331, 5},   {89, 321, 9},  {98, 320, 1},  {99, 330, 1},
    {100, 161, 1}, {101, 348, 1}, {103, 336, 1}, {104, 302, 12}, {224, 341, 1}, {225, 340, 1}, {226, 342, 2},
    {228, 345, 1}, {229, 344, 1}, {230, 346, 2},
};

/* What presses have shown the layout to have on each key. */
static uint32_t symbols[GLFW_KEY_WORLD_1 + 1];

static int keyWithUsage(int usage) {
    for (size_t i = 0; i < COUNT(RUNS); i++)
        if (usage >= RUNS[i].usage && usage < RUNS[i].usage + RUNS[i].count) return RUNS[i].key + usage - RUNS[i].usage;
    return GLFW_KEY_UNKNOWN;
}

static int scancodeOfKey(int key) {
    for (size_t i = 0; i < COUNT(RUNS); i++)
        if (key >= RUNS[i].key && key < RUNS[i].key + RUNS[i].count)
            return scancodeOf(RUNS[i].usage + key - RUNS[i].key) + X_KEYCODE_OFFSET;
    return -1;
}

static bool checkKey(int key) {
    if (key >= GLFW_KEY_SPACE && key <= GLFW_KEY_LAST) return true;
    report(GLFW_INVALID_ENUM, "There is no such key");
    return false;
}

void handleKey(Window* window, const Event* event) {
    const int key = keyWithUsage((int)event->code);
    int action = event->isOn ? GLFW_PRESS : GLFW_RELEASE;
    if (key != GLFW_KEY_UNKNOWN) {
        if (event->isOn && window->keys[key] == GLFW_PRESS) action = GLFW_REPEAT;
        setState(&window->keys[key], event->isOn, window->hasStickyKeys);
        if (key <= GLFW_KEY_WORLD_1) symbols[key] = event->symbol;
    }
    CALL(window, Key, key, (int)event->scancode + X_KEYCODE_OFFSET, action, modifiersFor(window, event));
}

PUBLIC int glfwGetKey(Window* window, int key) {
    return checkKey(key) ? takeState(&checked(window)->keys[key]) : GLFW_RELEASE;
}

PUBLIC int glfwGetKeyScancode(int key) { return checkKey(key) ? scancodeOfKey(key) : -1; }

/* A key that has not been pressed yet has its name in the US layout. */
PUBLIC const char* glfwGetKeyName(int key, int scancode) {
    static char names[GLFW_KEY_KP_EQUAL + 1][5];
    for (int other = GLFW_KEY_SPACE; key == GLFW_KEY_UNKNOWN && other <= GLFW_KEY_KP_EQUAL; other++)
        if (scancodeOfKey(other) == scancode) key = other;
    if (key >= GLFW_KEY_KP_0 && key <= GLFW_KEY_KP_EQUAL && key != GLFW_KEY_KP_ENTER)
        return encodeUtf8((uint32_t)"0123456789./*-+ ="[key - GLFW_KEY_KP_0], names[key]);
    if (key <= GLFW_KEY_SPACE || key > GLFW_KEY_WORLD_1 || scancodeOfKey(key) < 0) return NULL;
    const int usual = key == GLFW_KEY_WORLD_1 ? '<' : key >= 'A' && key <= 'Z' ? key - 'A' + 'a' : key;
    return encodeUtf8(symbols[key] ? symbols[key] : (uint32_t)usual, names[key]);
}
