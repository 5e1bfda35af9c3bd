#version 450
// Positions are in the pixels of a picture of 16 by 16.
layout(location = 0) in vec2 position;
layout(location = 1) in vec4 tint;
layout(location = 3) in ivec2 shift;
layout(location = 0) out vec4 color;

void main() {
    color = tint;
    color.b += float(gl_InstanceIndex) / 255;
    gl_PointSize = 1;
    gl_Position = vec4((position + shift) / 8 - 1, 0.5, 1);
}
