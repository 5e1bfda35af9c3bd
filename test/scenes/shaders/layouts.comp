#version 450
#extension GL_EXT_scalar_block_layout : require
// Blocks that WGSL would lay out in another way.
struct Odd { float one; vec3 three; };
layout(binding = 0, std140) uniform Wide { float scalars[3]; mat2 small; layout(row_major) mat3x2 rows; bool flag; };
layout(binding = 1, scalar) readonly buffer Tight { float first; vec3 points[2]; Odd odds[2]; };
layout(binding = 2, scalar) writeonly buffer Result { float head; vec3 results[4]; };

void main() {
    head = flag ? first : -first;
    results[0] = vec3(scalars[0], scalars[1], scalars[2]);
    results[1] = vec3(small[1], rows[2].y);
    results[2] = points[1];
    results[3] = odds[1].three + odds[0].one;
}
