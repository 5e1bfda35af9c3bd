#version 450
// Invocations beyond the count return before the barriers, which drivers forgive.
layout(local_size_x = 8) in;
layout(binding = 0) buffer Numbers { uint count; uint numbers[]; };
shared uint copies[8];

void main() {
    uint at = gl_GlobalInvocationID.x, own = gl_LocalInvocationIndex, sum = 0;
    if (at >= count) return;
    for (uint pass = 1; pass <= 2; pass++) {
        copies[own] = numbers[at] * pass;
        barrier();
        sum += copies[own / 2];
        barrier();
    }
    numbers[at] = sum;
}
