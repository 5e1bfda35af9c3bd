#version 450
// Each group adds its numbers to those of its mirror image, through shared memory.
layout(local_size_x_id = 0) in;
layout(binding = 0) buffer Numbers { uint total; uint numbers[]; };
layout(push_constant) uniform Push { uint factor; };
shared uint copies[gl_WorkGroupSize.x];

void main() {
    uint own = gl_LocalInvocationIndex;
    copies[own] = numbers[gl_GlobalInvocationID.x];
    barrier();
    numbers[gl_GlobalInvocationID.x] = copies[own] * factor + copies[gl_WorkGroupSize.x - 1 - own];
    atomicAdd(total, gl_NumWorkGroups.x);
}
