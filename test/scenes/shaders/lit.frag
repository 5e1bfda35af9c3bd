#version 450
// A shadow map, beyond its edges: compared, gathered, and read as numbers.
layout(binding = 0) uniform sampler2DShadow compared;
layout(binding = 1) uniform sampler2D depth;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec2 at = uv * 1.5 - 0.24;
    result.r = texture(compared, vec3(at, 0.5));
    result.g = dot(textureGather(compared, at, 0.5), vec4(1, 2, 4, 8)) / 15;
    result.b = texture(depth, at).r;
    result.a = textureLod(compared, vec3(at, 1.5), 0);
}
