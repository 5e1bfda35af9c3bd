#version 450
layout(binding = 0) uniform sampler2D images[4];
layout(location = 0) flat in vec4 color;
layout(location = 0) out vec4 result;

void main() { result = texture(images[int(round(color.r * 255))], vec2(0)); }
