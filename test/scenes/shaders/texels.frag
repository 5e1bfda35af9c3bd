#version 450
// Coordinates in texels, of which many are exactly on an edge between two.
layout(binding = 0) uniform sampler2D image;
layout(location = 0) out vec4 result;

void main() { result = textureLod(image, floor(gl_FragCoord.xy) * vec2(1, 0.75) - 2, 0); }
