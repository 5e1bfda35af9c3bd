#version 450
// Outputs that WGSL has no form for, and one that nothing reads.
struct Pair { vec2 uv; float third; };
layout(location = 0) out Pair pair;
layout(location = 2) out mat2 turn;
layout(location = 4) out int number;
layout(location = 5) out float parts[2];
layout(location = 7) noperspective out float straight;
layout(location = 8) out vec4 unread;

void main() {
    vec2 uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2;
    pair = Pair(uv, 0.25);
    turn = mat2(0, 1, 0.5, 0);
    number = 40 + gl_VertexIndex;
    parts = float[](0.125, 0.5);
    straight = uv.x;
    unread = vec4(1);
    gl_Position = vec4(uv * 2 - 1, 0, 1) * (1 + uv.x);
}
