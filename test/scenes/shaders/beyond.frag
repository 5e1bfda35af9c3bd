#version 450
// One sampler from another set, on each shape of image, beyond their edges.
layout(binding = 0) uniform texture3D volume;
layout(binding = 1) uniform texture2DArray layers;
layout(binding = 2) uniform textureCube cube;
layout(binding = 3) uniform utexture2D integers;
layout(set = 1, binding = 0) uniform sampler bordered;
layout(set = 1, binding = 1) uniform sampler whole;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec2 at = uv * 2 - 0.485;
    result.r = texture(sampler3D(volume, bordered), vec3(at.x, 0.5, at.y)).r;
    result.g = texture(sampler2DArray(layers, bordered), vec3(at, 1)).g;
    result.b = texture(samplerCube(cube, bordered), vec3(uv * 0.2 - 0.1, -1)).b;
    result.a = dot(vec4(textureGather(usampler2D(integers, whole), at, 0) & 3u), vec4(1, 4, 16, 64)) / 255;
}
