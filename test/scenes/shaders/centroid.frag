#version 450
// Red is whole where the coordinates lie within the quad. At the centre of a pixel on its edge they do not.
layout(location = 0) in vec4 color;
layout(location = 1) centroid in vec2 uv;
layout(location = 0) out vec4 result;

void main() { result = vec4(uv.x <= 1 ? 1 : 0.4, 0, 0, 1); }
