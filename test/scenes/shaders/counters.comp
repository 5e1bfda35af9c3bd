#version 450
#extension GL_EXT_scalar_block_layout : require
layout(local_size_x = 8) in;
struct Tally { uint count; float weight; };
layout(binding = 0) buffer Tallies { Tally tally; Tally copies[2]; };
layout(binding = 1, scalar) buffer Packed { float gap; vec3 place; int least; int most; int sum; };
layout(binding = 2) buffer Vector { uvec4 parts; };
shared Tally local;

void main() {
    uint id = gl_LocalInvocationIndex;
    if (id == 0) local = Tally(5, 0.5);
    barrier();
    atomicAdd(tally.count, id);
    atomicAdd(local.count, 2);
    atomicMin(least, 3 - int(id));
    atomicMax(most, int(id) - 5);
    atomicAdd(sum, -int(id));
    atomicAdd(parts[id % 4], id);
    memoryBarrierBuffer();
    barrier();
    if (id != 0) return;
    copies[0] = tally;
    copies[1] = local;
    place.y = gap + 1;
}
