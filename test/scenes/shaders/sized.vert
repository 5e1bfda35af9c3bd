#version 450
// Positions are in the pixels of a picture of 16 by 16, with a depth and a size. Each vertex has another w.
layout(location = 0) in vec4 place;
layout(location = 1) in vec4 tint;
layout(location = 3) in ivec2 shift;
layout(location = 0) out vec4 color;
layout(location = 2) flat out int first;

void main() {
    color = tint;
    first = gl_VertexIndex * 8 + gl_InstanceIndex;
    gl_PointSize = place.w;
    gl_Position = vec4((place.xy + shift) / 8 - 1, place.z, 1) * (1 << (gl_VertexIndex & 1));
}
