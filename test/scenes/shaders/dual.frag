#version 450
layout(location = 0) in vec4 color;
layout(location = 0, index = 0) out vec4 first;
layout(location = 0, index = 1) out vec4 second;

void main() {
    first = color;
    second = vec4(gl_FragCoord.xy / 16, 0, 1);
}
