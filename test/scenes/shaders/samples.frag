#version 450
// One sample in each channel.
layout(binding = 0) uniform sampler2DMS image;
layout(location = 0) out vec4 result;

void main() {
    for (int index = 0; index < 4; index++) result[index] = texelFetch(image, ivec2(gl_FragCoord.xy), index).r;
}
