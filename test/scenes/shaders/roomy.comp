#version 450
layout(local_size_x_id = 0, local_size_y_id = 1, local_size_z_id = 2) in;
layout(constant_id = 3) const uint WORDS = 1;
layout(binding = 0) buffer Data { uint total; };
shared uint words[WORDS];

void main() {
    if (gl_LocalInvocationIndex == 0) words[WORDS - 1] = 1;
    barrier();
    atomicAdd(total, words[WORDS - 1]);
}
