#version 450
// After spirv-opt -O the case branches to the loop's merge block.
layout(local_size_x = 1) in;
layout(binding = 0) buffer Words { uint zero, ten, results[]; };

uint find(uint k) {
    for (uint i = 0; i < 3; i++)
        switch (k + i) { case 1: return 7; }
    return 9;
}

void main() { results[gl_WorkGroupID.x] = find(zero + gl_WorkGroupID.x); }
