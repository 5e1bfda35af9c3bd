#version 450
layout(local_size_x = 1) in;
layout(binding = 0) buffer Words { uint zero, ten, results[]; };

uint sharedDefault(uint k) {
    uint result;
    switch (k) {
        case 0: default: result = 1; break;
        case 1: result = 2; break;
    }
    return result;
}

uint returnsInBothArms(uint k) {
    switch (k) {
        case 0: if (ten > 5) return 3; else return 4;
        case 1: return 5;
    }
    return 6;
}

uint neverBreaks(uint k) {
    for (;;)
        if ((k += 3) > ten) return k;
}

void main() {
    uint k = gl_WorkGroupID.x;
    results[k] = sharedDefault(k);
    results[3 + k] = returnsInBothArms(k);
    results[6 + k] = neverBreaks(k);
}
