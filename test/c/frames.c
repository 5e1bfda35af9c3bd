/* Presents 60 frames and waits for their ids. With "tidy" it destroys all that it made, under the validation layer. */
#include "rig.h"

int main(int argc, char** argv) {
    Rig rig;
    const int isTidy = isCase(argc, argv, "tidy");
    createAll(&rig, isTidy ? "VK_LAYER_KHRONOS_validation" : NULL);
    drawFrames(&rig, 60);
    if (isTidy) destroyAll(&rig);
    return 42;
}
