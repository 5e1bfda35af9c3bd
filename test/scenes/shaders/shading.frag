#version 450
// What each sample knows of itself, in red, by the row.
layout(location = 0) centroid in vec2 inside;
layout(location = 1) sample in vec2 own;
layout(binding = 0) uniform sampler2DMS other;
layout(location = 0) out vec4 result;

void main() {
    float rows[8] = float[](
        gl_SampleID / 4.0, gl_SampleMaskIn[0] / 16.0, gl_SamplePosition.x, gl_SamplePosition.y,
        fract(own.x * 16), fract(gl_FragCoord.y), step(0.5, inside.x), textureSamples(other) / 8.0);
    result = vec4(rows[int(gl_FragCoord.y) % 8], 0, 0, 1);
    gl_SampleMask[0] = gl_FragCoord.y < 8 ? 15 : int(gl_FragCoord.x);
}
