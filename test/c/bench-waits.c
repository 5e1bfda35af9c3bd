/* What a trip to the page costs, by the program's own clock. It needs Emscripten. */
#include <emscripten.h>

#include "rig.h"

#define CALLS 20000
#define FRAMES 120

static double framesPerSecond(Rig* rig, int waitsForPresent) {
    const double start = emscripten_get_now();
    for (int frame = 0; frame < FRAMES; frame++) {
        drawFrame(rig, 1, 0, 1);
        if (waitsForPresent) waitForPresent(rig);
    }
    waitForPresent(rig);
    return FRAMES * 1000 / (emscripten_get_now() - start);
}

int main(void) {
    Rig rig;
    createAll(&rig, NULL);
    framesPerSecond(&rig, 0);
    printf("rate %f\n", framesPerSecond(&rig, 0));
    printf("waitingRate %f\n", framesPerSecond(&rig, 1));
    const double start = emscripten_get_now();
    for (int call = 0; call < CALLS; call++) vkGetDeviceQueue(rig.device, 0, 0, &rig.queue);
    printf("call %f\n", (emscripten_get_now() - start) * 1000 / CALLS);
    return 0;
}
