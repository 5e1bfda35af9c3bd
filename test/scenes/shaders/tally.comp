#version 450
// Each object has a word that the host writes, and one that the GPU writes.
layout(local_size_x = 64) in;
struct Object { uint fromHost; uint fromGpu; };
layout(binding = 0) buffer Objects { Object objects[]; };

void main() { objects[gl_GlobalInvocationID.x].fromGpu += 1 + objects[gl_GlobalInvocationID.x].fromHost % 2; }
