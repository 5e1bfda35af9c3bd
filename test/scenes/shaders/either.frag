#version 450
// Only the declaration that fits the view is used.
layout(binding = 0) uniform sampler2D plain;
layout(binding = 0) uniform samplerCube cube;
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 result;

void main() { result = color.r > 0.5 ? textureLod(cube, vec3(1), 0) : textureLod(plain, vec2(0), 0); }
