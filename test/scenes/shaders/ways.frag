#version 450
// Samples around an image and well beyond its edges, in the way that a constant says.
layout(constant_id = 0) const int WAY = 0;
layout(constant_id = 1) const float LOD = 0;
layout(binding = 0) uniform sampler2D image;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec2 at = uv * 2 - 0.485;
    if (WAY == 0) result = texture(image, at);
    if (WAY == 1) result = textureLod(image, at, LOD);
    if (WAY == 2) result = textureGrad(image, at, vec2(0.125, 0), vec2(0, 0.125));
    if (WAY == 3) result = texture(image, at, LOD);
    if (WAY == 4) result = textureGather(image, at, 1);
    if (WAY == 5) result = textureLodOffset(image, at, 0, ivec2(1, -2));
}
