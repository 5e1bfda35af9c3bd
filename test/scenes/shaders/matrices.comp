#version 450
// Matrices that WGSL lays out as these blocks do.
layout(binding = 0) uniform Input { mat4 whole; mat3 turns[2]; };
layout(binding = 1) buffer Output { vec4 place; mat3 turn; mat3x2 narrow; };

void main() {
    place = whole * vec4(1, 2, 3, 4);
    turn = turns[0] * turns[1];
    narrow = mat3x2(whole);
}
