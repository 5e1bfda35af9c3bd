#version 450
// Depth as a comparison and as a number, and stencil.
layout(binding = 0) uniform sampler2DShadow compared;
layout(binding = 1) uniform sampler2D depth;
layout(binding = 2) uniform usampler2D stencil;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    result = vec4(texture(compared, vec3(uv, 0.5)), texture(depth, uv).r, texelFetch(stencil, ivec2(uv * 16), 0).r / 255.0, 1);
}
