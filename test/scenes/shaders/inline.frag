#version 450
layout(binding = 0) uniform One { vec4 one; };
layout(binding = 1) uniform Other { vec4 other[2]; };
layout(location = 0) out vec4 result;

void main() { result = one + other[0] + other[1]; }
