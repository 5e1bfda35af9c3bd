// A global that waits as it is made and destroyed, and exceptions that cross waits.
#include <stdexcept>

#include "rig.h"

static struct Engine {
    Rig rig;
    Engine() { createAll(&rig, nullptr); }
    ~Engine() {
        destroyAll(&rig);
        puts("destroyed");
    }
} engine;

struct Frame {
    ~Frame() { drawFrames(&engine.rig, 1); }
};

int main() {
    try {
        Frame frame;
        drawFrames(&engine.rig, 1);
        throw std::runtime_error("caught");
    } catch (const std::exception& error) {
        CHECK(vkDeviceWaitIdle(engine.rig.device));
        puts(error.what());
    }
    // exit destroys no local.
    Frame frame;
    exit(42);
}
