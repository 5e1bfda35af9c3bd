#version 450
// Both blocks are declared longer than any buffer that they are given.
layout(binding = 0) uniform Table { uvec4 header; uvec4 entries[500]; };
layout(binding = 1) buffer Output { uvec4 results[4000]; };

void main() {
    for (uint index = 0; index < header.x; index++) results[index] = entries[index] + 1;
    if (header.y != 0) results[3999] = entries[499];
}
