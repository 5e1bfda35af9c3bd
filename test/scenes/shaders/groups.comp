#version 450
// Each branch is taken by a whole workgroup, which WGSL cannot prove.
layout(local_size_x = 4) in;
layout(binding = 0) buffer Data { uint rounds[4]; uint results[]; };
shared uint values[4];

uint neighbour(uint value) {
    values[gl_LocalInvocationID.x] = value;
    memoryBarrierShared();
    barrier();
    uint found = values[(gl_LocalInvocationID.x + 1) % 4];
    barrier();
    return found;
}

void main() {
    if (gl_WorkGroupID.x == 1) return;
    uint value = neighbour(gl_GlobalInvocationID.x + 1);
    for (uint round = 0; round < rounds[gl_WorkGroupID.x]; round++) {
        if (round == 1) continue;
        value += 10 * neighbour(value);
        if (gl_WorkGroupID.x == 3 && round == 2) break;
    }
    if (gl_WorkGroupID.x == 2) value = neighbour(value) + 1000;
    results[gl_GlobalInvocationID.x] = value;
}
