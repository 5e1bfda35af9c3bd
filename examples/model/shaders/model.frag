#version 450

layout(binding = 1) uniform sampler2D surface;

layout(location = 0) in vec3 viewNormal;
layout(location = 1) in vec2 uv;

layout(location = 0) out vec4 color;

void main() {
    float light = 0.3 + 0.7 * max(dot(normalize(viewNormal), normalize(vec3(0.3, 0.6, 0.7))), 0.0);
    color = vec4(light * texture(surface, uv).rgb, 1.0);
}
