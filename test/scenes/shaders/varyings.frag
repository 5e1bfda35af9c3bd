#version 450
struct Pair { vec2 uv; float third; };
layout(location = 0) in Pair pair;
layout(location = 2) in mat2 turn;
layout(location = 4) flat in int number;
layout(location = 5) in float parts[2];
layout(location = 7) noperspective in float straight;
layout(location = 0) out vec4 result;

void main() { result = vec4(turn * pair.uv, number / 255.0 + pair.third * parts[1] + parts[0], straight); }
