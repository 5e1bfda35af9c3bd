#version 450
// Each kind of descriptor, from an array, by the indices that the quad's colour gives.
layout(binding = 0) uniform sampler2D combined[3];
layout(binding = 1) uniform texture2D images[3];
layout(binding = 2) uniform sampler samplers[2];
layout(binding = 3) uniform Tint { vec4 tint; } tints[3];
layout(location = 0) flat in vec4 color;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

float look(sampler2D from) { return texture(from, uv).g; }

void main() {
    ivec4 index = ivec4(round(color * 255));
    result.r = texture(combined[index.r], uv).r + textureSize(combined[index.r], 0).x / 255.0;
    result.g = look(combined[2 - index.r]);
    result.b = textureLodOffset(sampler2D(images[index.g], samplers[index.b]), uv * 2, 0, ivec2(1, 0)).b;
    result.a = 0;
    for (int at = 0; at <= index.a; at++) result.a += tints[at].tint.a;
}
