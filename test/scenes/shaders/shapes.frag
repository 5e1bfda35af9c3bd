#version 450
// A band for each shape of image.
layout(binding = 0) uniform samplerCube cube;
layout(binding = 1) uniform sampler2DArray layers;
layout(binding = 2) uniform sampler3D volume;
layout(binding = 3) uniform sampler1D line;
layout(binding = 4) uniform usampler2D numbers;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 direction = vec3(uv.x - 0.5, 0.3, pixel.y % 2 * 2 - 1);
    if (pixel.y < 6) result = texture(cube, pixel.y < 2 ? direction : pixel.y < 4 ? direction.zxy : direction.yzx);
    else if (pixel.y < 9) result = texture(layers, vec3(uv, pixel.y - 6));
    else if (pixel.y < 13) result = texture(volume, vec3(uv.xx, (pixel.y - 8.5) / 4));
    else if (pixel.y < 14) result = texture(line, uv.x);
    else result = vec4(texelFetch(numbers, pixel % textureSize(numbers, 0), 0)) / 255;
}
