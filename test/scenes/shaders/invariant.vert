#version 450
// A triangle over the whole picture.
layout(location = 0) out vec2 first;
layout(location = 1) out vec2 second;
invariant gl_Position;

void main() {
    first = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2;
    second = first + 1;
    gl_Position = vec4(first * 2 - 1, 0.5, 1);
}
