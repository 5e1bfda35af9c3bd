/* Waits in an import of its own, between waits of Vulkan's. */
#include "rig.h"

int own_wait(void);

int main(void) {
    Rig rig;
    createAll(&rig, NULL);
    const int code = own_wait();
    drawFrames(&rig, 3);
    return code;
}
