#version 450
// What only advises a compiler, and a barrier that orders nothing here.
layout(early_fragment_tests) in;
layout(depth_greater) out float gl_FragDepth;
layout(location = 0) in vec4 color;
layout(location = 1) in vec2 unread;
layout(location = 0) out vec4 result;

void main() {
    precise vec4 twice = color + color;
    memoryBarrier();
    result = twice / 2;
    gl_FragDepth = 1;
}
