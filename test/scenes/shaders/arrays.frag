#version 450
// An array of descriptors, and a sampler apart from its image.
layout(set = 0, binding = 2) uniform sampler2D images[2];
layout(set = 0, binding = 5) uniform texture2D image;
layout(set = 0, binding = 7) uniform sampler fixedSampler;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    result = vec4(texture(images[0], uv).r, texture(images[1], uv).g, texture(sampler2D(image, fixedSampler), uv).b, 1);
}
