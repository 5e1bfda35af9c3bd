#version 450
// What has to be said in other words for WGSL, or for its translator.
layout(binding = 0) uniform Operands { ivec4 i, j; vec4 f, g; };
layout(binding = 1) writeonly buffer Results { ivec4 ints[10]; vec4 floats[6]; };
layout(binding = 2) uniform sampler2DArray array;

float halve(float value) {
    while (true) {
        if (value < 1) return value;
        value /= 2;
    }
}

void main() {
    uvec4 u = uvec4(i), v = uvec4(j), high, low;
    ints[0] = i % j;
    ints[1] = findMSB(u) + 64 * findMSB(i) + 4096 * findLSB(u) + 262144 * bitCount(u);
    ints[2] = ivec4(-u);
    low = uaddCarry(u, v, high);
    ints[3] = ivec4(low + 16 * high);
    low = usubBorrow(u, v, high);
    ints[4] = ivec4(low + 16 * high);
    umulExtended(u, v, high, low);
    ints[5] = ivec4(high);
    ints[6] = ivec4(low);
    ints[7] = ivec4(textureSize(array, 1), texelFetch(array, ivec3(3, 2, 4), 0).g * 255 + 0.5);
    ints[8] = ivec4(f.z < 1.0 / 0.0, f.x > -3.402823466e+38, f.z < uintBitsToFloat(0x7f800000u), isnan(f.y) || isinf(f.z));
    floats[0] = frexp(f, ints[9]);
    floats[1] = modf(f, floats[2]) + 8;
    floats[3] = outerProduct(f, g)[1] + 8;
    floats[4] = vec4(normalize(g.y), reflect(f.x, g.x), faceforward(f.w, g.x, g.z), refract(-g.x, g.x, g.z));
    floats[5] = vec4(halve(f.z));
}
