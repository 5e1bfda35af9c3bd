#version 450
layout(binding = 0) uniform usampler2D numbers;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() { result = vec4(textureGather(numbers, uv * 0.99, 1)) / 255; }
