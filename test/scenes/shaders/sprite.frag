#version 450
layout(location = 0) in vec4 color;
layout(location = 2) flat in int first;
layout(location = 0) out vec4 result;

void main() { result = vec4(gl_PointCoord, first / 255.0, gl_FrontFacing ? color.g : 0.25); }
