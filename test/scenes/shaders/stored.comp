#version 450
layout(local_size_x = 4) in;
layout(binding = 0, rgba8) uniform imageBuffer bytes;
layout(binding = 1) writeonly uniform imageBuffer unformatted;
layout(binding = 2, rgba16i) writeonly uniform iimageBuffer shorts;
layout(binding = 3, r32i) uniform iimageBuffer counters;

void main() {
    int at = int(gl_LocalInvocationIndex);
    imageStore(bytes, at, imageLoad(bytes, at).bgra + vec4(0, 0, 0, 2));
    imageStore(unformatted, at, vec4(at * 0.125, -0.25, -2, imageSize(bytes)));
    imageStore(shorts, at, ivec4(at, -at, 30000, -30000));
    imageAtomicAdd(counters, 1, at);
    imageAtomicMin(counters, 2, -at);
}
