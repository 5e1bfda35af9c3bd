#version 450
#extension GL_EXT_buffer_reference : require
// Writes through an address and through a descriptor, and reads through both.
layout(buffer_reference, std430, buffer_reference_align = 4) buffer Words { uint words[]; };
layout(local_size_x = 4) in;
layout(push_constant) uniform Push { Words source; };
layout(binding = 0) buffer Target { uint total; uint sums[]; };

void main() {
    uint own = gl_LocalInvocationIndex;
    sums[own] += source.words[own]++ * sums.length();
    atomicAdd(total, 1);
}
