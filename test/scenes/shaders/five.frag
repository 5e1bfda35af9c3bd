#version 450
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 results[5];

void main() {
    for (int index = 0; index < 5; index++) results[index] = vec4(color.rg, index / 5.0, 1);
}
