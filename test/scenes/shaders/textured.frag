#version 450
// The quad's colour scales the coordinates by red, and picks the level by green.
layout(binding = 0) uniform sampler2D image;
layout(location = 0) in vec4 color;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

vec4 look(sampler2D from, vec2 at) { return textureLod(from, at, round(color.g * 255)); }

void main() { result = look(image, (uv - 0.5) * round(color.r * 255) + 0.5); }
