#version 450

layout(binding = 0) uniform Transforms {
    mat4 modelView;
    mat4 projection;
} transforms;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 texCoord;

layout(location = 0) out vec3 viewNormal;
layout(location = 1) out vec2 uv;

void main() {
    gl_Position = transforms.projection * transforms.modelView * vec4(position, 1.0);
    viewNormal = mat3(transforms.modelView) * normal;
    uv = texCoord;
}
