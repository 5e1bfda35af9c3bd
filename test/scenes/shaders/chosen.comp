#version 450
// Each workgroup writes to the buffer and the image of its own number.
layout(binding = 0) buffer Counts { uint total; uint words[]; } counts[4];
layout(binding = 1, r32ui) uniform uimage2D images[3];

void main() {
    uint own = gl_WorkGroupID.x;
    atomicAdd(counts[own].total, 5 + own);
    counts[own].words[own] = counts[own].words.length();
    imageStore(images[own], ivec2(0), uvec4(counts[own].total));
}
