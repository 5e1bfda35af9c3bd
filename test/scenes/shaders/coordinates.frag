#version 450
// A row for each way to address an image.
layout(binding = 0) uniform sampler2D image;
layout(binding = 1) uniform sampler2DArray layers;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

const float LAYERS[8] = float[](0.99999, 0.49, 0.51, 1.5, -1.0, -0.4, 7.0, 1.99999);

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 inner = uv * 0.99;
    vec4 rows[16] = vec4[](
        texelFetchOffset(image, pixel / 2, 0, ivec2(3, 5)),
        texelFetchOffset(layers, ivec3(pixel / 4 + 1, 1), 0, ivec2(-1, 2)),
        texture(layers, vec3(uv, LAYERS[pixel.x % 8])),
        textureLod(layers, vec3(uv, LAYERS[pixel.x % 8]), 0),
        textureGather(layers, vec3(inner, LAYERS[pixel.x % 8]), 1),
        textureProj(image, vec3(uv * 4, 4)),
        textureProjLod(image, vec4(uv * 2, 9, 2), 1),
        textureOffset(image, uv, ivec2(2, -3)),
        textureLodOffset(image, uv, 1, ivec2(-2, 1)),
        texture(image, uv, 2),
        textureGrad(image, uv, vec2(0.125, 0), vec2(0, 0.125)),
        textureGradOffset(image, uv, vec2(0.25, 0), vec2(0, 0.25), ivec2(1, 0)),
        textureGather(image, inner, 2),
        textureGatherOffset(image, inner, ivec2(4, -2), 3),
        vec4(textureSize(image, 1), textureQueryLevels(image), 0) / 255,
        vec4(textureSize(layers, 0), 0) / 255);
    result = rows[pixel.y];
}
