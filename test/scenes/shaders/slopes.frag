#version 450
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() { result = vec4(dFdx(uv.x) > 0, dFdy(uv.y) > 0, 0, 1); }
