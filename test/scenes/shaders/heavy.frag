#version 450
// The benchmark's load on the GPU. The quad's red is the number of steps, over 255.
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 result;

void main() {
    float value = gl_FragCoord.x;
    for (int step = 0; step < int(color.r * 255); step++) value = sin(value + gl_FragCoord.y);
    result = vec4(value, 0, 0, 1);
}
