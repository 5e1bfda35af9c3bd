#version 450
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 first;
layout(location = 1) out uint second;

void main() {
    first = color;
    second = uint(gl_FragCoord.x) * 1000 + uint(gl_FragCoord.y);
}
