#version 450
// One sampler for two images.
layout(binding = 0) uniform texture2D depth;
layout(binding = 1) uniform texture2D colors;
layout(binding = 2) uniform sampler both;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() { result = vec4(texture(sampler2D(depth, both), uv).r, texture(sampler2D(colors, both), uv).gb, 1); }
