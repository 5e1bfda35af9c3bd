#version 450
// Operands that WGSL refuses as constants, in branches that do not run, and constants that it cannot write.
layout(constant_id = 1) const int COUNT = 0;
layout(constant_id = 2) const uint BITS = 32;
layout(constant_id = 3) const float SCALE = 0;
layout(binding = 0) buffer Data { int number; uint bits; float real; int results[]; };

const float INFINITY = 1.0 / 0.0;

void main() {
    int small[2] = int[](number, 7);
    results[0] = 1;
    if (COUNT != 0) results[0] = number / COUNT + number % COUNT + small[COUNT + 2];
    if (BITS < 32) results[1] = int(bits << BITS) + int(bitfieldExtract(bits, 8, int(BITS)));
    if (SCALE > 0) results[2] = int(1 / SCALE + log(SCALE) + clamp(real, 1, SCALE) + smoothstep(SCALE, 0.0, real));
    results[3] = floatBitsToInt(real > 0 ? INFINITY : -INFINITY);
    results[4] = floatBitsToInt(vec2(real, -INFINITY)[number & 1]);
    imulExtended(number, -123456789, results[5], results[6]);
    imulExtended(number, number, results[7], results[8]);
}
