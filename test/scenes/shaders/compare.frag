#version 450
// A row for each way to compare. The image of binding 1 is also read as numbers.
layout(binding = 0) uniform sampler2DShadow shadow;
layout(binding = 1) uniform texture2D depth;
layout(binding = 2) uniform samplerShadow comparing;
layout(binding = 3) uniform sampler plain;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

float lit(sampler2DShadow map, vec2 at) { return texture(map, vec3(at, 0.5)); }
float litTwice(sampler2DShadow map, vec2 at) { return (lit(map, at) + lit(map, at.yx)) / 2; }
float litBy(texture2D map, samplerShadow by) { return texture(sampler2DShadow(map, by), vec3(uv, 0.3)); }

void main() {
    vec4 rows[8] = vec4[](
        vec4(litTwice(shadow, uv)),
        vec4(litBy(depth, comparing), texture(sampler2D(depth, plain), uv).r, textureSize(sampler2D(depth, plain), 0) / 255.0),
        vec4(textureOffset(shadow, vec3(uv, 0.4), ivec2(1, 2))),
        vec4(textureLod(shadow, vec3(uv, 0.6), 0), textureLodOffset(shadow, vec3(uv, 0.6), 0, ivec2(-3, 1)), 0, 0),
        vec4(textureProj(shadow, vec4(uv * 4, 2, 4))),
        vec4(textureGrad(shadow, vec3(uv, 0.5), vec2(0), vec2(0))),
        textureGather(shadow, uv * 0.99, 0.5),
        textureGatherOffset(shadow, uv * 0.99, 0.5, ivec2(2, 1)));
    result = rows[int(gl_FragCoord.y) % 8];
}
